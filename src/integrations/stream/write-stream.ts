import type { ChunkWriter } from './chunk-writer';
import type { StreamOptions } from './options';
import type { Source, Step } from './source';

/** Moves items from a source into chunks, and takes none while no chunk is asked for. */
class Pump {
  /** The item that the source has been asked for and has not given yet. */
  asked: Promise<Step> | undefined;
  done = false;

  constructor(
    private readonly source: Source,
    private readonly writer: ChunkWriter,
  ) {}

  /** Writes until the chunk is full or the source ends. Items that are written never wait for a slow source. */
  async fill(): Promise<void> {
    const { source } = this;
    if (!source.isAsync) {
      while (this.accept(source.next() as Step));
      return;
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    let filling = true;
    try {
      await source.wait<void>((resolve, reject) => {
        const stop = (): void => {
          filling = false;
          resolve();
        };
        const ask = (): void => void (this.asked ??= Promise.resolve(source.next())).then(receive, reject);
        const receive = (step: Step): void => {
          // The next filling listens to the same promise.
          if (!filling) return;
          this.asked = undefined;
          try {
            if (this.accept(step)) ask();
            else stop();
            if (this.writer.size > 0) timer ??= setTimeout(stop);
          } catch (error) {
            reject(error);
          }
        };
        source.throwIfAborted();
        ask();
      });
    } finally {
      filling = false;
      clearTimeout(timer);
    }
  }

  /** Returns whether there is room for more. */
  private accept({ done, value }: Step): boolean {
    if (done) {
      this.done = true;
      this.source.ended();
      this.writer.end();
    } else this.writer.add(value);
    return !done && !this.writer.isFull;
  }
}

/**
 * The chunks for a source's items. After a failure, the items before it are still handed on.
 *
 * A generator alone could not close the source: its `return` and `throw` run no `finally` before the first `next`, and
 * wait behind a `next` that a silent source never answers.
 */
export class WriteStream implements AsyncIterableIterator<Uint8Array> {
  private readonly chunks: AsyncGenerator<Uint8Array, undefined>;
  private isStopped = false;

  constructor(
    private readonly source: Source,
    open: () => ChunkWriter,
    options: StreamOptions,
  ) {
    this.chunks = this.generate(open, options);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Uint8Array, undefined>> {
    return this.chunks.next();
  }

  async return(): Promise<IteratorResult<Uint8Array, undefined>> {
    this.isStopped = true;
    this.source.stopWaiting();
    const last = await this.chunks.return(undefined);
    await this.source.close();
    return last;
  }

  async throw(error: unknown): Promise<never> {
    await this.return();
    throw error;
  }

  private async *generate(
    open: () => ChunkWriter,
    { onProgress, signal }: StreamOptions,
  ): AsyncGenerator<Uint8Array, undefined> {
    let writer: ChunkWriter | undefined;
    let pump: Pump | undefined;
    try {
      writer = open();
      pump = new Pump(this.source, writer);
      for (let bytes = 0; !pump.done && !this.isStopped;) {
        const failure = await pump.fill().catch((error: unknown) => ({ error }));
        if (this.isStopped) return;
        signal?.throwIfAborted();
        const { size, items } = writer;
        if (size > 0) yield writer.take();
        if (failure) throw failure.error;
        onProgress?.({ bytes: (bytes += size), items });
      }
    } finally {
      writer?.release();
      await this.source.close(pump?.asked === undefined);
    }
  }
}
