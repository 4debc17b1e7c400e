import { isConverter, type Converter } from './options/converter';
import type { EnumLike, Infer, Type, TypeDescriptor, WithArgument } from './options/infer';
import { POLICY_RULE } from './options/naming-policy';
import { checkOptions, oneOf, RULES, type DateFormat, type EnumFormat, type Rules } from './options/rules';
import { Descriptor, enumNode, resolveClass, resolveType } from './resolve';
import { declarationError } from './support/errors';
import { defined } from './support/values';
import type { KeyValuePair } from './types/key-value-pair';
import {
  DYNAMIC_NODE,
  JSON_NODE,
  RAW_NODE,
  type DictionaryOptions,
  type EnumOptions,
  type TypeNode,
} from './types/node';
import type { RawJson } from './types/raw-json';

const DICTIONARY_RULES: Rules<DictionaryOptions> = {
  format: RULES.enumFormat,
  keyPolicy: POLICY_RULE,
  layout: RULES.layout,
  pairNames: RULES.pairNames,
  duplicateKeys: RULES.duplicateKeys,
  container: oneOf('map', 'record'),
};

const ENUM_RULES: Rules<EnumOptions> = { format: RULES.enumFormat, flags: RULES.boolean, names: RULES.object };

export function dictionaryOptions(owner: string, given: EnumFormat | DictionaryOptions = {}): DictionaryOptions {
  const options = typeof given === 'string' ? { format: given } : given;
  checkOptions(owner, options, DICTIONARY_RULES);
  return defined(options);
}

export function customNode(converter: unknown): TypeNode {
  if (isConverter(converter)) return { kind: 'custom', converter };
  throw declarationError('Expected a converter, which has write, read, writeKey or readKey.');
}

function describe<T>(make: () => TypeNode): TypeDescriptor<T> {
  return new Descriptor(make) as unknown as TypeDescriptor<T>;
}

function integer(name: string, min: number, max: number): TypeDescriptor<number> {
  return describe(() => ({ kind: 'number', range: { name, min, max, integer: true } }));
}

function bigInteger(name: string, min: bigint, max: bigint): TypeDescriptor<bigint> {
  return describe(() => ({ kind: 'bigint', range: { name, min, max, integer: true } }));
}

function dictionary<T>(
  container: 'map' | 'record',
  key: Type,
  value: Type,
  given?: EnumFormat | DictionaryOptions,
): TypeDescriptor<T> {
  const options = { container, ...dictionaryOptions(`t.${container}`, given) };
  return describe(() => ({ kind: 'dictionary', key: resolveType(key), value: resolveType(value), options }));
}

/** The largest float as .NET prints it, which is a hair above the float itself. */
const FLOAT_MAX = 3.4028235e38;

/** Any number is assignable to a numeric enum, so the two are told apart by their texts. */
type RecordOf<K, V> = [K] extends [string | number]
  ? string extends K
    ? Record<string, V>
    : `${number}` extends `${K}`
      ? Record<K, V>
      : Partial<Record<K, V>>
  : Record<string, V>;

/**
 * Types beyond the plain ones. They nest as the field's own type does.
 *
 * @example
 * serializer.fromJson(json, t.map(Gender, [Invoice])); // Map<Gender, Invoice[]>
 */
