import { checkDecimal, isNumberText, parseDecimal } from '../../support/text/numbers';
import { TypeNode, type Codec, type KeyCodec, type Resolver, type WireShape } from '../type';
import { readDigits } from './bigint';

/** A string of exact digits, which is a number on the wire. */
class DecimalType extends TypeNode<string> {
  readonly kind = 'decimal';

  override isPrimitive(): boolean {
    return true;
  }

  fits(value: unknown): boolean {
    return typeof value === 'string';
  }

  override hasKey(key: unknown): boolean {
    return isNumberText(String(key));
  }

  shape(): WireShape {
    return { kind: 'number', exact: true };
  }

  codec({ settings: { limits } }: Resolver): Codec<string> {
    return {
      write(value, { writer }): void {
        const text = checkDecimal(value, limits);
        if (!writer.native('decimal', text)) writer.numberText(text);
      },
      read: (input) => parseDecimal(readDigits(input, 'a decimal number'), limits),
    };
  }

  override keyCodec({ settings: { limits } }: Resolver): KeyCodec<string> {
    return {
      distinct: 'always',
      format: (key) => checkDecimal(key, limits),
      parse: (text) => parseDecimal(text, limits),
      shape: () => this.shape(),
    };
  }
}

export const DECIMAL_TYPE: TypeNode<string> = new DecimalType();
