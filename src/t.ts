// The members of `t`, and the entry point keywise/t. A member has no effect until it is used, so a bundler can drop it.
// A large type that every serializer has is reached through `resolve`, not imported, to keep it out of a bundle of DTOs.
// The functions are constants, since a user's declaration file can spell out such a type, and cannot name a function here.
import { DYNAMIC_TYPE } from './features/dynamic';
import type { EnumLike, Infer, Type, TypeDescriptor, WithArgument } from './options/infer';
import { checkOptions, RULES, type EnumFormat } from './options/rules';
import type { Converter } from './options/serializer-types';
import {
  dictionaryOptions,
  ENUM_RULES,
  type ByMemberOptions,
  type DictionaryOptions,
  type EnumOptions,
  type OneOrManyOptions,
} from './options/type-options';
import { declarationError } from './support/errors';
import type { DateFormat } from './support/text/dates';
import { defined } from './support/values';
import { asClassNode } from './types/class-node';
import { CustomType } from './types/converted/custom';
import { describeLater } from './types/describe';
import type { DictionaryType } from './types/dictionary/dictionary';
import type { KeyValuePair } from './types/lists/key-value-pair';
import { PairsType } from './types/lists/pairs';
import { Rest, type InferTuple } from './types/lists/rest';
import { SetType } from './types/lists/set';
import { TupleType } from './types/lists/tuple';
import { NullableType } from './types/nullable';
import { ParamType } from './types/param';
import { RawJson } from './types/raw-json';
import { BASE64_URL_TYPE } from './types/scalars/base64-url';
import { bigIntegerType } from './types/scalars/bigint';
import { CHAR_TYPE } from './types/scalars/char';
import { DateType } from './types/scalars/date';
import { DECIMAL_TYPE } from './types/scalars/decimal';
import { EnumType } from './types/scalars/enum';
import { FLOAT_RANGE, integerType, NumberType } from './types/scalars/number';
import { UUID_TYPE } from './types/scalars/uuid';
import type { TypeNode } from './types/type';
import type { Literal } from './types/wire-shape';
import { ByMemberType } from './unions/by-member';
import { LiteralType } from './unions/literal';
import { OneOrManyType } from './unions/one-or-many';
import { RecursiveType } from './unions/recursive';
import { UnionType } from './unions/union';

// The mark lets a bundler drop a call whose result is not used.
/* @__NO_SIDE_EFFECTS__ */
function describe<T>(make: (resolve: (type: unknown) => TypeNode) => TypeNode<T>): TypeDescriptor<T> {
  return describeLater(make);
}

function dictionary<T>(
  container: 'map' | 'record',
  key: Type,
  value: Type,
  given?: EnumFormat | DictionaryOptions,
): TypeDescriptor<T> {
  const options = { container, ...dictionaryOptions(`t.${container}`, given) };
  return describeLater((resolve) => (resolve(Map) as DictionaryType).stated(resolve(key), resolve(value), options));
}

/** Any number is assignable to a numeric enum, so the two are told apart by their texts. */
type RecordOf<K, V> = [K] extends [string | number]
  ? string extends K
    ? Record<string, V>
    : `${number}` extends `${K}`
      ? Record<K, V>
      : Partial<Record<K, V>>
  : Record<string, V>;

