import type { AnyMemberDecorator } from './define';

// The compiler refuses a decorator only where it plainly does not fit: where neither type could be the other.

type Overlaps<A, B> = [A] extends [B] ? true : [B] extends [A] ? true : false;

/** Whether a field of type `Field` can hold values that are stated as `Stated`. */
type Holds<Field, Stated> = unknown extends Stated
  ? true
  : unknown extends Field
    ? true
    : true extends HoldsPart<NonNullable<Field>, NonNullable<Stated>>
      ? true
      : false;

type HoldsPart<Field, Stated> = Field extends unknown
  ? Overlaps<Field, Stated> extends true
    ? true
    : Stated extends ReadonlyMap<infer K, infer V>
      ? Both<HoldsKeys<Field, K>, HoldsValues<Field, V>>
      : Stated extends ReadonlySet<infer E>
        ? Field extends ReadonlySet<infer F>
          ? Holds<F, E>
          : false
        : Stated extends readonly (infer E)[]
          ? Field extends readonly (infer F)[]
            ? Overlaps<Field['length'], Stated['length']> extends true
              ? Holds<F, E>
              : false
            : false
          : string extends keyof Stated
            ? HoldsValues<Field, Stated[keyof Stated]>
            : false
  : never;

type Both<A, B> = [A, B] extends [true, true] ? true : false;

type NoDictionary = string | number | bigint | boolean | readonly unknown[] | ReadonlySet<unknown> | Date;

type HoldsKeys<Field, Key> =
  Field extends ReadonlyMap<infer K, unknown>
    ? Holds<K, Key>
    : Field extends NoDictionary
      ? false
      : unknown extends Key
        ? true
        : [Key] extends [object]
          ? false
          : [keyof Field] extends [never]
            ? true
            : string extends keyof Field
              ? true
              : [Key] extends [boolean | bigint]
                ? true
                : Holds<keyof Field, Key>;

type HoldsValues<Field, Value> =
  Field extends ReadonlyMap<unknown, infer V>
    ? Holds<V, Value>
    : Field extends NoDictionary
      ? false
      : [keyof Field] extends [never]
        ? true
        : Holds<Field[keyof Field], Value>;

interface DecoratorDoesNotFitItsField<Stated> {
  /** The type that the decorator states. */
  readonly stated: Stated;
}

type Aspect = 'value' | 'keys' | 'values';

type Check<Field, Of extends Aspect, Stated> = unknown extends Field
  ? unknown
  : true extends {
        value: Holds<Field, Stated>;
        keys: HoldsKeys<NonNullable<Field>, Stated>;
        values: HoldsValues<NonNullable<Field>, Stated>;
      }[Of]
    ? unknown
    : DecoratorDoesNotFitItsField<Stated>;

/** What surely fits. Unlike `Check`, the compiler can decide it for a field whose type has a type parameter. */
type Sure<Of extends Aspect, Stated> =
  | {
      value: Stated;
      keys: ReadonlyMap<Stated, unknown> | (Stated extends string ? SureRecord<unknown> : never);
      values: ReadonlyMap<unknown, Stated> | SureRecord<Stated>;
    }[Of]
  | null
  | undefined;

type SureRecord<V> = Readonly<Record<string, V>>;

/** A decorator for a member whose value, keys or values are of the type `Stated`. */
export interface CheckedDecorator<Of extends Aspect, Stated> {
  <Key extends string>(
    target: Readonly<Partial<Record<NoInfer<Key>, Sure<Of, Stated>>>>,
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  // A private field is outside `keyof Target`, and passes.
  <Target extends object, Key extends string>(
    target: Target,
    key: Key & (Key extends keyof Target ? Check<Target[Key], Of, Stated> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
  (value: unknown, context: Gettable<Sure<Of, Stated>>): void;
  <Field>(value: unknown, context: Access<Field> & NoInfer<Check<Field, Of, Stated>>): void;
  // Nothing matches this one. It is last because the compiler shows only the last overload's error.
  (target: unknown, key: DecoratorDoesNotFitItsField<Stated>, descriptor?: PropertyDescriptor): void;
}

interface Getter<Field> {
  /** Its result has the member's type. */
  get(target: never): Field;
}

interface Setter<Field> {
  /** Its argument has the member's type. */
  set(target: never, value: Field): void;
}

interface Gettable<Field> {
  /** How a standard decorator's context shows the member's type. */
  readonly access: Getter<Field>;
}

interface Access<Field> {
  /** How a standard decorator's context shows the member's type. */
  readonly access: Getter<Field> | Setter<Field>;
}

/** A type that says nothing, such as `t.json` or `t.param(0)`, fits every member. */
export type TypeDecorator<Stated> = unknown extends Stated ? AnyMemberDecorator : CheckedDecorator<'value', Stated>;
