import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { isPlainObject } from '../support/value-kind';
import { isArray, isLeftOut, isObject } from '../support/values';
import { ArrayType } from '../types/lists/array';
import { nonNullable } from '../types/nullable';
import { isConverted, shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from '../types/type';
import { nextToken, referenceAt } from './match';
import { chooserOf } from './matchers';
import { ANY, ARRAY, tokensOf } from './tokens';
import { UnionCodec } from './union';

/** The arrays that were read from one value, whose element therefore has no index in a path. */
export const readFromOne = new WeakSet<object>();

/** An array that is read from a list or from one value. */
export class OneOrManyType extends TypeNode<unknown[]> {
  readonly kind = 'oneOrMany';
  readonly list: ArrayType;

  /** `collapses` writes a list of one as that one. */
  constructor(
    readonly element: TypeNode,
    private readonly collapses: boolean,
  ) {
    super();
    this.list = new ArrayType(element);
  }

  fits(value: unknown): boolean {
    return this.list.fits(value);
  }

  shape(): WireShape {
    const alternatives = [this.list, this.element].map(shapeOfType);
    return { kind: 'anyOf', alternatives, ...(!this.collapses && { written: shapeOfType(this.list) }) };
  }

  codec(resolver: Resolver): Codec<unknown[]> {
    const { element } = this;
    const [many, one] = [resolver.codec(this.list), resolver.codec(element)];
    let tokens: number | undefined;
    const isList = (input: Input): boolean => {
      const mayBeList = nextToken(input) === Token.Array;
      const isOpen = mayBeList ? (tokens ??= tokensOf(element, resolver)) & ARRAY : referenceAt(input) !== undefined;
      if (!isOpen) return mayBeList;
      const { index } = chooserOf(this, [this.list, element].map(shapeOfType), resolver).choose(input);
      return index < 1;
    };
    const standsAlone = (item: unknown, out: Output): boolean => {
      // A null would pass for a member without a list, and a list with an `$id` needs a place for it.
      if (item === null || isLeftOut(item) || out.skips(item)) return false;
      if (out.preserves && out.settings.identifiesLists) return false;
      const node = nonNullable(element);
      const codec = resolver.codec(node);
      const chosen = codec instanceof UnionCodec ? codec.writer.choose(item, out).node : node;
      const own = tokensOf(chosen, resolver);
      if (own !== ANY || isConverted(chosen, resolver)) return (own & ARRAY) === 0;
      return !isObject(item) || (isPlainObject(item) && !('toJSON' in item));
    };
    return {
      write: (value, out, meta) => {
        if (this.collapses && isArray(value) && value.length === 1 && standsAlone(value[0], out))
          one.write(value[0], out);
        else many.write(value, out, meta);
      },
      read(input, meta): unknown[] {
        if (isList(input)) return many.read(input, meta) as unknown[];
        const list = [one.read(input)];
        readFromOne.add(list);
        return list;
      },
    };
  }

  override children(): readonly TypeNode[] {
    return [this.element];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    return new OneOrManyType(change(this.element), this.collapses);
  }
}
