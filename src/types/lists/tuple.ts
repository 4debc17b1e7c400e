import { Token } from '../../formats/reader';
import type { Settings } from '../../options/settings';
import { isArray } from '../../support/values';
import { keyCodecFor } from '../keys/key-codecs';
import { shapeOfType, typeCode, TypeNode, type Codec, type KeyCodec, type Resolver, type WireShape } from '../type';
import { ParenthesizedKey } from './parenthesized-key';
import { TupleCodec } from './tuple-codec';

/** A .NET tuple holds seven items, and the others in a tuple of their own. */
const MOST_ITEMS = 7;

/** An array with a type for each place, and perhaps one for any number of further elements. */
export class TupleType extends TypeNode<unknown[]> {
  readonly kind = 'tuple';
  override readonly structure = 'list';
  override readonly code: string | undefined;

  constructor(
    readonly elements: readonly TypeNode[],
    readonly rest?: TypeNode,
  ) {
    super();
    this.code = rest && `t.tuple(${[...elements.map(typeCode), `t.rest(${typeCode(rest)})`].join(', ')})`;
  }

  fits(value: unknown): boolean {
    const { elements, rest } = this;
    if (!isArray(value) || value.length < elements.length) return false;
    return [...value].every((item, at) => (elements[at] ?? rest)?.fits(item));
  }

  /** Whether it is written as an object with `Item1` and so on. .NET has no such tuple with further elements. */
  hasNames({ tupleValues }: Settings): boolean {
    return tupleValues === 'items' && this.rest === undefined;
  }

  shape(resolver: Resolver): WireShape {
    const { elements, rest } = this;
    if (!this.hasNames(resolver.settings))
      return { kind: 'tuple', elements: elements.map(shapeOfType), rest: rest && shapeOfType(rest) };
    const members = elements.slice(0, MOST_ITEMS + 1).map((element, index): [string, WireShape] => {
      const shape = index < MOST_ITEMS ? shapeOfType(element) : this.overflow().shape(resolver);
      return [itemName(index, resolver.settings), shape];
    });
    return { kind: 'object', members };
  }

  codec(resolver: Resolver): Codec<unknown[]> {
    const { settings } = resolver;
    const elements = this.elements.map((element) => resolver.codec(element));
    const flat = new TupleCodec(elements, settings, undefined, false, this.rest && resolver.codec(this.rest));
    if (!this.hasNames(settings)) return flat;
    const names = elements.slice(0, MOST_ITEMS + 1).map((_, index) => itemName(index, settings));
    if (elements.length <= MOST_ITEMS) return new TupleCodec(elements, settings, names);
    const nested = new TupleCodec([...elements.slice(0, MOST_ITEMS), this.overflow().codec(resolver)], settings, names);
    return {
      write(value, out, meta): void {
        // The flat codec refuses the value, and says how long the whole tuple must be.
        if (!isArray(value) || value.length !== elements.length) flat.write(value, out);
        else nested.write([...value.slice(0, MOST_ITEMS), value.slice(MOST_ITEMS)], out, meta);
      },
      read(input, meta): unknown[] {
        if (input.reader.peek() === Token.Array) return flat.read(input);
        const values = nested.read(input, meta);
        values.push(...values.splice(MOST_ITEMS).flat());
        return values;
      },
    };
  }

  override keyCodec(resolver: Resolver): KeyCodec<unknown[]> | undefined {
    if (resolver.settings.tupleKeys === 'json' || this.rest) return undefined;
    return new ParenthesizedKey(this.elements.map((element) => keyCodecFor(resolver, element, {})));
  }

  override children(): readonly TypeNode[] {
    return this.rest ? [...this.elements, this.rest] : this.elements;
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    return new TupleType(this.elements.map(change), this.rest && change(this.rest));
  }

  /** The elements that .NET puts under `Rest`. */
  private overflow(): TupleType {
    return new TupleType(this.elements.slice(MOST_ITEMS));
  }
}

function itemName(index: number, { namingPolicy }: Settings): string {
  const name = index < MOST_ITEMS ? `Item${index + 1}` : 'Rest';
  return namingPolicy?.write(name) ?? name;
}
