import type { Contract } from '../contract/contract';
import type { Settings } from '../contract/settings';
import type { Name } from '../formats/name';
import type { Format } from '../options';
import type { Converter } from '../types/converter';
import type { ClassNode, TypeNode } from '../types/node';
import type { ReadHead, WriteHead } from './head';
import type { Input } from './input';
import type { Output } from './output';

/** The primitives that a codec passes to and from the format as they are, with no check. Numbers are the finite ones. */
export enum Bare {
  String = 1,
  Number = 2,
  Boolean = 4,
}

/** Reads and writes one kind of value, in every format. It checks the value's type, and throws a `Fault`. */
export interface Codec {
  /** A sum of `Bare` flags. */
  readonly bare?: number;
  write(value: unknown, out: Output, head?: WriteHead): void;
  read(input: Input, head?: ReadHead): unknown;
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
