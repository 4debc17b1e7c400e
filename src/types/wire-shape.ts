import type { DateFormat } from '../support/text/dates';
import type { Range } from '../support/text/numbers';

/** A value of `t.literal`. */
export type Literal = string | number | boolean | null;

/** How an enum is spelled in one place. */
export interface EnumSpelling {
  /** The wire form of each member's value. */
  readonly wire: ReadonlyMap<string | number, string | number>;
  readonly flags: boolean;
  /** Numbers that no member has are valid too. */
  readonly keepsUnknown: boolean;
  /** What any other string or number is read as. */
  readonly fallback: string | number | undefined;
  /** Numbers are written as names. */
  readonly byName: boolean;
  /** The wire form of a member, or of a combination of flags. */
  format(value: unknown): string | number;
}

/** The JSON string that a value becomes. */
export interface StringShape {
  readonly kind: 'string';
  /** JSON Schema's name for such text, or `'base64'`. A schema uses it for values, in place of `pattern`. */
  readonly format?: string;
  /** A regular expression that the text matches, with its anchors. It must be valid with and without the `u` flag. */
  readonly pattern?: string;
  readonly length?: number;
  /** What a format with types of its own, such as BSON, stores in place of the text. */
  readonly native?: 'bytes' | 'uuid';
}

/** `exact` says that the digits go beyond a double, so that two different values may parse alike. */
export type NumberShape = { readonly range?: Range<number | bigint> | undefined; readonly exact?: boolean } & (
  | { readonly kind: 'integer'; /** The digits stand in a string. */ readonly quoted?: boolean }
  | { readonly kind: 'number'; /** NaN and the infinities stand as strings. */ readonly nonFinite?: boolean }
);

/**
 * What the values or the keys of a type look like on the wire. Schemas and BSON work from this closed description, and
 * so know of no particular type. `Node` is `TypeNode`, which itself refers to shapes.
 */
export type Shape<Node> =
  | { readonly kind: 'any' | 'boolean' }
  | StringShape
  | NumberShape
  | { readonly kind: 'date'; readonly format: DateFormat }
  | { readonly kind: 'enum'; readonly spelling: EnumSpelling }
  | { readonly kind: 'literal'; readonly values: readonly Literal[] }
  /** A type that this place is itself a part of. */
  | { readonly kind: 'recursive'; readonly type: Node }
  /** Whatever this other type is, with its converters. */
  | { readonly kind: 'type'; readonly type: Node }
  /** The members of this class, which its contract lists. */
  | { readonly kind: 'class'; readonly type: Node }
  | { readonly kind: 'nullable'; readonly inner: Shape<Node> }
  /** `written` is the one alternative that is written, where the others are only read. */
  | { readonly kind: 'anyOf'; readonly alternatives: readonly Shape<Node>[]; readonly written?: Shape<Node> }
  /** `hasId` says that it is wrapped in an object with an `$id` where references are preserved. */
  | {
      readonly kind: 'list';
      readonly element: Shape<Node>;
      readonly unique?: boolean;
      readonly hasId: boolean;
      /** A member that no element lacks. `key` is what it is read as, where the element does not say. */
      readonly keyMember?: { readonly name: string; readonly key: Shape<Node> | undefined };
    }
  /** `rest` is for any number of further elements. */
  | { readonly kind: 'tuple'; readonly elements: readonly Shape<Node>[]; readonly rest?: Shape<Node> | undefined }
  /** An object that has exactly these members. */
  | { readonly kind: 'object'; readonly members: readonly (readonly [name: string, shape: Shape<Node>])[] }
  | { readonly kind: 'dictionary'; readonly keys: Shape<Node>; readonly values: Shape<Node> }
  /** For keys only: the compact JSON of a value. */
  | { readonly kind: 'jsonText'; readonly value: Shape<Node> }
  /** For keys only: other keys after a policy that may change any text. */
  | { readonly kind: 'renamed'; readonly keys: Shape<Node>; readonly rename: (text: string) => string };
