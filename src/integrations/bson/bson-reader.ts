import type { Decimal128 } from 'bson';
import {
  checkNumberLength,
  isBytes,
  parseExactly,
  PlainReader,
  tagOf,
  toDouble,
  Token,
  type Format,
} from '../../internal';
import { decimalText } from './decimals';
import { kindOf, unwrapped } from './values';

/** Reads what the driver gives, under any of its options for promoting values. */
export class BsonReader extends PlainReader {
  override readonly format: Format = 'bson';

  /** The current value as the driver gave it, such as a `Long`. `inMemory` gives it as plain data. */
  stored(): unknown {
    return this.current;
  }

  /** Call before the value is consumed. Bytes are copied, so they count towards `limits.maxBytes`. */
  countBytes(): void {
    const value = this.inMemory();
    if (isBytes(value)) this.count(value.length);
  }

  override peek(): Token {
    const stored = this.current;
    if (typeof stored !== 'object') return super.peek();
    const value = unwrapped(stored);
    const kind = kindOf(value);
    if (kind !== undefined) return kind === 'Decimal128' ? Token.Number : Token.Other;
    this.current = value;
    const token = super.peek();
    this.current = stored;
    return token === Token.Object && tagOf(value) === 'RegExp' ? Token.Other : token;
  }

  override inMemory(): unknown {
    const value = unwrapped(this.current);
    // The driver gives 64-bit integers up to 2⁵³ itself as numbers, one further than a double is safe.
    return typeof value === 'number' && Math.abs(value) === 2 ** 53 ? BigInt(value) : value;
  }

  override readString(): string {
    this.current = unwrapped(this.current);
    return super.readString();
  }

  override readNumber(): number | bigint {
    this.current = unwrapped(this.current);
    if (typeof this.current !== 'object') return super.readNumber();
    const text = this.readNumberText();
    return /^-?[1-9]\d{15,}$/.test(text) ? BigInt(text) : toDouble(parseExactly(text));
  }

  override readNumberText(): string {
    const value = (this.current = unwrapped(this.current));
    if (typeof value !== 'object') return super.readNumberText();
    return checkNumberLength(decimalText(value as Decimal128), this.limits);
  }

  override beginObject(): void {
    this.current = unwrapped(this.current);
    super.beginObject();
  }
}
