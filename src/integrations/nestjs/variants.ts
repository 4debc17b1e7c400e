import { cached, type Serializer, type SerializerOptions } from '../../internal';

const variants = new WeakMap<Serializer, Map<string, Serializer>>();

/** The serializer with some options changed. It is kept, since it learns each class anew. */
export function variantOf(serializer: Serializer, changes: SerializerOptions): Serializer {
  if (Object.keys(changes).length === 0) return serializer;
  const made = cached(variants, serializer, () => new Map<string, Serializer>());
  return cached(made, JSON.stringify(changes), () => serializer.with(changes));
}
