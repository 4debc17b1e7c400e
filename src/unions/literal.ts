import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import { declarationError } from '../support/errors';
import { Fault } from '../support/fault';
import { describeKey, listChoices } from '../support/wording';
import { TypeNode, type Codec, type KeyCodec, type Resolver, type WireShape } from '../types/type';
import type { Literal } from '../types/wire-shape';

/** One of a few fixed values. */
export class LiteralType extends TypeNode<Literal> {
  readonly kind = 'literal';
  override readonly code: string;
  /** By their text, which is what a key or a query string has. Of two with one text, the first. */
  private readonly byText = new Map<string, Literal>();

  constructor(readonly values: readonly Literal[]) {
    super();
    const isValid = (value: Literal): boolean =>
      value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
    if (values.length === 0 || !values.every(isValid))
      throw declarationError('t.literal takes one or more strings, finite numbers, booleans or null.');
    for (const value of values) if (!this.byText.has(String(value))) this.byText.set(String(value), value);
    this.code = `t.literal(${values.map(describeKey).join(', ')})`;
  }

  override isPrimitive(): boolean {
    return true;
  }

  fits(value: unknown): value is Literal {
    return this.values.includes(value as Literal);
  }

  shape(): WireShape {
    return { kind: 'literal', values: this.values };
  }

  codec({ settings }: Resolver): Codec<Literal> {
    return {
      write: (given, { writer }) => {
        const value = this.check(given);
        if (value === null) writer.null();
        else if (typeof value === 'string') writer.string(value);
        else if (typeof value === 'number') writer.number(value + 0);
        else writer.boolean(value);
      },
      read: (input) => {
        const found = readScalar(input);
        if (found === undefined) throw input.mismatch(this.expected());
        return this.check(settings.coerce && !this.fits(found) ? this.keyOfProperty(String(found)) : found);
      },
    };
  }

  override keyCodec(): KeyCodec<Literal> {
    const { values, byText } = this;
    return {
      distinct: byText.size === values.length ? 'always' : 'never',
      format: (key) => {
        const text = String(this.check(key));
        if (byText.get(text) === key) return text;
        const other = describeKey(byText.get(text));
        throw new Fault('key_collision', `The key ${describeKey(key)} would be read back as ${other}.`);
      },
      parse: (text) => this.check(this.keyOfProperty(text)),
      shape: () => this.shape(),
    };
  }

  override keyOfProperty(name: string): unknown {
    return this.byText.has(name) ? this.byText.get(name) : name;
  }

  private check(value: unknown): Literal {
    if (this.fits(value)) return value === 0 ? 0 : value;
    const code = this.values.some((one) => one !== null && typeof one === typeof value)
      ? 'invalid_value'
      : 'wrong_type';
    throw new Fault(code, `Expected ${this.expected()}, found ${describeKey(value)}.`);
  }

  private expected(): string {
    return listChoices(this.values.map(describeKey));
  }
}

/** Consumes and gives the next value if it is null, a boolean, a number or a string. */
export function readScalar({ reader }: Input): Literal | bigint | undefined {
  const token = reader.peek();
  if (token === Token.String) return reader.readString();
  if (token === Token.Number) return reader.readNumber();
  if (token === Token.Boolean) return reader.readBoolean();
  if (token !== Token.Null) return undefined;
  reader.skip();
  return null;
}
