import type { Infer, Type } from '../../options/infer';

/** What `t.rest` gives: any number of further elements of a tuple. It is no type by itself. */
export class Rest<T extends Type = Type> {
  /** For the compiler, which would else take it for an enum. */
  declare private readonly isRest: true;

  constructor(
    /** The type of each further element. */
    readonly restOf: T,
  ) {}
}

/** The values of a tuple with these places. */
export type InferTuple<T extends readonly (Type | Rest)[]> = T extends readonly [...infer Fixed, Rest<infer Further>]
  ? [...{ [I in keyof Fixed]: Infer<Fixed[I]> }, ...Infer<Further>[]]
  : { -readonly [I in keyof T]: Infer<T[I]> };
