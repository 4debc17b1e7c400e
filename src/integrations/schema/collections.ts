import { VALUES, type WireShape } from '../../internal';
import type { SchemaContext } from './context';
import { anyOf, enumOf, objectOf, type JsonSchema } from './dialect';
import { keySchema } from './keys';
import { matching } from './patterns';

type DictionaryShape = Extract<WireShape, { kind: 'dictionary' }>;
type ListShape = Extract<WireShape, { kind: 'list' }>;

export function listSchema({ element, unique, hasId }: ListShape, describer: SchemaContext): JsonSchema {
  const array = { type: 'array', items: describer.elementOf(element), ...(unique && { uniqueItems: true }) };
  // Where references are preserved, an array is written inside an object that has its `$id`.
  return hasId && describer.preserves
    ? describer.referable(objectOf([...describer.idProperty(), [VALUES, array]]))
    : array;
}

export function dictionarySchema({ keys, values }: DictionaryShape, describer: SchemaContext): JsonSchema {
  return describer.referable({
    type: 'object',
    ...(describer.preserves && { properties: Object.fromEntries(describer.idProperty()) }),
    additionalProperties: describer.elementOf(values),
    ...describer.dialect.propertyNames(withMetadata(keySchema(keys, describer.registry), describer)),
  });
}

/** The keys as they are escaped, and the `$id` that stands among them. */
function withMetadata(names: JsonSchema, describer: SchemaContext): JsonSchema {
  const listed = names['enum'] as string[] | undefined;
  const id = describer.idProperty().map(([name]) => name);
  if (listed) return enumOf([...id, ...listed.map((name) => describer.wireName(name))]);
  return describer.preserves ? anyOf([names, matching('\\$+(?:id|ref|values)')]) : names;
}
