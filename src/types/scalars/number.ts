import { Token } from '../../formats/reader';
import type { Settings } from '../../options/settings';
import type { Input } from '../../session/input';
import { Fault, wrongType } from '../../support/fault';
import {
  checkNumberLength,
  checkRange,
  isInRange,
  isNonFiniteText,
  isNumberText,
  parseExactly,
  toDouble,
  type Range,
} from '../../support/text/numbers';
import type { Class } from '../../support/values';
import { PassThrough, type Codec, type KeyCodec, type Resolver, type WireShape } from '../type';
import { COERCE_ADVICE, CoercibleType } from './scalar';

/** The largest float as .NET prints it, which is a hair above the float itself. */
const FLOAT_MAX = 3.4028235e38;
export const FLOAT_RANGE: Range<number> = { name: 'float32', min: -FLOAT_MAX, max: FLOAT_MAX, integer: false };

/** The number that a record's property name stands for, or else the name. */
export function numberOfProperty(name: string): unknown {
  return String(Number(name)) === name ? Number(name) : name;
}

function nonFiniteFault(value: unknown): Fault {
  return new Fault('unsupported_value', `JSON has no ${String(value)}.`).advise(
    "Set nonFinite: 'string' to allow it as a string.",
  );
}

/** A double, or one of the sized numbers of `t`. */
export class NumberType extends CoercibleType<number> {
  readonly kind: string;
  override readonly source: Class | undefined;

  constructor(
    readonly range?: Range<number>,
    /** As under `nonFinite: 'string'`, whatever the serializer's option. */
    private readonly alwaysQuotesNonFinite = false,
  ) {
    super();
    this.kind = range?.name ?? 'number';
    this.source = range ? undefined : Number;
  }

  fits(value: unknown): boolean {
    return typeof value === 'number';
  }

  shape({ settings }: Resolver): WireShape {
    return this.shapeWith(this.quotesNonFinite(settings));
  }

  codec({ settings }: Resolver): Codec<number> {
    const { range } = this;
    const quotesNonFinite = this.quotesNonFinite(settings);
    return {
      passThrough: range === undefined ? PassThrough.Number : 0,
      checkNumber: range && ((value) => checkRange(value, range)),
      write: (given, out) => {
        const { writer } = out;
        const value = checkRange(typeof given === 'number' ? given : this.toNumber(given), range);
        // An integer type has no -0.
        if (Number.isFinite(value)) writer.number(range?.integer ? value + 0 : value);
        else if (writer.native('nonFinite', value)) return;
        else if (quotesNonFinite) writer.string(String(value));
        else if (out.writesNonFiniteAsNull) writer.null();
        else throw nonFiniteFault(value);
      },
      read: (input) => {
        const { reader } = input;
        if (reader.peek() !== Token.Number) return checkRange(this.readQuoted(input), range);
        const value = reader.readNumber();
        if (typeof value === 'number' && Number.isFinite(value)) return checkRange(value, range);
        if (typeof value === 'bigint' || reader.inMemory() === undefined) return checkRange(toDouble(value), range);
        if (!quotesNonFinite && reader.format === 'json') throw nonFiniteFault(value);
        return checkRange(value, range);
      },
    };
  }

  override keyCodec({ settings: { limits } }: Resolver): KeyCodec<number> {
    const { range } = this;
    return {
      distinct: 'always',
      checkInteger: (key) => checkRange(key, range),
      format(key): string {
        if (typeof key !== 'number') throw wrongType('a number', key);
        return checkNumberLength(String(checkRange(key, range)), limits);
      },
      parse(text): number {
        if (isNonFiniteText(text)) return checkRange(Number(text), range);
        if (!isNumberText(text)) throw new Fault('wrong_type', 'Expected a number.');
        // Adding zero turns -0 into 0.
        return checkRange(toDouble(parseExactly(checkNumberLength(text, limits))) + 0, range);
      },
      shape: () => this.shapeWith(true),
    };
  }

  override hasKey(key: unknown): boolean {
    return typeof key === 'number' && isInRange(key, this.range);
  }

  override keyOfProperty(name: string): unknown {
    return numberOfProperty(name);
  }

  private quotesNonFinite({ nonFinite }: Settings): boolean {
    return this.alwaysQuotesNonFinite || nonFinite === 'string';
  }

  private shapeWith(nonFinite: boolean): WireShape {
    const { range } = this;
    return range?.integer ? { kind: 'integer', range } : { kind: 'number', range, nonFinite };
  }

  private toNumber(value: unknown): number {
    if (this.coerces && typeof value === 'bigint') return toDouble(value);
    if (this.coerces && typeof value === 'string' && isNumberText(value)) return toDouble(parseExactly(value));
    throw wrongType('a number', value);
  }

  private readQuoted(input: Input): number {
    const { reader, settings } = input;
    const isString = reader.peek() === Token.String;
    const text = isString ? reader.readString() : this.textInMemory(input);
    if (text === undefined || (!isString && !isNumberText(text))) throw input.mismatch('a number');
    if (isNonFiniteText(text)) {
      if (this.quotesNonFinite(settings)) return Number(text);
      throw new Fault('wrong_type', 'Expected a finite number.').advise(
        "Set nonFinite: 'string' to read NaN and the infinities.",
      );
    }
    if (!isNumberText(text))
      throw new Fault('wrong_type', `Expected a number, found ${settings.coerce ? 'other text' : 'a string'}.`);
    if (!this.coerces && !settings.coerce)
      throw new Fault('wrong_type', 'Expected a number, found a string that holds one.').advise(COERCE_ADVICE);
    return toDouble(parseExactly(checkNumberLength(text, settings.limits)));
  }
}

export const NUMBER_TYPE = new NumberType();

export function integerType(name: string, min: number, max: number): NumberType {
  return new NumberType({ name, min, max, integer: true });
}
