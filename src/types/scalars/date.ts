import { Token } from '../../formats/reader';
import type { Input } from '../../session/input';
import type { Output } from '../../session/output';
import { guarded } from '../../support/fault';
import { checkDate, dateAt, dateForm, type DateFormat } from '../../support/text/dates';
import { isDate, valueKind } from '../../support/value-kind';
import type { Class } from '../../support/values';
import { asSubclass, extendsBuiltIn } from '../built-in-subclass';
import type { Codec, KeyCodec, Resolver, WireShape } from '../type';
import { CoercibleType } from './scalar';

const NUMBER_ADVICE = "Set dateFormat: 'unixMillis' or 'unixSeconds' to read it.";

/** Whether this is an invalid Date under `nonFinite: 'null'`. */
export function isWrittenAsNull(value: unknown, out: Output): boolean {
  return out.writesNonFiniteAsNull && isDate(value) && Number.isNaN(value.getTime());
}

export class DateType extends CoercibleType<Date> {
  readonly kind = 'date';

  /** `source` is Date or a subclass of it. `format` beats the serializer's. */
  constructor(
    override readonly source: Class | undefined,
    private readonly format?: DateFormat,
  ) {
    super();
  }

  override isPrimitive(): boolean {
    return false;
  }

  fits(value: unknown): boolean {
    return isDate(value);
  }

  shape({ settings }: Resolver): WireShape {
    return { kind: 'date', format: this.format ?? settings.dateFormat };
  }

  codec({ settings }: Resolver): Codec<Date> {
    const format = this.format ?? settings.dateFormat;
    const form = dateForm(format);
    const { coerces } = this;
    const mayBeNull = settings.nonFinite === 'null';
    const unit = form.unit ?? (coerces || settings.coerce ? 1 : undefined);
    const converted = (value: unknown): unknown =>
      typeof value === 'string' ? form.parse(value) : typeof value === 'number' ? dateAt(value) : value;
    const read = (input: Input): Date => {
      const { reader } = input;
      const token = reader.peek();
      if (token === Token.String) {
        const time = format === 'iso' ? reader.readIsoTime() : NaN;
        return Number.isNaN(time) ? form.parse(reader.readString()) : new Date(time);
      }
      if (token === Token.Number && unit !== undefined) return dateAt(Number(reader.readNumber()), unit);
      const held = reader.inMemory();
      if (isDate(held)) return new Date(checkDate(held).getTime());
      // The dates of Luxon, Day.js and Moment are their time as a number.
      const time = coerces && valueKind(held) === 'instance' ? guarded('valueOf', () => held?.valueOf()) : undefined;
      if (typeof time === 'number') return dateAt(time);
      throw input.mismatch('a date', token === Token.Number ? NUMBER_ADVICE : '');
    };
    return {
      write(value, out): void {
        const { writer } = out;
        if (mayBeNull && isWrittenAsNull(value, out)) return writer.null();
        const date = checkDate(coerces ? converted(value) : value);
        if (writer.native('date', date)) return;
        if (format === 'iso') writer.isoDate(date);
        else if (form.unit === undefined) writer.string(form.format(date));
        else writer.number(date.getTime() / form.unit);
      },
      read: extendsBuiltIn(this.source) ? (input): Date => this.asStated(read(input)) : read,
    };
  }

  override keyCodec(resolver: Resolver): KeyCodec<Date> {
    const form = dateForm(this.format ?? resolver.settings.dateFormat);
    return {
      distinct: 'never',
      format: (key) => form.format(checkDate(key)),
      parse: (text) => this.asStated(form.parse(text)),
      shape: () => this.shape(resolver),
    };
  }

  private asStated(date: Date): Date {
    return asSubclass(this.source, date, (one) => one.getTime());
  }
}
