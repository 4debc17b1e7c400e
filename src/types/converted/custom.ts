import { Token } from '../../formats/reader';
import { isConverter } from '../../options/converter';
import type { Converter } from '../../options/serializer-types';
import { declarationError } from '../../support/errors';
import { shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from '../type';
import { Conversion } from './conversion';
import { converterKey } from './converter-key';

/** Whatever one converter converts, in one place. */
export class CustomType extends TypeNode {
  readonly kind = 'custom';
  override readonly normalizes = true;
  /** The converter's `type`, if it states one. */
  readonly converts: TypeNode | undefined;

  constructor(
    readonly converter: Converter,
    resolve: (type: unknown) => TypeNode,
  ) {
    super();
    if (!isConverter(converter))
      throw declarationError('Expected a converter, which has write, read, writeKey or readKey.');
    this.converts = converter.type === undefined ? undefined : resolve(converter.type);
  }

  override isPrimitive(): boolean | undefined {
    return this.converts?.isPrimitive();
  }

  fits(value: unknown): boolean {
    return this.converts?.fits(value) ?? true;
  }

  shape(): WireShape {
    return this.converts ? shapeOfType(this.converts) : { kind: 'string' };
  }

  /** For a converter that has only a key form. With no type to fall back on, that text is the value too. */
  codec(resolver: Resolver): Codec {
    if (this.converts !== undefined) return resolver.codec(this.converts);
    const keys = converterKey(new Conversion(this.converter, this));
    return {
      write: (value, out) => out.writer.string(keys.format(value, out)),
      read(input): unknown {
        if (input.inInstance) return input.reader.inMemory();
        if (input.reader.peek() !== Token.String) throw input.mismatch('a string');
        return keys.parse(input.reader.readString(), input);
      },
    };
  }

  override keyOfProperty(name: string): unknown {
    return this.converts ? this.converts.keyOfProperty(name) : name;
  }

  override converted(): TypeNode | undefined {
    return this.converts;
  }
}
