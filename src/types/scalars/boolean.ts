import { Token } from '../../formats/reader';
import { Fault, wrongType } from '../../support/fault';
import { parseBoolean } from '../../support/text/numbers';
import { isObject } from '../../support/values';
import { PassThrough, type Codec, type KeyCodec, type Resolver, type TypeNode, type WireShape } from '../type';
import { COERCE_ADVICE, CoercibleType } from './scalar';

const BOOLEAN_KEY: KeyCodec<boolean> = {
  distinct: 'always',
  format(key): string {
    if (typeof key !== 'boolean') throw wrongType('a boolean', key);
    return String(key);
  },
  parse(text): boolean {
    const value = parseBoolean(text);
    if (value === undefined) throw new Fault('wrong_type', 'Expected true or false.');
    return value;
  },
  shape: () => ({ kind: 'boolean' }),
};

function toBoolean(text: string): boolean | undefined {
  return text === '1' || text === '0' ? text === '1' : parseBoolean(text);
}

class BooleanType extends CoercibleType<boolean> {
  readonly kind = 'boolean';
  override readonly source = Boolean;

  fits(value: unknown): boolean {
    return typeof value === 'boolean';
  }

  shape(): WireShape {
    return { kind: 'boolean' };
  }

  codec({ settings }: Resolver): Codec<boolean> {
    const { coerces } = this;
    return {
      passThrough: PassThrough.Boolean,
      write(value, { writer }): void {
        const converted = coerces && !isObject(value) ? toBoolean(String(value)) : value;
        if (typeof converted !== 'boolean') throw wrongType('a boolean', value);
        writer.boolean(converted);
      },
      read(input): boolean {
        const { reader } = input;
        const token = reader.peek();
        if (token === Token.Boolean) return reader.readBoolean();
        const convertible = token === Token.String || token === Token.Number;
        if (!convertible || !(coerces || settings.coerce))
          throw input.mismatch('a boolean', convertible ? COERCE_ADVICE : '');
        const value = toBoolean(token === Token.String ? reader.readString() : reader.readNumberText());
        if (value === undefined) throw new Fault('wrong_type', 'Expected true, false, 1 or 0, found another value.');
        return value;
      },
    };
  }

  override keyCodec(): KeyCodec<boolean> {
    return BOOLEAN_KEY;
  }

  override keyOfProperty(name: string): unknown {
    return name === 'true' || name === 'false' ? name === 'true' : name;
  }
}

export const BOOLEAN_TYPE: TypeNode<boolean> = new BooleanType();