/** An integer from -128 to 127. */
export const int8 = describe(() => integerType('int8', -128, 127));
/** An integer from -32,768 to 32,767. */
export const int16 = describe(() => integerType('int16', -32_768, 32_767));
/** An integer from -2³¹ to 2³¹ - 1. */
export const int32 = describe(() => integerType('int32', -2_147_483_648, 2_147_483_647));
/** An integer from 0 to 255. */
export const uint8 = describe(() => integerType('uint8', 0, 255));
/** An integer from 0 to 65,535. */
export const uint16 = describe(() => integerType('uint16', 0, 65_535));
/** An integer from 0 to 2³² - 1. */
export const uint32 = describe(() => integerType('uint32', 0, 4_294_967_295));
/** A number within a float's range. It is not rounded. */
export const float32 = describe(() => new NumberType(FLOAT_RANGE));
/** A bigint from -2⁶³ to 2⁶³ - 1. */
export const int64 = describe(() => bigIntegerType('int64', -(2n ** 63n), 2n ** 63n - 1n));
/** A bigint from 0 to 2⁶⁴ - 1. */
export const uint64 = describe(() => bigIntegerType('uint64', 0n, 2n ** 64n - 1n));
/** A string of the exact digits, such as `'1.50'`; a number on the wire, without quotes. */
export const decimal = describe(() => DECIMAL_TYPE);
/** One UTF-16 unit. */
export const char = describe(() => CHAR_TYPE);
/** A lower-case UUID string. Upper case is read and written as lower case. */
export const uuid = describe(() => UUID_TYPE);
// Its type is stated, since tsc 5.4 cannot read the one that is inferred for bytes.
/** Bytes as unpadded URL-safe Base64, as in a JSON Web Key. Padding is read too. */
export const base64Url: TypeDescriptor<Uint8Array> = describe(() => BASE64_URL_TYPE);
/** Plain JSON data. An integer that a double would change is a bigint. */
export const json = describe((resolve) => resolve(Object));
/** A value's exact source, checked but not converted. */
export const raw = describe((resolve) => resolve(RawJson) as TypeNode<RawJson>);
/** Any value, tagged with `$type` where JSON alone would lose its type. Classes must be in `knownTypes`. */
export const dynamic = describe(() => DYNAMIC_TYPE);

/**
 * A Date in this format, whatever the serializer's `dateFormat`.
 *
 * @throws `ContractError` for an unknown option or value.
 */
export const date = (format: DateFormat): TypeDescriptor<Date> => {
  checkOptions('t.date', { format }, { format: RULES.dateFormat });
  return describeLater(() => new DateType(undefined, format));
};

/**
 * An enum with its own format, flags or names.
 *
 * @throws `ContractError` for an unknown option or value.
 */
const enumOf = <const E extends EnumLike>(
  source: E,
  given: EnumFormat | EnumOptions<E> = {},
): TypeDescriptor<Infer<E>> => {
  const options = (typeof given === 'string' ? { format: given } : given) as EnumOptions;
  checkOptions('t.enum', options, ENUM_RULES);
  return describeLater(() => new EnumType(source, defined(options)));
};

export {
  /** An enum with its own format, flags or names. */
  enumOf as enum,
};

/** The same as `[element]`. */
export const array = <const T extends Type>(element: T): TypeDescriptor<Infer<T>[]> =>
  describeLater((resolve) => resolve([element]));

/** A Set, written as an array. */
export const set = <const T extends Type>(element: T): TypeDescriptor<Set<Infer<T>>> =>
  describeLater((resolve) => new SetType(resolve(element)));

/**
 * An array with a type for each place. Its length is fixed, unless the last argument is `t.rest`.
 *
 * @example
 * ```ts
 * const position = t.tuple(Number, Number, t.rest(Number)); // [number, number, ...number[]]
 * ```
 */
export const tuple = <const T extends readonly Type[] | readonly [...Type[], Rest]>(
  ...elements: T
): TypeDescriptor<InferTuple<T>> =>
  describeLater((resolve) => {
    const last = elements.at(-1);
    if (!(last instanceof Rest)) return new TupleType(elements.map(resolve));
    return new TupleType(elements.slice(0, -1).map(resolve), resolve(last.restOf));
  });

/** As the last argument of `t.tuple`, any number of further elements. */
export const rest = <const T extends Type>(element: T): Rest<T> => new Rest(element);

/**
 * An array that is read from a list or from one value.
 *
 * @throws `ContractError` if an option is wrong.
 */
export const oneOrMany = <const T extends Type>(
  element: T,
  options: OneOrManyOptions = {},
): TypeDescriptor<Infer<T>[]> => {
  checkOptions('t.oneOrMany', options, { collapse: RULES.boolean });
  const { collapse = false } = options;
  return describeLater((resolve) => new OneOrManyType(resolve(element), collapse));
};

/** One of these values. It is a key type too. */
export const literal = <const T extends readonly Literal[]>(...values: T): TypeDescriptor<T[number]> =>
  describeLater(() => new LiteralType(values));

