import { exceedsBytes, Fault, Input, JsonReader, ReadError, type Call, type Engine, type Issue } from '../../internal';
import { failureAt, itemTooLarge, NONE, readItem, type Content, type Parser } from './parser';

/** Reads JSON Lines. Each line is a document of its own, and its path is that of an array's element. */
export class LinesParser implements Parser {
  private text = '';
  private offset = 0;
  /** The next CR in the text, or its length. Kept, so that text without one is searched once. */
  private nextReturn = -1;
  private afterReturn = false;
  /** The start of a line, from earlier text. */
  private pending = '';
  private ended = false;
  private fault: Fault | undefined;
  private readonly origin = { path: [0], line: 1 };
  private readonly call: Call;
  /** What `onError` said last. */
  private answer: unknown;

  constructor(
    private readonly engine: Engine,
    private readonly content: Content,
    call: Call,
  ) {
    const { onError } = call;
    const listen = onError && { onError: (issue: Issue) => (this.answer = onError(issue)) };
    this.call = { ...call, ...listen, origin: this.origin };
  }

  push(text: string): void {
    this.text = text;
    this.offset = 0;
    this.nextReturn = -1;
  }

  end(fault?: Fault): void {
    this.ended = true;
    this.fault = fault;
  }

  next(): unknown {
    for (let line = this.nextLine(); line !== undefined; line = this.nextLine()) {
      const item = this.read(line);
      this.origin.line++;
      if (item !== NONE) return item;
    }
    return NONE;
  }

  private nextLine(): string | undefined {
    const { text } = this;
    if (this.afterReturn && this.offset < text.length) {
      if (text[this.offset] === '\n') this.offset++;
      this.afterReturn = false;
    }
    const { offset } = this;
    if (this.nextReturn < offset) this.nextReturn = indexOrEnd(text, '\r', offset);
    const end = Math.min(indexOrEnd(text, '\n', offset), this.nextReturn);
    const line = this.pending + text.slice(offset, end);
    const { limits } = this.engine.settings;
    const isWhole = end < text.length;
    this.offset = isWhole ? end + 1 : end;
    this.afterReturn ||= isWhole && end === this.nextReturn;
    this.pending = isWhole || this.ended ? '' : line;
    if (isWhole || this.ended ? exceedsBytes(line, limits.maxBytes) : line.length > limits.maxBytes)
      throw this.failure(itemTooLarge(limits), 1);
    if (!isWhole && this.fault) throw this.failure(this.fault, line.length + 1);
    return isWhole || (this.ended && line !== '') ? line : undefined;
  }

  private read(line: string): unknown {
    const { serializer, settings } = this.engine;
    const reader = new JsonReader(line, settings.limits, settings.syntax === 'lenient');
    const input = new Input(reader, serializer, settings, this.call);
    let isItem = true;
    try {
      if (isBlank(line, reader)) {
        isItem = false;
        return NONE;
      }
      const item = readItem(this.content, input);
      reader.end();
      return item;
    } catch (error) {
      if (error instanceof Fault && this.origin.line === 1 && line.startsWith('['))
        error.message += ' If the input is one JSON array, read it without lines: true.';
      this.answer = undefined;
      const failure = input.failure(error);
      // Bad syntax ends a document, but here the next one starts on the next line.
      if (this.answer === 'skip' && failure instanceof ReadError && failure.code === 'syntax') return NONE;
      throw failure;
    } finally {
      reader.release();
      if (isItem) this.origin.path[0]!++;
    }
  }

  private failure(fault: Fault, column: number): unknown {
    return failureAt(this.engine, fault, { ...this.call, origin: { ...this.origin, column } });
  }
}

function indexOrEnd(text: string, character: string, start: number): number {
  const index = text.indexOf(character, start);
  return index < 0 ? text.length : index;
}

/** Under lenient syntax, a line of comments is blank too. */
function isBlank(line: string, reader: JsonReader): boolean {
  if (line.charCodeAt(0) > 0x2f || !/^[ \t]*(?:\/|$)/.test(line)) return false;
  const start = reader.mark();
  try {
    reader.end();
    return true;
  } catch {
    reader.reset(start);
    return false;
  }
}
