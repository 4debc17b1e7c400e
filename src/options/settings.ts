import { optionError, type Issue } from '../support/errors';
import { dateForm } from '../support/text/dates';
import { defined, isArray } from '../support/values';
import { isConverter, type Converter } from './converter';
import type { Type } from './infer';
import { POLICY_RULE, resolvePolicy, type NamingPolicy, type Policy } from './naming-policy';
import {
  checkOptions,
  DEFAULT_LIMITS,
  oneOf,
  RULES,
  such,
  type DateFormat,
  type DictionaryLayout,
  type DuplicateKeys,
  type EnumFormat,
  type Limits,
  type MemberRule,
  type OmitRule,
  type Rules,
  type UnknownMembers,
} from './rules';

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
  readonly dateFormat?: DateFormat;
  /** PassThrough digits, or a string. Both are read. */
  readonly bigints?: 'number' | 'string';
  /** `'string'` lets NaN and the infinities be values. */
  readonly nonFinite?: 'error' | 'string';
  /**
   * What a cycle does. `'preserve'` writes `$id` and `$ref`, and so also keeps shared objects shared.
   * `'preserveObjects'` writes arrays and Sets bare, since .NET refuses an `$id` on a C# array.
   */
  readonly references?: 'error' | 'preserve' | 'preserveObjects' | 'ignoreCycles';
  /** `'lenient'` reads comments, trailing commas, single quotes and bare names. */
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
   * a subclass in `knownTypes` can stand for its base. It does nothing while `knownTypes` is empty.
   */
  readonly typeNames?: 'dynamic' | 'auto';
  /**
   * For `$type` names that have several spellings: the forms to look a name up by, the most exact first.
   * A name in `knownTypes` is filed under its first form.
   */
  readonly typeNameForms?: (name: string) => readonly string[];
  readonly limits?: Partial<Limits>;
  /** A count of spaces, or a string of spaces or tabs. */
  readonly indent?: number | string;
}

/** The options of one call. */
export interface CallOptions {
  /** The type of the value to write, or of the target to populate. By default its runtime type. */
  readonly type?: Type;
  readonly indent?: number | string;
  /** Members with groups take part only if one of theirs is named here. */
  readonly groups?: readonly string[];
  /** Members take part only within their `since` and `until`. */
  readonly version?: number;
  /** Handed to hooks and converters. */
  readonly context?: unknown;
  /** Go on after an issue, and throw at the end with up to 100 of them. */
  readonly collectErrors?: boolean;
  /** Hears of each issue, and may return `'skip'` to leave that member, element or entry out. */
  readonly onError?: (issue: Issue) => 'skip' | undefined | void;
}

const DEFAULTS = {
  enumKeys: 'name',
  enumValues: 'numeric',
  unknownEnumValues: 'error',
  dictionaryLayout: 'object',
  duplicateKeys: 'error',
  members: 'all',
  caseInsensitive: true,
  coerce: false,
  omit: 'never',
  dateFormat: 'iso',
  bigints: 'number',
  nonFinite: 'error',
  references: 'error',
  syntax: 'strict',
  tupleValues: 'array',
  tupleKeys: 'json',
  converters: [],
  knownTypes: {},
  typeNames: 'dynamic',
  indent: 0,
} satisfies SerializerOptions;

/** A serializer's options, checked and with every default filled in. */
export interface Settings
  extends
    Required<Pick<SerializerOptions, keyof typeof DEFAULTS>>,
    Pick<SerializerOptions, 'pairNames' | 'unknownMembers' | 'typeNameForms'> {
  readonly namingPolicy: Policy | undefined;
  readonly keyPolicy: Policy | undefined;
  readonly references: 'error' | 'preserve' | 'ignoreCycles';
  /** Where references are preserved, whether arrays and Sets get an `$id` too. */
  readonly identifiesLists: boolean;
  readonly limits: Limits;
}

