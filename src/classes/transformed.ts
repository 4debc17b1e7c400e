import { Token } from '../formats/reader';
import { hasValueForm } from '../options/converter';
import type { Input } from '../session/input';
import type { ReadMeta } from '../session/meta';
import type { Output } from '../session/output';
import { isArray, isMap, isPlainObject, isSet, type Properties } from '../support/values';
import { DictionaryCodec } from '../types/dictionary/codec';
import { DictionaryForm } from '../types/dictionary/form';
import { fits } from '../types/fits';
import { ListCodec } from '../types/list';
import { JSON_NODE, type ClassNode, type DictionaryNode, type TypeNode } from '../types/node';
import type { Codec, Resolver } from '../types/type';
import { freeFormCodec } from '../types/untyped';
import type { ClassResolver } from './class-codec';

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
    this.node = node.kind === 'nullable' ? node.inner : node;
    this.untyped = resolver.codec(JSON_NODE);
    const { node: own } = this;
    const item = own.kind === 'each' ? own.inner : own.kind === 'json' ? own.hint : own;
    this.item = item?.kind === 'class' && !resolver.converters(item).some(hasValueForm) ? item : undefined;
  }

  /** For what a collection holds. */
  private get inner(): Codec {
    const { node } = this;
    const inside = 'element' in node ? node.element : node.kind === 'dictionary' ? node.value : undefined;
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

  private writerOf(value: unknown): Pick<Codec, 'write'> {
    const { node, item, resolver } = this;
    if (isArray(value) || isSet(value)) return new ListCodec(this.inner, isArray(value) ? 'array' : 'set');
    if (isMap(value)) return this.dictionary(value);
    if (!isPlainObject(value)) return item && fits(item, value) ? resolver.codec(item) : this.untyped;
    if (typeof value['toJSON'] === 'function') return this.untyped;
    if (node.kind === 'dictionary' && node.options.container !== 'map')
      return new DictionaryCodec(new DictionaryForm(node, resolver, this.inner));
    if (node.kind === 'dictionary' || 'element' in node) return freeFormCodec(resolver, this.inner);
    return item ? this.copy(item, value) : this.untyped;
  }

  private dictionary(map: Map<unknown, unknown>): Codec {
    const { node } = this;
    const { key, options }: Partial<DictionaryNode> = node.kind === 'dictionary' ? node : {};
    const keysFit = key !== undefined && [...map.keys()].every((given) => fits(key, given));
    const shown: DictionaryNode = {
      kind: 'dictionary',
      key: keysFit ? key : undefined,
      value: JSON_NODE,
      options: { ...options, container: 'map' },
    };
    return new DictionaryCodec(new DictionaryForm(shown, this.resolver, this.inner));
  }

  /** A plain object is written with all that it has, under its class's names and exclusions, and with no getter added. */
  private copy(item: ClassNode, value: Properties): Pick<Codec, 'write'> {
    const { contract, writer } = (this.resolver as ClassResolver).binding(item);
    if (item.hierarchy ?? contract.hierarchies[0]) return this.resolver.codec(item);
    if (!contract.decorated) return this.untyped;
    const absent = contract.declared.members.filter(({ key, accessor }) => accessor && !(key in value));
    const whole =
      absent.length === 0 ? value : { ...value, ...Object.fromEntries(absent.map(({ key }) => [key, undefined])) };
    return {
      write(_, out): void {
        writer.write(whole, out, undefined, { knownOnly: false });
      },
    };
  }
}
