import { POLICY_RULE } from '../options/naming-policy';
import { checkOptions, RULES, type Rules } from '../options/rules';
import { decoratedKeys } from '../sources/describe';
import { mirrorTrail } from '../sources/mirror';
import type { ObjectOptions, SubTypesOptions } from '../sources/records';
import { EVERY_KEY, affectedKeys, recordFor } from '../sources/store';
import { optionError } from '../support/errors';
import { defined, type Class } from '../support/values';
import type { AnyClassDecorator } from './define';

const OBJECT_RULES: Rules<ObjectOptions> = {
  members: RULES.members,
  namingPolicy: POLICY_RULE,
  keyPolicy: POLICY_RULE,
  unknownMembers: RULES.unknownMembers,
  omit: RULES.omit,
  order: RULES.order,
  constructorParams: RULES.strings,
  create: RULES.function,
};

const SUB_TYPES_RULES: Rules<SubTypesOptions> = {
  discriminator: RULES.string,
  wrapper: RULES.boolean,
  types: RULES.function,
  fallback: RULES.function,
};

/**
 * Sets a class's own rules, and how it is made.
 *
 * For example:
 * `@JsonObject({ constructorParams: ['id', 'tenant'] })`
 * `class AccountKey { constructor(readonly id: string, readonly tenant: string) {} }`
 *
 * @throws `ContractError` for an unknown option or value.
 */
export function JsonObject<Members = Record<string, unknown>>(options: ObjectOptions<Members> = {}): AnyClassDecorator {
  checkOptions('@JsonObject', options, OBJECT_RULES);
  return (type: Class): void => {
    const record = recordFor(type);
    record.options = { ...record.options, ...defined(options as ObjectOptions) };
    if (options.members === 'declared' || options.namingPolicy) affectedKeys.add(EVERY_KEY);
    // `PickType` copies only the trails of its members, and they too must lead to these options.
    for (const key of [undefined, ...decoratedKeys(type)]) mirrorTrail(type, key);
  };
}

/**
 * Lists the classes that can stand for this one, by the tag in one member, or by the name of an object around it.
 *
 * For example:
 * `@JsonSubTypes({ discriminator: 'operator', types: () => ({ and: And, or: Or }) })`
 * `abstract class Rule {}`
 *
 * @throws `ContractError` for an unknown or missing option.
 */
export function JsonSubTypes(options: SubTypesOptions): AnyClassDecorator {
  checkOptions('@JsonSubTypes', options, SUB_TYPES_RULES);
  const { discriminator, wrapper = false, types } = options as Partial<SubTypesOptions>;
  if ((discriminator !== undefined) === wrapper || types === undefined)
    throw optionError('@JsonSubTypes needs a discriminator and types, or else wrapper: true and types.');
  return (type: Class): void => {
    recordFor(type).subTypes = { ...options };
  };
}
