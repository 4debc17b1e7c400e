import { Token } from '../formats/reader';
import type { Settings } from '../options/settings';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { Fault, wrongType } from '../support/fault';
import {
  checkDecimal,
  checkNumberLength,
  checkRange,
  isNonFiniteText,
  isNumberText,
  parseBigInt,
  parseDecimal,
  parseExactly,
  toDouble,
  type Range,
} from '../support/text/numbers';
import type { BigIntNode, NumberNode } from './node';
import { COERCE_ADVICE } from './scalars';
import { PassThrough, type Codec } from './type';

function nonFiniteFault(value: unknown): Fault {
  return new Fault(
    'unsupported_value',
    `JSON has no ${String(value)}. Set nonFinite: 'string' to allow it as a string.`,
  );
}

export class NumberCodec implements Codec {
  readonly passThrough: number;
  private readonly range: Range<number> | undefined;
  private readonly quotesNonFinite: boolean;

  constructor(
    private readonly node: NumberNode,
    private readonly settings: Settings,
  ) {
    this.range = node.range;
    this.passThrough = node.range === undefined ? PassThrough.Number : 0;
    this.quotesNonFinite = node.quotesNonFinite ?? settings.nonFinite === 'string';
  }

  write(given: unknown, { writer }: Output): void {
    const value = typeof given === 'number' ? given : this.converted(given);
    checkRange(value, this.range);
    // An integer type has no -0.
    if (Number.isFinite(value)) writer.number(this.range?.integer ? value + 0 : value);
    else if (writer.native('nonFinite', value)) return;
    else if (this.quotesNonFinite) writer.string(String(value));
    else throw nonFiniteFault(value);
  }

  read(input: Input): number {
    const { reader } = input;
    if (reader.peek() !== Token.Number) return checkRange(this.readQuoted(input), this.range);
    const value = reader.readNumber();
    return checkRange(
      typeof value === 'number' && Number.isFinite(value) ? value : this.narrow(value, input),
      this.range,
    );
  }

  private converted(value: unknown): number {
    if (this.node.coerce && typeof value === 'bigint') return toDouble(value);
    if (this.node.coerce && typeof value === 'string' && isNumberText(value)) return toDouble(parseExactly(value));
    throw wrongType('a number', value);
  }

  private narrow(value: number | bigint, { reader }: Input): number {
    if (typeof value === 'bigint' || reader.inMemory() === undefined) return toDouble(value);
    if (!this.quotesNonFinite && reader.format === 'json') throw nonFiniteFault(value);
    return value;
  }

  private readQuoted(input: Input): number {
    if (input.reader.peek() !== Token.String) throw input.mismatch('a number');
    const { coerce, limits } = this.settings;
    const text = input.reader.readString();
    if (isNonFiniteText(text)) {
      if (!this.quotesNonFinite)
        throw new Fault(
          'wrong_type',
          "Expected a finite number. Set nonFinite: 'string' to read NaN and the infinities.",
        );
      return Number(text);
    }
    if (!isNumberText(text)) throw new Fault('wrong_type', 'Expected a number, found a string.');
    if (!(this.node.coerce ?? coerce))
      throw new Fault('wrong_type', `Expected a number, found a string that holds one. ${COERCE_ADVICE}`);
    return toDouble(parseExactly(checkNumberLength(text, limits)));
  }
}

/** The digits of a number, bare or in quotes. */
function readDigits(input: Input, expected: string): string {
  const { reader } = input;
  const token = reader.peek();
  if (token === Token.String) return reader.readString();
  if (token !== Token.Number) throw input.mismatch(expected);
  return reader.readNumberText();
}

export class BigIntCodec implements Codec {
  constructor(
    private readonly node: BigIntNode,
    private readonly settings: Settings,
  ) {}

  write(given: unknown, { writer }: Output): void {
    const converts = this.node.coerce && (typeof given === 'string' || typeof given === 'number');
    const value = converts ? parseBigInt(String(given), this.settings.limits) : given;
    if (typeof value !== 'bigint') throw wrongType('a bigint', value);
    if (writer.native('bigint', checkRange(value, this.node.range))) return;
    if (this.settings.bigints === 'number') writer.numberText(String(value));
    else writer.string(checkNumberLength(String(value), this.settings.limits));
  }

  read(input: Input): bigint {
    const held = input.reader.inMemory();
    if (typeof held === 'number' && Math.abs(held) > Number.MAX_SAFE_INTEGER) {
      throw new Fault(
        'out_of_range',
        'This number may have lost digits already. Pass it as a string or a bigint, or read the JSON text itself.',
      );
    }
    return checkRange(parseBigInt(readDigits(input, 'an integer'), this.settings.limits), this.node.range);
  }
}

export const DECIMAL_CODEC: Codec = {
  write(value: unknown, { writer, settings }: Output): void {
    const text = checkDecimal(value, settings.limits);
    if (!writer.native('decimal', text)) writer.numberText(text);
  },
  read: (input) => parseDecimal(readDigits(input, 'a decimal number'), input.settings.limits),
};
