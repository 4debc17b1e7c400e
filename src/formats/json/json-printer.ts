import { limitFault, type Limits } from '../../support/limits';
import { checkNumberLength } from '../../support/text/numbers';
import { asciiWord, lengthOf, unitAt } from '../../support/text/units';
import { Char, specialBytes, TOP_BITS, Word } from './chars';
import { exceedsBytes } from './encoding';
import { ISO_LENGTH, printIsoTime } from './iso-time';
import { NUMBER_ROOM, printInteger, printNumber } from './print-number';
import { encoder, returnScratch, takeScratch, type Scratch } from './scratch';
import { decodeText } from './short-text';

/** A long string is printed in pieces, so that the room for its worst case stays small. */
const PIECE = 4096;
/** From this length on, the engine's encoder beats a loop over a string's units. */
const LONG_STRING = 48;
/** A piece in UTF-8, before it is escaped. */
const encoded = new Uint8Array(PIECE * 3 + 8);
const encodedView = new DataView(encoded.buffer);
// eslint-disable-next-line no-control-regex
const MAY_NEED_ESCAPE = /[\0-\x1f"\\\ud800-\udfff]/;

/** Prints JSON's scalars into a growing UTF-8 buffer. */
export class JsonPrinter {
  declare protected bytes: Uint8Array;
  declare protected view: DataView;
  protected length = 0;
  /** Printing beyond this needs `grow`. */
  private capacity = 0;
  declare private scratch: Scratch;
  declare protected readonly limits: Limits;
  /** Where the result is a string: the text beyond ASCII, which would only be encoded to be decoded again, with its place. */
  declare protected readonly setAside: { readonly at: number; readonly text: string }[] | undefined;
  /** How many units they have. */
  protected unitsAside = 0;

  constructor(limits: Limits, makesText: boolean) {
    this.limits = limits;
    this.setAside = makesText ? [] : undefined;
    this.use(takeScratch(0));
  }

  /** Gives the working memory back. Nothing may be printed or taken afterwards. */
  release(): void {
    returnScratch(this.scratch);
  }

  toText(): string {
    this.checkSize();
    const { bytes, length, setAside } = this;
    if (!setAside?.length) return decodeText(bytes, 0, length);
    // All that is not ASCII is aside, but for names and raw JSON. Without those, the rest is decoded in one go.
    const rest = decodeText(bytes, 0, length);
    const part = (start: number, end: number): string =>
      rest.length === length ? rest.slice(start, end) : decodeText(bytes, start, end);
    let text = '';
    let start = 0;
    for (const aside of setAside) text += part(start, (start = aside.at)) + aside.text;
    text += part(start, length);
    if (exceedsBytes(text, this.limits.maxBytes)) throw limitFault('maxBytes', this.limits);
    return text;
  }

  /** A copy, which later calls never touch. */
  toBytes(): Uint8Array {
    this.checkSize();
    return this.bytes.slice(0, this.length);
  }

  /** No copy: later calls overwrite these. */
  borrowBytes(): Uint8Array {
    this.checkSize();
    return this.bytes.subarray(0, this.length);
  }

  null(): void {
    this.reserve(4);
    this.view.setUint32(this.length, Word.Null, true);
    this.length += 4;
  }

  boolean(value: boolean): void {
    this.reserve(5);
    this.view.setUint32(this.length, value ? Word.True : Word.Fals, true);
    this.bytes[this.length + 4] = Char.LowerE;
    this.length += value ? 4 : 5;
  }

  number(value: number): void {
    this.reserve(NUMBER_ROOM);
    const { view, length: start } = this;
    this.length =
      (value | 0) === value && value > 0 ? printInteger(view, start, value | 0) : printNumber(view, start, value);
    if (this.length - start > this.limits.maxNumberLength) throw limitFault('maxNumberLength', this.limits);
  }

  numberText(text: string): void {
    this.ascii(checkNumberLength(text, this.limits));
  }

  string(value: string): void {
    this.quoted(value, this.setAside !== undefined);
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

  protected quoted(value: string, maySetAside: boolean): void {
    const count = lengthOf(value);
    if (count >= LONG_STRING) return this.encode(value, maySetAside);
    this.reserve(LONG_STRING * 3);
    const { bytes, view } = this;
    let at = this.length;
    let index = 0;
    bytes[at++] = Char.Quote;
    for (; index + 4 <= count; index += 4, at += 4) {
      const word = asciiWord(value, index);
      if (((word & TOP_BITS) | specialBytes(word)) !== 0) break;
      view.setInt32(at, word, true);
    }
    for (; index < count; index++) {
      const unit = unitAt(value, index);
      if (unit < 0x80) {
        if (unit < Char.Space) return this.encode(value, maySetAside, unit);
        if (unit === Char.Quote || unit === Char.Backslash) bytes[at++] = Char.Backslash;
        bytes[at++] = unit;
      } else if (maySetAside || (unit & 0xf800) === 0xd800) return this.encode(value, maySetAside, unit);
      else {
        if (unit >= 0x800) bytes[at++] = 0xe0 | (unit >> 12);
        bytes[at++] = unit >= 0x800 ? 0x80 | ((unit >> 6) & 0x3f) : 0xc0 | (unit >> 6);
        bytes[at++] = 0x80 | (unit & 0x3f);
      }
    }
    bytes[at] = Char.Quote;
    this.length = at + 1;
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

  private putAside(value: string): void {
    const text = MAY_NEED_ESCAPE.test(value) ? JSON.stringify(value).slice(1, -1) : value;
    this.byte(Char.Quote);
    this.setAside!.push({ at: this.length, text });
    this.unitsAside += text.length;
    this.byte(Char.Quote);
    this.checkSize();
  }

  /** Prints a string by way of the engine's encoder. `sample` is any one of its units. */
  private encode(value: string, maySetAside: boolean, sample = unitAt(value, 0)): void {
    if (maySetAside && sample > 0x7f) return this.putAside(value);
    const before = this.length;
    this.byte(Char.Quote);
    for (let start = 0, end: number; start < value.length; start = end) {
      end = Math.min(start + PIECE, value.length);
      if (end < value.length && (unitAt(value, end - 1) & 0xfc00) === 0xd800) end--;
      const piece: string & { isWellFormed?(): boolean } = value.slice(start, end);
      const { written } = encoder.encodeInto(piece, encoded);
      // The encoder has no form for a lone surrogate.
      if (written > piece.length && (maySetAside || !piece.isWellFormed?.())) {
        this.length = before;
        if (maySetAside) this.putAside(value);
        else this.source(JSON.stringify(value));
        return;
      }
      this.reserve(piece.length * 6 + 4);
      this.length = this.escapeEncoded(written);
    }
    this.byte(Char.Quote);
  }

  /** Prints so many bytes of `encoded`, four at a time, into room already reserved. Returns where they end. */
  private escapeEncoded(count: number): number {
    const { view } = this;
    let at = this.length;
    encoded[count] = 0;
    for (let from = 0; ;) {
      // Eight bytes at a time, and then four. A double would not do for the copy, since a NaN may change on its way.
      let word = encodedView.getInt32(from, true);
      for (
        let next: number;
        (specialBytes(word) | specialBytes((next = encodedView.getInt32(from + 4, true)))) === 0;
        at += 8
      ) {
        view.setInt32(at, word, true);
        view.setInt32(at + 4, next, true);
        word = encodedView.getInt32((from += 8), true);
      }
      view.setInt32(at, word, true);
      const special = specialBytes(word);
      if (special === 0) {
        from += 4;
        at += 4;
        continue;
      }
      const plain = (31 - Math.clz32(special & -special)) >> 3;
      if ((from += plain) === count) return at + plain;
      at += plain;
      const escape = ESCAPES[encoded[from++]!]!;
      for (let index = 0; index < escape.length; index++) view.setUint8(at++, escape.charCodeAt(index));
    }
  }

  private checkSize(): void {
    if (this.length + this.unitsAside > this.limits.maxBytes) throw limitFault('maxBytes', this.limits);
  }

  private grow(count: number): void {
    this.checkSize();
    const larger = takeScratch(
      Math.max(this.length + count, Math.min(this.capacity * 2, this.limits.maxBytes + PIECE)),
    );
    larger.bytes.set(this.bytes.subarray(0, this.length));
    this.release();
    this.use(larger);
  }

  private use(scratch: Scratch): void {
    this.scratch = scratch;
    this.bytes = scratch.bytes;
    this.view = scratch.view;
    this.capacity = scratch.bytes.length;
  }
}

/** For the ASCII characters up to the backslash. */
const ESCAPES = Array.from({ length: Char.Backslash + 1 }, (_, unit) =>
  JSON.stringify(String.fromCharCode(unit)).slice(1, -1),
);
