import fc from 'fast-check';
import type { NamingPolicy, SerializerOptions, Type } from 'keywise';

/** A type, and the values that fit it. */
export interface Shape {
  /** The type as one would write it, for a failure's report. */
  readonly label: string;
  readonly type: Type;
  readonly values: fc.Arbitrary<unknown>;
  /** Its values are primitives, so a record can have them as keys. */
  readonly primitive?: boolean;
  /** Under `references: 'preserve'` its values get an `$id`. */
  readonly referable?: boolean;
}

export type Feature =
  | 'converters'
  | 'dynamic'
  | 'extensionData'
  | 'generics'
  | 'layouts'
  | 'nonFinite'
  | 'objectKeys'
  | 'policies'
  | 'raw'
  | 'references'
  | 'subTypes';

/** Where a type is being made. */
export interface Place {
  readonly options: SerializerOptions;
  readonly has: (feature: Feature) => boolean;
  /** How many more levels may nest. */
  readonly depth: number;
  /** The key policy in force: the class's, or else the serializer's. */
  readonly keyPolicy: NamingPolicy | undefined;
  /** Inside a key nothing is shared. */
  readonly inKey?: boolean;
  /** The types of the level below. */
  readonly below: (place: Place) => fc.Arbitrary<Shape>;
}

export const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
export const maybeOf = <const T>(...choices: T[]) => maybe(fc.constantFrom<T>(...choices));
export const few = <T>(arbitrary: fc.Arbitrary<T>) => fc.array(arbitrary, { maxLength: 3 });

/** One of the choices that are not `false`. Each is built only when it is picked. */
export function oneOf<T>(...choices: (false | (() => fc.Arbitrary<T>))[]): fc.Arbitrary<T> {
  const open = choices.filter((choice) => choice !== false);
  return fc.noBias(fc.nat(open.length - 1)).chain((index) => open[index]());
}

export function show(options: object): string {
  return JSON.stringify(options, (_, value) => (typeof value === 'function' ? value.name || 'function' : value));
}

export const BUILT_IN_POLICIES = [
  'camelCase',
  'PascalCase',
  'snake_case',
  'SNAKE_CASE',
  'kebab-case',
  'KEBAB-CASE',
] as const;

const PREFIX = { write: (name: string) => `x-${name}`, read: (name: string) => name.slice(2) };

export function policies(has: Place['has']): fc.Arbitrary<NamingPolicy | undefined> {
  return has('policies') ? maybeOf<NamingPolicy>(...BUILT_IN_POLICIES, 'none', PREFIX) : fc.constant(undefined);
}
