import { describeValue, isObject, optionError } from '../../internal';
import { destroyStream, isNodeStream } from './node-stream';

/** A web `ReadableStream`, which not every browser or set of typings lets `for await` go over. */
export interface WebStream<T> {
  /** Locks the stream to a reader. */
  getReader(): {
    /** The next value. */
    read(): Promise<{ done: boolean; value?: T | undefined }>;
    /** Closes the stream, also while a read waits. */
    cancel(): Promise<void>;
    /** Unlocks the stream. */
    releaseLock(): void;
  };
}

/** Anything that gives values one after another: an iterable, an async iterable, a Node stream or a web stream. */
export type Sequence<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

export type Step = IteratorResult<unknown, unknown>;

/** Takes values from a sequence, and closes it when the reading stops early or a signal says so. */
export class Source {
  /** Whether `next` gives promises. */
  readonly isAsync: boolean;
  private aborted = false;
  private closed = false;
  private iterator: Iterator<unknown> | AsyncIterator<unknown> | undefined;
  private interrupt: ((reason: unknown) => void) | undefined;

  constructor(
    private readonly sequence: Sequence<unknown>,
    private readonly signal: AbortSignal | undefined,
    expected: string,
  ) {
    this.isAsync = isObject(sequence) && (Symbol.asyncIterator in sequence || 'getReader' in sequence);
    if (!this.isAsync && !(isObject(sequence) && Symbol.iterator in sequence))
      throw optionError(`Expected an iterable or a stream of ${expected}, found ${describeValue(sequence)}.`);
  }

  /** Cheaper than the signal's own method, so it can run for every item. */
  throwIfAborted(): void {
    if (this.aborted) throw this.signal!.reason;
  }

  next(): Step | Promise<Step> {
    this.throwIfAborted();
    if (this.iterator === undefined) {
      this.signal?.throwIfAborted();
      this.signal?.addEventListener('abort', this.abort);
      this.iterator = iterate(this.sequence);
    }
    return this.iterator.next();
  }

  /** A promise that an abort rejects at once. Racing against one lasting promise would keep every result alive. */
  wait<T>(
    start: (resolve: (value: T | PromiseLike<T>) => void, reject: (reason: unknown) => void) => void,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      this.interrupt = reject;
      start(resolve, reject);
    });
  }

  /** Rejects the promise that `wait` gave, if it is still pending. For a consumer that stops while it waits. */
  stopWaiting(): void {
    this.interrupt?.(undefined);
  }

  /** Call when the sequence has ended by itself. */
  ended(): void {
    this.closed = true;
  }

  /** Pass false for `waits` while a value is asked for: the sequence may never give it, and so never finish closing. */
  async close(waits = true): Promise<void> {
    this.signal?.removeEventListener('abort', this.abort);
    if (this.closed) return;
    this.closed = true;
    const closing = (async (): Promise<void> => {
      const isIdle = waits && this.iterator !== undefined;
      const returned = (this.iterator ??= iterate(this.sequence)).return?.();
      // A Node stream's iterator lets go of it only after the next chunk, and not at all before the first.
      if (!isIdle && isNodeStream(this.sequence)) destroyStream(this.sequence);
      await returned;
    })().catch(() => {
      // Whatever ended the stream matters more than a failure to close its source.
    });
    if (waits) await closing;
  }

  private readonly abort = (): void => {
    this.aborted = true;
    this.interrupt?.(this.signal!.reason);
    void this.close(false);
  };
}

function iterate(sequence: Sequence<unknown>): Iterator<unknown> | AsyncIterator<unknown> {
  if (!('getReader' in sequence))
    return Symbol.asyncIterator in sequence ? sequence[Symbol.asyncIterator]() : sequence[Symbol.iterator]();
  // Unlike the stream's own iterator, a reader can be cancelled while it waits.
  const reader = sequence.getReader();
  return {
    async next(): Promise<Step> {
      const step = await reader.read();
      if (step.done) reader.releaseLock();
      return step as Step;
    },
    async return(): Promise<Step> {
      await reader.cancel().finally(() => {
        reader.releaseLock();
      });
      return { done: true, value: undefined };
    },
  };
}
