import { Token } from '../formats/reader';
import { contractOf } from '../members/contract';
import { readLabel, type Input } from '../session/input';
import { NO_READ_META, NO_WRITE_META, VALUES, type ReadMeta, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { Fault } from '../support/fault';
import { isArrayIndex } from '../support/text/numbers';
import { classOf } from '../support/value-kind';
import { cached, isSubclass } from '../support/values';
import { quote } from '../support/wording';
import { ClassNode } from '../types/class-node';
import type { Codec, Resolver, TypeNode } from '../types/type';
import { knownTypesOf, writeAsValue } from './dynamic';
import { TYPE, VALUE } from './known-types';

function reserving<Meta extends ReadMeta | WriteMeta>(meta: Meta, ...names: string[]): Meta {
  return { ...meta, reserved: [...meta.reserved, ...names] };
}

function claiming(meta: ReadMeta): ReadMeta {
  return { ...meta, claimed: [...meta.claimed, TYPE] };
}

/** Under `typeNames: 'objects'` or `'all'`, the `$type` that a value of the stated type itself is written with. */
export function ownTypeName(node: TypeNode, resolver: Resolver): string | undefined {
  const { typeNames } = resolver.settings;
  const known = typeNames === 'objects' || typeNames === 'all' ? knownTypesOf(resolver).ofType(node) : undefined;
  if (known === undefined) return undefined;
  const shape = node.shape(resolver);
  if (shape.kind === 'list') return typeNames === 'all' ? known.name : undefined;
  const isNamed = shape.kind === 'string' ? shape.native === 'bytes' : known.takesMeta && shape.kind !== 'tuple';
  return isNamed ? known.name : undefined;
}

/** The metadata that carries a `$type`, if there is one. */
function naming(meta: WriteMeta, name: string | undefined): WriteMeta {
  return name === undefined ? meta : { ...meta, members: [[TYPE, name], ...meta.members] };
}

/** Where `typeNames` asks for it, names a class, and lets a subclass in `knownTypes` stand where its base is stated. */
export class SubclassNameCodec implements Codec {
  private readonly subclasses = new WeakMap<TypeNode, Codec>();
  private own: { readonly name: string | undefined } | undefined;

  constructor(
    private readonly inner: Codec,
    private readonly node: ClassNode,
    private readonly resolver: Resolver,
  ) {}

  write(value: unknown, out: Output, given = NO_WRITE_META): void {
    if (this.isNamedElsewhere(given)) return this.inner.write(value, out, given);
    const { source } = this.node;
    const meta = reserving(given, TYPE);
    const isSubclassInstance = value instanceof source && classOf(value) !== source;
    if (!isSubclassInstance || out.declaredOnly) {
      const { name } = (this.own ??= { name: ownTypeName(this.node, this.resolver) });
      return this.inner.write(value, out, out.inKey ? meta : naming(meta, name));
    }
    const known = knownTypesOf(this.resolver).ofInstance(value, classOf(value));
    if (!known?.takesMeta) return this.inner.write(value, out, meta);
    this.codecOf(known.node).write(value, out, naming(meta, known.name));
  }

  read(input: Input, given?: ReadMeta): unknown {
    if (input.reader.peek() !== Token.Object || this.isNamedElsewhere(given)) return this.inner.read(input, given);
    const meta = reserving(given ?? NO_READ_META, TYPE);
    const codec = input.find(TYPE, () => this.codecNamed(readLabel(input)))?.value;
    return codec === undefined ? this.inner.read(input, meta) : codec.read(input, claiming(meta));
  }

  private codecNamed(name: string): Codec {
    const { source } = this.node;
    const { node } = knownTypesOf(this.resolver).named(name);
    // The stated type has the better word on a generic class's arguments.
    if (node.source === source) return this.inner;
    if (node instanceof ClassNode && isSubclass(node.source, source)) return this.codecOf(node);
    throw new Fault('unknown_type', `The $type ${quote(name, 200)} is not ${source.name} or a subclass of it.`);
  }

  /** A subclass that is listed without arguments takes the stated class's. */
  private codecOf(listed: TypeNode): Codec {
    const { args } = this.node;
    const inherits =
      listed instanceof ClassNode && knownTypesOf(this.resolver).lacksArguments(listed) && args.length > 0;
    return cached(this.subclasses, listed, () => this.resolver.codec(inherits ? listed.withArgs(args) : listed));
  }

  /** `t.dynamic` has dealt with the name, or the class has a discriminator that is spelled so. */
  private isNamedElsewhere(meta: ReadMeta | WriteMeta | undefined): boolean {
    return (
      (meta?.reserved.includes(TYPE) ?? false) ||
      this.node.hierarchy?.discriminator === TYPE ||
      contractOf(this.node, this.resolver).hierarchies.some(({ discriminator }) => discriminator === TYPE)
    );
  }
}

/** Where `typeNames` asks for it, names a collection, a tuple or bytes. Reading passes over the name: the stated type says it all. */
export class CollectionNameCodec implements Codec {
  private own: { readonly name: string | undefined } | undefined;
  private isList: boolean | undefined;

  constructor(
    private readonly inner: Codec,
    private readonly node: TypeNode,
    private readonly resolver: Resolver,
  ) {}

  write(value: unknown, out: Output, given = NO_WRITE_META): void {
    const { name } = (this.own ??= { name: ownTypeName(this.node, this.resolver) });
    const meta = reserving(given, TYPE);
    if (name === undefined || out.inKey || given.reserved.includes(TYPE)) return this.inner.write(value, out, meta);
    if (this.node.structure !== undefined) return this.inner.write(value, out, naming(meta, name));
    writeAsValue(this.inner, value, out, naming(meta, name));
  }

  read(input: Input, given = NO_READ_META): unknown {
    if (given.reserved.includes(TYPE)) return this.inner.read(input, given);
    const meta = reserving(given, TYPE);
    if (!startsWithName(input, meta)) return this.inner.read(input, meta);
    const { node } = this;
    if (node.structure === undefined) return input.unwrap(VALUE, claiming(meta), this.inner);
    this.isList ??= node.structure === 'list' || node.shape(this.resolver).kind === 'list';
    return this.inner.read(input, claiming(this.isList ? reserving(meta, VALUES) : meta));
  }
}

/**
 * As in Json.NET, a `$type` that comes after data is a key like any other. Where we name dictionaries ourselves, integer
 * keys do not count, since plain data moves them to the front.
 */
function startsWithName({ reader, settings }: Input, meta: ReadMeta): boolean {
  if (reader.peek() !== Token.Object) return false;
  const start = reader.mark();
  reader.beginObject();
  let name = reader.nextName();
  const mayLead = (one: string): boolean =>
    meta.claimed.includes(one) || (settings.typeNames !== 'auto' && isArrayIndex(one));
  for (; name !== undefined && mayLead(name); name = reader.nextName()) reader.skip();
  const found = name === TYPE && reader.peek() === Token.String;
  reader.reset(start);
  return found;
}
