import { Name } from '../../formats/name';
import { Token } from '../../formats/reader';
import type { EnumLike } from '../../options/infer';
import type { EnumFormat } from '../../options/rules';
import type { EnumOptions } from '../../options/type-options';
import { declarationError } from '../../support/errors';
import { isPlainObject } from '../../support/value-kind';
import { describeKey } from '../../support/wording';
import { TypeNode, type Codec, type KeyCodec, type KeyStyle, type Resolver, type WireShape } from '../type';
import { enumMembers, type EnumValue } from './enum-members';
import { EnumNames } from './enum-names';
import { numberOfProperty } from './number';

/** A TypeScript enum, or an object of constants. */
export class EnumType extends TypeNode<EnumValue> {
  readonly kind = 'enum';
  override readonly source: EnumLike;
  private readonly values: ReadonlySet<unknown>;

  constructor(
    source: unknown,
    readonly options: EnumOptions = {},
  ) {
    super();
    if (!isEnumLike(source)) {
      throw declarationError(
        `Expected a type, found ${describeKey(source)}. An enum has members, and each is a string or a number.`,
      );
    }
    this.source = source;
    this.values = new Set(enumMembers(source).map(([, value]) => value));
  }

  override isPrimitive(): boolean {
    return true;
  }

  fits(value: unknown): boolean {
    return typeof value === 'string' || typeof value === 'number';
  }

  shape({ settings }: Resolver): WireShape {
    return { kind: 'enum', spelling: new EnumNames(this, settings) };
  }

  codec({ settings }: Resolver): Codec<EnumValue> {
    const names = new EnumNames(this, settings);
    return {
      checkNumber: (value) => names.check(value),
      write(value, { writer }): void {
        const wire = names.format(value);
        if (typeof wire === 'string') writer.string(wire);
        else writer.number(wire);
      },
      read(input): EnumValue {
        const { reader } = input;
        const token = reader.peek();
        if (token === Token.Number) return names.check(Number(reader.readNumber()));
        if (token !== Token.String) throw input.mismatch('a member of the enum');
        return names.parse(reader.readString());
      },
    };
  }

  override keyCodec({ settings }: Resolver, style: KeyStyle): KeyCodec<EnumValue> {
    const names = new EnumNames(this, settings, style);
    const isListed = !names.flags && !names.keepsUnknown;
    return {
      // Members are told apart when the names are built. A policy could still bring other numbers together.
      distinct: isListed ? 'always' : 'never',
      appliesPolicy: true,
      names: new Map([...names.wire].map(([value, wire]) => [value, new Name(String(wire))])),
      format: (key) => String(names.format(key)),
      parse: (text) => names.parse(text),
      shape(): WireShape {
        const keys: WireShape = { kind: 'enum', spelling: names };
        // The members' names have been through the policy, but it may make any text of another number.
        return names.policy?.namesOnly === false ? { kind: 'renamed', keys, rename: (text) => text } : keys;
      },
    };
  }

  override keyOfProperty(name: string): unknown {
    return this.values.has(name) ? name : numberOfProperty(name);
  }

  override hasKey(key: unknown): boolean {
    return this.options.flags ? typeof key === 'number' : this.values.has(key);
  }

  get isNumeric(): boolean {
    return [...this.values].every((value) => typeof value === 'number');
  }

  withFormat(format: EnumFormat | undefined): EnumType {
    return format === undefined ? this : new EnumType(this.source, { ...this.options, format });
  }
}

function isEnumLike(source: unknown): source is EnumLike {
  const values = isPlainObject(source) ? Object.values(source).filter((value) => typeof value !== 'function') : [];
  return values.length > 0 && values.every((value) => typeof value === 'string' || Number.isFinite(value));
}
