import type { Binary } from 'bson';
import {
  cached,
  ClassNode,
  hasKeyForm,
  hasValueForm,
  isBytes,
  Registry,
  UntypedType,
  type Codec,
  type Converter,
  type Input,
  type Settings,
  type TypeNode,
} from '../../internal';
import { BsonReader } from './bson-reader';
import { isRegExpClass, RegExpCodec } from './regexp-codec';
import { BsonValueCodec, keyConverterFor } from './value-codec';
import { kindOf, kindOfPrototype, uuidText } from './values';

/** The usual codecs, and those for the classes of the bson package. */
export class BsonRegistry extends Registry {
  private readonly adapted = new WeakMap<TypeNode, Codec>();

  constructor(settings: Settings) {
    super(settings, 'bson');
  }

  override codec(node: TypeNode): Codec {
    return this.adapted.get(node) ?? cached(this.adapted, node, () => this.adapt(node, super.codec(node)));
  }

  override converters(node: TypeNode): readonly Converter[] {
    const own = super.converters(node);
    const keys = node instanceof ClassNode && !own.some(hasKeyForm) ? keyConverterFor(node.source) : undefined;
    return keys ? [...own, keys] : own;
  }

  private adapt(node: TypeNode, usual: Codec): Codec {
    if (node instanceof ClassNode && kindOfPrototype(node.source.prototype) !== undefined)
      return new BsonValueCodec(node.source, usual, this.converters(node).some(hasValueForm));
    if (node instanceof ClassNode && isRegExpClass(node.source) && !this.converters(node).some(hasValueForm))
      return new RegExpCodec(usual);
    if (node instanceof UntypedType) return readingFirst(keptAsStored, usual);
    const shape = node.structure ? undefined : node.shape(this);
    const native = shape?.kind === 'string' ? shape.native : undefined;
    if (native === 'bytes') return readingFirst(() => undefined, usual);
    return native === 'uuid' && this.converters(node).length === 0 ? readingFirst(promotedUuid, usual) : usual;
  }
}

/** A codec that first lets `special` take the value. */
function readingFirst(special: (reader: BsonReader) => unknown, usual: Codec): Codec {
  return {
    write: (value, out, meta) => usual.write(value, out, meta),
    read(input: Input, meta): unknown {
      const { reader } = input;
      if (!(reader instanceof BsonReader)) return usual.read(input, meta);
      reader.countBytes();
      return special(reader) ?? usual.read(input, meta);
    },
  };
}

/** Without a type, a value that plain data would change stays the package's own, and so is written back as it came. */
function keptAsStored(reader: BsonReader): unknown {
  const value = reader.stored();
  const kind = kindOf(value);
  if (kind === 'Binary') return (value as Binary).sub_type === 0 ? undefined : value;
  if (kind !== 'Decimal128') return undefined;
  // An integer beyond 64 bits is how a bigint is stored.
  const text = String(value);
  return /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) !== BigInt(text) ? undefined : value;
}

/** Under the driver's `promoteBuffers`, a UUID comes as its bytes. */
function promotedUuid(reader: BsonReader): string | undefined {
  const value = reader.stored();
  return isBytes(value) && value.length === 16 ? uuidText(value) : undefined;
}
