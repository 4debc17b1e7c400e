import { Token } from '../formats/reader';
import { contractOf } from '../members/contract';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import type { Output, ValueWriter } from '../session/output';
import { hasToJson, isMap, isPlainObject, isSet } from '../support/value-kind';
import { isArray } from '../support/values';
import { ClassNode } from '../types/class-node';
import { DictionaryCodec, DictionaryType } from '../types/dictionary/dictionary';
import { DictionaryForm } from '../types/dictionary/form';
import { EachType } from '../types/each';
import { ListType } from '../types/lists/array';
import { ListCodec } from '../types/lists/list';
import { nonNullable } from '../types/nullable';
import { allFit, isConverted, type Codec, type Resolver, type TypeNode } from '../types/type';
import { freeFormCodec, JSON_TYPE, UntypedType } from '../types/untyped';

/**
 * A member's value on the wire's side of a `@Transform`, which may be of another type than the member's. The
 * member's type holds as far as the value follows it: a filtered Map keeps its key format, and a spread copy of an
 * instance still hides what its class hides.
 */
export class TransformedCodec implements Codec {
  private readonly node: TypeNode;
  private readonly untyped: Codec;
  /** The class of a lone object here. */
  private readonly item: ClassNode | undefined;
  private madeInner: Codec | undefined;

  constructor(
    node: TypeNode,
    private readonly resolver: Resolver,
  ) {
    this.node = nonNullable(node);
    this.untyped = resolver.codec(JSON_TYPE);
    const { node: own } = this;
    const item = own instanceof EachType ? own.inner : own instanceof UntypedType ? own.hints.hint : own;
    this.item = item instanceof ClassNode && !isConverted(item, resolver) ? item : undefined;
  }

  /** For what a collection holds. */
  private get inner(): Codec {
    const { node } = this;
    const inside = node instanceof ListType ? node.element : node instanceof DictionaryType ? node.value : undefined;
    return (this.madeInner ??= inside ? new TransformedCodec(inside, this.resolver) : this);
  }

  write(value: unknown, out: Output): void {
    this.writerOf(value).write(value, out);
  }

  /** A scalar where `@Type` names a class is left for the transform, which may make the instance from an id. */
  read(input: Input, meta?: ReadMeta): unknown {
    const token = input.reader.peek();
    if (this.item && token === Token.Array) return new ListCodec(this, 'array').read(input, meta);
    const isScalar = token === Token.String || token === Token.Number || token === Token.Boolean;
    return (this.item && isScalar ? this.untyped : this.resolver.codec(this.node)).read(input, meta);
  }

  private writerOf(value: unknown): ValueWriter {
    const { node, item, resolver } = this;
    if (isArray(value) || isSet(value)) return new ListCodec(this.inner, isArray(value) ? 'array' : 'set');
    if (isMap(value)) return this.dictionary(value);
    if (!isPlainObject(value)) return item && item.fits(value) ? resolver.codec(item) : this.untyped;
    if (hasToJson(value)) return this.untyped;
    if (node instanceof DictionaryType && node.options.container !== 'map')
      return new DictionaryCodec(new DictionaryForm(node, resolver, this.inner));
    if (node instanceof DictionaryType || node instanceof ListType) return freeFormCodec(resolver, this.inner);
    const isStated = item !== undefined && (item.hierarchy !== undefined || contractOf(item, resolver).decorated);
    const original = isStated ? item : node instanceof UntypedType ? node.hints.originalOf?.(value) : undefined;
    return original?.copyWriter(resolver) ?? this.untyped;
  }

  private dictionary(map: Map<unknown, unknown>): Codec {
    const { node } = this;
    const stated = node instanceof DictionaryType ? node : undefined;
    const key = stated?.key && allFit(stated.key, map.keys()) ? stated.key : undefined;
    const shown = new DictionaryType(key, JSON_TYPE, { ...stated?.options, container: 'map' });
    return new DictionaryCodec(new DictionaryForm(shown, this.resolver, this.inner));
  }
}
