import { Fault } from '../../support/fault';
import { limitFault, type Limits } from '../../support/limits';
import { parseExactly } from '../../support/text/numbers';
import { quote } from '../../support/wording';
import type { Location } from '../reader';
import { afterIndent, Char, fourDigits, nextSpecial, specialBytes, TOP_BITS } from './chars';
import { nearestDouble } from './floats';
import { ISO_LENGTH, scanIsoTime } from './iso-time';
import { returnScratch, SLACK, takeScratch, type Scratch } from './scratch';
import { decodeShortText, decodeText, SHORT_TEXT, textOf } from './short-text';

/** The engine's parser is faster for the rest of a string that is longer. */
const LONG_STRING = 160;
const unescaped = new Uint8Array(SHORT_TEXT + 1);

/**
 * The tokens of JSON. It scans a copy of the document in bytes, several at a time where it can. An offset counts the
 * bytes of a document in UTF-8, and the UTF-16 units of one that is a string: see `Scratch.load`.
 */
export class JsonScanner {
  /** Where the token last peeked at starts. */
  position = 0;
  /** The next byte to read. */
  protected offset = 0;
  declare protected readonly bytes: Uint8Array;
  declare protected readonly view: DataView;
  declare protected readonly length: number;
  /** The document, if it is a string. */
  declare protected readonly text: string | undefined;
  declare protected readonly limits: Limits;
  declare protected readonly lenient: boolean;
  declare private readonly scratch: Scratch;
  /** Whether all that `plainEnd` last passed was ASCII. */
  private wasAscii = true;
  /** How far `lineAt` has counted, so that many errors in one document cost one pass. */
  private counted: ({ offset: number } & Location) | undefined;

  /** Bytes must be valid UTF-8 without a byte-order mark. Lenient syntax needs a string. */
  constructor(source: string | Uint8Array, limits: Limits, lenient: boolean) {
    const scratch = takeScratch(source.length + SLACK);
    scratch.load(source);
    this.bytes = scratch.bytes;
    this.view = scratch.view;
    this.length = source.length;
    this.text = typeof source === 'string' ? source : undefined;
    this.limits = limits;
    this.lenient = lenient;
    this.scratch = scratch;
  }

  /** Gives the working memory back. Nothing may be read afterwards. */
  release(): void {
    returnScratch(this.scratch);
  }

  /** `peek` has checked the word. */
  readBoolean(): boolean {
    const value = this.bytes[this.offset] === Char.LowerT;
    this.offset += value ? 4 : 5;
    return value;
  }

  readString(): string {
    const { bytes, text } = this;
    const start = this.offset + 1;
    if (bytes[start - 1] !== Char.Quote) return this.readEscapedString();
    const end = this.plainEnd(start, start + LONG_STRING);
    if (bytes[end] !== Char.Quote)
      return this.readShortEscapedString(end) ?? this.parseString(end) ?? this.readEscapedString();
    this.offset = end + 1;
    if (text !== undefined && end - start < 13) return text.slice(start, end);
    if (end - start > 40) return this.copy(start, end);
    if (this.wasAscii) return textOf(bytes, start, end);
    return text === undefined ? decodeShortText(bytes, start, end) : this.copy(start, end);
  }

  readNumber(): number | bigint {
    const value = this.readShortNumber();
    return Number.isNaN(value) ? parseExactly(this.readNumberText()) : value;
  }

  readShortNumber(): number {
    const { bytes, offset: start } = this;
    const first = bytes[start] === Char.Minus ? start + 1 : start;
    let end = first;
    let whole = 0;
    let unit: number;
    for (; ((unit = bytes[end]!) - Char.Zero) >>> 0 <= 9; end++) whole = (Math.imul(whole, 10) + unit - Char.Zero) | 0;
    if (end - first !== 1 && (end === first || bytes[first] === Char.Zero)) return NaN;
    if (end - first > (unit === Char.Dot ? 6 : 9) || first !== start) return this.readRestOfNumber(first, end, whole);
    let scale = 1;
    // A price has few decimals. Its digits still fit an integer, so one division gives the nearest double.
    if (unit === Char.Dot) {
      if (fourDigits(this.view.getInt32(end + 1, true)) >= 0) return this.readRestOfNumber(first, end, whole);
      for (; ((unit = bytes[++end]!) - Char.Zero) >>> 0 <= 9; scale = Math.imul(scale, 10))
        whole = (Math.imul(whole, 10) + unit - Char.Zero) | 0;
      if (scale === 1) return NaN;
    }
    if ((unit | 0x20) === Char.LowerE || end - start > this.limits.maxNumberLength) return NaN;
    this.offset = end;
    return scale === 1 ? whole : whole / scale;
  }

