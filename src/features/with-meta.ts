import { ClassNode } from '../types/class-node';
import type { Codec, Resolver, TypeNode } from '../types/type';
import { ReferenceCodec } from './references';
import { CollectionNameCodec, SubclassNameCodec } from './type-names';

/** A type's own codec, inside those that deal with `$id`, `$ref` and `$type` where the settings ask for them. */
export function withMeta(codec: Codec, node: TypeNode, resolver: Resolver): Codec {
  const { references, typeNames } = resolver.settings;
  const named = typeNames === 'dynamic' ? codec : withTypeName(codec, node, resolver);
  return references === 'preserve' && node.structure !== undefined ? new ReferenceCodec(named, node) : named;
}

function withTypeName(codec: Codec, node: TypeNode, resolver: Resolver): Codec {
  if (node instanceof ClassNode) return new SubclassNameCodec(codec, node, resolver);
  if (node.structure === 'any') return codec;
  const shape = node.structure ? undefined : node.shape(resolver);
  const isBytes = shape?.kind === 'string' && shape.native === 'bytes';
  return node.structure || isBytes ? new CollectionNameCodec(codec, node, resolver) : codec;
}
