import { Fault } from '../../support/fault';
import { limitFault, type Limits } from '../../support/limits';
import { parseExactly } from '../../support/text/numbers';
import { quote } from '../../support/wording';
import type { Location } from '../reader';
import { Char } from './chars';
import { ISO_LENGTH, scanIsoTime } from './iso-time';
import { returnScratch, takeScratch, type Scratch } from './scratch';
import { SHORT_TEXT, textOf } from './short-text';

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const FOUR_SPACES = new Float64Array(new Uint16Array(4).fill(Char.Space).buffer)[0]!;
const unescaped = new Uint16Array(SHORT_TEXT + 1);

/** The tokens of JSON text. It scans a copy of the text in a typed array, which is about twice as fast as `charCodeAt`. */
export class JsonScanner {
  /** Where the token last peeked at starts. */
  position = 0;
  /** The next unit to read. */
  protected offset = 0;
  protected readonly units: Uint16Array;
  protected readonly view: DataView;
  private readonly scratch: Scratch;
  /** How far `lineAt` has counted, so that many errors in one document cost one pass. */
  private counted: { offset: number; line: number; lineStart: number } | undefined;

  constructor(
    protected readonly text: string,
    protected readonly limits: Limits,
    protected readonly lenient: boolean,
  ) {
    // The slack lets a comparison of several units run past the end.
    this.scratch = takeScratch(text.length * 2 + 64);
    this.scratch.load(text);
    this.units = this.scratch.units;
    this.view = this.scratch.view;
  }

  /** Gives the working memory back. Nothing may be read afterwards. */
  release(): void {
    returnScratch(this.scratch);
  }

  readBoolean(): boolean {
    const value = this.units[this.offset] === Char.LowerT;
    this.passWord(value ? 'true' : 'false');
    return value;
  }

  readString(): string {
    const { units } = this;
    const start = this.offset + 1;
    if (units[start - 1] === Char.Quote) {
      let end = start;
      let unit = units[end]!;
      while (unit !== Char.Quote && unit !== Char.Backslash && unit >= Char.Space) unit = units[++end]!;
      if (unit === Char.Quote) {
        this.offset = end + 1;
        return this.copy(start, end);
      }
    }
    return this.readShortEscapedString() ?? this.readEscapedString();
  }

  readNumber(): number | bigint {
    const value = this.readShortNumber();
    return Number.isNaN(value) ? parseExactly(this.readNumberText()) : value;
  }

  readShortNumber(): number {
    const { units } = this;
    const start = this.offset;
    const first = units[start] === Char.Minus ? start + 1 : start;
    let end = first;
    let value = 0;
    let digit: number;
    for (; (digit = units[end]! - Char.Zero) >>> 0 <= 9; end++) value = value * 10 + digit;
    let regular = end === first + 1 || (end > first && units[first] !== Char.Zero);
    if (units[end] === Char.Dot) {
      const point = ++end;
      for (; (digit = units[end]! - Char.Zero) >>> 0 <= 9; end++) value = value * 10 + digit;
      regular &&= end > point && end - point < 16;
      // Up to 15 digits and their power of ten are both exact, so the one division rounds correctly.
      if (regular) value /= POWERS_OF_TEN[end - point]!;
    }
    if (
      !regular ||
      end - first > 15 ||
      (units[end]! | 0x20) === Char.LowerE ||
      end - start > this.limits.maxNumberLength
    ) {
      return NaN;
    }
    this.offset = end;
    return first === start ? value : -value;
  }

  readNumberText(): string {
    const start = this.offset;
    this.passNumber();
    return this.copy(start, this.offset);
  }

  readIsoTime(): number {
    const { units, offset: at } = this;
    const end = at + ISO_LENGTH + 1;
    if (end >= this.text.length || units[end] !== Char.Quote || units[at] !== Char.Quote) return NaN;
    const time = scanIsoTime(units, at + 1);
    if (!Number.isNaN(time)) this.offset = end + 1;
    return time;
  }

  /** Moves to the next unit that is neither white space nor in a comment, and returns it. The end of the text gives 0. */
  protected nextUnit(): number {
    const unit = this.units[this.offset]!;
    return unit > Char.Space && unit !== Char.Slash ? unit : this.passSpace();
  }

