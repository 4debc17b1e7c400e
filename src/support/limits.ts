import { Fault } from './fault';

/** Bounds on what is read and written. */
export interface Limits {
  /** Nested objects and arrays. 512 by default. */
  readonly maxDepth: number;
  /** The size of a document, or of one item in a stream. 256 MiB by default. */
  readonly maxBytes: number;
  /** UTF-16 units in a name or key. 8,192 by default. */
  readonly maxKeyLength: number;
  /** Characters in a number. 4,096 by default. */
  readonly maxNumberLength: number;
}

export const DEFAULT_LIMITS: Limits = { maxDepth: 512, maxBytes: 2 ** 28, maxKeyLength: 8192, maxNumberLength: 4096 };

const LIMITED: Record<keyof Limits, string> = {
  maxDepth: 'The nesting is deeper',
  maxBytes: 'The document is larger',
  maxKeyLength: 'A key is longer',
  maxNumberLength: 'A number is longer',
};

export function limitFault(name: keyof Limits, limits: Limits): Fault {
  return new Fault('limit_exceeded', `${LIMITED[name]} than limits.${name} (${limits[name]}) allows.`).toClient(
    `${LIMITED[name]} than the limit of ${limits[name]}.`,
  );
}
