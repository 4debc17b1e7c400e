import type { TypeNode } from '../types/node';
import type { Codec, Resolver } from '../types/type';
import { ReferenceCodec } from './references';
import { IgnoredNameCodec, SubclassNameCodec } from './type-names';

const COLLECTIONS: readonly TypeNode['kind'][] = ['dictionary', 'array', 'set', 'pairs', 'tuple'];
/** The kinds of value that can have an `$id`. */
const REFERABLE: readonly TypeNode['kind'][] = [...COLLECTIONS, 'class', 'json', 'dynamic', 'each'];

/** A type's own codec, inside those that deal with `$id`, `$ref` and `$type` where the settings ask for them. */
export function withMetadata(codec: Codec, node: TypeNode, resolver: Resolver): Codec {
  const { references, typeNames } = resolver.settings;
  const named = typeNames === 'auto' ? withTypeName(codec, node, resolver) : codec;
  return references === 'preserve' && REFERABLE.includes(node.kind) ? new ReferenceCodec(named, node) : named;
}

function withTypeName(codec: Codec, node: TypeNode, resolver: Resolver): Codec {
  if (node.kind === 'class') return new SubclassNameCodec(codec, node, resolver);
  return COLLECTIONS.includes(node.kind) || node.kind === 'bytes' ? new IgnoredNameCodec(codec, node.kind) : codec;
}