export const t = Object.freeze({
  int8: integer('int8', -128, 127),
  int16: integer('int16', -32_768, 32_767),
  int32: integer('int32', -2_147_483_648, 2_147_483_647),
  uint8: integer('uint8', 0, 255),
  uint16: integer('uint16', 0, 65_535),
  uint32: integer('uint32', 0, 4_294_967_295),
  /** A number within a float's range. It is not rounded. */
  float32: describe<number>(() => ({
    kind: 'number',
    range: { name: 'float32', min: -FLOAT_MAX, max: FLOAT_MAX, integer: false },
  })),
  int64: bigInteger('int64', -(2n ** 63n), 2n ** 63n - 1n),
  uint64: bigInteger('uint64', 0n, 2n ** 64n - 1n),
  /** A string of the exact digits, such as `'1.50'`; a bare number on the wire. */
  decimal: describe<string>(() => ({ kind: 'decimal' })),
  /** One UTF-16 unit. */
  char: describe<string>(() => ({ kind: 'char' })),
  /** A lower-case UUID string. Upper case is read and written as lower case. */
  uuid: describe<string>(() => ({ kind: 'uuid' })),
  /** Plain JSON data. An integer that a double would change is a bigint. */
  json: describe<unknown>(() => JSON_NODE),
  /** A value's exact source, checked but not converted. */
  raw: describe<RawJson>(() => RAW_NODE),
  /** Any value, tagged with `$type` where JSON alone would lose its type. Classes must be in `knownTypes`. */
  dynamic: describe<unknown>(() => DYNAMIC_NODE),

  /** A Date in this format, whatever the serializer's `dateFormat`. */
  date(format: DateFormat): TypeDescriptor<Date> {
    checkOptions('t.date', { format }, { format: RULES.dateFormat });
    return describe(() => ({ kind: 'date', format }));
  },

  /** An enum with its own format, flags or names. */
  enum<const E extends EnumLike>(source: E, given: EnumFormat | EnumOptions<E> = {}): TypeDescriptor<Infer<E>> {
    const options = (typeof given === 'string' ? { format: given } : given) as EnumOptions;
    checkOptions('t.enum', options, ENUM_RULES);
    return describe(() => enumNode(source, defined(options)));
  },

  /** The same as `[element]`. */
  array<const T extends Type>(element: T): TypeDescriptor<Infer<T>[]> {
    return describe(() => resolveType([element]));
  },

  /** A Set, written as an array. */
  set<const T extends Type>(element: T): TypeDescriptor<Set<Infer<T>>> {
    return describe(() => ({ kind: 'set', element: resolveType(element) }));
  },

  /** An array of fixed length, with a type for each place. */
  tuple<const T extends readonly Type[]>(...elements: T): TypeDescriptor<{ -readonly [I in keyof T]: Infer<T[I]> }> {
    return describe(() => ({ kind: 'tuple', elements: elements.map(resolveType) }));
  },

  /** Lets an element, a dictionary value or the top value be null. Members need no such mark. */
  nullable<const T extends Type>(inner: T): TypeDescriptor<Infer<T> | null> {
    return describe(() => ({ kind: 'nullable', inner: resolveType(inner) }));
  },

  /** A dictionary that is read as a Map, or as a `ValueMap` if its keys are objects. */
  map<const K extends Type, const V extends Type>(
    key: K,
    value: V,
    options?: EnumFormat | DictionaryOptions,
  ): TypeDescriptor<Map<Infer<K>, Infer<V>>> {
    return dictionary('map', key, value, options);
  },

  /** A dictionary that is read as a plain object. */
  record<const K extends Type, const V extends Type>(
    key: K,
    value: V,
    options?: EnumFormat | DictionaryOptions,
  ): TypeDescriptor<RecordOf<Infer<K>, Infer<V>>> {
    return dictionary('record', key, value, options);
  },

  /** An array of `KeyValuePair`, in which keys may repeat. */
  pairs<const K extends Type, const V extends Type>(
    key: K,
    value: V,
  ): TypeDescriptor<KeyValuePair<Infer<K>, Infer<V>>[]> {
    return describe(() => ({ kind: 'pairs', key: resolveType(key), value: resolveType(value) }));
  },

  /** A generic class with its arguments. With several, tell the compiler too: `t.generic(Pair<A, B>, A, B)`. */
  generic<const C extends Type, const A extends readonly Type[]>(
    type: C,
    ...args: A
  ): TypeDescriptor<A extends readonly [infer Only] ? WithArgument<Infer<C>, Infer<Only>> : Infer<C>> {
    return describe(() => ({ ...resolveClass(type), args: args.map(resolveType) }));
  },

  /** Inside a generic class, the place of its argument with this index. */
  param(index: number): TypeDescriptor {
    if (!Number.isInteger(index) || index < 0)
      throw declarationError('t.param takes the index of a type argument, from 0.');
    return describe(() => ({ kind: 'param', index }));
  },

  /** Whatever this converter converts, here only. */
  custom<T, Wire>(converter: Converter<T, Wire>): TypeDescriptor<T> {
    return describe(() => customNode(converter));
  },
});
