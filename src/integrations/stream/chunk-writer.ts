import {
  beginList,
  Char,
  endList,
  indentText,
  JsonWriter,
  Output,
  type Call,
  type Engine,
  type WriteMeta,
} from '../../internal';
import type { WriteItemsOptions } from './options';
import { itemTooLarge } from './parser';

/** A chunk is handed on when it has reached this size. */
const CHUNK = 48 * 1024;

/** Writes what a stream holds: items, or a dictionary's entries. */
export interface ItemWriter {
  /** Whether they stand in an array, not in an object. */
  readonly isList: boolean;
  /** The metadata that their container starts with. */
  metaOf(out: Output): WriteMeta | undefined;
  /** Writes one, with its index or name if a container is open. Returns false if it is left out. */
  write(item: unknown, out: Output, index: number, meta: WriteMeta | undefined): boolean;
}

/** A writer that can be emptied in the middle of a document. */
class DrainableWriter extends JsonWriter {
  get size(): number {
    return this.length;
  }

  /** A copy of the first so many bytes. The rest is dropped. */
  drain(size: number): Uint8Array {
    this.length = 0;
    return this.bytes.slice(0, size);
  }

  /** A comma is not part of an item. */
  sizeSince(start: number): number {
    return this.length - start - (this.bytes[start] === (Char.Comma as number) ? 1 : 0);
  }
}

class LineWriter extends DrainableWriter {
  /** In valid JSON a line break is only ever white space. */
  override source(json: string): boolean {
    return super.source(json.replace(/[\r\n]/g, ''));
  }

  endLine(): void {
    this.byte(Char.LineFeed);
  }
}

/** Gathers items into chunks of bytes. */
export class ChunkWriter {
  /** How many items have been written. */
  items = 0;
  /** How many bytes hold whole items. */
  size = 0;
  private readonly writer: DrainableWriter;
  /** The call that writes the document. In JSON Lines, each line has its own. */
  private readonly document: Output | undefined;
  private readonly meta: WriteMeta | undefined;
  private readonly call: Call;
  private readonly linePath = [0];
  private index = 0;

  constructor(
    private readonly engine: Engine,
    private readonly content: ItemWriter,
    options: WriteItemsOptions,
  ) {
    const { limits, indent } = engine.settings;
    // The buffer holds earlier items too. `add` holds each item to the limit itself.
    this.writer = new (options.lines ? LineWriter : DrainableWriter)(
      { ...limits, maxBytes: limits.maxBytes + 2 * CHUNK },
      { indent: options.lines ? '' : indentText(options.indent ?? indent) },
    );
    this.call = options.lines ? { ...options, origin: { path: this.linePath } } : options;
    if (options.lines) return;
    const out = (this.document = this.newOutput());
    this.meta = content.metaOf(out);
    try {
      if (content.isList) beginList(out, this.meta);
      else out.beginObject(this.meta);
    } catch (error) {
      throw out.failure(error);
    }
  }

  get isFull(): boolean {
    return this.size >= CHUNK;
  }

  add(item: unknown): void {
    const { writer } = this;
    const out = this.document ?? this.newOutput();
    this.linePath[0] = this.index;
    try {
      const written = this.write(item, out);
      out.finish();
      if (!written) return;
    } catch (error) {
      throw out.failure(error);
    }
    if (writer instanceof LineWriter) writer.endLine();
    this.size = writer.size;
    this.items++;
  }

  end(): void {
    if (this.document === undefined) return;
    if (this.content.isList) endList(this.document, this.meta);
    else this.writer.endObject();
    this.size = this.writer.size;
  }

  /** Call only when `size` is not zero. */
  take(): Uint8Array {
    const bytes = this.writer.drain(this.size);
    this.size = 0;
    return bytes;
  }

  release(): void {
    this.writer.release();
  }

  private write(item: unknown, out: Output): boolean {
    const { writer } = this;
    const { limits } = this.engine.settings;
    const start = writer.size;
    const checkpoint = out.checkpoint();
    try {
      const written = this.content.write(item, out, this.index++, this.meta);
      if (writer.sizeSince(start) <= limits.maxBytes) return written;
    } catch (error) {
      if (writer.sizeSince(start) <= limits.maxBytes) {
        out.recover(error, checkpoint);
        return false;
      }
    }
    throw itemTooLarge(limits);
  }

  private newOutput(): Output {
    return new Output(this.writer, this.engine.serializer, this.engine.settings, this.call);
  }
}
