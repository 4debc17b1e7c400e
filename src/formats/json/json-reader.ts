import { limitFault, type Limits } from '../../support/limits';
import type { PathSegment } from '../../support/wording';
import type { Name } from '../name';
import { Token, type Location, type Reader, type ReadMark } from '../reader';
import { afterIndent, Char, nextSpecial, Word } from './chars';
import { JsonScanner } from './json-scanner';

// Each open container has one number: the offset of an object's current name, or FIRST_ELEMENT minus an array's index.
const NEW_OBJECT = -1;
const NEW_ARRAY = -2;
const FIRST_ELEMENT = -3;

/** A skipped container's end is noted once scanning it again would cost this many bytes. */
const WORTH_NOTING = 128;
/** No object of this size has more members than the engine can hold. */
const MOST_UNTYPED = 32_000_000;
/** `JSON.parse` takes any depth, also one that the stack is too small to walk. That stays an error, whatever `maxDepth` is. */
const DEEPEST_UNTYPED = 1000;

/** The token that each byte starts, where the byte alone tells. */
const TOKENS = Uint8Array.from({ length: 256 }, (_, unit) => {
  if (unit === Char.Minus || (unit >= Char.Zero && unit <= Char.Nine)) return Token.Number;
  if (unit === Char.Quote) return Token.String;
  return unit === Char.OpenBrace ? Token.Object : unit === Char.OpenBracket ? Token.Array : Token.Other;
});

interface Mark {
  readonly offset: number;
  readonly position: number;
  readonly depth: number;
  readonly step: number;
}

/** Reads JSON text in one pass. */
export class JsonReader extends JsonScanner implements Reader {
  readonly format = 'json';
  depth = 0;
  /** The innermost container's number; `outer` has the others'. */
  private step = NEW_OBJECT;
  private readonly outer: number[] = [];
  /** Where skipped containers end, by where they start. */
  private ends: Map<number, number> | undefined;
  /** Only a reader that has made a mark can come to skip a value twice. */
  private marked = false;
  /** Where the containers start that `readUntyped` last found unfit, so that no part is looked through again and again. */
  private unfit: number[] | undefined;
  private hasBadSyntax = false;

  /** `base` is how deep the top value stands in a larger document. It counts for the limit. */
  constructor(
    source: string | Uint8Array,
    limits: Limits,
    lenient: boolean,
    private readonly base = 0,
  ) {
    super(source, limits, lenient);
    this.depth = base;
  }

  peek(): Token {
    const token: Token = TOKENS[this.bytes[this.offset]!]!;
    this.position = this.offset;
    return token === Token.Other ? this.peekFurther() : token;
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
    const count = name.byteLength;
    const end = start + count;
    if (start < 0 || count > this.limits.maxKeyLength) return false;
    const { view } = this;
    // No name holds a zero, so the one after the document ends a comparison that would run beyond it.
    if (count <= 8) {
      if (count < 4 || view.getInt32(start, true) !== name.firstFour) return false;
      if (view.getInt32(end - 4, true) !== name.lastFour) return false;
    } else {
      const { words } = name;
      for (let at = start, word = 0; at < end - 8; at += 8)
        if (view.getFloat64(at, true) !== words[word++]) return false;
      if (view.getFloat64(end - 8, true) !== name.lastWord) return false;
    }
    // The bytes that stand for a string are not UTF-8.
    if (!name.isAscii && this.text !== undefined) return false;
    this.step = start;
    this.offset = this.bytes[end] === Char.Space ? end + 1 : end;
    return true;
  }

  peekMember(name: Name): Token | undefined {
    return this.matchName(name) ? this.peek() : undefined;
  }

  nextIntegerName(): number {
    const { bytes } = this;
    const start = this.nameStart();
    if (start < 0 || bytes[start] !== Char.Quote) return -1;
    let end = start + 1;
    let value = 0;
    for (let digit: number; (digit = bytes[end]! - Char.Zero) >>> 0 <= 9; end++) value = value * 10 + digit;
    const length = end - start - 1;
    const shortest = length === 1 || (length > 1 && bytes[start + 1] !== Char.Zero);
    if (!shortest || value > 0x7fffffff || bytes[end] !== Char.Quote || bytes[end + 1] !== Char.Colon) return -1;
    if (length > this.limits.maxKeyLength || length > this.limits.maxNumberLength) return -1;
    this.step = start;
    this.offset = end + 2;
    return value | 0;
  }

