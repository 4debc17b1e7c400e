import type { Name } from '../formats/name';
import { hasValueForm } from '../options/converter';
import type { Policy } from '../options/naming-policy';
import type { EnumFormat, Format } from '../options/rules';
import type { Converter } from '../options/serializer-types';
import type { Settings } from '../options/settings';
import type { Input, ValueReader } from '../session/input';
import type { Output, ValueWriter } from '../session/output';
import type { MemberSource } from '../sources/source';
import type { Shape } from './wire-shape';

// A type makes codecs with a resolver's help, and a resolver finds the codecs of types, so these share a file.

export type WireShape = Shape<TypeNode>;

export const ANY_SHAPE: WireShape = { kind: 'any' };

/** The primitives that a codec hands to and from the format unchanged and unchecked. Numbers are the finite ones. */
export enum PassThrough {
  String = 1,
  Number = 2,
  Boolean = 4,
}

/** Reads and writes the values of one type, in every format. It checks each value, and throws a `Fault`. */
export interface Codec<T = unknown> extends ValueReader<T>, ValueWriter {
  /** A sum of `PassThrough` flags. A loop may spare itself the call for those values. */
  readonly passThrough?: number;
  /** What `read` makes of a finite number, where that is only a check. */
  readonly checkNumber?: ((value: number) => T) | undefined;
  /** Set where it adds only null to this other codec. */
  readonly nonNull?: Codec;
  /** Set for a class, whose generated code other generated code calls directly. */
  readonly generated?: Generated;
}

/** A class's generated code. Each is set after its first use, if nothing stands between an instance and its members. */
export interface Generated {
  /** Reads the object just peeked at. It is for a call that allows the fast path, and no instance in memory. */
  read: ((input: Input) => object) | undefined;
  /** Writes an instance in a call that allows the fast path, or does nothing and returns false. */
  write: ((value: unknown, out: Output) => boolean) | undefined;
}

/** Turns the keys of one type into text and back. */
export interface KeyCodec<T = unknown> {
  /** When different keys are sure to get different texts: always, while each is its own text, or never. */
  readonly distinct: 'always' | 'unchanged' | 'never';
  /** The text is a name, which the built-in key policies change. */
  readonly isName?: boolean;
  /** It applies the key policy itself, and so can undo it. */
  readonly appliesPolicy?: boolean;
  /** Its keys may be objects that only their text tells apart. */
  readonly opaque?: boolean;
  /** Set where a small integer key's text is its digits. Checks such a key. */
  readonly checkInteger?: ((key: number) => number) | undefined;
  /** The prepared text of each of a fixed set of keys. */
  readonly names?: ReadonlyMap<unknown, Name>;
  format(key: unknown, out: Output): string;
  parse(text: string, input: Input): T;
  /** What the texts look like. A number's shape here means its digits. */
  shape(): WireShape;
}

/** What one dictionary says of its keys' text. */
export interface KeyStyle {
  readonly format?: EnumFormat | undefined;
  readonly policy?: Policy | undefined;
}

/** Gives the types and codecs of one serializer in one format. */
export interface Resolver {
  readonly settings: Settings;
  readonly format: Format;
  /** One more source of facts about members, which has the last word. */
  readonly source?: MemberSource;
  /** The node for anything that states a type: a class, an enum, `[Type]`, one of `t`. */
  resolve(type: unknown): TypeNode;
  /** The node for a value's runtime type. */
  typeOf(value: unknown): TypeNode;
  /** The type that `knownTypes` lists under this `$type`. Throws a `Fault` if there is none. */
  typeNamed(name: string): TypeNode;
  /** The type's codec, or its converter's, with what the settings add to every type. */
  codec(node: TypeNode): Codec;
  /** The converters that apply to a type, the strongest first. */
  converters(node: TypeNode): readonly Converter[];
  /** The type that stands in for a converter's values, and a resolver that does not convert it again. */
  via(converter: Converter): { readonly node: TypeNode; readonly resolver: Resolver };
}

