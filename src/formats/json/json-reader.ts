import { limitFault, type Limits } from '../../support/limits';
import type { PathSegment } from '../../support/wording';
import type { Name } from '../name';
import { Token, type Location, type Reader, type ReadMark } from '../reader';
import { Char } from './chars';
import { JsonScanner } from './json-scanner';

// Each open container has one number: the offset of an object's current name, or FIRST_ELEMENT minus an array's index.
const NEW_OBJECT = -1;
const NEW_ARRAY = -2;
const FIRST_ELEMENT = -3;

/** A skipped container's end is noted once scanning it again would cost this many units. */
const WORTH_NOTING = 128;

interface Mark {
  readonly offset: number;
  readonly position: number;
  readonly depth: number;
  readonly step: number;
}

/** Reads JSON text in one pass. */
export class JsonReader extends JsonScanner implements Reader {
  readonly format = 'json';
  depth: number;
  /** The innermost container's number; `outer` has the others'. */
  private step = NEW_OBJECT;
  private readonly outer: number[] = [];
  /** Where skipped containers end, by where they start. */
  private ends: Map<number, number> | undefined;
  /** Only a reader that has made a mark can come to skip a value twice. */
  private marked = false;

  /** `base` is how deep the top value stands in a larger document. It counts for the limit. */
  constructor(
    text: string,
    limits: Limits,
    lenient: boolean,
    private readonly base = 0,
  ) {
    super(text, limits, lenient);
    this.depth = base;
  }

  peek(): Token {
    const unit = this.nextUnit();
    this.position = this.offset;
    if (unit === Char.Quote) return Token.String;
    if (unit <= Char.Nine && (unit >= Char.Zero || unit === Char.Minus)) return Token.Number;
    if (unit === Char.OpenBrace) return Token.Object;
    if (unit === Char.OpenBracket) return Token.Array;
    return this.peekRare(unit);
  }

  skip(): void {
    this.pass();
  }

  beginArray(): void {
    this.open(NEW_ARRAY);
  }

  nextElement(): boolean {
    if (!this.advance(Char.CloseBracket, this.step === NEW_ARRAY)) return false;
    this.step--;
    return true;
  }

  beginObject(): void {
    this.open(NEW_OBJECT);
  }

  nextName(): string | undefined {
    if (!this.advance(Char.CloseBrace, this.step === NEW_OBJECT)) return undefined;
    const start = this.offset;
    this.step = NEW_OBJECT;
    const name = this.readName();
    if (name.length > this.limits.maxKeyLength) throw limitFault('maxKeyLength', this.limits).at(start);
    this.step = start;
    if (this.nextUnit() !== Char.Colon) throw this.unexpected('":"');
    this.offset++;
    return name;
  }

  matchName(name: Name): boolean {
    const start = this.nameStart();
    const end = start + name.unitLength;
    if (start < 0 || end > this.text.length || name.text.length > this.limits.maxKeyLength) return false;
    const { view } = this;
    const words = name.unitWords;
    const last = words.length - 1;
    for (let word = 0; word < last; word++) {
      if (view.getFloat64(start * 2 + word * 8, true) !== words[word]) return false;
    }
    if (last === 0 && name.unitLength < 4) return false;
    if (view.getFloat64(end * 2 - 8, true) !== words[last]) return false;
    this.step = start;
    this.offset = this.units[end] === Char.Space ? end + 1 : end;
    return true;
  }

  nextIntegerName(): number {
    const { units } = this;
    const start = this.nameStart();
    if (start < 0 || units[start] !== Char.Quote) return -1;
    let end = start + 1;
    let value = 0;
    for (let digit: number; (digit = units[end]! - Char.Zero) >>> 0 <= 9; end++) value = value * 10 + digit;
    const length = end - start - 1;
    const shortest = length === 1 || (length > 1 && units[start + 1] !== Char.Zero);
    if (!shortest || value > 0x7fffffff || units[end] !== Char.Quote || units[end + 1] !== Char.Colon) return -1;
    if (length > this.limits.maxKeyLength || length > this.limits.maxNumberLength) return -1;
    this.step = start;
    this.offset = end + 2;
    return value | 0;
  }

  readSource(): string {
    this.peek();
    const start = this.offset;
    this.skip();
    return this.copy(start, this.offset);
  }

