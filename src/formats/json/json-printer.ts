import { limitFault, type Limits } from '../../support/limits';
import { checkNumberLength } from '../../support/text/numbers';
import { Char } from './chars';
import { ISO_LENGTH, printIsoTime } from './iso-time';
import { returnScratch, takeScratch, type Scratch } from './scratch';
import { SHORT_TEXT, textOf } from './short-text';

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** The two ASCII digits of each number below 100, as a little-endian word. */
const DIGIT_PAIRS = Uint16Array.from(
  { length: 100 },
  (_, value) => 0x3030 + Math.floor(value / 10) + ((value % 10) << 8),
);
/** A long string is printed in pieces, so that the room for its worst case stays small. */
const PIECE = 4096;

/** Prints JSON's scalars into a growing UTF-8 buffer. */
export class JsonPrinter {
  protected bytes: Uint8Array;
  protected view: DataView;
  protected length = 0;
  /** Printing beyond this needs `grow`. */
  private capacity: number;
  private scratch: Scratch;

  constructor(protected readonly limits: Limits) {
    this.scratch = takeScratch(0);
    this.bytes = this.scratch.bytes;
    this.view = this.scratch.view;
    this.capacity = this.bytes.length;
  }

  /** Gives the working memory back. Nothing may be printed or taken afterwards. */
  release(): void {
    returnScratch(this.scratch);
  }

  toText(): string {
    this.checkSize();
    return this.decode(0, this.length);
  }

  /** A copy, which later calls never touch. */
  toBytes(): Uint8Array {
    this.checkSize();
    return this.bytes.slice(0, this.length);
  }

  null(): void {
    this.reserve(4);
    this.view.setUint32(this.length, 0x6c6c756e, true);
    this.length += 4;
  }

  boolean(value: boolean): void {
    this.reserve(5);
    this.view.setUint32(this.length, value ? 0x65757274 : 0x736c6166, true);
    this.bytes[this.length + 4] = Char.LowerE;
    this.length += value ? 4 : 5;
  }

  number(value: number): void {
    const start = this.length;
    if ((value | 0) === value && value > 0) this.digits(value);
    else this.otherNumber(value);
    if (this.length - start > this.limits.maxNumberLength) throw limitFault('maxNumberLength', this.limits);
  }

  numberText(text: string): void {
    this.ascii(checkNumberLength(text, this.limits));
  }

  string(value: string): void {
    const count = value.length;
    if (count > PIECE) {
      this.longString(value);
      return;
    }
    this.reserve(count * 6 + 2);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = Char.Quote;
    for (let index = 0; index < count; index++) {
      const unit = value.charCodeAt(index);
      if (unit < Char.Space || unit > 0x7f || unit === Char.Quote || unit === Char.Backslash) {
        at = this.escape(value, index, count, at);
        break;
      }
      bytes[at++] = unit;
    }
    bytes[at] = Char.Quote;
    this.length = at + 1;
  }

  isoDate(value: Date): void {
    this.reserve(ISO_LENGTH + 2);
    const { bytes, length: at } = this;
    if (printIsoTime(bytes, at + 1, value.getTime())) {
      bytes[at] = bytes[at + ISO_LENGTH + 1] = Char.Quote;
      this.length = at + ISO_LENGTH + 2;
    } else this.string(value.toISOString());
  }

  source(json: string): boolean {
    // A lone surrogate can only stand inside a string, where its escape means the same.
    const bytes = encoder.encode(json.replace(/\p{Cs}/gu, (unit) => JSON.stringify(unit).slice(1, -1)));
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return true;
  }

  protected reserve(count: number): void {
    if (this.length + count > this.capacity) this.grow(count);
  }

