import type { Limits } from '../support/limits';
import type { DateFormat } from '../support/text/dates';
import type { CallOptions } from './call-options';
import type { Infer, Type } from './infer';
import type { NamingPolicy } from './naming-policy';
import type { DictionaryLayout, DuplicateKeys, EnumFormat, MemberRule, OmitRule, Order, UnknownMembers } from './rules';

// A serializer's options hold converters, and a converter is handed the serializer, so these types share a file.

/** JSON as text, or as bytes in UTF-8 or UTF-16. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

/** What a `Serializer` can do. It may be used wherever a `Serializer` is asked for. */
export interface SerializerMethods {
  /**
   * The value as JSON text.
   *
   * @throws `WriteError` if the value cannot be written so that it would read back.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  toJson(value: unknown, call?: CallOptions): string;
  /**
   * The value as JSON in UTF-8.
   *
   * @throws `WriteError` if the value cannot be written so that it would read back.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  toJsonBytes(value: unknown, call?: CallOptions): Uint8Array;
  /**
   * The value as data that `JSON.stringify` accepts.
   *
   * @throws `WriteError` if the value cannot be written so that it would read back.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  toPlain(value: unknown, call?: CallOptions): unknown;
  /**
   * Reads JSON as a value of this type.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromJson<const T extends Type>(json: JsonInput, type: T, call?: CallOptions): Infer<T>;
  /**
   * Reads JSON as plain data.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromJson(json: JsonInput, type?: Type, call?: CallOptions): unknown;
  /**
   * Reads parsed data as a value of this type.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromPlain<const T extends Type>(data: unknown, type: T, call?: CallOptions): Infer<T>;
  /**
   * Copies parsed data.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromPlain(data: unknown, type?: Type, call?: CallOptions): unknown;
  /**
   * Merges JSON or parsed data into an existing instance or dictionary.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  populate<T extends object>(target: T, input: unknown, call?: CallOptions): T;
  /**
   * A new serializer with these options changed.
   *
   * @throws `ContractError` for an unknown option or value.
   */
  with(options: SerializerOptions): SerializerMethods;
}

/** The last argument of every converter function and hook. */
export interface CallContext {
  /** The serializer that is running. It may be called again. */
  readonly serializer: SerializerMethods;
  /** The call option `context`. */
  readonly context: unknown;
}

/** Converts values of type `T`: as keys, as values that `Wire` stands in for, or both. Made by `defineConverter`. */
export interface Converter<T = unknown, Wire = unknown> {
  /** What it converts. Needed only in the `converters` option. */
  readonly type?: Type;
  /** The type that stands in on the wire, `t.json` by default. It also gives the key form and the schema. */
  readonly via?: Type;
  /** What stands in for a value on the wire. */
  write?(value: T, call: CallContext): Wire;
  /** The value for what stood on the wire. It must not be `undefined`. */
  read?(value: Wire, call: CallContext): T;
  /** A key's text. Without it, a key is the key form of what `write` gives. */
  writeKey?(key: T, call: CallContext): string;
  /** The key for a text. It must not be `undefined`. */
  readKey?(text: string, call: CallContext): T;
}

/** How a `Serializer` works. A class's or a member's own setting beats these. */
export interface SerializerOptions {
  /** For member names. None by default. */
  readonly namingPolicy?: NamingPolicy;
  /** For dictionary keys. None by default. */
  readonly keyPolicy?: NamingPolicy;
  /** Numeric enums as keys: `'name'` by default. */
  readonly enumKeys?: EnumFormat;
  /** Numeric enums as values: `'numeric'` by default. */
  readonly enumValues?: EnumFormat;
  /** For enum values that are written by name. It is undone on reading. Keys follow `keyPolicy`. */
  readonly enumPolicy?: NamingPolicy;
  /** `'keep'` lets through numbers that no member has. */
  readonly unknownEnumValues?: 'error' | 'keep';
  /** How dictionaries are written. Every layout is read. */
  readonly dictionaryLayout?: DictionaryLayout;
  /** Exact names for the pairs layout. By default `key` and `value`, through the naming policy. */
  readonly pairNames?: readonly [key: string, value: string];
  /** For dictionaries, Sets and class members. `'error'` by default. */
  readonly duplicateKeys?: DuplicateKeys;
  /** Unset, they are ignored, unless the build may have left no trace of a field. */
  readonly unknownMembers?: UnknownMembers;
  /** `'declared'` reads and writes only what keywise or `@Expose` decorates. */
  readonly members?: MemberRule;
  /** Read member and enum names in any letter case. True by default; an exact match wins. */
  readonly caseInsensitive?: boolean;
  /** Read `"12"` as 12, `"false"` as false and 12 as `"12"`. */
  readonly coerce?: boolean;
  /** Leave out members that are null, or equal to a new instance's. */
  readonly omit?: OmitRule;
  /**
   * The order in which members and entries are written: the instance's own by default. `'sorted'` is that of RFC 8785.
   * `'source'` writes an object as it was read, for which the serializer that reads it needs the option too.
   */
  readonly order?: Order;
  /** The wire form of a Date: `'iso'` by default. Every form also reads ISO 8601. */
  readonly dateFormat?: DateFormat;
  /** Whether a bigint is written as a JSON number or as a string. Both are read. */
  readonly bigints?: 'number' | 'string';
  /**
   * `'string'` lets NaN and the infinities be values. `'null'` writes them and an invalid Date as null, as
   * `JSON.stringify` does.
   */
  readonly nonFinite?: 'error' | 'string' | 'null';
  /**
   * What a cycle does. `'preserve'` writes `$id` and `$ref`, and so also keeps shared objects shared.
   * `'preserveObjects'` gives arrays and Sets none, since .NET refuses an `$id` on a C# array.
   */
  readonly references?: 'error' | 'preserve' | 'preserveObjects' | 'ignoreCycles';
  /** `'lenient'` reads comments, trailing commas, single quotes and unquoted names. */
  readonly syntax?: 'strict' | 'lenient';
  /** `'items'` writes a tuple as .NET does: `{"Item1":1,"Item2":"a"}`. Arrays are read either way. */
  readonly tupleValues?: 'array' | 'items';
  /** `'parentheses'` writes a tuple key as Json.NET does: `(1, a)`. */
  readonly tupleKeys?: 'json' | 'parentheses';
  /** Each reaches every value and key of its `type`. Of two for one type, the later wins. */
  readonly converters?: readonly Converter[];
  /** The types that `t.dynamic` may write and read, by their `$type` names. */
  readonly knownTypes?: Readonly<Record<string, Type>>;
  /**
   * Where `$type` counts: in `t.dynamic` only, or with `'auto'` also where a class or a collection is stated, so that
   * a subclass in `knownTypes` can stand for its base. That does nothing while `knownTypes` is empty.
   * As in Json.NET, `'objects'` also writes the name of every listed class and dictionary, and `'all'` of lists too.
   */
  readonly typeNames?: 'dynamic' | 'auto' | 'objects' | 'all';
  /**
   * For `$type` names that have several spellings: the forms to look a name up by, the most exact first.
   * A name in `knownTypes` is filed under its first form.
   */
  readonly typeNameForms?: (name: string) => readonly string[];
  /** Bounds on what is read and written. Those that are not given keep their defaults. */
  readonly limits?: Partial<Limits>;
  /** A count of spaces, or a string of spaces or tabs. */
  readonly indent?: number | string;
  /**
   * Whether to generate a reader and a writer for each class, which changes only the speed. On by default, but never
   * tried outside Node, Bun and Deno.
   */
  readonly compile?: boolean;
}
