import { Binding } from './classes/binding';
import { ClassCodec, type ClassResolver } from './classes/class-codec';
import { DynamicCodec } from './features/dynamic';
import { withMetadata } from './features/with-meta';
import { Contract } from './members/contract';
import { hasValueForm, type Converter } from './options/converter';
import type { Format } from './options/rules';
import type { Settings } from './options/settings';
import { resolveType } from './resolve';
import { ownRecords } from './sources/store';
import { bytesForm, CHAR_FORM, URL_FORM, UUID_FORM } from './support/text/strings';
import { cached, lineage } from './support/values';
import { ConverterCodec, keyTextCodec } from './types/converted/converter-codec';
import { DictionaryCodec } from './types/dictionary/codec';
import { DictionaryForm } from './types/dictionary/form';
import { EachCodec } from './types/each';
import { EnumCodec } from './types/enum';
import { ListCodec } from './types/list';
import { JSON_NODE, type ClassNode, type TypeNode } from './types/node';
import { NullableCodec } from './types/nullable';
import { BigIntCodec, DECIMAL_CODEC, NumberCodec } from './types/numbers';
import { pairsCodec } from './types/pairs';
import { RawCodec } from './types/raw';
import { BooleanCodec, DateCodec, StringCodec, TextCodec } from './types/scalars';
import { EnumNames } from './types/scalars/enum-names';
import { setCodec } from './types/set';
import { withSubclass } from './types/subclass';
import { tupleCodec } from './types/tuple';
import type { Codec, Resolver } from './types/type';
import { UntypedCodec } from './types/untyped';

/** One level for the class, and one for each type argument. */
interface BindingTree {
  binding?: Binding;
  readonly next: WeakMap<object, BindingTree>;
}

/** Builds and keeps the codecs of one serializer in one format. Its caches are weak, so a type made for one call goes with it. */
export class Registry implements ClassResolver {
  private readonly codecs = new WeakMap<TypeNode, Codec>();
  private readonly bindings: BindingTree = { next: new WeakMap() };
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

  binding({ source, args }: ClassNode): Binding {
    let tree = this.bindings;
    for (const step of [source, ...args]) tree = cached(tree.next, step, () => ({ next: new WeakMap() }));
    return (tree.binding ??= new Binding(new Contract(source, args, this.settings, this.format), this));
  }

  contract(node: ClassNode): Contract {
    return this.binding(node).contract;
  }

  converters(node: TypeNode): readonly Converter[] {
    return this.applying.get(node) ?? cached(this.applying, node, () => this.findConverters(node));
  }

  private findConverters(node: TypeNode): readonly Converter[] {
    if (node.kind === 'custom') return [node.converter];
    const listed = (this.listed ??= this.indexConverters());
    const { source = node } = node;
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

  via(converter: Converter): { node: TypeNode; resolver: Resolver } {
    const node = converter.via === undefined ? JSON_NODE : resolveType(converter.via);
    // A class may hold more of its kind, which need converting too. A string or a number stands for itself.
    const isBuiltIn =
      converter.type !== undefined &&
      resolveType(converter.type).kind !== 'class' &&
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
    return withMetadata(withSubclass(this.builtIn(node), node), node, this);
  }

  private builtIn(node: TypeNode): Codec {
    const { settings } = this;
    switch (node.kind) {
      case 'string':
        return new StringCodec(node.coerce ?? settings.coerce, node.coerce);
      case 'boolean':
        return new BooleanCodec(node.coerce ?? settings.coerce, node.coerce);
      case 'number':
        return new NumberCodec(node, settings);
      case 'bigint':
        return new BigIntCodec(node, settings);
      case 'decimal':
        return DECIMAL_CODEC;
      case 'char':
        return new TextCodec(CHAR_FORM);
      case 'uuid':
        return new TextCodec(UUID_FORM, 'uuid');
      case 'url':
        return new TextCodec(URL_FORM);
      case 'bytes':
        return new TextCodec(bytesForm(node.source), 'bytes');
      case 'date':
        return new DateCodec(node, settings);
      case 'enum':
        return new EnumCodec(new EnumNames(node, settings, settings.enumValues));
      case 'array':
        return new ListCodec(this.codec(node.element), 'array');
      case 'set':
        return setCodec(node.element, this);
      case 'tuple':
        return tupleCodec(
          node.elements.map((element) => this.codec(element)),
          settings,
        );
      case 'nullable':
        return new NullableCodec(this.codec(node.inner));
      case 'each':
        return new EachCodec(node, this);
      case 'dictionary':
        return new DictionaryCodec(new DictionaryForm(node, this));
      case 'pairs':
        return pairsCodec(node, this);
      case 'class':
        return new ClassCodec(node, this);
      case 'json':
        return new UntypedCodec(node, this);
      case 'param':
        return this.codec(JSON_NODE);
      case 'raw':
        return new RawCodec(this.codec(JSON_NODE));
      case 'dynamic':
        return new DynamicCodec(this);
      case 'custom':
        return node.converter.type === undefined
          ? keyTextCodec(node.converter, node)
          : this.codec(resolveType(node.converter.type));
    }
  }
}