/** A type, with all its behaviour. Nodes never change, so they can key caches; `derive` makes a changed copy. */
export abstract class TypeNode<T = unknown> {
  /** Its name in messages and schemas. For a member of `t`, mostly that member's name. */
  abstract readonly kind: string;
  /** The class or enum that the `converters` option knows it by. Without one it is known by the node itself. */
  readonly source: object | undefined = undefined;
  /** What holds its parts in JSON, and so can carry an `$id` or a `$type`. Nothing for a scalar. */
  readonly structure: 'object' | 'list' | 'any' | undefined = undefined;
  /** Writing changes a value's spelling, so two different primitives may be written alike. */
  readonly normalizes: boolean = false;
  /** How a user would state it, where its kind and its children do not say. */
  readonly code: string | undefined = undefined;

  /** Whether its values are primitives, which any Map finds by value. Nothing if only the values can tell. */
  isPrimitive(): boolean | undefined {
    return false;
  }

  /** Whether a value is of this kind. It looks into collections, but not into instances or ranges. */
  abstract fits(value: unknown): boolean;

  /** Makes its own codec. Callers ask `Resolver.codec`, which keeps the result and puts converters first. */
  abstract codec(resolver: Resolver): Codec<T>;

  /** What its own codec writes. */
  abstract shape(resolver: Resolver): WireShape;

  /** Makes its own key codec. Without one, a key is its value's compact JSON. */
  keyCodec?(resolver: Resolver, style: KeyStyle): KeyCodec<T> | undefined;

  /**
   * A record holds every key as a property name. This gives back the typed key, or the name itself where it is not how
   * JavaScript prints such a key, for the key codec to refuse.
   */
  keyOfProperty(name: string): unknown {
    return name;
  }

  /** Whether a key from `keyOfProperty` is one of this type's, also in range and format. A union asks its alternatives so. */
  hasKey(key: unknown): boolean {
    return this.fits(key);
  }

  /** The same type, also taking other scalars, as class-transformer's `@Type(() => Number)` asks. */
  coercing(): TypeNode<T> {
    return this;
  }

  /** What a converter in this place is handed: values of this very type, unless it only stands for the converter. */
  converted(): TypeNode | undefined {
    return this;
  }

  /** The types that it is made of. */
  children(): readonly TypeNode[] {
    return [];
  }

  /** A copy in which each of `children` is changed. */
  withChildren(_change: (child: TypeNode) => TypeNode): TypeNode {
    return this;
  }
}

/** The shape that stands for another type. */
export function shapeOfType(type: TypeNode): WireShape {
  return { kind: 'type', type };
}

/** The type with each child changed. If none changes, the very same node, whose codecs are made already. */
export function mapChildren(node: TypeNode, change: (child: TypeNode) => TypeNode): TypeNode {
  const copy = node.withChildren(change);
  const before = node.children();
  return copy.children().every((child, index) => child === before[index]) ? node : copy;
}

export function allFit(node: TypeNode, values: Iterable<unknown>): boolean {
  for (const value of values) if (!node.fits(value)) return false;
  return true;
}

/** Whether a converter takes the place of the type's own codec. */
export function isConverted(node: TypeNode, resolver: Resolver): boolean {
  return resolver.converters(node).some(hasValueForm);
}

/** A type as a user would state it, for messages: `t.map(String, [Item])`. An enum has no name at run time. */
export function typeCode(node: TypeNode): string {
  if (node.code !== undefined) return node.code;
  if (typeof node.source === 'function') return node.source.name;
  if (node.source !== undefined) return 'YourEnum';
  const parts = node.children().map(typeCode).join(', ');
  if (node.kind === 'array') return `[${parts}]`;
  if (node.kind === 'each') return parts;
  return `t.${node.kind === 'dictionary' ? 'map' : node.kind}${parts && `(${parts})`}`;
}