  readNumberText(): string {
    const start = this.offset;
    this.passNumber();
    return this.copy(start, this.offset);
  }

  readIsoTime(): number {
    const { bytes, offset: at } = this;
    const end = at + ISO_LENGTH + 1;
    if (end >= this.length || bytes[end] !== Char.Quote || bytes[at] !== Char.Quote) return NaN;
    const time = scanIsoTime(bytes, at + 1);
    if (!Number.isNaN(time)) this.offset = end + 1;
    return time;
  }

  /** Moves to the next unit that is neither white space nor in a comment, and returns it. The end of the text gives 0. */
  protected nextUnit(): number {
    const unit = this.bytes[this.offset]!;
    return unit > Char.Space && unit !== Char.Slash ? unit : this.passSpace();
  }

  protected passNumber(): void {
    const { bytes, offset: start } = this;
    const first = bytes[start] === Char.Minus ? start + 1 : start;
    let end = this.passDigits(first);
    if (bytes[first] === Char.Zero && end > first + 1)
      throw new Fault('syntax', 'A number cannot start with 0.').at(start);
    if (bytes[end] === Char.Dot) end = this.passDigits(end + 1);
    if ((bytes[end]! | 0x20) === Char.LowerE) {
      end = this.passDigits(bytes[end + 1] === Char.Plus || bytes[end + 1] === Char.Minus ? end + 2 : end + 1);
    }
    if (end - start > this.limits.maxNumberLength) throw limitFault('maxNumberLength', this.limits).at(start);
    this.offset = end;
  }

  /** Where the next quote, backslash or control character is. Once past `most`, it gives up and says how far it came. */
  private plainEnd(start: number, most: number): number {
    const { view } = this;
    let passed = 0;
    for (let at = start; ; at += 4) {
      const word = view.getInt32(at, true);
      const special = specialBytes(word);
      if (special !== 0) {
        const first = special & -special;
        this.wasAscii = ((passed | (word & (first - 1))) & TOP_BITS) === 0;
        return at + ((31 - Math.clz32(first)) >> 3);
      }
      if (at > most) return at;
      passed |= word;
    }
  }

  /** A name in quotes, or under lenient syntax without them. */
  protected readName(): string {
    const start = this.offset;
    const unit = this.bytes[start];
    if (unit === Char.Quote || unit === Char.Apostrophe) return this.readString();
    const isLetter = (at: number): boolean => /[\p{L}\p{N}_$]/u.test(this.slice(at, at + 4).charAt(0));
    if (!isLetter(start)) throw this.unexpected('a name in quotes');
    if (!this.lenient) throw this.notStrict('a name without quotes', start);
    let end = start;
    while (isLetter(end)) end++;
    this.offset = end;
    return this.copy(start, end);
  }

  /** A part of the document, not to be handed out: a V8 slice of 13 or more units keeps its whole parent alive. */
  protected slice(start: number, end: number): string {
    return this.text?.slice(start, end) ?? decodeText(this.bytes, start, Math.min(end, this.length));
  }

  /** Flattening a joined string makes a real copy. */
  protected copy(start: number, end: number): string {
    const part = this.slice(start, end);
    return this.text === undefined || end - start < 13 ? part : ` ${part}`.slice(1);
  }

  protected notStrict(what: string, offset: number): Fault {
    return new Fault('syntax', `JSON does not allow ${what}. Set syntax: 'lenient' to read it.`).at(offset);
  }

