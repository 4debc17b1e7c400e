import type { Location } from '../formats/reader';
import type { CallOptions } from '../options/call-options';
import type { CallContext, SerializerMethods } from '../options/serializer-types';
import type { Settings } from '../options/settings';
import { SerializationError, type ErrorDetails, type Issue, type Issues } from '../support/errors';
import { callbackFault, Fault } from '../support/fault';
import { isError } from '../support/value-kind';
import { formatPath, type PathSegment } from '../support/wording';

/** A call's options, with those that only the integrations set. */
export interface Call extends CallOptions {
  /** Write only the declared classes' members, also for instances of their subclasses. */
  readonly declaredOnly?: boolean;
  /** Leave out the members whose property names start so. */
  readonly excludePrefixes?: readonly string[];
  /** Write an untyped plain object as `{}`, as class-transformer does where only what is exposed may be written. */
  readonly writesUntypedObjectsEmpty?: boolean;
  /** Read one value where a list is expected as a list of one, as a query string needs. */
  readonly wrapsSingles?: boolean;
  /** The issues go to whoever sent the data, so their messages name no option and quote no exception. */
  readonly forClient?: boolean;
  /** Under `forClient`, is told the whole message of an issue that the client gets only a part of. */
  readonly onWithheld?: (message: string, cause: unknown) => void;
  /** Under `collectErrors`, is handed what could be read of a faulty document. A faulty element is `undefined` there. */
  readonly onPartial?: (value: unknown) => void;
  /** Keep the unknown members of a class that shows no member at all, as before ES2022 one without decorators does. */
  readonly keepsUnlisted?: boolean;
  /** Write what stands in for this class as class-transformer would, which first reads it into an instance. */
  readonly inputRulesOf?: unknown;
  /** That first reading has no groups, so their members are lost. */
  readonly inputRulesLackGroups?: boolean;
  /** Where this document stands inside a larger one. */
  readonly origin?: { readonly path: readonly PathSegment[] } & Partial<Location>;
}

/** A fault with its path and position. */
interface Located {
  readonly issue: Issue;
  readonly details: ErrorDetails;
}

const MOST_ISSUES = 100;
/**
 * What engines say when the stack, a Map, a string or a buffer can grow no more. It is no regular expression, since V8
 * ends the process if it has to compile one on a full stack.
 */
const ENGINE_LIMITS = [
  'call stack',
  'too much recursion',
  'maximum size',
  'array length',
  'string length',
  'buffer length',
  'allocation failed',
  'create a string longer',
];

/** Thrown in place of a value that cannot be made because of issues that are already collected. */
const INCOMPLETE = new Fault('invalid_value', 'A part of this value could not be read.');

/** The state of one call, and what becomes of its faults. */
export abstract class Session {
  /** Whether a fault may be skipped or collected. */
  recovers: boolean;
  /** Inside a key's own JSON there are no references, and nothing is skipped. */
  inKey = false;
  /** No option of the call gives members, elements or entries special treatment, so the fast paths may run. */
  allowsFastPath: boolean;
  private collected: Located[] | undefined;
  /** An error is on its way out, and no level may handle it again. */
  private aborted = false;

  constructor(
    private readonly serializer: SerializerMethods,
    readonly settings: Settings,
    readonly call: Call,
  ) {
    this.recovers = call.collectErrors === true || call.onError !== undefined;
    this.allowsFastPath = !this.recovers && call.excludePrefixes === undefined;
  }

  /** For hooks and converters. */
  get context(): CallContext {
    return { serializer: this.serializer, context: this.call.context };
  }

  get issueCount(): number {
    return this.collected?.length ?? 0;
  }

  /** Keeps a value with holes from the user's constructors, hooks and converters. */
  requireNoIssuesSince(count: number): void {
    if (this.issueCount > count) throw INCOMPLETE;
  }

  /** Returns if the call goes on without the faulty part, and else throws. */
  report(error: unknown): void {
    if (!this.recovers || this.aborted || error instanceof SerializationError) throw error;
    if (error === INCOMPLETE) return;
    const fault = toFault(error);
    if (fault.fatal) throw fault;
    const located = this.locate(fault);
    this.aborted = true;
    if (this.call.onError?.(located.issue) !== 'skip') {
      (this.collected ??= []).push(located);
      if (!this.call.collectErrors || this.collected.length >= MOST_ISSUES) throw this.combined();
    }
    this.aborted = false;
  }