  protected passWord(word: string): void {
    const { units, offset } = this;
    for (let index = 1; index < word.length; index++) {
      if (units[offset + index] !== word.charCodeAt(index))
        throw this.unexpected(offset + index < this.text.length ? 'a value' : word);
    }
    this.offset = offset + word.length;
  }

  protected passNumber(): void {
    const { units, offset: start } = this;
    const first = units[start] === Char.Minus ? start + 1 : start;
    let end = this.passDigits(first);
    if (units[first] === Char.Zero && end > first + 1)
      throw new Fault('syntax', 'A number cannot start with 0.').at(start);
    if (units[end] === Char.Dot) end = this.passDigits(end + 1);
    if ((units[end]! | 0x20) === Char.LowerE) {
      end = this.passDigits(units[end + 1] === Char.Plus || units[end + 1] === Char.Minus ? end + 2 : end + 1);
    }
    if (end - start > this.limits.maxNumberLength) throw limitFault('maxNumberLength', this.limits).at(start);
    this.offset = end;
  }

  protected passString(): void {
    const { units } = this;
    let end = this.offset + 1;
    let unit = units[end]!;
    while (unit !== Char.Quote && unit !== Char.Backslash && unit >= Char.Space) unit = units[++end]!;
    if (unit === Char.Quote && units[this.offset] === Char.Quote) this.offset = end + 1;
    else this.readEscapedString();
  }

  /** A name in quotes, or under lenient syntax without them. */
  protected readName(): string {
    const start = this.offset;
    const unit = this.units[start];
    if (unit === Char.Quote) return this.readString();
    if (unit === Char.Apostrophe) return this.readEscapedString();
    let end = start;
    while (/[\p{L}\p{N}_$]/u.test(this.text.charAt(end))) end++;
    if (end === start) throw this.unexpected('a name in quotes');
    if (!this.lenient) throw this.notStrict('a name without quotes', start);
    this.offset = end;
    return this.copy(start, end);
  }

  /** A V8 slice of 13 or more units keeps its whole parent alive. Flattening a joined string makes a real copy. */
  protected copy(start: number, end: number): string {
    if (end - start < 13) return this.text.slice(start, end);
    return end - start <= SHORT_TEXT ? textOf(this.units, start, end) : ` ${this.text.slice(start, end)}`.slice(1);
  }

  protected notStrict(what: string, offset: number): Fault {
    return new Fault('syntax', `JSON does not allow ${what}. Set syntax: 'lenient' to read it.`).at(offset);
  }

  protected unexpected(expected: string, offset = this.offset): Fault {
    const { text } = this;
    let message = `Expected ${expected}, found ${quote(String.fromCodePoint(text.codePointAt(offset) ?? 0))}.`;
    const isStart = text.slice(0, offset).trim() === '';
    if (offset >= text.length) {
      message = isStart ? 'The input is empty.' : `Expected ${expected}, but the input ends. It may be cut short.`;
    } else if (isStart && text[offset] === '<') {
      message = 'Expected JSON, found HTML or XML. This may be an error page.';
    } else if (isStart && text[offset] === '`') {
      message = 'Expected JSON, found a Markdown code fence. Remove the lines with ``` around it.';
    } else if (/^(?:NaN|Infinity)/.test(text.slice(offset, offset + 8))) {
      message = "JSON has no NaN or Infinity. Put it in quotes, and set nonFinite: 'string'.";
    }
    return new Fault('syntax', message).at(offset);
  }

  /** LF, CRLF and a lone CR each end a line. */
  protected lineAt(target: number): Location {
    const { units, counted } = this;
    let { offset, line, lineStart } = counted ?? { offset: 0, line: 1, lineStart: 0 };
    const endsLine = (at: number): boolean =>
      units[at] === Char.LineFeed || (units[at] === Char.Return && units[at + 1] !== Char.LineFeed);
    if (target < lineStart) {
      while (offset > target) if (endsLine(--offset)) line--;
      for (lineStart = target; lineStart > 0 && !endsLine(lineStart - 1);) lineStart--;
    }
    for (; offset < target; offset++) {
      if (endsLine(offset)) [line, lineStart] = [line + 1, offset + 1];
    }
    this.counted = { offset, line, lineStart };
    return { line, column: target - lineStart + 1 };
  }

