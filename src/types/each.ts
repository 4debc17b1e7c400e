import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import type { Output } from '../session/output';
import { isArray, isLeftOut, isMap, isSet } from '../support/values';
import type { TypeNode, WrapperNode } from './node';
import { readOrNull } from './nullable';
import type { Codec, Resolver } from './type';

/** class-transformer's `@Type`, which names the type of a value or of whatever a collection holds. */
export class EachCodec implements Codec {
  private readonly inner: Codec;
  private readonly array: TypeNode;
  private readonly set: TypeNode;
  private readonly map: TypeNode;

  constructor(
    node: WrapperNode,
    private readonly resolver: Resolver,
  ) {
    this.inner = resolver.codec(node.inner);
    this.array = { kind: 'array', element: node };
    this.set = { kind: 'set', element: node };
    this.map = { kind: 'dictionary', key: undefined, value: node, options: { container: 'map' } };
  }

  write(value: unknown, out: Output): void {
    const collection = isArray(value) ? this.array : isMap(value) ? this.map : isSet(value) ? this.set : undefined;
    if (value === null || isLeftOut(value)) out.writer.null();
    else (collection ? this.resolver.codec(collection) : this.inner).write(value, out);
  }

  read(input: Input, meta?: ReadMeta): unknown {
    const token = input.reader.peek();
    const isList = token === Token.Array || (token === Token.Object && input.isWrapper(meta));
    const collection = isMap(input.reader.inMemory()) ? this.map : isList ? this.array : undefined;
    return readOrNull(collection ? this.resolver.codec(collection) : this.inner, input, meta);
  }
}
