import { limitFault, type Limits } from '../../support/limits';
import type { PathSegment } from '../../support/wording';
import type { Name } from '../name';
import type { WriteMark, Writer } from '../writer';
import { Char } from './chars';
import { JsonPrinter } from './json-printer';
import { NUMBER_ROOM, printInteger } from './print-number';
import { decodeText } from './short-text';

// Each open container has one number: the offset of an object's current name, or FIRST_ELEMENT minus an array's index.
const EMPTY = -1;
const FIRST_ELEMENT = -2;

interface Mark {
  readonly length: number;
  readonly depth: number;
  readonly step: number;
  readonly partsAside: number;
  readonly unitsAside: number;
}

interface Layout {
  readonly indent?: string;
  /** How deep the top value stands in a larger document. It counts for the limit and the indentation. */
  readonly depth?: number;
  /** Only `toText` will be asked for the result. */
  readonly makesText?: boolean;
}

/** Writes JSON text as UTF-8. */
export class JsonWriter extends JsonPrinter implements Writer {
  readonly format = 'json';
  readonly keepsOrder = true;
  depth = 0;
  /** The innermost container's number; `outer` has the others'. */
  private step = EMPTY;
  private readonly outer: number[] = [];
  declare private readonly indent: string;
  declare private readonly indented: boolean;
  declare private readonly base: number;

  constructor(limits: Limits, { indent = '', depth = 0, makesText = false }: Layout) {
    super(limits, makesText);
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
    this.quoted(text, false);
    this.step = start;
    this.colon();
  }

  knownName(name: Name): void {
    if (this.indented || name.byteLength > this.limits.maxKeyLength) {
      this.name(name.text);
      return;
    }
    const at = this.beginName(name.byteLength);
    const { view } = this;
    const { words } = name;
    for (let word = 0; word < words.length; word++) view.setFloat64(at + word * 8, words[word]!, true);
    this.length = at + name.byteLength;
  }

  integerName(value: number): void {
    if (this.indented || this.limits.maxKeyLength < 10) {
      this.name(String(value));
      return;
    }
    const start = this.beginName(NUMBER_ROOM);
    const { view } = this;
    view.setUint8(start, Char.Quote);
    const end = printInteger(view, start + 1, value);
    view.setUint16(end, Char.Quote | (Char.Colon << 8), true);
    this.length = end + 2;
  }

  endObject(): void {
    this.close(Char.CloseBrace);
  }

  mark(): WriteMark {
    const { length, depth, step, unitsAside } = this;
    return { length, depth, step, unitsAside, partsAside: this.setAside?.length ?? 0 } satisfies Mark;
  }

  rewind(mark: WriteMark): void {
    ({ length: this.length, depth: this.depth, step: this.step, unitsAside: this.unitsAside } = mark as Mark);
    this.setAside?.splice((mark as Mark).partsAside);
  }

  path(depth: number): PathSegment[] {
    const segments: PathSegment[] = [];
    for (let level = this.base + 1; level <= depth; level++) {
      const step = level === this.depth ? this.step : this.outer[level]!;
      if (step !== EMPTY) segments.push(step < 0 ? FIRST_ELEMENT - step : this.nameAt(step));
    }
    return segments;
  }

  /** Without indentation: makes room for a name and its last word, prints the comma, and gives the name's place. */
  private beginName(count: number): number {
    this.reserve(count + 8);
    let at = this.length;
    if (this.step !== EMPTY) this.bytes[at++] = Char.Comma;
    return (this.step = at);
  }

  private nameAt(start: number): string {
    let end = start + 1;
    while (this.bytes[end] !== Char.Quote) end += this.bytes[end] === Char.Backslash ? 2 : 1;
    return JSON.parse(decodeText(this.bytes, start, end + 1)) as string;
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
