import type { ErrorCode } from './errors';
import { isObject } from './values';
import { describeValue, quote, type PathSegment } from './wording';

/**
 * A failure that does not know its path yet. Throwing leaves the reader or writer where it stood, so whoever
 * catches a fault can ask for the place, and nothing is spent on paths while all goes well.
 */
export class Fault extends Error {
  /** Where the offending token starts: an offset, the current member's name, or by default the current token. */
  position: number | 'name' | undefined;
  /** The fault is the open container's, not its current member's. */
  inContainer = false;
  /** A last step for the path, which the reader or writer has not reached. */
  child: PathSegment | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    cause?: unknown,
  ) {
    super(message, cause === undefined ? undefined : { cause });
  }

  /** Nothing after such a fault can be trusted, so it is never skipped or collected. */
  get fatal(): boolean {
    return this.code === 'syntax' || this.code === 'encoding' || this.code === 'limit_exceeded';
  }

  at(position: number | 'name'): this {
    this.position = position;
    return this;
  }

  ofContainer(): this {
    this.inContainer = true;
    return this;
  }

  below(child: PathSegment): this {
    this.child = child;
    return this;
  }
}

export function wrongType(expected: string, found: unknown): Fault {
  return new Fault('wrong_type', `Expected ${expected}, found ${describeValue(found)}.${nullHint(found === null)}`);
}

export function nullHint(isNull: boolean): string {
  return isNull ? ' Use t.nullable to allow it.' : '';
}

/** The user's code threw. */
export function callbackFault(who: string, cause: unknown): Fault {
  const message = isObject(cause) && 'message' in cause ? cause.message : cause;
  return new Fault(
    'callback_failed',
    `${who} threw${typeof message === 'string' ? ` ${quote(message, 200)}` : ''}.`,
    cause,
  );
}

/** Runs the user's code. */
export function guarded<T>(who: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw callbackFault(who, error);
  }
}

/** Runs an action, and lets `place` say where a fault from it belongs. */
export function placed<T>(action: () => T, place: (fault: Fault) => Fault): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Fault ? place(error) : error;
  }
}
