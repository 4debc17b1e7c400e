import { optionError } from '../support/errors';
import { DEFAULT_LIMITS, type Limits } from '../support/limits';
import { dateForm } from '../support/text/dates';
import { defined, isArray } from '../support/values';
import { isConverter } from './converter';
import { POLICY_RULE, resolvePolicy, type Policy } from './naming-policy';
import { checkOptions, oneOf, RULES, such, type Rules } from './rules';
import type { SerializerOptions } from './serializer-types';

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
  order: 'instance',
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
  compile: true,
} satisfies SerializerOptions;

/** A serializer's options, checked and with every default filled in. */
export interface Settings
  extends
    Required<Pick<SerializerOptions, keyof typeof DEFAULTS>>,
    Pick<SerializerOptions, 'pairNames' | 'unknownMembers' | 'typeNameForms'> {
  readonly namingPolicy: Policy | undefined;
  readonly keyPolicy: Policy | undefined;
  readonly enumPolicy: Policy | undefined;
  readonly references: 'error' | 'preserve' | 'ignoreCycles';
  /** Where references are preserved, whether arrays and Sets get an `$id` too. */
  readonly identifiesLists: boolean;
  /** `typeNames` says that the other side writes Json.NET's metadata, so a `$ref` is no surplus member. */
  readonly expectsMetadata: boolean;
  readonly limits: Limits;
}

const SERIALIZER_RULES: Rules<SerializerOptions> = {
  namingPolicy: POLICY_RULE,
  keyPolicy: POLICY_RULE,
  enumKeys: RULES.enumFormat,
  enumValues: RULES.enumFormat,
  enumPolicy: POLICY_RULE,
  unknownEnumValues: oneOf('error', 'keep'),
  dictionaryLayout: RULES.layout,
  pairNames: RULES.pairNames,
  duplicateKeys: RULES.duplicateKeys,
  unknownMembers: RULES.unknownMembers,
  members: RULES.members,
  caseInsensitive: RULES.boolean,
  coerce: RULES.boolean,
  omit: RULES.omit,
  order: RULES.order,
  dateFormat: RULES.dateFormat,
  bigints: oneOf('number', 'string'),
  nonFinite: oneOf('error', 'string', 'null'),
  references: oneOf('error', 'preserve', 'preserveObjects', 'ignoreCycles'),
  syntax: oneOf('strict', 'lenient'),
  tupleValues: oneOf('array', 'items'),
  tupleKeys: oneOf('json', 'parentheses'),
  converters: such('an array of converters', (value) => isArray(value) && value.every(isConverter)),
  knownTypes: RULES.object,
  typeNames: oneOf('dynamic', 'auto', 'objects', 'all'),
  typeNameForms: RULES.function,
  limits: RULES.object,
  indent: RULES.indent,
  compile: RULES.boolean,
};

const LIMIT = such(
  'a positive integer or Infinity',
  (value) => (Number.isInteger(value) && Number(value) > 0) || value === Infinity,
);
const LIMIT_RULES: Rules<Limits> = { maxDepth: LIMIT, maxBytes: LIMIT, maxKeyLength: LIMIT, maxNumberLength: LIMIT };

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
    typeNames: typeNames === 'auto' && Object.keys(knownTypes).length === 0 ? 'dynamic' : typeNames,
    expectsMetadata: typeNames !== 'dynamic',
    namingPolicy: resolvePolicy(options.namingPolicy, 'naming'),
    keyPolicy: resolvePolicy(options.keyPolicy, 'key'),
    enumPolicy: resolvePolicy(options.enumPolicy, 'enum'),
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
