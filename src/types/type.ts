import type { Name } from '../formats/name';
import type { Contract } from '../members/contract';
import type { Converter } from '../options/converter';
import type { Format } from '../options/rules';
import type { Settings } from '../options/settings';
import type { Input } from '../session/input';
import type { ReadMeta, WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import type { ClassNode, TypeNode } from './node';

/** The primitives that a codec passes to and from the format as they are, with no check. Numbers are the finite ones. */
export enum PassThrough {
  String = 1,
  Number = 2,
  Boolean = 4,
}

/** Reads and writes one kind of value, in every format. It checks the value's type, and throws a `Fault`. */
export interface Codec {
  /** A sum of `PassThrough` flags. */
  readonly passThrough?: number;
  write(value: unknown, out: Output, meta?: WriteMeta): void;
  read(input: Input, meta?: ReadMeta): unknown;
}

/** Turns one kind of key into text and back. */
export interface KeyCodec {
  /** When different keys are sure to get different texts: always, while each is its own text, or never. */
  readonly distinct: 'always' | 'unchanged' | 'never';
  /** The text is a name, which the built-in key policies change. */
  readonly isName?: boolean;
  /** Its keys may be objects that only their text tells apart. */
  readonly opaque?: boolean;
  /** Set where a small integer key's text is its digits. Checks such a key. */
  readonly checkInteger?: ((key: number) => number) | undefined;
  /** The prepared text of each of a fixed set of keys. */
  readonly names?: ReadonlyMap<unknown, Name>;
  format(key: unknown, out: Output): string;
  parse(text: string, input: Input): unknown;
}

/** Gives the codecs and contracts of one serializer in one format. */
export interface Resolver {
  readonly settings: Settings;
  readonly format: Format;
  codec(node: TypeNode): Codec;
  contract(node: ClassNode): Contract;
  /** The converters that apply to a type, the strongest first. */
  converters(node: TypeNode): readonly Converter[];
  /** The type that stands in for a converter's values, and a resolver that does not convert it again. */
  via(converter: Converter): { readonly node: TypeNode; readonly resolver: Resolver };
}
