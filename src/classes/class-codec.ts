import { Token } from '../formats/reader';
import type { Contract } from '../members/contract';
import { nearestListed } from '../members/hierarchy';
import { hasValueForm } from '../options/converter';
import { resolveType } from '../resolve';
import type { Input } from '../session/input';
import { NO_READ_META, type ReadMeta, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { declarationError } from '../support/errors';
import { Fault, wrongType } from '../support/fault';
import {
  cached,
  classOf,
  isObject,
  isSubclass,
  lineage,
  setOwn,
  tagOf,
  type Class,
  type Properties,
} from '../support/values';
import { describeValue } from '../support/wording';
import { JSON_NODE, type ClassNode, type Hierarchy } from '../types/node';
import type { Codec, Resolver } from '../types/type';
import { toJsonCodec } from '../types/untyped';
import type { Binding } from './binding';
import type { View } from './class-writer';
import { dropIgnored } from './ignored';
import { chooseClass, refuseForeignTags, taggedClass, withTags } from './polymorphism';

export interface ClassResolver extends Resolver {
  binding(node: ClassNode): Binding;
}

const KNOWN_MEMBERS: View = { knownOnly: true, ownContract: undefined };

/** The place where a class is declared. It finds the class that each value really goes through. */
export class ClassCodec implements Codec {
  private own: Binding | undefined;
  /** No tag, `toJSON` or built-in state stands between an instance and its members. */
  private direct = false;
  private readonly nodes = new WeakMap<Class, ClassNode>();
  private readonly merged = new WeakMap<Class, readonly Hierarchy[]>();

  constructor(
    private readonly node: ClassNode,
    private readonly resolver: ClassResolver,
  ) {}

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const own = this.own ?? this.bind();
    if (!isObject(value)) throw wrongType(`an instance of ${own.contract.name}`, value);
    if (!this.direct || value.constructor !== this.node.source) this.dispatch(value, out, meta);
    else if (!out.declaredOnly) own.writer.write(value, out, meta);
    else own.writer.write(value, out, meta, showsMembers(own.contract) ? KNOWN_MEMBERS : undefined);
  }

  read(input: Input, meta?: ReadMeta): unknown {
    const own = this.own ?? this.bind();
    const { reader } = input;
    const token = reader.peek();
    const held = reader.instanceInMemory();
    if (held !== undefined) {
      if (this.accepts(held)) return this.readInstance(held, input, meta);
      dropIgnored(held, input, this.resolver);
    }
    if (token !== Token.Object) throw this.mismatch(input, token);
    if (this.direct) return own.reader.read(input, meta);
    const choice = chooseClass(this.node.source, (type) => this.hierarchiesOf(type), input, meta ?? NO_READ_META);
    if (choice.type !== this.node.source) this.refuseConverted(choice.type);
    const instance = this.bindingOf(choice.type).reader.read(input, choice.meta);
    for (const [name, tag] of choice.kept) setOwn(instance as Properties, name, tag);
    return instance;
  }

  private bind(): Binding {
    const own = this.resolver.binding(this.node);
    this.own = own;
    const { usesToJson, decorated } = own.contract;
    this.direct =
      !usesToJson &&
      this.hierarchiesOf(this.node.source).length === 0 &&
      (decorated || !hasHiddenState(this.node.source));
    return own;
  }

  /** Whether the value is an instance of a class that may stand here. */
  private accepts(value: unknown): value is Properties {
    const { source } = this.node;
    if (source !== Object && value instanceof source) return true;
    return (
      !this.direct &&
      this.hierarchiesOf(source).some(({ types }) => types.some(([, listed]) => value instanceof listed))
    );
  }

  private dispatch(value: object, out: Output, meta: WriteMeta | undefined): void {
    const { resolver, node } = this;
    const actual = classOf(value);
    if (actual !== undefined && resolveType(actual).kind !== 'class')
      throw wrongType(`an instance of ${node.source.name}`, value);
    const isInstance = this.accepts(value);
    const { declaredOnly } = out;
    let type = isInstance
      ? actual!
      : taggedClass(node.source, (level) => this.hierarchiesOf(level), value as Properties);
    if (isInstance && declaredOnly) type = this.nearestDeclared(type);
    if (type === Object) {
      resolver.codec(JSON_NODE).write(value, out);
      return;
    }
    const { contract, writer } = this.bindingOf(type);
    if (isInstance && resolver.converters(this.nodeOf(type)).some(hasValueForm) && type !== node.source) {
      if (this.hierarchiesOf(node.source).length > 0) this.refuseConverted(type);
      resolver.codec(this.nodeOf(type)).write(value, out);
    } else if (contract.usesToJson && typeof (value as Properties)['toJSON'] === 'function') {
      if (!out.writer.native('instance', value)) toJsonCodec(resolver.codec(JSON_NODE)).write(value, out);
    } else {
      if (!contract.decorated && actual && hasHiddenState(actual)) {
        throw new Fault(
          'unsupported_value',
          `JSON has no form for ${describeValue(value)}. Give it a converter, or await it if it is a promise.`,
        );
      }
      const trustsInstance = type === actual && (!declaredOnly || !showsMembers(contract));
      const view: View | undefined = trustsInstance
        ? undefined
        : { knownOnly: true, ownContract: actual && actual !== type ? this.bindingOf(actual).contract : undefined };
      const hierarchies = this.hierarchiesOf(type);
      refuseForeignTags(contract, value as Properties);
      writer.write(
        value,
        out,
        hierarchies.length > 0 ? withTags(type, hierarchies, value as Properties, declaredOnly, meta) : meta,
        view,
      );
    }
  }

  /** A converter's value has no place for the tag. */
  private refuseConverted(type: Class): void {
    if (!this.resolver.converters(this.nodeOf(type)).some(hasValueForm)) return;
    const base = this.node.source.name;
    throw declarationError(
      `${type.name} has a converter, and so cannot carry the tag of ${base}. Convert ${base} instead, or the members of ${type.name}.`,
    );
  }

  /** The declared class, or the nearest to this one that a hierarchy lists below it. */
  private nearestDeclared(actual: Class): Class {
    let type = this.node.source;
    for (let index = 0; index < this.hierarchiesOf(type).length; index++) {
      const listed = nearestListed(this.hierarchiesOf(type)[index]!, actual);
      if (listed !== undefined && !isSubclass(type, listed)) type = listed;
    }
    return type;
  }

  /** An instance in data is copied member by member, by its own class's rules. One that hides its state is kept. */
  private readInstance(instance: Properties, input: Input, meta: ReadMeta | undefined): unknown {
    const type = classOf(instance)!;
    const { contract, reader } = this.bindingOf(type);
    if (contract.usesToJson || this.resolver.converters(this.nodeOf(type)).length > 0) return instance;
    const data = reader.asInput(instance);
    input.reader.substitute(data);
    const tags = this.hierarchiesOf(type).map(({ discriminator }) => discriminator);
    const { inInstance } = input;
    input.inInstance = true;
    try {
      return reader.read(input, { ...NO_READ_META, ...meta, claimed: tags });
    } finally {
      input.inInstance = inInstance;
    }
  }

  private mismatch(input: Input, token: Token): Error {
    const { name, usesToJson } = this.own!.contract;
    if (usesToJson && token !== Token.Null)
      return declarationError(
        `${name} is written through toJSON, which does not say how to read it. Give it a converter.`,
      );
    return input.mismatch(`an object for ${name}`);
  }

  /** A subclass takes the declared class's type arguments. */
  private nodeOf(type: Class): ClassNode {
    return cached(this.nodes, type, () => ({ kind: 'class', source: type, args: this.node.args }));
  }

  private bindingOf(type: Class): Binding {
    return this.resolver.binding(this.nodeOf(type));
  }

  /** The member's own hierarchy, the declared class's, and those of the class that the value has. */
  private hierarchiesOf(type: Class): readonly Hierarchy[] {
    return cached(this.merged, type, () => {
      const { hierarchy, source } = this.node;
      const inherited = isSubclass(type, source) ? [] : this.bindingOf(source).contract.hierarchies;
      const all = [...inherited, ...this.bindingOf(type).contract.hierarchies, ...(hierarchy ? [hierarchy] : [])];
      return all.filter(
        ({ discriminator }, index) => all.findIndex((other) => other.discriminator === discriminator) === index,
      );
    });
  }
}

/** Where a class cannot show all its members, an instance is itself the best list of them. */
function showsMembers(contract: Contract): boolean {
  return !contract.isMadeFromMembers && !contract.known.mayHaveErasedFields && contract.known.failure === undefined;
}

/** Built-in classes whose content is not in their properties, such as a RegExp, a Promise or a WeakMap. */
function hasHiddenState(type: Class): boolean {
  const [root = type] = lineage(type);
  return (
    root !== Object &&
    (Function.prototype.toString.call(root).includes('[native code]') || tagOf(type.prototype) === 'Promise')
  );
}
