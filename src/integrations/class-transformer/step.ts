import type { TransformEntry, TransformerOptions, TypeEntry } from '../../internal';

/** All that is done with one key of the data, as far as the class decides it. */
export interface Step {
  /** The key in the data. */
  readonly from: string;
  /** The key in the result. */
  readonly to: string;
  /** The class's property, whose decorators apply. */
  readonly property: string;
  /** `@Exclude` names it, or it could reach a prototype. */
  readonly isExcluded: boolean;
  /** The options of its `@Expose`, if they limit it to some calls. */
  readonly condition: TransformerOptions | undefined;
  readonly typed: TypeEntry | undefined;
  /** What the compiler emitted, for `enableImplicitConversion`. */
  readonly emitted: unknown;
  readonly transforms: readonly TransformEntry[];
  /** The class itself has a method or a lone getter of that name. */
  readonly isUnsettable: boolean;
}

/** Stands for the class of data that has none. */
export class Untyped {}
