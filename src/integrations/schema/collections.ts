import { TYPE, VALUES, type WireShape } from '../../internal';
import type { SchemaContext } from './context';
import { anyOf, enumOf, objectOf, type JsonSchema } from './dialect';
import { keySchema } from './keys';
import { matching } from './patterns';
import { mayBecomeNull } from './scalars';

type DictionaryShape = Extract<WireShape, { kind: 'dictionary' }>;
type ListShape = Extract<WireShape, { kind: 'list' }>;

/** Members that say something of a collection, such as its `$id`. */
type Metadata = readonly (readonly [name: string, schema: JsonSchema])[];

/** `typeName` is the collection's `$type`, if it has one. */
export function listSchema(shape: ListShape, describer: SchemaContext, typeName: Metadata = []): JsonSchema {
  const { element, unique, hasId } = shape;
  // NaN and Infinity differ in a Set, and may both become null.
  const isUnique =
    unique && !(element.kind === 'type' && mayBecomeNull(element.type.shape(describer.registry), describer));
  const array = { type: 'array', items: itemSchema(shape, describer), ...(isUnique && { uniqueItems: true }) };
  const id = hasId ? describer.idProperty() : [];
  // With an `$id` or a `$type`, an array is written inside an object.
  if (id.length + typeName.length === 0) return array;
  const wrapper = objectOf([...id, ...typeName, [VALUES, array]]);
  return hasId ? describer.referable(wrapper) : wrapper;
}

function itemSchema({ element, keyMember }: ListShape, describer: SchemaContext): JsonSchema {
  const schema = describer.elementOf(element);
  if (keyMember === undefined) return schema;
  const { name, key } = keyMember;
  // A member without a type of its own is written as whatever it holds.
  const value = key && !describer.writes ? describer.elementOf(key) : { not: { enum: [null] } };
  const carrier = describer.referable(objectOf([[describer.wireName(name), value]]));
  return Object.keys(schema).length === 0 ? carrier : { allOf: [schema, carrier] };
}

export function dictionarySchema(
  { keys, values }: DictionaryShape,
  describer: SchemaContext,
  typeName: Metadata = [],
): JsonSchema {
  const metadata = [...describer.idProperty(), ...typeName];
  return describer.referable({
    type: 'object',
    ...(metadata.length > 0 && { properties: Object.fromEntries(metadata) }),
    ...(typeName.length > 0 && { required: [TYPE] }),
    additionalProperties: describer.elementOf(values),
    ...describer.dialect.propertyNames(withMetadata(keySchema(keys, describer), metadata, describer)),
  });
}

/** The keys as they are escaped, and the metadata that stands among them. */
function withMetadata(names: JsonSchema, metadata: Metadata, describer: SchemaContext): JsonSchema {
  const listed = names['enum'] as string[] | undefined;
  const own = metadata.map(([name]) => name);
  if (listed) return enumOf([...own, ...listed.map((name) => describer.wireName(name))]);
  const reserved = [...(describer.preserves ? ['id|ref|values'] : []), ...(own.includes(TYPE) ? ['type'] : [])];
  return reserved.length > 0 ? anyOf([names, matching(`\\$+(?:${reserved.join('|')})`)]) : names;
}