  protected unexpected(expected: string, offset = this.offset): Fault {
    const rest = this.slice(offset, offset + 8);
    let message = `Expected ${expected}, found ${quote(String.fromCodePoint(rest.codePointAt(0) ?? 0))}.`;
    const isStart = this.slice(0, offset).trim() === '';
    if (offset >= this.length) {
      message = isStart ? 'The input is empty.' : `Expected ${expected}, but the input ends. It may be cut short.`;
    } else if (isStart && rest[0] === '<') {
      message = 'Expected JSON, found HTML or XML. This may be an error page.';
    } else if (isStart && rest[0] === '`') {
      message = 'Expected JSON, found a Markdown code fence. Remove the lines with ``` around it.';
    } else if (/^(?:NaN|Infinity)/.test(rest)) {
      message = "JSON has no NaN or Infinity. Put it in quotes, and set nonFinite: 'string'.";
    }
    return new Fault('syntax', message).at(offset);
  }

  /** LF, CRLF and a lone CR each end a line. A column counts UTF-16 units. */
  protected lineAt(target: number): Location {
    const { bytes, text } = this;
    let { offset, line, column } = this.counted ?? { offset: 0, line: 1, column: 1 };
    const endsLine = (at: number): boolean =>
      bytes[at] === Char.LineFeed || (bytes[at] === Char.Return && bytes[at + 1] !== Char.LineFeed);
    const unitsOf = (byte: number): number =>
      text !== undefined || byte < 0x80 ? 1 : byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2;
    const lastLine = line;
    while (offset > target) {
      if (endsLine(--offset)) line--;
      column -= unitsOf(bytes[offset]!);
    }
    if (line < lastLine) for (column = 1; offset > 0 && !endsLine(offset - 1);) offset--;
    for (; offset < target; offset++) {
      if (endsLine(offset)) [line, column] = [line + 1, 1];
      else column += unitsOf(bytes[offset]!);
    }
    this.counted = { offset, line, column };
    return { line, column };
  }

  /** Where the white space that starts here ends. */
  protected afterSpace(start: number): number {
    const { bytes, view } = this;
    for (let offset = start; ; offset++) {
      const unit = bytes[offset]!;
      if (unit > Char.Space) return offset;
      if (unit === Char.LineFeed) offset = afterIndent(view, offset + 1) - 1;
      else if (unit !== Char.Space && unit !== Char.Return && unit !== Char.Tab) return offset;
    }
  }

  /** Goes on from the digits between `first` and `point`. They make `whole`, unless more than nine have overflowed it. */
  private readRestOfNumber(first: number, point: number, whole: number): number {
    const { bytes, view, offset: start } = this;
    let high = whole;
    if (point - first > 9) {
      high = 0;
      for (let at = first; at < point; at++) high = high * 10 + (bytes[at]! - Char.Zero);
    }
    let end = point;
    let low = 0;
    let count = 0;
    if (bytes[point] === Char.Dot) {
      // `high` takes digits by fours while it stays exact, and `low` takes the others.
      for (end++; high < 1e11; end += 4) {
        const four = fourDigits(view.getInt32(end, true));
        if (four < 0) break;
        high = high * 10_000 + four;
      }
      for (let digit: number; (digit = bytes[end]! - Char.Zero) >>> 0 <= 9; end++, count++)
        low = (Math.imul(low, 10) + digit) | 0;
      if (end === point + 1 || count > 9) return NaN;
    }
    if ((bytes[end]! | 0x20) === Char.LowerE || end - start > this.limits.maxNumberLength) return NaN;
    const value = nearestDouble(high, count, low, Math.max(end - point - 1, 0));
    if (value === value) this.offset = end;
    return first === start ? value : -value;
  }

  private passSpace(): number {
    const { bytes } = this;
    let offset = this.afterSpace(this.offset);
    while (bytes[offset] === Char.Slash && (bytes[offset + 1] === Char.Slash || bytes[offset + 1] === Char.Star))
      offset = this.afterSpace(this.passComment(offset));
    this.offset = offset;
    return bytes[offset]!;
  }

