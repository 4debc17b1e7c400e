import { Char, isArray, isPlainObject } from '../../../internal';

/** Up to this many digits make an exact double, so one division gives the nearest double to a decimal. */
const EXACT_DIGITS = 15;

/**
 * Whether JSON in UTF-8 parses to this data, with the names in the data's order. It builds nothing, and so is about
 * twice as fast as parsing and comparing. It does not check the syntax within a string or a number: reading does.
 */
export function isJsonOf(bytes: Uint8Array, data: unknown): boolean {
  const cursor = new Cursor(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  return cursor.takeValue(data) && cursor.peek() === undefined;
}

/** Each `take` moves past what it is given, and returns false if something else stands there. */
class Cursor {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  /** The next byte that is not white space. */
  peek(): number | undefined {
    while (this.bytes[this.at]! <= Char.Space) this.at++;
    return this.bytes[this.at];
  }

  takeValue(value: unknown): boolean {
    if (typeof value === 'string') return this.takeString(value);
    if (typeof value === 'number') return this.takeNumber(value);
    if (typeof value === 'boolean' || value === null) return this.peek() !== undefined && this.takeAscii(String(value));
    let count = 0;
    if (isArray(value)) {
      if (!this.take(Char.OpenBracket)) return false;
      for (const item of value) if ((count++ > 0 && !this.take(Char.Comma)) || !this.takeValue(item)) return false;
      return this.take(Char.CloseBracket);
    }
    if (!isPlainObject(value) || !this.take(Char.OpenBrace)) return false;
    for (const name in value) {
      if (count++ > 0 && !this.take(Char.Comma)) return false;
      if (!this.takeString(name) || !this.take(Char.Colon) || !this.takeValue(value[name])) return false;
    }
    return this.take(Char.CloseBrace);
  }

  private take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Only for text that JSON spells as it is. It stays in its place if it fails. */
  private takeAscii(text: string): boolean {
    const { bytes, at } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code !== bytes[at + index] || code === Char.Quote || code === Char.Backslash || code > 0x7f) return false;
    }
    this.at += text.length;
    return true;
  }

  private takeString(text: string): boolean {
    if (!this.take(Char.Quote)) return false;
    const { bytes, at: start } = this;
    if (this.takeAscii(text)) return bytes[this.at++] === Char.Quote;
    while (this.at < bytes.length && bytes[this.at] !== Char.Quote)
      this.at += bytes[this.at] === Char.Backslash ? 2 : 1;
    const inner = bytes.toString('utf8', start, this.at++);
    return text === (inner.includes('\\') ? JSON.parse(`"${inner}"`) : inner);
  }

  private takeNumber(value: number): boolean {
    this.peek();
    const { bytes, at: start } = this;
    let whole = 0;
    // Ten to the power of the digits after the point, and 0 before the point.
    let scale = 0;
    let isSimple = true;
    for (let byte; (byte = bytes[this.at]) !== undefined && !endsNumber(byte); this.at++) {
      if (byte >= Char.Zero && byte <= Char.Nine) {
        whole = whole * 10 + (byte - Char.Zero);
        scale *= 10;
      } else if (byte === Char.Dot) scale = 1;
      else isSimple = false;
    }
    if (this.at === start || Number.isNaN(value)) return false;
    const isExact = isSimple && this.at - start <= EXACT_DIGITS;
    return Object.is(value, isExact ? whole / (scale || 1) : Number(bytes.toString('latin1', start, this.at)));
  }
}

function endsNumber(byte: number): boolean {
  return byte <= Char.Space || byte === Char.Comma || byte === Char.CloseBracket || byte === Char.CloseBrace;
}
