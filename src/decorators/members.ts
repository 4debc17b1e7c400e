import type { Infer, Type } from '../options/infer';
import { POLICY_RULE } from '../options/naming-policy';
import {
  checkOptions,
  isStrings,
  oneOf,
  RULES,
  such,
  type EnumFormat,
  type Format,
  type Rules,
} from '../options/rules';
import { dictionaryOptions, type DictionaryOptions } from '../options/type-options';
import type { PropertyOptions } from '../sources/records';
import { defined, get, isObject } from '../support/values';
import { memberDecorator, type AnyMemberDecorator } from './define';
import type { CheckedDecorator, TypeDecorator } from './fit';

const PROPERTY_RULES: Rules<PropertyOptions> = {
  name: RULES.string,
  aliases: RULES.strings,
  namingPolicy: POLICY_RULE,
  path: such('an array of one or more strings', (value) => isStrings(value) && value.length > 0),
  inline: such(
    'true, false or { prefix }',
    (value) => typeof value === 'boolean' || (isObject(value) && typeof get(value, 'prefix') === 'string'),
  ),
  required: RULES.boolean,
  nullable: RULES.boolean,
  access: oneOf('readOnly', 'writeOnly'),
  omit: RULES.omit,
  groups: RULES.strings,
  since: RULES.number,
  until: RULES.number,
  formats: RULES.object,
};

/**
 * States the key type of a Map or record, and how this one dictionary is written.
 *
 * For example:
 * `@DictionaryKeys(Gender, 'numeric') answers = new Map<Gender, number>();`
 *
 * @throws `ContractError` for an unknown option or value.
 * @throws `ContractError` on a static, private or symbol member, or on a parameter.
 */
export function DictionaryKeys<const K extends Type>(
  type: K,
  options?: EnumFormat | DictionaryOptions,
): CheckedDecorator<'keys', Infer<K>> {
  const keys = { type, options: dictionaryOptions('@DictionaryKeys', options) };
  return memberDecorator('DictionaryKeys', (record) => (record.keys = keys)) as never;
}

/**
 * States the value type of a Map or record. Its keys are strings unless `@DictionaryKeys` says otherwise.
 *
 * For example:
 * `@DictionaryValues(Invoice) invoices = new Map<string, Invoice>();`
 *
 * @throws `ContractError` on a static, private or symbol member, or on a parameter.
 */
export function DictionaryValues<const V extends Type>(type: V): CheckedDecorator<'values', Infer<V>> {
  return memberDecorator('DictionaryValues', (record) => (record.values = { type })) as never;
}

/**
 * States a member's type.
 *
 * For example:
 * `@JsonType([Line]) lines: Line[] = [];`
 *
 * @throws `ContractError` on a static, private or symbol member, or on a parameter.
 */
export function JsonType<const T extends Type>(type: T): TypeDecorator<Infer<T>> {
  return memberDecorator('JsonType', (record) => (record.stated = { type })) as never;
}

/**
 * Includes a field, getter or accessor, and sets its name and rules. A given name is exact.
 *
 * For example:
 * `@JsonProperty({ name: 'user_id', required: true }) id = 0;`
 *
 * @throws `ContractError` for an unknown option or value.
 * @throws `ContractError` on a static, private or symbol member, or on a parameter.
 */
export function JsonProperty(nameOrOptions: string | PropertyOptions = {}): AnyMemberDecorator {
  const options = typeof nameOrOptions === 'string' ? { name: nameOrOptions } : nameOrOptions;
  checkOptions('@JsonProperty', options, PROPERTY_RULES);
  checkOptions('@JsonProperty formats', options.formats ?? {}, { json: RULES.object, bson: RULES.object });
  for (const format of Object.values(defined(options.formats ?? {})))
    checkOptions('@JsonProperty formats', format, { name: RULES.string });
  return memberDecorator('JsonProperty', (record) => (record.property = { ...record.property, ...defined(options) }));
}

/**
 * Hides a member from reading and writing, in subclasses too: in every format, or in one.
 *
 * For example:
 * `@JsonIgnore() passwordHash = '';`
 *
 * @throws `ContractError` for an unknown option or value.
 * @throws `ContractError` on a static, private or symbol member, or on a parameter.
 */
export function JsonIgnore(
  options: {
    /** The one format to hide it in. Plain data counts as `'json'`. */
    readonly format?: Format;
  } = {},
): AnyMemberDecorator {
  checkOptions('@JsonIgnore', options, { format: oneOf('json', 'bson') });
  const formats: Format[] = options.format === undefined ? ['json', 'bson'] : [options.format];
  return memberDecorator('JsonIgnore', (record) => (record.ignored = [...(record.ignored ?? []), ...formats]));
}

/**
 * This Map or record takes the members that no other takes, and is written back inline with its names untouched.
 * With `@DictionaryKeys` it takes only the names that the key type reads. Of several, the first that reads a name takes it.
 *
 * For example:
 * `@JsonExtensionData() extras: Record<string, unknown> = {};`
 *
 * @throws `ContractError` on a static, private or symbol member, or on a parameter.
 */
export function JsonExtensionData(): AnyMemberDecorator {
  return memberDecorator('JsonExtensionData', (record) => (record.extension = true));
}
