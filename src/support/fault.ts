import type { ErrorCode } from './errors';
import { isThenable } from './value-kind';
import { get, isObject } from './values';
import { describeValue, quote, type PathSegment } from './wording';

/** Makes an Error without a stack. Nobody sees a fault's, and taking it would cost most of a union's time. */
const StacklessError = /* @__PURE__ */ Object.assign(function () {}, {
  prototype: Error.prototype,
}) as unknown as new () => Error;

/**
 * A failure that does not know its path yet. Throwing leaves the reader or writer where it stood, so whoever
 * catches a fault can ask for the place, and nothing is spent on paths while all goes well.
 */
export class Fault extends StacklessError {
  /** Where the offending token starts: an offset, the current member's name, or by default the current token. */
  position: number | 'name' | undefined;
  /** The fault is the open container's, not its current member's. */
  inContainer = false;
  /** The last steps of the path, which the reader or writer has not reached. */
  steps: readonly PathSegment[] = [];
  /** Follows the message for the program's developer, and is kept from a client: the option or declaration to change. */
  advice = '';
  /** Takes the message's place for a client, where that names a setting or quotes the program's own exception. */
  clientMessage: string | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    cause?: unknown,
  ) {
    super();
    this.message = message;
    this.cause = cause;
  }

  /** Nothing after such a fault can be trusted, so it is never skipped or collected. */
  get fatal(): boolean {
    return this.code === 'syntax' || this.code === 'encoding' || this.code === 'limit_exceeded';
  }

  advise(advice: string): this {
    if (advice !== '') this.advice += ` ${advice}`;
    return this;
  }

  toClient(message: string): this {
    this.clientMessage = message;
    return this;
  }

  /** Adds to what the message says, for every reader. */
  reword(change: (message: string) => string): this {
    this.message = change(this.message);
    this.clientMessage &&= change(this.clientMessage);
    return this;
  }

  at(position: number | 'name'): this {
    this.position = position;
    return this;
  }

  ofContainer(): this {
    this.inContainer = true;
    return this;
  }

  below(...steps: PathSegment[]): this {
    this.steps = steps;
    return this;
  }
}

export function wrongType(expected: string, found: unknown, shown = describeValue(found)): Fault {
  const advice = found === null ? 'Use t.nullable to allow it.' : isThenable(found) ? 'Await it first.' : '';
  return new Fault('wrong_type', `Expected ${expected}, found ${shown}.`).advise(advice);
}

/** The user's code failed. `message` says whose and how. */
export function callbackFailure(message: string, cause?: unknown): Fault {
  return new Fault('callback_failed', message, cause).toClient('The value could not be processed.');
}

/** The user's code threw. */
export function callbackFault(who: string, cause: unknown): Fault {
  const message = isObject(cause) && 'message' in cause ? cause.message : cause;
  return callbackFailure(`${who} threw${typeof message === 'string' ? ` ${quote(message, 200)}` : ''}.`, cause);
}

/** A property of the open object, whose getter may throw. */
export function guardedGet(target: object, key: string | symbol): unknown {
  try {
    return get(target, key);
  } catch (error) {
    throw getterFault(key, error);
  }
}

export function getterFault(key: string | symbol, cause: unknown): Fault {
  return callbackFault('A getter', cause).ofContainer().below(String(key));
}

/** Runs the user's code. */
export function guarded<T>(who: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw callbackFault(who, error);
  }
}

/** Runs an action, and reports a fault from it at this position in the text. */
export function placedAt<T>(position: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Fault ? error.at(position) : error;
  }
}