  inMemory(): undefined {
    return undefined;
  }

  instanceInMemory(): undefined {
    return undefined;
  }

  substitute(): void {
    throw new TypeError('Text has no held values.');
  }

  mark(): ReadMark {
    this.marked = true;
    return { offset: this.offset, position: this.position, depth: this.depth, step: this.step } satisfies Mark;
  }

  reset(mark: ReadMark): void {
    if ((mark as Mark).depth > this.depth) this.outer[this.depth] = this.step;
    ({ offset: this.offset, position: this.position, depth: this.depth, step: this.step } = mark as Mark);
  }

  end(): void {
    const unit = this.nextUnit();
    if (this.offset === this.text.length) return;
    const another = unit === Char.OpenBrace || unit === Char.OpenBracket;
    throw this.unexpected(`the end of the input${another ? ' (keywise/stream reads JSON Lines)' : ''}`);
  }

  path(depth: number): PathSegment[] {
    const { offset } = this;
    const segments: PathSegment[] = [];
    for (let level = this.base + 1; level <= depth; level++) {
      const step = level === this.depth ? this.step : this.outer[level]!;
      if (step <= FIRST_ELEMENT) segments.push(FIRST_ELEMENT - step);
      else if (step >= 0) {
        this.offset = step;
        segments.push(this.readName());
      }
    }
    this.offset = offset;
    return segments;
  }

  locate(position: number | 'name'): Location {
    if (position !== 'name') return this.lineAt(position);
    return this.lineAt(this.step >= 0 ? this.step : this.position);
  }

  /** A word is checked whole here, so that `nope` is a syntax error and never a misplaced null. */
  private peekRare(unit: number): Token {
    if (unit === Char.Apostrophe) {
      if (!this.lenient) throw this.notStrict('single quotes', this.offset);
      return Token.String;
    }
    if (unit !== Char.LowerN && unit !== Char.LowerT && unit !== Char.LowerF) throw this.unexpected('a value');
    this.passWord(unit === Char.LowerN ? 'null' : unit === Char.LowerT ? 'true' : 'false');
    this.offset = this.position;
    return unit === Char.LowerN ? Token.Null : Token.Boolean;
  }

  private open(step: number): void {
    if (this.depth >= this.limits.maxDepth) throw limitFault('maxDepth', this.limits);
    this.outer[this.depth++] = this.step;
    this.step = step;
    this.offset++;
  }

  /** Passes the comma before the next item, or closes the container. */
  private advance(close: number, first: boolean): boolean {
    let unit = this.nextUnit();
    if (unit !== close && !first) {
      if (unit !== Char.Comma) throw this.unexpected(`"," or "${String.fromCharCode(close)}"`).ofContainer();
      const comma = this.offset++;
      unit = this.nextUnit();
      if (unit === close && !this.lenient) throw this.notStrict('a trailing comma', comma).ofContainer();
    }
    if (unit !== close) return true;
    this.offset++;
    this.step = this.outer[--this.depth]!;
    return false;
  }

  /** Where the next name would start if only a comma and white space come first; else -1. */
  private nameStart(): number {
    const { units } = this;
    let { offset } = this;
    if (this.step !== NEW_OBJECT && units[offset++] !== Char.Comma) return -1;
    return units[offset] === Char.Quote ? offset : this.afterSpace(offset);
  }

  /** Skips a value, and returns how many of its units a later skip can jump over. */
  private pass(): number {
    const token = this.peek();
    if (token === Token.Null) this.offset += 4;
    else if (token === Token.String) this.passString();
    else if (token === Token.Number) this.passNumber();
    else if (token === Token.Boolean) this.readBoolean();
    else return this.passContainer(token);
    return 0;
  }

  private passContainer(token: Token): number {
    const start = this.offset;
    const known = this.ends?.get(start);
    if (known !== undefined) return (this.offset = known) - start;
    let jumped = 0;
    if (token === Token.Array) for (this.beginArray(); this.nextElement();) jumped += this.pass();
    else for (this.beginObject(); this.nextName() !== undefined;) jumped += this.pass();
    if (!this.marked || this.offset - start - jumped < WORTH_NOTING) return jumped;
    (this.ends ??= new Map()).set(start, this.offset);
    return this.offset - start;
  }
}
