import { optionError } from '../support/errors';
import { isArray, isObject } from '../support/values';
import { describeKey, listChoices, quote, suggest } from '../support/wording';
import { Descriptor } from './descriptor';

/** Whether an enum member is written as its name or as its number. */
export type EnumFormat = 'name' | 'numeric';
/** `{"a":1}`, `[{"key":"a","value":1}]` or `[["a",1]]`. */
export type DictionaryLayout = 'object' | 'pairs' | 'tuples';
/** What a key or member does when it comes a second time. */
export type DuplicateKeys = 'error' | 'first' | 'last';
/** What becomes of input that no member takes. */
export type UnknownMembers = 'ignore' | 'error' | 'keep';
/** Which members are left out on writing. */
export type OmitRule = 'never' | 'null' | 'default';
/** Whether every own property is a member, or only the decorated ones. */
export type MemberRule = 'all' | 'declared';
/** The order of an object's names on writing: the instance's own, that of RFC 8785, or that in which it was read. */
export type Order = 'instance' | 'sorted' | 'source';
/** What a member's settings can depend on. Plain data counts as `'json'`. */
export type Format = 'json' | 'bson';

/** The words that an option takes, and a test for whatever else it takes. */
export interface OptionRule {
  readonly words?: readonly string[];
  readonly other?: readonly [description: string, test: (value: unknown) => boolean];
}

export type Rules<T> = { readonly [K in keyof T]-?: OptionRule };

export function oneOf(...words: string[]): OptionRule {
  return { words };
}

export function such(description: string, test: (value: unknown) => boolean): OptionRule {
  return { other: [description, test] };
}

export function isStrings(value: unknown): value is string[] {
  return isArray(value) && value.every((item) => typeof item === 'string');
}

/** Rules that several sets of options share. */
export const RULES = {
  anything: such('anything', () => true),
  boolean: such('true or false', (value) => typeof value === 'boolean'),
  number: such('a number', (value) => typeof value === 'number' && !Number.isNaN(value)),
  string: such('a string', (value) => typeof value === 'string'),
  strings: such('an array of strings', isStrings),
  function: such('a function', (value) => typeof value === 'function'),
  object: such('an object', (value) => isObject(value) && !isArray(value)),
  enumFormat: oneOf('name', 'numeric'),
  layout: oneOf('object', 'pairs', 'tuples'),
  duplicateKeys: oneOf('error', 'first', 'last'),
  unknownMembers: oneOf('ignore', 'error', 'keep'),
  omit: oneOf('never', 'null', 'default'),
  members: oneOf('all', 'declared'),
  order: oneOf('instance', 'sorted', 'source'),
  pairNames: such('two different names', (value) => isStrings(value) && value.length === 2 && value[0] !== value[1]),
  dateFormat: {
    ...oneOf('iso', 'unixMillis', 'unixSeconds', 'microsoft', 'dotnet'),
    ...such('{ pattern }', (value) => isObject(value) && 'pattern' in value && typeof value.pattern === 'string'),
  },
  indent: such('up to 10 spaces, as a count or as a string of spaces or tabs', (value) =>
    typeof value === 'string'
      ? /^[ \t]{0,10}$/.test(value)
      : Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 10,
  ),
} satisfies Record<string, OptionRule>;

/** Refuses an unknown option or value, and suggests the nearest known one. `undefined` means unset. */
export function checkOptions(owner: string, options: unknown, rules: Readonly<Record<string, OptionRule>>): void {
  // A descriptor has no properties, and would pass for an object without options.
  const isDescriptor = options instanceof Descriptor;
  if (!isObject(options) || isArray(options) || isDescriptor) {
    const found = isDescriptor ? 'a type' : describeKey(options);
    const advice = Object.hasOwn(rules, 'type') ? ' Pass a type as { type }.' : '';
    throw optionError(`The options of ${owner} must be an object, not ${found}.${advice}`);
  }
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (rule === undefined) {
      throw optionError(`${quote(name)} is not an option of ${owner}.${suggest(name, Object.keys(rules))}`);
    }
    const { words = [], other } = rule;
    if (value === undefined || words.some((word) => word === value) || other?.[1](value)) continue;
    const expected = listChoices([...words.map((word) => `'${word}'`), ...(other ? [other[0]] : [])]);
    const nearest = typeof value === 'string' ? suggest(value, words) : '';
    throw optionError(`The option ${name} of ${owner} must be ${expected}, not ${describeKey(value)}.${nearest}`);
  }
}
