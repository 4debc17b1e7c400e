import type { Location } from '../formats/reader';
import type { CallContext } from '../options/converter';
import type { CallOptions, Settings } from '../options/settings';
import { SerializationError, type ErrorDetails, type Issue, type Issues } from '../support/errors';
import { callbackFault, Fault } from '../support/fault';
import { tagOf } from '../support/values';
import { formatPath, type PathSegment } from '../support/wording';

/** A call's options, with those that only the integrations set. */
export interface Call extends CallOptions {
  /** Write only the declared classes' members, also for instances of their subclasses. */
  readonly declaredOnly?: boolean;
  /** Leave out the members whose property names start so. */
  readonly excludePrefixes?: readonly string[];
  /** Read one value where a list is expected as a list of one, as a query string needs. */
  readonly wrapsSingles?: boolean;
  /** Where this document stands inside a larger one. */
  readonly origin?: { readonly path: readonly PathSegment[] } & Partial<Location>;
}

const MOST_ISSUES = 100;
/** What engines say when the stack, a Map, a string or a buffer can grow no more. */
const ENGINE_LIMIT =
  /call stack|too much recursion|maximum size|invalid .*length|allocation failed|create a string longer/i;

/** Thrown in place of a value that cannot be made because of issues that are already collected. */
const INCOMPLETE = new Fault('invalid_value', 'A part of this value could not be read.');

/** The state of one call, and what becomes of its faults. */
export abstract class Session {
  /** Whether a fault may be skipped or collected. */
  recovers: boolean;
  /** Inside a key's own JSON there are no references, and nothing is skipped. */
  inKey = false;
  /** No option of the call gives members, elements or entries special treatment, so the quick paths may run. */
  allowsFastPath: boolean;
  private collected: SerializationError[] | undefined;
  /** An error is on its way out, and no level may handle it again. */
  private aborted = false;

  constructor(
    private readonly serializer: CallContext['serializer'],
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
    if (this.call.onError?.(located.issues[0]!) !== 'skip') {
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
      const located = this.locate(toFault(error));
      this.call.onError?.(located.issues[0]!);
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
      throw new Fault(fault.code === 'syntax' ? 'invalid_value' : fault.code, fault.message + where, fault.cause);
    } finally {
      this.recovers = recovers;
      this.inKey = inKey;
    }
  }

  protected abstract get cursor(): { readonly depth: number; path(depth: number): PathSegment[] };
  protected abstract locationOf(fault: Fault): Location | undefined;
  protected abstract createError(issues: Issues, details: ErrorDetails): SerializationError;

  private pathOf({ inContainer, child }: Fault): PathSegment[] {
    const path = this.cursor.path(this.cursor.depth - (inContainer ? 1 : 0));
    return child === undefined ? path : [...path, child];
  }

  private locate(fault: Fault): SerializationError {
    const { path = [], line = 1, column = 1 } = this.call.origin ?? {};
    const issue: Issue = {
      code: fault.code,
      path: formatPath([...path, ...this.pathOf(fault)]),
      message: fault.message,
    };
    const at = this.locationOf(fault);
    const location = at && { line: at.line + line - 1, column: at.column + (at.line === 1 ? column - 1 : 0) };
    return this.createError([issue], { ...location, cause: fault.cause });
  }

  private combined(): SerializationError {
    const [first, ...rest] = this.collected as [SerializationError, ...SerializationError[]];
    return rest.length === 0
      ? first
      : this.createError([first.issues[0]!, ...rest.flatMap(({ issues }) => issues)], first);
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
  if (tagOf(error) !== 'Error' || !ENGINE_LIMIT.test((error as Error).message))
    return callbackFault('A getter or setter', error);
  return new Fault(
    'limit_exceeded',
    `The data is more than the engine can hold (${(error as Error).message}). Lower limits.maxDepth or limits.maxBytes.`,
    error,
  );
}
