import { ownTypeName, TYPE, VALUE, type TypeNode, type WireShape } from '../../internal';
import { dictionarySchema, listSchema } from './collections';
import type { SchemaContext } from './context';
import { anyOf, enumOf, objectOf, type JsonSchema } from './dialect';

/**
 * The schema of a collection, a tuple or bytes under `typeNames: 'objects'` or `'all'`. Output has the name that the
 * type is listed under, and input any name or none. `unnamed` gives the schema without a name.
 */
export function namedSchema(
  node: TypeNode,
  shape: WireShape,
  describer: SchemaContext,
  unnamed: () => JsonSchema,
): JsonSchema {
  const { registry, writes } = describer;
  const { typeNames } = registry.settings;
  const name = writes ? ownTypeName(node, registry) : undefined;
  const mayHaveName = typeNames === 'all' || (typeNames === 'objects' && shape.kind !== 'list');
  if (writes ? name === undefined : !mayHaveName) return unnamed();
  const named = withName(shape, name === undefined ? { type: 'string' } : enumOf([name]), describer, unnamed);
  return named === undefined ? unnamed() : writes ? named : anyOf([unnamed(), named]);
}

function withName(
  shape: WireShape,
  name: JsonSchema,
  describer: SchemaContext,
  unnamed: () => JsonSchema,
): JsonSchema | undefined {
  if (shape.kind === 'list') return listSchema(shape, describer, [[TYPE, name]]);
  if (shape.kind === 'dictionary') return dictionarySchema(shape, describer, [[TYPE, name]]);
  // Any further member passes already.
  if (shape.kind === 'object') return describer.writes ? { allOf: [unnamed(), objectOf([[TYPE, name]])] } : undefined;
  if (shape.kind !== 'string' || shape.native !== 'bytes') return undefined;
  return objectOf([
    [TYPE, name],
    [VALUE, unnamed()],
  ]);
}