  /** Where the white space that starts here ends. */
  protected afterSpace(start: number): number {
    const { units, view } = this;
    for (let offset = start; ; offset++) {
      const unit = units[offset]!;
      if (unit === Char.LineFeed) while (view.getFloat64(offset * 2 + 2, true) === FOUR_SPACES) offset += 4;
      else if (unit !== Char.Space && unit !== Char.Return && unit !== Char.Tab) return offset;
    }
  }

  private passSpace(): number {
    const { units } = this;
    let offset = this.afterSpace(this.offset);
    while (units[offset] === Char.Slash && (units[offset + 1] === Char.Slash || units[offset + 1] === Char.Star))
      offset = this.afterSpace(this.passComment(offset));
    this.offset = offset;
    return units[offset]!;
  }

  private passComment(start: number): number {
    if (!this.lenient) throw this.notStrict('a comment', start);
    const { units, text } = this;
    if (units[start + 1] === Char.Star) {
      const close = text.indexOf('*/', start + 2);
      if (close < 0) throw new Fault('syntax', 'The input ends inside a comment.').at(start);
      return close + 2;
    }
    let end = start;
    while (end < text.length && units[end] !== Char.LineFeed && units[end] !== Char.Return) end++;
    return end;
  }

  private passDigits(start: number): number {
    let end = start;
    while ((this.units[end]! - Char.Zero) >>> 0 <= 9) end++;
    if (end === start) throw this.unexpected('a digit', end);
    return end;
  }

  /** A short string whose only escapes are of quotes and backslashes, as in a key that is JSON; else nothing. */
  private readShortEscapedString(): string | undefined {
    const { units } = this;
    let at = this.offset;
    if (units[at++] !== Char.Quote) return undefined;
    for (let count = 0; count <= SHORT_TEXT; count++) {
      let unit = units[at++]!;
      if (unit === Char.Quote) {
        this.offset = at;
        return textOf(unescaped, 0, count);
      }
      if (unit === Char.Backslash) {
        unit = units[at++]!;
        if (unit !== Char.Quote && unit !== Char.Backslash) return undefined;
      } else if (unit < Char.Space) return undefined;
      unescaped[count] = unit;
    }
    return undefined;
  }

  private readEscapedString(): string {
    const { units, text, offset: start } = this;
    const delimiter = units[start];
    if (delimiter !== Char.Quote && !this.lenient) throw this.notStrict('single quotes', start);
    let end = start + 1;
    for (let unit = units[end]!; unit !== delimiter; unit = units[end]!) {
      if (end >= text.length)
        throw new Fault('syntax', 'The input ends inside a string. It may be cut short.').at(start);
      if (unit < Char.Space)
        throw new Fault('syntax', `A string cannot hold ${quote(text.charAt(end))} unless it is escaped.`).at(end);
      end += unit === Char.Backslash ? this.escapeLength(end) : 1;
    }
    this.offset = end + 1;
    let body = text.slice(start + 1, end);
    if (this.lenient) body = body.replace(/\\[^]|"/g, (part) => (part === '"' ? '\\"' : part === "\\'" ? "'" : part));
    // The text is checked, and the engine's own parser gives a flat copy faster than joining the pieces would.
    return JSON.parse(`"${body}"`) as string;
  }

  private escapeLength(offset: number): number {
    const letter = this.text.charAt(offset + 1);
    if ((letter !== '' && '"\\/bfnrt'.includes(letter)) || (letter === "'" && this.lenient)) return 2;
    const rest = this.text.slice(offset + 1, offset + 6);
    if (/^u[\da-fA-F]{4}$/.test(rest)) return 6;
    // Cut short: the caller meets the end of the text next.
    if (/^(?:u[\da-fA-F]*)?$/.test(rest)) return rest.length + 1;
    throw new Fault('syntax', 'This is not an escape that JSON has. A backslash itself is written \\\\.').at(offset);
  }
}