  private passComment(start: number): number {
    if (!this.lenient) throw this.notStrict('a comment', start);
    const { bytes, text = '' } = this;
    if (bytes[start + 1] === Char.Star) {
      const close = text.indexOf('*/', start + 2);
      if (close < 0) throw new Fault('syntax', 'The input ends inside a comment.').at(start);
      return close + 2;
    }
    let end = start;
    while (end < text.length && bytes[end] !== Char.LineFeed && bytes[end] !== Char.Return) end++;
    return end;
  }

  private passDigits(start: number): number {
    let end = start;
    while ((this.bytes[end]! - Char.Zero) >>> 0 <= 9) end++;
    if (end === start) throw this.unexpected('a digit', end);
    return end;
  }

  /** A short ASCII string whose only escapes are of quotes and backslashes, as in a key that is JSON; else nothing. */
  private readShortEscapedString(plainEnd: number): string | undefined {
    if (plainEnd - this.offset > SHORT_TEXT) return undefined;
    const { bytes } = this;
    let at = this.offset + 1;
    for (let count = 0; count <= SHORT_TEXT; count++) {
      let unit = bytes[at++]!;
      if (unit === Char.Quote) {
        this.offset = at;
        return textOf(unescaped, 0, count);
      }
      if (unit === Char.Backslash) {
        unit = bytes[at++]!;
        if (unit !== Char.Quote && unit !== Char.Backslash) return undefined;
      } else if (unit < Char.Space || unit > 0x7f) return undefined;
      unescaped[count] = unit;
    }
    return undefined;
  }

  /** Has the engine check, unescape and copy a string whose end is not before `from`. Nothing if it refuses. */
  private parseString(from: number): string | undefined {
    const { bytes, text } = this;
    if (this.lenient) return undefined;
    for (let end = from; ; end++) {
      end = text?.indexOf('"', end) ?? this.scratch.indexOf(Char.Quote, end);
      if (end < 0 || end >= this.length) return undefined;
      let before = end - 1;
      while (bytes[before] === Char.Backslash) before--;
      if ((end - before) % 2 === 1) return this.parse(end + 1) as string | undefined;
    }
  }

  /** Consumes the value up to `end` by the engine's own parser, or nothing if that refuses it. */
  protected parse(end: number): unknown {
    try {
      const value: unknown = JSON.parse(this.slice(this.offset, end));
      this.offset = end;
      return value;
    } catch {
      // Our own reading meets the fault next, and can say what and where it is.
      return undefined;
    }
  }

  private readEscapedString(): string {
    const start = this.offset;
    this.passString();
    let json = this.slice(start, this.offset);
    if (this.lenient)
      json = `"${json.slice(1, -1).replace(/\\[^]|"/g, (part) => (part === '"' ? '\\"' : part === "\\'" ? "'" : part))}"`;
    // The text is checked, and the engine's own parser gives a flat copy faster than joining the pieces would.
    return JSON.parse(json) as string;
  }

  protected passString(): void {
    const { bytes, length, offset: start } = this;
    const delimiter = bytes[start];
    if (delimiter !== Char.Quote && !this.lenient) throw this.notStrict('single quotes', start);
    let end = start + 1;
    for (let unit = bytes[end]!; unit !== delimiter; unit = bytes[end]!) {
      if (end >= length) throw new Fault('syntax', 'The input ends inside a string. It may be cut short.').at(start);
      if (unit < Char.Space)
        throw new Fault('syntax', `A string cannot hold ${quote(String.fromCharCode(unit))} unless it is escaped.`).at(
          end,
        );
      end += unit === Char.Backslash ? this.escapeLength(end) : 1;
      if (delimiter === Char.Quote) end = nextSpecial(this.view, end);
    }
    this.offset = end + 1;
  }

  private escapeLength(offset: number): number {
    const letter = String.fromCharCode(this.bytes[offset + 1]!);
    if ('"\\/bfnrt'.includes(letter) || (letter === "'" && this.lenient)) return 2;
    const rest = this.slice(offset + 1, offset + 6);
    if (/^u[\da-fA-F]{4}$/.test(rest)) return 6;
    // Cut short: the caller meets the end of the text next.
    if (/^(?:u[\da-fA-F]*)?$/.test(rest)) return rest.length + 1;
    throw new Fault('syntax', 'This is not an escape that JSON has. A backslash itself is written \\\\.').at(offset);
  }
}