  protected byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  protected ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let index = 0; index < text.length; index++) bytes[length + index] = text.charCodeAt(index);
    this.length = length + text.length;
  }

  /** An integer from 0 to 2³¹ - 1. */
  protected digits(value: number): void {
    this.reserve(10);
    const count =
      value < 100_000
        ? value < 100
          ? value < 10
            ? 1
            : 2
          : value < 1000
            ? 3
            : value < 10_000
              ? 4
              : 5
        : value < 10_000_000
          ? value < 1_000_000
            ? 6
            : 7
          : value < 100_000_000
            ? 8
            : value < 1_000_000_000
              ? 9
              : 10;
    let at = (this.length += count);
    let rest = value | 0;
    while (rest >= 100) {
      const high = (rest / 100) | 0;
      this.pair((at -= 2), rest - high * 100);
      rest = high;
    }
    if (rest >= 10) this.pair(at - 2, rest);
    else this.bytes[at - 1] = Char.Zero + rest;
  }

  protected decode(start: number, end: number): string {
    const { bytes } = this;
    if (end - start <= SHORT_TEXT) {
      let bits = 0;
      for (let at = start; at < end; at++) bits |= bytes[at]!;
      if (bits < 0x80) return textOf(bytes, start, end);
    }
    return utf8.decode(bytes.subarray(start, end));
  }

  private pair(at: number, value: number): void {
    this.view.setUint16(at, DIGIT_PAIRS[value]!, true);
  }

  private otherNumber(value: number): void {
    if (value < 0 || Object.is(value, -0)) this.byte(Char.Minus);
    const size = Math.abs(value);
    const scaled = Math.round(size * 10_000);
    // A decimal of at most 14 digits that gives this double is also its shortest form.
    if (size > 0x7fffffff || scaled / 10_000 !== size) {
      this.ascii(String(size));
      return;
    }
    const whole = size | 0;
    this.digits(whole);
    const fraction = (scaled - whole * 10_000) | 0;
    if (fraction === 0) return;
    this.reserve(5);
    const { bytes, length: at } = this;
    bytes[at] = Char.Dot;
    this.pair(at + 1, (fraction / 100) | 0);
    this.pair(at + 3, fraction % 100);
    let end = at + 5;
    while (bytes[end - 1] === Char.Zero) end--;
    this.length = end;
  }

  private longString(value: string): void {
    this.byte(Char.Quote);
    for (let start = 0, end: number; start < value.length; start = end) {
      end = Math.min(start + PIECE, value.length);
      if (end < value.length && (value.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--;
      this.reserve(PIECE * 6);
      this.length = this.escape(value, start, end, this.length);
    }
    this.byte(Char.Quote);
  }

  /** Prints part of a string as `JSON.stringify` would, into room already reserved. Returns where it ends. */
  private escape(value: string, start: number, end: number, at: number): number {
    const { bytes } = this;
    for (let index = start; index < end; index++) {
      const unit = value.charCodeAt(index);
      if (unit >= Char.Space && unit < 0x80) {
        if (unit === Char.Quote || unit === Char.Backslash) bytes[at++] = Char.Backslash;
        bytes[at++] = unit;
      } else if (unit >= 0x80 && unit < 0x800) {
        bytes[at++] = 0xc0 | (unit >> 6);
        bytes[at++] = 0x80 | (unit & 63);
      } else if (unit >= 0x800 && (unit & 0xf800) !== 0xd800) {
        bytes[at++] = 0xe0 | (unit >> 12);
        bytes[at++] = 0x80 | ((unit >> 6) & 63);
        bytes[at++] = 0x80 | (unit & 63);
      } else if (value.codePointAt(index)! > 0xffff) {
        const point = value.codePointAt(index++)!;
        bytes[at++] = 0xf0 | (point >> 18);
        bytes[at++] = 0x80 | ((point >> 12) & 63);
        bytes[at++] = 0x80 | ((point >> 6) & 63);
        bytes[at++] = 0x80 | (point & 63);
      } else {
        const escape = CONTROL_ESCAPES[unit] ?? `\\u${unit.toString(16)}`;
        for (let offset = 0; offset < escape.length; offset++) bytes[at++] = escape.charCodeAt(offset);
      }
    }
    return at;
  }

  private checkSize(): void {
    if (this.length > this.limits.maxBytes) throw limitFault('maxBytes', this.limits);
  }

  private grow(count: number): void {
    this.checkSize();
    const larger = takeScratch(
      Math.max(this.length + count, Math.min(this.capacity * 2, this.limits.maxBytes + PIECE)),
    );
    larger.bytes.set(this.bytes.subarray(0, this.length));
    this.release();
    this.scratch = larger;
    this.bytes = larger.bytes;
    this.view = larger.view;
    this.capacity = larger.bytes.length;
  }
}

const CONTROL_ESCAPES = Array.from({ length: Char.Space }, (_, unit) =>
  JSON.stringify(String.fromCharCode(unit)).slice(1, -1),
);
