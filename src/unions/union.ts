import type { Input } from '../session/input';
import type { ReadMeta, WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { declarationError } from '../support/errors';
import { cached, isObject } from '../support/values';
import { asClassNode, ClassNode } from '../types/class-node';
import { NullableType } from '../types/nullable';
import {
  isConverted,
  shapeOfType,
  typeCode,
  TypeNode,
  type Codec,
  type KeyCodec,
  type KeyStyle,
  type Resolver,
  type WireShape,
} from '../types/type';
import { LiteralType } from './literal';
import { classAlternative } from './matchers';
import { checkReachable, covers } from './reachable';
import { RecursiveType } from './recursive';
import { UnionKey } from './union-key';
import { UnionReader } from './union-reader';
import { UnionWriter } from './union-writer';

const NULL_TYPE = new LiteralType([null]);

/** The alternatives that a type stands for. */
function flattened(node: TypeNode): readonly TypeNode[] {
  if (node instanceof NullableType) return [...flattened(node.inner), NULL_TYPE];
  return node instanceof UnionType ? node.alternatives : [node];
}

/** One of several types, with no tag. */
export class UnionType extends TypeNode {
  readonly kind = 'union';
  override readonly normalizes = true;
  readonly alternatives: readonly TypeNode[];
  /** While `fits` runs, its answers. A union that holds itself would else be asked again for each way to a value. */
  private answers: Map<unknown, boolean> | undefined;

  /** `stated` are the alternatives before type arguments were put in, which may well make two of them alike. */
  constructor(
    given: readonly TypeNode[],
    private readonly stated?: readonly TypeNode[],
  ) {
    super();
    const all = given.flatMap(flattened);
    this.alternatives = all.filter((node, index) => node !== NULL_TYPE || all.indexOf(node) === index);
    if (all.length === 0) throw declarationError('t.union takes one or more types.');
  }

  override isPrimitive(): boolean | undefined {
    const [first, ...others] = new Set(this.alternatives.map((node) => node.isPrimitive()));
    return others.length === 0 ? first : undefined;
  }

  fits(value: unknown): boolean {
    const test = (): boolean => this.alternatives.some((node) => node.fits(value));
    if (!isObject(value)) return test();
    const outer = this.answers;
    const answers = (this.answers ??= new Map<unknown, boolean>());
    try {
      return cached(answers, value, () => {
        // A value that contains itself fits as far as that goes.
        answers.set(value, true);
        return test();
      });
    } finally {
      this.answers = outer;
    }
  }

  shape(resolver: Resolver): WireShape {
    this.check(resolver);
    return { kind: 'anyOf', alternatives: this.alternatives.map(shapeOfType) };
  }

  codec(resolver: Resolver): UnionCodec {
    this.check(resolver);
    return new UnionCodec(this, this.alternatives, resolver);
  }

  override keyCodec(resolver: Resolver, style: KeyStyle): KeyCodec {
    return new UnionKey(this.alternatives, resolver, style);
  }

  /** A record's property does not say which alternative it came from, so it goes to the first that has such a key. */
  override keyOfProperty(name: string): unknown {
    for (const node of this.alternatives) {
      const key = node.keyOfProperty(name);
      if (node.hasKey(key)) return key;
    }
    return name;
  }

  override children(): readonly TypeNode[] {
    return this.alternatives;
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    return new UnionType(this.alternatives.map(change), this.stated ?? this.alternatives);
  }

  private check(resolver: Resolver): void {
    const checked = cached(checkedBy, resolver, () => new WeakSet<TypeNode>());
    if (checked.has(this)) return;
    if (this.alternatives.some((node) => node instanceof RecursiveType && node.target() === this))
      throw declarationError(
        `${typeCode(this)} has itself as an alternative. It can hold itself only in a collection.`,
      );
    checkReachable(this.stated ?? this.alternatives, (a, b) => covers(a, b, resolver));
    checked.add(this);
  }
}

/** The alternatives that an outer union stands for, where it is itself an alternative of one inside it. */
function unrolled(node: TypeNode): readonly TypeNode[] {
  return node instanceof RecursiveType ? node.target().children() : [node];
}

const checkedBy = new WeakMap<Resolver, WeakSet<TypeNode>>();

/** Its parts are made on first use, since the alternatives may hold the union. */
export class UnionCodec implements Codec {
  private madeReader: UnionReader | undefined;
  private madeWriter: UnionWriter | undefined;
  private isChecked = false;

  constructor(
    private readonly owner: TypeNode,
    private readonly nodes: readonly TypeNode[],
    private readonly resolver: Resolver,
  ) {}

  private get reader(): UnionReader {
    return (this.madeReader ??= new UnionReader(this.owner, this.nodes, this.resolver));
  }

  get writer(): UnionWriter {
    return (this.madeWriter ??= new UnionWriter(this.nodes.flatMap(unrolled), this.resolver, this.reader));
  }

  /** Throws for a class that can never win. Only reading asks, since a union for output alone has no winners. */
  checkClasses(): void {
    const { resolver } = this;
    const classes = this.nodes.filter((node) => node instanceof ClassNode && !isConverted(node, resolver));
    checkReachable(classes, (a, b) => classAlternative(asClassNode(a), resolver).covers(b));
    this.isChecked = true;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    this.writer.write(value, out, meta);
  }

  read(input: Input, meta?: ReadMeta): unknown {
    if (!this.isChecked) this.checkClasses();
    return this.reader.read(input, meta);
  }
}
