import { Token } from '../formats/reader';
import { readLabel, type Input } from '../session/input';
import { NO_READ_META, VALUES, type ReadMeta, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { isPlainObject } from '../support/value-kind';
import { cached, isArray, isObject } from '../support/values';
import { ClassNode } from '../types/class-node';
import { ListCodec } from '../types/lists/list';
import { isWrittenAsNull } from '../types/scalars/date';
import { ANY_SHAPE, TypeNode, type Codec, type Resolver, type WireShape } from '../types/type';
import { freeFormCodec, JSON_TYPE } from '../types/untyped';
import { KnownTypes, TYPE, VALUE, type KnownType } from './known-types';

const UNTAGGED: WriteMeta = { members: [], reserved: [TYPE] };

interface Parts {
  readonly known: KnownTypes;
  readonly untyped: Codec;
  readonly array: Codec;
  readonly object: Codec;
}

function reservedBy({ node }: KnownType): string[] {
  return node instanceof ClassNode ? [TYPE] : [TYPE, VALUES];
}

/** Any value, with a `$type` where JSON alone would lose its type. */
class DynamicType extends TypeNode {
  readonly kind = 'dynamic';
  override readonly structure = 'any';

  fits(): boolean {
    return true;
  }

  shape(): WireShape {
    return ANY_SHAPE;
  }

  codec(resolver: Resolver): Codec {
    return new DynamicCodec(resolver);
  }
}

export const DYNAMIC_TYPE: TypeNode = new DynamicType();

const knownTypes = new WeakMap<Resolver, KnownTypes>();

export function knownTypesOf(resolver: Resolver): KnownTypes {
  return cached(knownTypes, resolver, () => new KnownTypes(resolver, DYNAMIC_TYPE));
}

class DynamicCodec implements Codec {
  private resolved: Parts | undefined;

  constructor(private readonly resolver: Resolver) {}

  private get parts(): Parts {
    if (this.resolved !== undefined) return this.resolved;
    const { resolver } = this;
    const self = resolver.codec(DYNAMIC_TYPE);
    const untyped = resolver.codec(JSON_TYPE);
    return (this.resolved = {
      known: knownTypesOf(resolver),
      untyped,
      array: new ListCodec(self, 'array'),
      object: freeFormCodec(resolver, self),
    });
  }

  write(value: unknown, out: Output): void {
    const { known, untyped, array, object } = this.parts;
    const listed = isArray(value) ? known.ofArray(value) : undefined;
    if (listed !== undefined) this.writeTagged(listed, value, out);
    else if (isWrittenAsNull(value, out)) out.writer.null();
    else if (isArray(value)) array.write(value, out);
    else if (isPlainObject(value)) object.write(value, out, UNTAGGED);
    else if (isObject(value) || typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
      this.writeTagged(known.of(value), value, out);
    else untyped.write(value, out);
  }

  read(input: Input, meta: ReadMeta = NO_READ_META): unknown {
    const { known, untyped, array, object } = this.parts;
    const token = input.reader.peek();
    const held = input.reader.inMemory();
    if (isObject(held) && !isArray(held) && !isPlainObject(held)) return untyped.read(input);
    if (token === Token.Array) return array.read(input, meta);
    if (token !== Token.Object) return untyped.read(input);

    const type = input.find(TYPE, () => known.named(readLabel(input)))?.value;
    if (type === undefined)
      return input.isWrapper(meta)
        ? array.read(input, meta)
        : object.read(input, { ...meta, reserved: [...meta.reserved, TYPE] });
    const codec = this.resolver.codec(type.node);
    const tagged = { ...meta, reserved: [...meta.reserved, ...reservedBy(type)], claimed: [...meta.claimed, TYPE] };
    return type.takesMeta ? codec.read(input, tagged) : input.unwrap(VALUE, tagged, codec);
  }

  private writeTagged(type: KnownType, value: unknown, out: Output): void {
    const codec = this.resolver.codec(type.node);
    const meta: WriteMeta = { members: [[TYPE, type.name]], reserved: reservedBy(type) };
    if (type.takesMeta) codec.write(value, out, meta);
    else writeAsValue(codec, value, out, meta);
  }
}

/** Writes a value that has no place for metadata under `$value`, beside its `$type`. */
export function writeAsValue(codec: Codec, value: unknown, out: Output, meta: WriteMeta): void {
  out.beginObject(meta);
  out.writer.name(VALUE);
  codec.write(value, out, UNTAGGED);
  out.writer.endObject();
}