const SERIALIZER_RULES: Rules<SerializerOptions> = {
  namingPolicy: POLICY_RULE,
  keyPolicy: POLICY_RULE,
  enumKeys: RULES.enumFormat,
  enumValues: RULES.enumFormat,
  unknownEnumValues: oneOf('error', 'keep'),
  dictionaryLayout: RULES.layout,
  pairNames: RULES.pairNames,
  duplicateKeys: RULES.duplicateKeys,
  unknownMembers: RULES.unknownMembers,
  members: RULES.members,
  caseInsensitive: RULES.boolean,
  coerce: RULES.boolean,
  omit: RULES.omit,
  dateFormat: RULES.dateFormat,
  bigints: oneOf('number', 'string'),
  nonFinite: oneOf('error', 'string'),
  references: oneOf('error', 'preserve', 'preserveObjects', 'ignoreCycles'),
  syntax: oneOf('strict', 'lenient'),
  tupleValues: oneOf('array', 'items'),
  tupleKeys: oneOf('json', 'parentheses'),
  converters: such('an array of converters', (value) => isArray(value) && value.every(isConverter)),
  knownTypes: RULES.object,
  typeNames: oneOf('dynamic', 'auto'),
  typeNameForms: RULES.function,
  limits: RULES.object,
  indent: RULES.indent,
};

const LIMIT = such(
  'a positive integer or Infinity',
  (value) => (Number.isInteger(value) && Number(value) > 0) || value === Infinity,
);
const LIMIT_RULES: Rules<Limits> = { maxDepth: LIMIT, maxBytes: LIMIT, maxKeyLength: LIMIT, maxNumberLength: LIMIT };

export const CALL_RULES: Rules<CallOptions> = {
  type: RULES.anything,
  indent: RULES.indent,
  groups: RULES.strings,
  version: RULES.number,
  context: RULES.anything,
  collectErrors: RULES.boolean,
  onError: RULES.function,
};

/** `changes` over `base`, in a copy that the caller's later edits do not reach. Limits merge; the rest is replaced. */
export function mergeOptions(base: SerializerOptions, changes: SerializerOptions): SerializerOptions {
  checkOptions('Serializer', changes, SERIALIZER_RULES);
  checkOptions('limits', changes.limits ?? {}, LIMIT_RULES);
  const { converters, knownTypes, pairNames, dateFormat, ...merged } = { ...base, ...changes };
  if (converters?.some((converter) => converter.type === undefined)) {
    throw optionError('A converter in the converters option needs a type, which says what it converts.');
  }
  if (dateFormat !== undefined) dateForm(dateFormat);
  return defined({
    ...merged,
    converters: converters && [...converters],
    knownTypes: knownTypes && { ...knownTypes },
    pairNames: pairNames && ([...pairNames] as const),
    dateFormat: typeof dateFormat === 'object' ? { ...dateFormat } : dateFormat,
    limits: { ...base.limits, ...defined(changes.limits ?? {}) },
  });
}

export function resolveSettings(options: SerializerOptions): Settings {
  const { references = DEFAULTS.references, typeNames = DEFAULTS.typeNames, knownTypes = {} } = options;
  return {
    ...DEFAULTS,
    ...options,
    references: references === 'preserveObjects' ? 'preserve' : references,
    identifiesLists: references !== 'preserveObjects',
    typeNames: Object.keys(knownTypes).length > 0 ? typeNames : 'dynamic',
    namingPolicy: resolvePolicy(options.namingPolicy, 'naming'),
    keyPolicy: resolvePolicy(options.keyPolicy, 'key'),
    limits: { ...DEFAULT_LIMITS, ...options.limits },
  };
}

export function indentText(indent: number | string): string {
  return typeof indent === 'string' ? indent : ' '.repeat(indent);
}

/** The names of a pair's two members. */
export function pairNamesOf(
  settings: Settings,
  own?: readonly [string, string],
): readonly [key: string, value: string] {
  const policy = settings.namingPolicy;
  const names = own ?? settings.pairNames ?? [policy?.write('key') ?? 'key', policy?.write('value') ?? 'value'];
  if (names[0] === names[1]) throw optionError('The naming policy gives key and value one name. Set pairNames.');
  return names;
}
