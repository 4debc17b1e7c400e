import { knownTypesOf } from './features/dynamic';
import { withMeta } from './features/with-meta';
import { contractOf, type Contract } from './members/contract';
import { hasValueForm } from './options/converter';
import type { Format } from './options/rules';
import type { Converter } from './options/serializer-types';
import type { Settings } from './options/settings';
import { resolveType, typeOfValue } from './resolve';
import { ownRecords } from './sources/store';
import { lineage } from './support/value-kind';
import { cached } from './support/values';
import { ClassNode } from './types/class-node';
import { ConverterCodec } from './types/converted/converter-codec';
import { CustomType } from './types/converted/custom';
import type { Codec, Resolver, TypeNode } from './types/type';
import { JSON_TYPE } from './types/untyped';

/** Builds and keeps the codecs of one serializer in one format. Its caches are weak, so a type made for one call goes with it. */
export class Registry implements Resolver {
  private readonly codecs = new WeakMap<TypeNode, Codec>();
  private readonly applying = new WeakMap<TypeNode, readonly Converter[]>();
  private readonly without = new WeakMap<Converter, Registry>();
  private listed: Map<object, Converter[]> | undefined;

  constructor(
    readonly settings: Settings,
    readonly format: Format,
    private readonly excluded: readonly Converter[] = [],
  ) {}

  codec(node: TypeNode): Codec {
    return this.codecs.get(node) ?? cached(this.codecs, node, () => this.build(node));
  }

  resolve(type: unknown): TypeNode {
    return resolveType(type);
  }

  typeOf(value: unknown): TypeNode {
    return typeOfValue(value);
  }

  typeNamed(name: string): TypeNode {
    return knownTypesOf(this).named(name).node;
  }

  /** The members of a class. */
  contract(node: ClassNode): Contract {
    return contractOf(node, this);
  }

  converters(node: TypeNode): readonly Converter[] {
    return this.applying.get(node) ?? cached(this.applying, node, () => this.findConverters(node));
  }

  private findConverters(node: TypeNode): readonly Converter[] {
    if (node instanceof CustomType) return [node.converter];
    const listed = (this.listed ??= this.indexConverters());
    const source = node.source ?? node;
    const found =
      typeof source === 'function'
        ? lineage(source)
            .reverse()
            .flatMap((type) => [
              ...(listed.get(type) ?? []),
              ...ownRecords(type).flatMap((record) => record.converter ?? []),
            ])
        : (listed.get(source) ?? []);
    return found.filter((converter) => !this.excluded.includes(converter));
  }

  via(converter: Converter): { node: TypeNode; resolver: Registry } {
    const node = converter.via === undefined ? JSON_TYPE : resolveType(converter.via);
    // A class may hold more of its kind, which need converting too. A string or a number stands for itself.
    const isBuiltIn =
      converter.type !== undefined &&
      !(resolveType(converter.type) instanceof ClassNode) &&
      this.settings.converters.includes(converter);
    if (!isBuiltIn && !this.converters(node).includes(converter)) return { node, resolver: this };
    return {
      node,
      resolver: cached(
        this.without,
        converter,
        () => new Registry(this.settings, this.format, [...this.excluded, converter]),
      ),
    };
  }

  private indexConverters(): Map<object, Converter[]> {
    const index = new Map<object, Converter[]>();
    for (const converter of this.settings.converters) {
      const node = resolveType(converter.type);
      cached(index, node.source ?? node, (): Converter[] => []).unshift(converter);
    }
    return index;
  }

  private build(node: TypeNode): Codec {
    const converter = this.converters(node).find(hasValueForm);
    if (converter !== undefined) return new ConverterCodec(converter, node, this);
    return withMeta(node.codec(this), node, this);
  }
}
