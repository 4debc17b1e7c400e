import { Fault } from '../support/fault';

// The default maxBytes has room for more than V8 has. A Map or a Set that is full throws, but these two do not.

/** At 112,813,859 elements, `push` ends the process. */
export const MOST_ELEMENTS = 100_000_000;
/** From 2²³ properties on, adding one takes seconds. */
export const MOST_PROPERTIES = 8_000_000;

export function capacityFault(most: number, what: string): Fault {
  return new Fault(
    'limit_exceeded',
    `There are more than ${most} ${what}, which is all that the engine can hold in one.`,
  )
    .advise('Read them with keywise/stream.')
    .ofContainer();
}

export function tooManyElements(): Fault {
  return capacityFault(MOST_ELEMENTS, 'elements in an array');
}
