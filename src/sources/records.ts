import type { Type } from '../options/infer';
import type { NamingPolicy } from '../options/naming-policy';
import type { Format, MemberRule, OmitRule, Order, UnknownMembers } from '../options/rules';
import type { Converter } from '../options/serializer-types';
import type { DictionaryOptions } from '../options/type-options';
import type { Class } from '../support/values';

/** The options of `@JsonProperty`. */
export interface PropertyOptions {
  /** The exact wire name. No naming policy changes it. */
  readonly name?: string;
  /** Other names that are read. */
  readonly aliases?: readonly string[];
  /** This member's own naming policy. */
  readonly namingPolicy?: NamingPolicy;
  /** The exact names of the nested objects that it stands in, and then its own: `['home', 'city']`. */
  readonly path?: readonly string[];
  /** The members of its class stand in this class's object, with `prefix` before their names. */
  readonly inline?:
    | boolean
    | {
        /** Put before each name as it is. */
        readonly prefix: string;
      };
  /** It must be present, and not null unless it is `nullable`. */
  readonly required?: boolean;
  /** Whether it may be null. By default it may, unless it is `required`. */
  readonly nullable?: boolean;
  /** `'readOnly'` is never set from input; `'writeOnly'` is never written. */
  readonly access?: 'readOnly' | 'writeOnly';
  /** Leave it out where it is null, or equal to a new instance's. It beats the class's rule. */
  readonly omit?: OmitRule;
  /** It is read and written only in calls that name one of these groups. */
  readonly groups?: readonly string[];
  /** The first `version` that has it. */
  readonly since?: number;
  /** The first `version` that no longer has it. */
  readonly until?: number;
  /** Another name in one format: `{ bson: { name: '_id' } }`. */
  readonly formats?: Readonly<Partial<Record<Format, { readonly name?: string }>>>;
}

/** The options of `@JsonObject`. Subclasses inherit all but `create`. */
export interface ObjectOptions<Members = Record<string, unknown>> {
  /** `'declared'` reads and writes only what keywise or `@Expose` decorates. */
  readonly members?: MemberRule;
  /** For the names of this class's members. */
  readonly namingPolicy?: NamingPolicy;
  /** For the dictionaries in this class's members. */
  readonly keyPolicy?: NamingPolicy;
  /** What becomes of input that no member takes. */
  readonly unknownMembers?: UnknownMembers;
  /** Leave out members that are null, or equal to a new instance's. */
  readonly omit?: OmitRule;
  /** The order in which this class's members, tags and extras are written. */
  readonly order?: Order;
  /** The members to pass to the constructor, in its order. The others are set afterwards. */
  readonly constructorParams?: readonly string[];
  /** Makes the instance from the members that were read, by their property names. */
  readonly create?: (members: Members) => object;
}

/** The options of `@JsonSubTypes`. */
export interface SubTypesOptions {
  /** The exact wire name of the member that holds the tag. */
  readonly discriminator?: string;
  /** In place of a discriminator: the tag is the only name of an outer object, as in `{"circle":{"r":2}}`. */
  readonly wrapper?: boolean;
  /** The classes by tag. If every name in the object is an integer, the tags are numbers; pairs state each tag's type. */
  readonly types: () => Readonly<Record<string, Class>> | Iterable<readonly [string | number | boolean, Class]>;
  /** The class for a missing or unknown tag, or an arrow that gives it. */
  readonly fallback?: Class;
}

export type HookKind = 'serializing' | 'serialized' | 'deserializing' | 'deserialized';

/** What our decorators say of one member. */
export interface MemberRecord {
  property?: PropertyOptions;
  /** Boxed, since a class that is imported in a circle arrives as `undefined`. */
  stated?: { readonly type: Type };
  keys?: { readonly type: Type; readonly options: DictionaryOptions };
  values?: { readonly type: Type };
  converter?: Converter;
  ignored?: readonly Format[];
  extension?: true;
}

/** What our decorators say of one class, without its ancestors. */
export interface ClassRecord {
  readonly members: Map<string, MemberRecord>;
  readonly hooks: (readonly [HookKind, string])[];
  options?: ObjectOptions;
  converter?: Converter;
  subTypes?: SubTypesOptions;
}
