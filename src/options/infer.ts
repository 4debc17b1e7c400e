import type { Class } from '../support/values';

declare const described: unique symbol;

/** What the members of `t` give: a description of values of type `T`. */
export interface TypeDescriptor<T = unknown> {
  /** For the compiler only. */
  readonly [described]: () => T;
}

/** An enum, or an `as const` object of strings or numbers. */
export type EnumLike = Readonly<Record<string, string | number>>;

/**
 * Anything that states a type: `String`, `Number`, `Boolean`, `BigInt`, `Date`, `Uint8Array`, `URL`, a class, an enum,
 * `[Type]`, `() => Type`, or one of `t`.
 */
export type Type = TypeDescriptor | Class | EnumLike | readonly [Type];

/** The values of a type: `Infer<[typeof Invoice]>` is `Invoice[]`. */
export type Infer<T> =
  T extends TypeDescriptor<infer Value>
    ? Value
    : T extends StringConstructor
      ? string
      : T extends NumberConstructor
        ? number
        : T extends BooleanConstructor
          ? boolean
          : T extends BigIntConstructor
            ? bigint
            : T extends ObjectConstructor
              ? unknown
              : T extends DateConstructor
                ? Date
                : T extends Uint8ArrayConstructor
                  ? Uint8Array
                  : T extends readonly (infer Element)[]
                    ? Infer<Element>[]
                    : T extends abstract new (...args: never) => infer Instance
                      ? Instance
                      : T extends () => infer Later
                        ? Infer<Later>
                        : T extends Class<infer Instance>
                          ? Instance
                          : T extends EnumLike
                            ? T[Exclude<keyof T, number extends keyof T ? number : never>]
                            : never;

/** A generic class's instance with its one argument put wherever the compiler filled in `unknown`. */
export type WithArgument<T, Argument> =
  T extends BindMembers<T, Argument, [0, 0, 0]> ? T : BindMembers<T, Argument, [0, 0, 0]> & T;

type BindMembers<T, Argument, Depth> = { [K in keyof T]: Bind<T[K], Argument, Depth> };

type Bind<T, Argument, Depth> = unknown extends T
  ? Argument
  : Depth extends [0, ...infer Rest]
    ? T extends ReadonlyMap<infer K, infer V>
      ? Narrowed<T, Map<Bind<K, Argument, Rest>, Bind<V, Argument, Rest>>>
      : T extends ReadonlySet<infer V>
        ? Narrowed<T, Set<Bind<V, Argument, Rest>>>
        : T extends Class | Date | Uint8Array
          ? T
          : T extends object
            ? BindMembers<T, Argument, Rest>
            : T
    : T;

type Narrowed<T, To> = T extends To ? T : To & T;
