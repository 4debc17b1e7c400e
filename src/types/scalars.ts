import { Token } from '../formats/reader';
import type { NativeKind } from '../formats/writer';
import type { Settings } from '../options/settings';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { Fault, wrongType } from '../support/fault';
import { checkDate, dateAt, dateForm, type DateForm } from '../support/text/dates';
import { parseBoolean } from '../support/text/numbers';
import type { TextForm } from '../support/text/strings';
import { isDate, isObject } from '../support/values';
import type { DateNode } from './node';
import { PassThrough, type Codec } from './type';

export const COERCE_ADVICE = 'Set coerce: true to convert it.';

export class StringCodec implements Codec {
  readonly passThrough = PassThrough.String;

  /** `convertsOutput` is for class-transformer's `@Type(() => String)`, which also prints ids and numbers. */
  constructor(
    private readonly coerce: boolean,
    private readonly convertsOutput = false,
  ) {}

  write(value: unknown, out: Output): void {
    if (typeof value === 'string') out.writer.string(value);
    else if (this.convertsOutput && (!isObject(value) || value.toString !== Object.prototype.toString))
      out.writer.string(String(value));
    else throw wrongType('a string', value);
  }

  read(input: Input): string {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.String) return reader.readString();
    const convertible = token === Token.Number || token === Token.Boolean;
    if (!convertible || !this.coerce) throw input.mismatch('a string', convertible ? COERCE_ADVICE : '');
    return token === Token.Number ? reader.readNumberText() : String(reader.readBoolean());
  }
}

export class BooleanCodec implements Codec {
  readonly passThrough = PassThrough.Boolean;

  constructor(
    private readonly coerce: boolean,
    private readonly convertsOutput = false,
  ) {}

  write(value: unknown, out: Output): void {
    const converted = this.convertsOutput && !isObject(value) ? toBoolean(String(value)) : value;
    if (typeof converted !== 'boolean') throw wrongType('a boolean', value);
    out.writer.boolean(converted);
  }

  read(input: Input): boolean {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.Boolean) return reader.readBoolean();
    const convertible = token === Token.String || token === Token.Number;
    if (!convertible || !this.coerce) throw input.mismatch('a boolean', convertible ? COERCE_ADVICE : '');
    const value = toBoolean(token === Token.String ? reader.readString() : reader.readNumberText());
    if (value === undefined) throw new Fault('wrong_type', 'Expected true, false, 1 or 0, found another value.');
    return value;
  }
}

function toBoolean(text: string): boolean | undefined {
  return text === '1' || text === '0' ? text === '1' : parseBoolean(text);
}

/** A value that is a string on the wire: a char, a UUID, a URL or bytes. */
export class TextCodec implements Codec {
  constructor(
    private readonly form: TextForm,
    private readonly native?: NativeKind,
  ) {}

  write(value: unknown, out: Output): void {
    const text = this.form.format(value);
    if (this.native === undefined || !out.writer.native(this.native, typeof value === 'string' ? text : value))
      out.writer.string(text);
  }

  read(input: Input): unknown {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.String) return this.form.parse(reader.readString());
    if (token !== Token.Other) throw input.mismatch(this.form.expected);
    // By way of its text, which checks it and copies it.
    return this.form.parse(this.form.format(reader.inMemory()));
  }
}

export class DateCodec implements Codec {
  private readonly form: DateForm;
  private readonly isIso: boolean;
  private readonly coerce: boolean;

  constructor(
    private readonly node: DateNode,
    settings: Settings,
  ) {
    const format = node.format ?? settings.dateFormat;
    this.form = dateForm(format);
    this.isIso = format === 'iso';
    this.coerce = node.coerce ?? settings.coerce;
  }

  write(value: unknown, { writer }: Output): void {
    const date = checkDate(this.node.coerce ? this.converted(value) : value);
    if (writer.native('date', date)) return;
    if (this.isIso) writer.isoDate(date);
    else if (this.form.unit === undefined) writer.string(this.form.format(date));
    else writer.number(date.getTime() / this.form.unit);
  }

  read(input: Input): Date {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.String) {
      const time = this.isIso ? reader.readIsoTime() : NaN;
      return Number.isNaN(time) ? this.form.parse(reader.readString()) : new Date(time);
    }
    if (token === Token.Other && isDate(reader.inMemory())) return new Date(checkDate(reader.inMemory()));
    const unit = this.form.unit ?? (this.coerce ? 1 : undefined);
    if (token === Token.Number && unit !== undefined) return dateAt(Number(reader.readNumber()), unit);
    throw input.mismatch(
      'a date',
      token === Token.Number ? "Set dateFormat: 'unixMillis' or 'unixSeconds' to read it." : '',
    );
  }

  private converted(value: unknown): unknown {
    return typeof value === 'string' ? this.form.parse(value) : typeof value === 'number' ? dateAt(value) : value;
  }
}
