import { limitFault, type Limits } from '../../support/limits';
import type { PathSegment } from '../../support/wording';
import type { Name } from '../name';
import type { WriteMark, Writer } from '../writer';
import { Char } from './chars';
import { JsonPrinter } from './json-printer';

// Each open container has one number: the offset of an object's current name, or FIRST_ELEMENT minus an array's index.
const EMPTY = -1;
const FIRST_ELEMENT = -2;

interface Mark {
  readonly length: number;
  readonly depth: number;
  readonly step: number;
}

/** Writes JSON text as UTF-8. */
export class JsonWriter extends JsonPrinter implements Writer {
  readonly format = 'json';
  readonly keepsOrder = true;
  depth: number;
  /** The innermost container's number; `outer` has the others'. */
  private step = EMPTY;
  private readonly outer: number[] = [];
  private readonly indent: string;
  private readonly indented: boolean;
  private readonly base: number;

  /** `depth` is how deep the top value stands in a larger document. It counts for the limit and the indentation. */
  constructor(limits: Limits, { indent = '', depth = 0 }: { readonly indent?: string; readonly depth?: number }) {
    super(limits);
    this.indent = indent;
    this.indented = indent !== '';
    this.depth = this.base = depth;
  }

  native(): boolean {
    return false;
  }

  beginArray(): void {
    this.open(Char.OpenBracket);
  }

  element(index: number): void {
    this.separate();
    this.step = FIRST_ELEMENT - index;
  }

  endArray(): void {
    this.close(Char.CloseBracket);
  }

  beginObject(): void {
    this.open(Char.OpenBrace);
  }

  name(text: string): void {
    if (text.length > this.limits.maxKeyLength) throw limitFault('maxKeyLength', this.limits).ofContainer();
    this.separate();
    const start = this.length;
    this.string(text);
    this.step = start;
    this.colon();
  }

  knownName(name: Name): void {
    if (this.indented || name.byteLength > this.limits.maxKeyLength) {
      this.name(name.text);
      return;
    }
    this.reserve(name.byteLength + 8);
    const { view } = this;
    const { words } = name;
    let at = this.length;
    if (this.step !== EMPTY) this.bytes[at++] = Char.Comma;
    for (let word = 0; word < words.length; word++) view.setFloat64(at + word * 8, words[word]!, true);
    this.step = at;
    this.length = at + name.byteLength;
  }

  integerName(value: number): void {
    if (this.limits.maxKeyLength < 10) {
      this.name(String(value));
      return;
    }
    this.separate();
    const start = this.length;
    this.byte(Char.Quote);
    this.digits(value);
    this.byte(Char.Quote);
    this.step = start;
    this.colon();
  }

  endObject(): void {
    this.close(Char.CloseBrace);
  }

  mark(): WriteMark {
    return { length: this.length, depth: this.depth, step: this.step } satisfies Mark;
  }

  rewind(mark: WriteMark): void {
    ({ length: this.length, depth: this.depth, step: this.step } = mark as Mark);
  }

  path(depth: number): PathSegment[] {
    const segments: PathSegment[] = [];
    for (let level = this.base + 1; level <= depth; level++) {
      const step = level === this.depth ? this.step : this.outer[level]!;
      if (step !== EMPTY) segments.push(step < 0 ? FIRST_ELEMENT - step : this.nameAt(step));
    }
    return segments;
  }

  private nameAt(start: number): string {
    let end = start + 1;
    while (this.bytes[end] !== Char.Quote) end += this.bytes[end] === Char.Backslash ? 2 : 1;
    return JSON.parse(this.decode(start, end + 1)) as string;
  }

  private open(bracket: number): void {
    if (this.depth >= this.limits.maxDepth) throw limitFault('maxDepth', this.limits);
    this.byte(bracket);
    this.outer[this.depth++] = this.step;
    this.step = EMPTY;
  }

  private close(bracket: number): void {
    const filled = this.step !== EMPTY;
    this.step = this.outer[--this.depth]!;
    if (this.indented && filled) this.newLine();
    this.byte(bracket);
  }

  private separate(): void {
    if (this.step !== EMPTY) this.byte(Char.Comma);
    if (this.indented) this.newLine();
  }

  private colon(): void {
    this.byte(Char.Colon);
    if (this.indented) this.byte(Char.Space);
  }

  private newLine(): void {
    this.byte(Char.LineFeed);
    for (let level = 0; level < this.depth; level++) this.ascii(this.indent);
  }
}
