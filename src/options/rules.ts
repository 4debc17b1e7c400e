import { optionError } from '../support/errors';
import { Fault } from '../support/fault';
import { isArray, isObject, tagOf } from '../support/values';
import { describeKey, listChoices, quote, suggest } from '../support/wording';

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
/** The wire form of a Date. A pattern is in UTC: `{ pattern: 'dd.MM.yyyy HH:mm:ss' }`. */
export type DateFormat = 'iso' | 'unixMillis' | 'unixSeconds' | 'microsoft' | 'dotnet' | { readonly pattern: string };
/** What a member's settings can depend on. Plain data counts as `'json'`. */
export type Format = 'json' | 'bson';

/** Bounds on what is read and written. */
export interface Limits {
  /** Nested objects and arrays. 512 by default. */
  readonly maxDepth: number;
  /** The size of a document, or of one item in a stream. 256 MiB by default. */
  readonly maxBytes: number;
  /** UTF-16 units in a name or key. 8,192 by default. */
  readonly maxKeyLength: number;
  /** Characters in a number. 4,096 by default. */
  readonly maxNumberLength: number;
}

export const DEFAULT_LIMITS: Limits = { maxDepth: 512, maxBytes: 2 ** 28, maxKeyLength: 8192, maxNumberLength: 4096 };

const LIMITED: Record<keyof Limits, string> = {
  maxDepth: 'The nesting is deeper',
  maxBytes: 'The document is larger',
  maxKeyLength: 'A key is longer',
  maxNumberLength: 'A number is longer',
};

export function limitFault(name: keyof Limits, limits: Limits): Fault {
  return new Fault('limit_exceeded', `${LIMITED[name]} than limits.${name} (${limits[name]}) allows.`);
}

/** The words that an option takes, and a test for whatever else it takes. */
export interface Rule {
  readonly words?: readonly string[];
  readonly other?: readonly [description: string, test: (value: unknown) => boolean];
}

export type Rules<T> = { readonly [K in keyof T]-?: Rule };

export function oneOf(...words: string[]): Rule {
  return { words };
}

export function such(description: string, test: (value: unknown) => boolean): Rule {
  return { other: [description, test] };
}

function isStrings(value: unknown): value is string[] {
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
} satisfies Record<string, Rule>;

/** The built-in tag of what the members of `t` give. */
export const DESCRIPTOR_TAG = 'TypeDescriptor';

/** Refuses an unknown option or value, and suggests the nearest known one. `undefined` means unset. */
export function checkOptions(owner: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  // A descriptor has no properties, and would pass for an object without options.
  const isDescriptor = isObject(options) && options.constructor !== Object && tagOf(options) === DESCRIPTOR_TAG;
  if (!isObject(options) || isArray(options) || isDescriptor) {
    const found = isDescriptor ? 'a type' : describeKey(options);
    const advice = Object.hasOwn(rules, 'type') ? ' Pass a type as { type }.' : '';
    throw optionError(`The options of ${owner} must be an object, not ${found}.${advice}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw optionError(`${quote(name)} is not an option of ${owner}.${suggest(name, Object.keys(rules))}`);
    }
    const { words = [], other } = rules[name]!;
    if (value === undefined || words.includes(value as string) || other?.[1](value)) continue;
    const expected = listChoices([...words.map((word) => `'${word}'`), ...(other ? [other[0]] : [])]);
    const nearest = typeof value === 'string' ? suggest(value, words) : '';
    throw optionError(`The option ${name} of ${owner} must be ${expected}, not ${describeKey(value)}.${nearest}`);
  }
}
