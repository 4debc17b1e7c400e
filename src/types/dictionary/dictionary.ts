import { Token } from '../../formats/reader';
import { pairNamesOf } from '../../options/settings';
import type { DictionaryOptions } from '../../options/type-options';
import type { Input } from '../../session/input';
import { VALUES, type ReadMeta, type WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { isMap, isPlainObject } from '../../support/value-kind';
import { derive, type Class } from '../../support/values';
import { substituteVisible } from '../instance-as-data';
import { beginList, endList } from '../lists/list';
import { pairShape } from '../lists/pairs';
import { allFit, shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from '../type';
import { EntryReader, readMapOnFastPath } from './entry-reader';
import { EntryWriter } from './entry-writer';
import { DictionaryForm, isContainer, notADictionary, type Container, type DictionaryFacts } from './form';

/** A Map, a ValueMap or a record. */
export class DictionaryType extends TypeNode<Container> implements DictionaryFacts {
  readonly kind = 'dictionary';
  override readonly structure = 'object';

  constructor(
    readonly key: TypeNode | undefined,
    readonly value: TypeNode,
    readonly options: DictionaryOptions,
    readonly mapClass: Class | undefined = undefined,
    override readonly source: Class | undefined = undefined,
  ) {
    super();
  }

  /** Whether a value is a container of the stated kind, whatever is in it. */
  takesContainer(value: unknown): value is Container {
    const { container } = this.options;
    return isMap(value) ? container !== 'record' : container !== 'map' && isPlainObject(value);
  }

  fits(value: unknown): boolean {
    if (!this.takesContainer(value)) return false;
    if (!isMap(value)) return allFit(this.value, Object.values(value));
    return allFit(this.value, value.values()) && (!this.key || allFit(this.key, value.keys()));
  }

  shape(resolver: Resolver): WireShape {
    const { layout, keys, keyType, carriedKey } = new DictionaryForm(this, resolver);
    if (layout === 'object') return { kind: 'dictionary', keys: keys.shape(), values: shapeOfType(this.value) };
    if (carriedKey !== undefined) {
      const {
        member,
        names: [name = ''],
      } = carriedKey;
      const key = member && member.type.kind !== 'json' ? undefined : shapeOfType(keyType);
      const stands = member?.isAlwaysOnWire ?? this.value.kind === 'json';
      return {
        kind: 'list',
        element: shapeOfType(this.value),
        hasId: true,
        ...(stands && { keyMember: { name, key } }),
      };
    }
    const names = layout === 'pairs' ? pairNamesOf(resolver.settings, this.options.pairNames) : undefined;
    return { kind: 'list', element: pairShape(keyType, this.value, names), hasId: true };
  }

  codec(resolver: Resolver): Codec<Container> {
    return new DictionaryCodec(new DictionaryForm(this, resolver));
  }

  override children(): readonly TypeNode[] {
    return this.key ? [this.key, this.value] : [this.value];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): DictionaryType {
    return derive<DictionaryType>(this, { key: this.key && change(this.key), value: change(this.value) });
  }

  /** The type that `t.map` or `t.record` states. */
  stated(key: TypeNode, value: TypeNode, options: DictionaryOptions): DictionaryType {
    return new DictionaryType(key, value, options);
  }

  /** A copy in which `options` beat its own, and its own beat `defaults`. */
  withOptions(options: DictionaryOptions, defaults: DictionaryOptions = {}): DictionaryType {
    return derive<DictionaryType>(this, { options: { ...defaults, ...this.options, ...options } });
  }
}

export class DictionaryCodec implements Codec<Container> {
  constructor(private readonly form: DictionaryForm) {}

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const { form } = this;
    if (!isContainer(value)) throw notADictionary(value);
    if (out.preserves && (meta = out.identify(value, meta)) === undefined) return;
    out.enter(value);
    if (form.layout === 'object') out.beginObject(meta);
    else beginList(out, meta);
    new EntryWriter(form, meta).writeAll(value, out);
    if (form.layout === 'object') out.writer.endObject();
    else endList(out, meta);
    out.leave();
  }

  read(input: Input, meta?: ReadMeta): Container {
    const { form } = this;
    const token = input.reader.peek();
    const held = input.reader.instanceInMemory();
    if (held !== undefined && token === Token.Object) substituteVisible(held, input, form.resolver);
    if (meta !== undefined && token === Token.Object && input.isWrapper(meta)) return input.unwrap(VALUES, meta, this);
    if (token !== Token.Object && token !== Token.Array) throw input.mismatch('a dictionary');
    const takesFastPath = meta === undefined && input.allowsFastPath && !input.inInstance;
    if (takesFastPath && token === Token.Object && form.fitsFastPath) return readMapOnFastPath(form, input);
    const entries = new EntryReader(form, input, meta);
    input.register(meta, entries.container);
    if (token === Token.Object) entries.readMembers(input, meta);
    else entries.readPairs(input);
    return entries.container;
  }
}
