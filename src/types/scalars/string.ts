import { Token } from '../../formats/reader';
import { wrongType } from '../../support/fault';
import { hasOwnText } from '../../support/value-kind';
import { isObject } from '../../support/values';
import {
  ANY_SHAPE,
  PassThrough,
  type Codec,
  type KeyCodec,
  type Resolver,
  type TypeNode,
  type WireShape,
} from '../type';
import { COERCE_ADVICE, CoercibleType } from './scalar';

function checkString(value: unknown): string {
  if (typeof value !== 'string') throw wrongType('a string', value);
  return value;
}

/** Strings as they are, which no key policy changes. */
export const EXACT_STRING_KEY: KeyCodec<string> = {
  distinct: 'always',
  format: checkString,
  parse: (text) => text,
  shape: () => ANY_SHAPE,
};

class StringType extends CoercibleType<string> {
  readonly kind = 'string';
  override readonly source = String;

  fits(value: unknown): boolean {
    return typeof value === 'string';
  }

  shape(): WireShape {
    return { kind: 'string' };
  }

  codec({ settings }: Resolver): Codec<string> {
    const { coerces } = this;
    return {
      passThrough: PassThrough.String,
      write(value, { writer }): void {
        writer.string(coerces && (!isObject(value) || hasOwnText(value)) ? String(value) : checkString(value));
      },
      read: (input) => {
        const { reader } = input;
        const token = reader.peek();
        if (token === Token.String) return reader.readString();
        const convertible = token === Token.Number || token === Token.Boolean;
        if (convertible && (coerces || settings.coerce))
          return token === Token.Number ? reader.readNumberText() : String(reader.readBoolean());
        const text = this.textInMemory(input);
        if (text === undefined) throw input.mismatch('a string', convertible ? COERCE_ADVICE : '');
        return text;
      },
    };
  }

  override keyCodec(): KeyCodec<string> {
    return { ...EXACT_STRING_KEY, isName: true };
  }
}

export const STRING_TYPE: TypeNode<string> = new StringType();
