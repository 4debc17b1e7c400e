import { byteLength, describeValue, isArrayBuffer, isBytes, optionError, type Limits } from '../../internal';
import { ChunkDecoder } from './chunk-decoder';
import type { StreamOptions } from './options';
import { NONE, type Parser } from './parser';
import { Source, type Sequence, type Step } from './source';

/** Chunks of bytes or of text, from any iterable or stream. A whole document counts as one chunk. */
export type JsonSource = Sequence<Uint8Array | ArrayBuffer | string> | Uint8Array | ArrayBuffer | string;

/** A chunk is worked through in pieces of this size, which stay in the processor's cache and the reader's small buffer. */
const PIECE = 1 << 14;

/** The items of a source. It is no async generator, which would cost as much for each item as reading a small one. */
export class ReadStream<T> implements AsyncIterableIterator<T> {
  private readonly source: Source;
  private readonly decoder = new ChunkDecoder();
  private readonly pieceSize: number;
  private chunk: Uint8Array | string = '';
  private offset = 0;
  /** `'ending'` once the source has no more, and `'ended'` once the parser knows. */
  private state: 'open' | 'ending' | 'ended' | 'closed' = 'open';
  /** Set while a call of `next` has to wait. */
  private waiting: Promise<unknown> | undefined;
  private bytes = 0;
  private items = 0;

  constructor(
    source: JsonSource,
    private readonly parser: Parser,
    private readonly options: StreamOptions,
    { maxBytes }: Limits,
  ) {
    this.source = new Source(
      asChunk(source) === undefined ? (source as Sequence<unknown>) : [source],
      options.signal,
      'bytes or text',
    );
    // A piece that could hold an item beyond the limit is read more slowly.
    this.pieceSize = Math.max(64, Math.min(PIECE, Math.floor(maxBytes / 6)));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    if (this.waiting !== undefined) return this.waiting.then(() => this.next());
    try {
      const item = this.take();
      return item === NONE ? this.queueBehind(this.refill()) : Promise.resolve({ done: false, value: item as T });
    } catch (error) {
      return this.queueBehind(this.fail(error));
    }
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    this.state = 'closed';
    this.source.stopWaiting();
    await this.source.close(this.waiting === undefined);
    return { done: true, value: undefined };
  }

  /** Makes other calls of `next` wait for this one. */
  private queueBehind<Result>(result: Promise<Result>): Promise<Result> {
    const release = (): void => (this.waiting = undefined);
    this.waiting = result.then(release, release);
    return result;
  }

  /** The next item that needs no further chunk. */
  private take(): unknown {
    if (this.state === 'closed') return NONE;
    this.source.throwIfAborted();
    let item = this.parser.next();
    while (item === NONE && this.feed()) item = this.parser.next();
    if (item !== NONE) this.items++;
    return item;
  }

  /** Gives the parser more to work on, if there is any at hand. */
  private feed(): boolean {
    const { chunk, offset, decoder, parser } = this;
    if (this.state === 'ended') return false;
    if (decoder.fault === undefined && offset < chunk.length) {
      const end = (this.offset += this.pieceSize);
      parser.push(decoder.decode(typeof chunk === 'string' ? chunk.slice(offset, end) : chunk.subarray(offset, end)));
    } else if (decoder.fault !== undefined || this.state === 'ending') {
      parser.end(decoder.fault);
      this.state = 'ended';
    } else return false;
    return true;
  }

  private async refill(): Promise<IteratorResult<T, undefined>> {
    try {
      while (this.state !== 'closed') {
        if (this.bytes > 0 || this.state === 'ended')
          this.options.onProgress?.({ bytes: this.bytes, items: this.items });
        if (this.state === 'ended') break;
        this.accept(
          await this.source.wait<Step>(
            (resolve, reject) => void Promise.resolve(this.source.next()).then(resolve, reject),
          ),
        );
        const item = this.take();
        if (item !== NONE) return { done: false, value: item as T };
      }
    } catch (error) {
      // After `return`, the error only says that the wait was cut short.
      if (this.state !== 'closed') return this.fail(error);
    }
    return this.return();
  }

  private accept({ done, value }: Step): void {
    if (this.state === 'closed') return;
    if (done) {
      this.source.ended();
      this.parser.push(this.decoder.end());
      this.state = 'ending';
      return;
    }
    const chunk = asChunk(value);
    if (chunk === undefined) throw optionError(`A source must give bytes or text, not ${describeValue(value)}.`);
    this.chunk = chunk;
    this.offset = 0;
    if (this.options.onProgress) this.bytes += typeof chunk === 'string' ? byteLength(chunk) : chunk.length;
  }

  private async fail(error: unknown): Promise<never> {
    this.state = 'closed';
    await this.source.close();
    throw error;
  }
}

function asChunk(value: unknown): Uint8Array | string | undefined {
  if (typeof value === 'string' || isBytes(value)) return value;
  return isArrayBuffer(value) ? new Uint8Array(value) : undefined;
}
