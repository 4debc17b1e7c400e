import { defined } from '../support/values';
import type { EnumLike, Type } from './infer';
import { POLICY_RULE, type NamingPolicy } from './naming-policy';
import {
  checkOptions,
  oneOf,
  RULES,
  type DictionaryLayout,
  type DuplicateKeys,
  type EnumFormat,
  type Order,
  type Rules,
} from './rules';

/** The settings of one dictionary. Each beats the serializer's. */
export interface DictionaryOptions {
  /** For enum keys. */
  readonly format?: EnumFormat;
  /** `'none'` exempts this dictionary from the serializer's key policy. */
  readonly keyPolicy?: NamingPolicy;
  /** How it is written. Every layout is read. */
  readonly layout?: DictionaryLayout;
  /** The property of each value that holds its key. The dictionary is then written as a list of its values. */
  readonly keyMember?: string;
  /** Exact names for the pairs layout. */
  readonly pairNames?: readonly [key: string, value: string];
  /** What a key does when it comes a second time. */
  readonly duplicateKeys?: DuplicateKeys;
  /** The order of its entries on writing. `'sorted'` goes by the keys' text, in every layout. */
  readonly order?: Order;
  /** What is read: a Map, or a plain object. */
  readonly container?: 'map' | 'record';
}

/** The settings of one use of an enum. */
export interface EnumOptions<E = EnumLike> {
  /** Whether a member is written as its name or as its number. It beats `enumKeys` and `enumValues`. */
  readonly format?: EnumFormat;
  /** Members are bits, and a combination is written as `Read, Write`. */
  readonly flags?: boolean;
  /** Exact wire names for members: `{ OnHold: 'on-hold' }`. */
  readonly names?: { readonly [Name in keyof E]?: string };
  /** For its members' names, wherever they are written. It beats `enumPolicy` and any key policy. */
  readonly policy?: NamingPolicy;
  /** The member that an unknown name or number is read as. It beats `unknownEnumValues`. */
  readonly fallback?: E[Exclude<keyof E, number>];
}

/** The settings of one `t.byMember`. */
export interface ByMemberOptions<F extends Type = Type> {
  /** The type where the sibling is missing, or has a value that is not listed. Without one that is an error. */
  readonly fallback?: F;
}

/** The settings of one `t.oneOrMany`. */
export interface OneOrManyOptions {
  /** Writes a list of one as that one, unless that is null or is itself written as a list. False by default. */
  readonly collapse?: boolean;
}

const DICTIONARY_RULES: Rules<DictionaryOptions> = {
  format: RULES.enumFormat,
  keyPolicy: POLICY_RULE,
  layout: RULES.layout,
  keyMember: RULES.string,
  pairNames: RULES.pairNames,
  duplicateKeys: RULES.duplicateKeys,
  order: RULES.order,
  container: oneOf('map', 'record'),
};

export const ENUM_RULES: Rules<EnumOptions> = {
  format: RULES.enumFormat,
  flags: RULES.boolean,
  names: RULES.object,
  policy: POLICY_RULE,
  fallback: RULES.anything,
};

export function dictionaryOptions(owner: string, given: EnumFormat | DictionaryOptions = {}): DictionaryOptions {
  const options = typeof given === 'string' ? { format: given } : given;
  checkOptions(owner, options, DICTIONARY_RULES);
  return defined(options);
}
