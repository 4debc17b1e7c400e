import { Token } from '../../formats/reader';
import type { Input } from '../../session/input';
import { Fault, wrongType } from '../../support/fault';
import { checkNumberLength, checkRange, isInRange, parseBigInt, type Range } from '../../support/text/numbers';
import type { Class } from '../../support/values';
import type { Codec, KeyCodec, Resolver, TypeNode, WireShape } from '../type';
import { CoercibleType } from './scalar';

/** The digits of a number, with or without quotes around them. */
export function readDigits(input: Input, expected: string): string {
  const { reader } = input;
  const token = reader.peek();
  if (token === Token.String) return reader.readString();
  if (token !== Token.Number) throw input.mismatch(expected);
  return reader.readNumberText();
}

/** Any bigint, or one of the 64-bit integers of `t`. */
class BigIntType extends CoercibleType<bigint> {
  readonly kind: string;
  override readonly source: Class | undefined;

  constructor(private readonly range?: Range<bigint>) {
    super();
    this.kind = range?.name ?? 'bigint';
    this.source = range ? undefined : BigInt;
  }

  fits(value: unknown): boolean {
    return typeof value === 'bigint';
  }

  shape({ settings }: Resolver): WireShape {
    return { kind: 'integer', range: this.range, exact: true, quoted: settings.bigints === 'string' };
  }

  codec({ settings: { limits, bigints } }: Resolver): Codec<bigint> {
    const { range, coerces } = this;
    return {
      write(given, { writer }): void {
        const converts = coerces && (typeof given === 'string' || typeof given === 'number');
        const value = converts ? parseBigInt(String(given), limits) : given;
        if (typeof value !== 'bigint') throw wrongType('a bigint', value);
        if (writer.native('bigint', checkRange(value, range))) return;
        if (bigints === 'number') writer.numberText(String(value));
        else writer.string(checkNumberLength(String(value), limits));
      },
      read: (input) => {
        const held = input.reader.inMemory();
        if (typeof held === 'number' && Math.abs(held) > Number.MAX_SAFE_INTEGER) {
          throw new Fault('out_of_range', 'This number may have lost digits already.')
            .advise('Pass it as a string or a bigint, or read the JSON text itself.')
            .toClient('This number may have lost digits already. Send it as a string.');
        }
        return checkRange(parseBigInt(this.textInMemory(input) ?? readDigits(input, 'an integer'), limits), range);
      },
    };
  }

  override keyCodec(resolver: Resolver): KeyCodec<bigint> {
    const { range } = this;
    const { limits } = resolver.settings;
    return {
      distinct: 'always',
      format(key): string {
        if (typeof key !== 'bigint') throw wrongType('a bigint', key);
        return checkNumberLength(String(checkRange(key, range)), limits);
      },
      parse: (text) => checkRange(parseBigInt(text, limits), range),
      shape: () => this.shape(resolver),
    };
  }

  override hasKey(key: unknown): boolean {
    return typeof key === 'bigint' && isInRange(key, this.range);
  }

  override keyOfProperty(name: string): unknown {
    return /^(?:0|-?[1-9]\d*)$/.test(name) ? BigInt(name) : name;
  }
}

export const BIGINT_TYPE: TypeNode<bigint> = new BigIntType();

export function bigIntegerType(name: string, min: bigint, max: bigint): TypeNode<bigint> {
  return new BigIntType({ name, min, max, integer: true });
}
