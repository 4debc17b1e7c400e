import { ClassType } from './classes/class-type';
import { isConverter } from './options/converter';
import { Descriptor } from './options/descriptor';
import { declarationError, SerializationError } from './support/errors';
import { classOf, instanceKind, isNativeClass, lineage, valueKind } from './support/value-kind';
import { cached, isArray, isObject, type Class } from './support/values';
import { describeKey } from './support/wording';
import { DictionaryType } from './types/dictionary/dictionary';
import { ArrayType } from './types/lists/array';
import { Rest } from './types/lists/rest';
import { SetType } from './types/lists/set';
import { RAW_TYPE } from './types/raw';
import { RawJson } from './types/raw-json';
import { BIGINT_TYPE } from './types/scalars/bigint';
import { BOOLEAN_TYPE } from './types/scalars/boolean';
import { bytesType } from './types/scalars/bytes';
import { DateType } from './types/scalars/date';
import { EnumType } from './types/scalars/enum';
import { NUMBER_TYPE } from './types/scalars/number';
import { STRING_TYPE } from './types/scalars/string';
import { urlType } from './types/scalars/url';
import type { TypeNode } from './types/type';
import { JSON_TYPE } from './types/untyped';

const nodes = new WeakMap<object, TypeNode>();
const arrays = new WeakMap<TypeNode, TypeNode>();

/** The classes whose instances are primitives or plain data, by name, since another realm has its own. */
const BY_NAME = new Map<string, TypeNode>([
  ['String', STRING_TYPE],
  ['Number', NUMBER_TYPE],
  ['Boolean', BOOLEAN_TYPE],
  ['BigInt', BIGINT_TYPE],
  ['Object', JSON_TYPE],
]);

/** The node for anything that states a type. */
export function resolveType(type: unknown): TypeNode {
  if (typeof type === 'function') return nodes.get(type) ?? cached(nodes, type, () => resolveFunction(type));
  if (type instanceof Descriptor) return (type as Descriptor<TypeNode>).node(resolveType);
  if (type instanceof Rest) throw declarationError('t.rest can stand only as the last argument of t.tuple.');
  if (isArray(type)) {
    if (type.length !== 1)
      throw declarationError('An array type has one element, as in [Item]. For a tuple use t.tuple.');
    const element = resolveType(type[0]);
    return cached(arrays, element, () => new ArrayType(element));
  }
  if (isObject(type) && !isConverter(type)) return cached(nodes, type, () => new EnumType(type));
  const hint = isConverter(type)
    ? ' Wrap a converter in t.custom.'
    : ' If a class is imported in a circle, name it in an arrow: () => Item.';
  throw declarationError(`Expected a type, found ${describeKey(type)}.${hint}`);
}

/** The node for a value's runtime type. */
export function typeOfValue(value: unknown): TypeNode {
  if (value === null || value === undefined) return JSON_TYPE;
  if (!isObject(value)) return resolveType(value.constructor);
  const kind = valueKind(value);
  if (kind === 'plain') return JSON_TYPE;
  return resolveType(classOf(value) ?? (kind === 'map' ? Map : kind === 'set' ? Set : Classless));
}

/** A generator has no class on some engines. This stands for it, and is refused as any class with hidden state is. */
class Classless {}

function resolveFunction(type: Class): TypeNode {
  if (type.prototype !== undefined) return builtInType(type) ?? new ClassType(type);
  try {
    return resolveType(Reflect.apply(type, undefined, []));
  } catch (error) {
    throw error instanceof SerializationError
      ? error
      : declarationError(`A forward reference threw ${String(error)}.`, error);
  }
}

function builtInType(type: Class): TypeNode | undefined {
  if (type === RawJson) return RAW_TYPE;
  const ancestors = lineage(type);
  // Another realm's class is read as ours, and a subclass as itself.
  const stated = <Base extends Class>(base: Base): Base => (isNativeClass(type) ? base : (type as Base));
  switch (instanceKind(type)) {
    case 'bytes':
      return bytesType(stated(Uint8Array));
    case 'date':
      return new DateType(stated(Date));
    case 'url':
      return urlType(stated(URL));
    case 'array':
      return new ArrayType(JSON_TYPE, stated(Array));
    case 'set':
      return new SetType(JSON_TYPE, stated(Set));
    case 'map': {
      const mapClass = isNativeClass(type) ? undefined : type;
      return new DictionaryType(undefined, JSON_TYPE, { container: 'map' }, mapClass, stated(Map));
    }
    default: {
      const [root = type] = ancestors;
      return isNativeClass(root) ? BY_NAME.get(root.name) : undefined;
    }
  }
}