  /** Throws what has been collected. */
  finish(): void {
    if (this.collected === undefined) return;
    this.aborted = true;
    throw this.combined();
  }

  /** The error for the caller, from whatever ended the call. */
  failure(error: unknown): unknown {
    if (this.aborted || error instanceof SerializationError) return withStackText(error);
    if (error !== INCOMPLETE) {
      const located = this.locate(this.explain(toFault(error)));
      this.call.onError?.(located.issue);
      (this.collected ??= []).push(located);
    }
    return withStackText(this.combined());
  }

  /** Runs an action on a key's own JSON. A fault from it is placed at the key. */
  protected withinKey<T>(action: () => T): T {
    const { recovers, inKey } = this;
    this.recovers = false;
    this.inKey = true;
    try {
      return action();
    } catch (error) {
      if (error instanceof SerializationError) throw error;
      const fault = toFault(error);
      const path = formatPath(this.pathOf(fault));
      const where = path === '$' ? '' : ` This is at ${path.slice(0, 100)} in the key.`;
      const atKey = new Fault(fault.code === 'syntax' ? 'invalid_value' : fault.code, fault.message, fault.cause);
      atKey.clientMessage = fault.clientMessage;
      atKey.advice = fault.advice;
      throw atKey.reword((message) => message + where);
    } finally {
      this.recovers = recovers;
      this.inKey = inKey;
    }
  }

  /** The fault that ends the call, or a better account of it. */
  protected explain(fault: Fault): Fault {
    return fault;
  }

  protected abstract get cursor(): { readonly depth: number; path(depth: number): PathSegment[] };
  protected abstract locationOf(fault: Fault): Location | undefined;
  protected abstract createError(issues: Issues, details: ErrorDetails): SerializationError;

  private pathOf({ inContainer, steps }: Fault): PathSegment[] {
    const path = this.cursor.path(this.cursor.depth - (inContainer ? 1 : 0));
    return [...path, ...steps];
  }

  private locate(fault: Fault): Located {
    const { path = [], line = 1, column = 1 } = this.call.origin ?? {};
    const issue: Issue = {
      code: fault.code,
      path: formatPath([...path, ...this.pathOf(fault)]),
      message: this.call.forClient ? (fault.clientMessage ?? fault.message) : fault.message + fault.advice,
    };
    const whole = fault.message + fault.advice;
    if (whole !== issue.message) this.call.onWithheld?.(`${issue.path}: ${whole}`, fault.cause);
    const at = this.locationOf(fault);
    const location = at && { line: at.line + line - 1, column: at.column + (at.line === 1 ? column - 1 : 0) };
    return { issue, details: { ...location, cause: fault.cause } };
  }

  private combined(): SerializationError {
    const [first = this.locate(INCOMPLETE), ...rest] = this.collected ?? [];
    return this.createError([first.issue, ...rest.map(({ issue }) => issue)], first.details);
  }
}

/** Until its stack is first read, V8 keeps every frame's `this` with an error, and so the reader and the whole document. */
function withStackText(error: unknown): unknown {
  if (error instanceof SerializationError) void [error.stack, (error.cause as Error | null | undefined)?.stack];
  return error;
}

/** What is not ours came from the engine's own limits, or from code that runs when a property is touched. */
function toFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const message = isError(error) ? String(error.message) : '';
  if (!ENGINE_LIMITS.some((words) => message.toLowerCase().includes(words)))
    return callbackFault('A getter or setter', error).advise(
      message.includes('incompatible receiver') || message.includes('not a Date')
        ? 'A built-in object cannot work behind a Proxy that does not bind its methods. Unwrap it.'
        : '',
    );
  return new Fault('limit_exceeded', `The data is more than the engine can hold (${message}).`, error)
    .advise('Lower limits.maxDepth or limits.maxBytes.')
    .toClient('The data is too large or too deep.');
}

/** Whether a call's `excludePrefixes` leave this property out. */
export function hasPrefix(key: string, prefixes: readonly string[] | undefined): boolean {
  return prefixes !== undefined && prefixes.some((prefix) => key.startsWith(prefix));
}