/**
 * One of these types, with no tag. It is a key type too. The kind of JSON value narrows the choice, and of several
 * classes the one that leaves the fewest members unknown wins. An alternative that can never win is a
 * `ContractError` on first use.
 *
 * @example
 * ```ts
 * const responses = t.map(t.union(t.int32, t.literal('default')), t.union(String, [String]));
 * ```
 */
export const union = <const T extends readonly Type[]>(...alternatives: T): TypeDescriptor<Infer<T[number]>> => {
  let isOpen = false;
  const union = describeLater<Infer<T[number]>>((resolve): TypeNode => {
    if (isOpen) return new RecursiveType(() => resolve(union));
    isOpen = true;
    try {
      return new UnionType(alternatives.map(resolve));
    } finally {
      isOpen = false;
    }
  });
  return union;
};

/**
 * In a member's type, the type that a sibling member chooses, wherever that stands in the object. `sibling` is its
 * wire name, and `choices` has a type for each of its values.
 *
 * @throws `ContractError` if an argument is wrong.
 * @example
 * ```ts
 * const details = t.byMember('kind', { card: Card, bank: Bank }); // Card | Bank
 * ```
 */
export const byMember = <const C extends Readonly<Record<string, Type>>, const F extends Type = never>(
  sibling: string,
  choices: C,
  options: ByMemberOptions<F> = {},
): TypeDescriptor<{ [Label in keyof C]: Infer<C[Label]> }[keyof C] | Infer<F>> => {
  checkOptions('t.byMember', { sibling, choices }, { sibling: RULES.string, choices: RULES.object });
  checkOptions('t.byMember', options, { fallback: RULES.anything });
  const { fallback } = options;
  return describeLater((resolve) => {
    const nodes = new Map(Object.entries(choices).map(([label, type]) => [label, resolve(type)]));
    return new ByMemberType(sibling, nodes, fallback && resolve(fallback));
  });
};

/** Lets an element, a dictionary value or the top value be null. Members need no such mark. */
export const nullable = <const T extends Type>(inner: T): TypeDescriptor<Infer<T> | null> =>
  describeLater((resolve) => new NullableType(resolve(inner)));

/**
 * A dictionary that is read as a Map, or as a `ValueMap` if its keys are objects.
 *
 * @throws `ContractError` for an unknown option or value.
 */
export const map = <const K extends Type, const V extends Type>(
  key: K,
  value: V,
  options?: EnumFormat | DictionaryOptions,
): TypeDescriptor<Map<Infer<K>, Infer<V>>> => dictionary('map', key, value, options);

/**
 * A dictionary that is read as a plain object.
 *
 * @throws `ContractError` for an unknown option or value.
 */
export const record = <const K extends Type, const V extends Type>(
  key: K,
  value: V,
  options?: EnumFormat | DictionaryOptions,
): TypeDescriptor<RecordOf<Infer<K>, Infer<V>>> => dictionary('record', key, value, options);

/** An array of `KeyValuePair`, in which keys may repeat. */
export const pairs = <const K extends Type, const V extends Type>(
  key: K,
  value: V,
): TypeDescriptor<KeyValuePair<Infer<K>, Infer<V>>[]> =>
  describeLater((resolve) => new PairsType(resolve(key), resolve(value)));

/** A generic class with its arguments. With several, tell the compiler too: `t.generic(Pair<A, B>, A, B)`. */
export const generic = <const C extends Type, const A extends readonly Type[]>(
  type: C,
  ...args: A
): TypeDescriptor<A extends readonly [infer Only] ? WithArgument<Infer<C>, Infer<Only>> : Infer<C>> =>
  describeLater((resolve) => asClassNode(resolve(type)).withArgs(args.map(resolve)));

/**
 * Inside a generic class, the place of its argument with this index.
 *
 * @throws `ContractError` for an index that is negative or no integer.
 */
export const param = (index: number): TypeDescriptor => {
  if (!Number.isInteger(index) || index < 0)
    throw declarationError('t.param takes the index of a type argument, from 0.');
  return describeLater(() => new ParamType(index));
};

/** Whatever this converter converts, here only. */
export const custom = <T, Wire>(converter: Converter<T, Wire>): TypeDescriptor<T> =>
  describeLater((resolve) => new CustomType(converter, resolve));