  readUntyped(): unknown {
    if (this.lenient || this.hasBadSyntax || this.unfit?.includes(this.offset)) return undefined;
    const { position } = this;
    const end = this.endOfHarmless();
    const value = end < 0 ? undefined : this.parse(end);
    if (value === undefined) {
      this.position = position;
      this.hasBadSyntax = end >= 0;
    }
    return value;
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
    if (this.offset === this.length) return;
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

  /** For white space and words. A word is checked whole, so that `nope` is a syntax error and never a misplaced null. */
  private peekFurther(): Token {
    const unit = this.nextUnit();
    const token: Token = TOKENS[unit]!;
    this.position = this.offset;
    if (token !== Token.Other) return token;
    if (unit === Char.Apostrophe) {
      if (!this.lenient) throw this.notStrict('single quotes', this.offset);
      return Token.String;
    }
    const word = this.view.getInt32(this.offset, true);
    if (word === Word.Null) return Token.Null;
    if (word === Word.True || (word === Word.Fals && this.bytes[this.offset + 4] === Char.LowerE)) return Token.Boolean;
    const rest = this.slice(this.offset, this.offset + 5);
    // What is left of the input may be the start of a word.
    const begun = ['null', 'true', 'false'].find((whole) => rest !== '' && whole.startsWith(rest));
    throw this.unexpected(begun ?? 'a value');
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
    const { bytes } = this;
    let { offset } = this;
    if (this.step !== NEW_OBJECT && bytes[offset++] !== Char.Comma) return -1;
    return bytes[offset] === Char.Quote ? offset : this.afterSpace(offset);
  }

  /**
   * Where the container just peeked at ends, if `JSON.parse` would lose no digit of it and pass no limit; else -1.
   * It does not check the syntax. `position` follows the tokens, as if each were peeked at.
   */
  private endOfHarmless(): number {
    const { bytes, view } = this;
    const { maxDepth, maxKeyLength, maxNumberLength } = this.limits;
    const stop = Math.min(this.length, this.offset + MOST_UNTYPED);
    const deepest = Math.min(maxDepth, DEEPEST_UNTYPED) - this.depth;
    const starts: number[] = [];
    let depth = 0;
    let last = 0;
    // A turn takes a token with the indentation before it and the punctuation after it, which spares most branches.
    for (let at = this.offset; at < stop;) {
      if (bytes[at] === Char.LineFeed) at = afterIndent(view, at + 1);
      const unit = bytes[at]!;
      if (unit === Char.Quote) {
        last = at;
        at = nextSpecial(view, at + 1);
        while (bytes[at] === Char.Backslash) at = nextSpecial(view, at + 2);
        if (bytes[at++] !== Char.Quote) break;
        if (at - last > maxKeyLength && bytes[this.afterSpace(at)] === Char.Colon) break;
        if (bytes[at] === Char.Colon && bytes[++at] === Char.Space) at++;
      } else if ((unit | 0x20) === Char.OpenBrace) {
        starts[depth++] = last = at++;
        if (depth > deepest) break;
      } else if ((unit | 0x20) === Char.CloseBrace) {
        at++;
        if (--depth === 0) {
          this.position = last;
          return at;
        }
      } else if (unit <= Char.Space || unit === Char.Comma || unit === Char.Colon) at++;
      else {
        last = at++;
        while ((bytes[at]! - Char.Zero) >>> 0 <= 9) at++;
        if (at - last > 15) break;
        for (let next; (next = bytes[at]!) > Char.Space && next !== Char.Comma && (next | 0x20) !== Char.CloseBrace;)
          at++;
        if (at - last > maxNumberLength) break;
      }
      if (bytes[at] === Char.Comma) at++;
    }
    this.unfit = starts.slice(0, depth);
    return -1;
  }

  /** Skips a value, and returns how many of its bytes a later skip can jump over. */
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
