import { Token } from '../formats/reader';
import type { Contract } from '../members/contract';
import { nearestListed, requireWrapperFirst, wrapperOf } from '../members/hierarchy';
import type { Member } from '../members/member';
import { namesOnGetters } from '../members/stand-ins';
import type { Input } from '../session/input';
import { NO_READ_META, type ReadMeta, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { declarationError } from '../support/errors';
import { Fault, wrongType } from '../support/fault';
import { classOf, hasNativeState, hasToJson, isError, isOpaque, isThenable, mayBeOpaque } from '../support/value-kind';
import {
  assign,
  cached,
  isObject,
  isSubclass,
  prototypeOf,
  tagOf,
  type Class,
  type Properties,
} from '../support/values';
import { describeValue } from '../support/wording';
import { ClassNode, type Hierarchy } from '../types/class-node';
import { substituteVisible } from '../types/instance-as-data';
import { toJsonWriter } from '../types/to-json';
import { isConverted, type Codec, type Generated, type Resolver } from '../types/type';
import { JSON_TYPE } from '../types/untyped';
import { bindingOf, type Binding } from './binding';
import type { View } from './class-writer';
import { chooseClass, openWrapper, refuseForeignTags, tagFor, taggedClass, withTags } from './polymorphism';

const OWN_MEMBERS_ONLY: View = { standsIn: 'other' };

/** The codec of a declared class. For each value it picks the class or subclass whose reader or writer is used. */
export class ClassCodec implements Codec {
  readonly generated: Generated = { read: undefined, write: undefined };
  private own: Binding | undefined;
  /** No tag, `toJSON` or built-in state stands between an instance and its members. */
  private direct = false;
  /** The declared class's hierarchy, if its tags are the names of outer objects. */
  private wrapper: Hierarchy | undefined;
  private readonly prototype: unknown;
  private readonly nodes = new WeakMap<Class, ClassNode>();
  private readonly merged = new WeakMap<Class, readonly Hierarchy[]>();

  constructor(
    private readonly node: ClassNode,
    private readonly resolver: Resolver,
  ) {
    this.prototype = node.source.prototype;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    if (meta === undefined && out.allowsFastPath && this.generated.write?.(value, out)) return;
    const own = this.own ?? this.bind();
    if (!isObject(value)) throw wrongType(`an instance of ${own.contract.name}`, value);
    const mayHaveToJson = !own.contract.decorated && 'toJSON' in value;
    if (!this.direct || mayHaveToJson || prototypeOf(value) !== this.prototype) this.dispatch(value, out, meta);
    else {
      own.writer.write(value, out, meta, out.declaredOnly && own.contract.showsMembers ? OWN_MEMBERS_ONLY : undefined);
      this.generated.write ??= own.writer.wholeWrite;
    }
  }

  read(input: Input, meta?: ReadMeta): unknown {
    const own = this.own ?? this.bind();
    const { reader } = input;
    const token = reader.peek();
    const held = reader.instanceInMemory();
    if (held !== undefined) {
      if (this.accepts(held)) return this.readInstance(held, input, meta);
      if (token === Token.Object)
        substituteVisible(held, input, this.resolver, () => namesOnGetters(own.contract, held));
    }
    if (token !== Token.Object) throw this.mismatch(own.contract, input, token);
    if (this.direct) {
      this.generated.read ??= own.reader.wholeRead;
      return own.reader.read(input, meta);
    }
    if (!own.contract.decorated) this.refuseBlank(own.contract);
    return this.wrapper
      ? this.readWrapper(this.wrapper, input, meta ?? NO_READ_META)
      : this.readAs(this.node.source, input, meta);
  }

  private readWrapper(wrapper: Hierarchy, input: Input, meta: ReadMeta): unknown {
    const { type, name } = openWrapper(this.node.source, wrapper, input, meta);
    // The fallback reads the outer object itself, so that its extension data can keep the tag.
    if (name === undefined) return this.readAs(type, input, meta);
    return input.unwrap(name, meta, {
      read: (_, inner) => {
        if (input.reader.peek() !== Token.Object) throw input.mismatch(`an object for ${type.name}`);
        const held = input.reader.instanceInMemory();
        if (held instanceof type) return this.readInstance(held as Properties, input, inner);
        substituteVisible(held, input, this.resolver);
        return this.readAs(type, input, inner);
      },
    });
  }

  /** Reads the object just peeked at as this class, or as the subclass that its discriminators name. */
  private readAs(declared: Class, input: Input, meta: ReadMeta | undefined): object {
    const check = (type: Class): unknown => this.bindingFor(type).reader.check();
    const choice = chooseClass(declared, (type) => this.hierarchiesOf(type), input, meta ?? NO_READ_META, check);
    if (choice.type !== this.node.source) this.refuseConverted(choice.type);
    const instance = this.bindingFor(choice.type).reader.read(input, choice.meta);
    for (const [name, tag] of choice.kept) assign(instance, name, tag);
    return instance;
  }

  private bind(): Binding {
    const own = bindingOf(this.node, this.resolver);
    this.wrapper = wrapperOf(this.hierarchiesOf(this.node.source));
    this.own = own;
    const { usesToJson, decorated } = own.contract;
    this.direct =
      !usesToJson && this.hierarchiesOf(this.node.source).length === 0 && (decorated || !mayBeOpaque(this.node.source));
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
    const runtimeType = resolver.typeOf(value);
    if (runtimeType !== JSON_TYPE && !(runtimeType instanceof ClassNode))
      throw wrongType(`an instance of ${node.source.name}`, value);
    const isInstance = this.accepts(value);
    const { declaredOnly } = out;
    let type = isInstance
      ? (actual ?? node.source)
      : taggedClass(node.source, (level) => this.hierarchiesOf(level), value);
    if (isInstance && declaredOnly) type = this.nearestDeclared(type);
    if (type === Object) {
      resolver.codec(JSON_TYPE).write(value, out);
      return;
    }
    const { contract, writer } = this.bindingFor(type);
    // An instance may have a `toJSON` that its class lacks, as an arrow function in a field is.
    const honoursToJson = contract.usesToJson || (type === actual && !contract.decorated);
    if (isInstance && isConverted(this.nodeOf(type), resolver) && type !== node.source) {
      if (this.hierarchiesOf(node.source).length > 0) this.refuseConverted(type);
      resolver.codec(this.nodeOf(type)).write(value, out);
    } else if (honoursToJson && hasToJson(value)) {
      if (!out.writer.native('instance', value)) toJsonWriter(resolver.codec(JSON_TYPE), resolver).write(value, out);
    } else {
      const own = actual === undefined || actual === type ? contract : this.bindingFor(actual).contract;
      if (runtimeType !== JSON_TYPE && !(actual && own.decorated)) requireContent(value, isInstance, own, contract);
      const trustsInstance = type === actual && (!declaredOnly || !contract.showsMembers);
      const view: View | undefined = trustsInstance
        ? undefined
        : { standsIn: 'other', ownContract: own === contract ? undefined : own };
      const hierarchies = this.hierarchiesOf(type);
      refuseForeignTags(contract, value);
      const tag = this.wrapper && tagFor(type, this.wrapper, value, declaredOnly);
      const tagged =
        hierarchies.length > 0
          ? withTags(type, hierarchies, value, declaredOnly, tag === undefined ? meta : undefined)
          : meta;
      const { appliesInputRules } = out;
      out.appliesInputRules ||= !isInstance && out.call.inputRulesOf === node.source;
      try {
        if (tag === undefined) writer.write(value, out, tagged, view);
        else writer.writeWrapped(String(tag), value, out, meta, tagged, view);
      } finally {
        out.appliesInputRules = appliesInputRules;
      }
    }
  }

  /** A converter's value has no place for the tag. */
  private refuseConverted(type: Class): void {
    if (!isConverted(this.nodeOf(type), this.resolver)) return;
    const base = this.node.source.name;
    throw declarationError(
      `${type.name} has a converter, and so cannot carry the tag of ${base}. Convert ${base} instead, or the members of ${type.name}.`,
    );
  }

  /** The declared class, or the nearest to this one that a hierarchy lists below it. */
  private nearestDeclared(actual: Class): Class {
    let type = this.node.source;
    for (let index = 0; index < this.hierarchiesOf(type).length; index++) {
      const hierarchy = this.hierarchiesOf(type)[index];
      const listed = hierarchy && nearestListed(hierarchy, actual);
      if (listed !== undefined && !isSubclass(type, listed)) type = listed;
    }
    return type;
  }

  /** An instance in data is copied member by member, by its own class's rules. One that hides its state is kept. */
  private readInstance(instance: Properties, input: Input, meta: ReadMeta | undefined): unknown {
    const type = classOf(instance) ?? this.node.source;
    const { contract, reader } = this.bindingFor(type);
    const hidesState = !contract.decorated && (contract.usesToJson || hasNativeState(type) || isOpaque(instance));
    if (hidesState || this.resolver.converters(this.nodeOf(type)).length > 0) return instance;
    const data = reader.asInput(instance, input);
    input.reader.substitute(data);
    const tags = this.hierarchiesOf(type).flatMap(({ discriminator }) => discriminator ?? []);
    const { inInstance } = input;
    input.inInstance = true;
    try {
      return reader.read(input, { ...NO_READ_META, ...meta, claimed: tags });
    } finally {
      input.inInstance = inInstance;
    }
  }

  /** Refuses what could only give a blank instance, such as an empty RegExp or a new random id. */
  private refuseBlank(contract: Contract): void {
    const { name, type, usesToJson } = contract;
    if (type === Object || contract.unknownMembers === 'keep') return;
    const { known } = contract;
    if (known.failure && usesToJson) throw needsConverter(name, true, known.failure.cause);
    if (known.all.length === 0 && (usesToJson || hasNativeState(type) || tagOf(type.prototype) !== 'Object'))
      throw needsConverter(name, usesToJson);
  }

  private mismatch({ name, usesToJson }: Contract, input: Input, token: Token): Error {
    if (usesToJson && token !== Token.Null && !isThenable(input.reader.inMemory())) return needsConverter(name, true);
    return input.mismatch(`an object for ${name}`);
  }

  /** A subclass takes the declared class's type arguments. */
  private nodeOf(type: Class): ClassNode {
    return cached(this.nodes, type, () => this.node.forSubtype(type));
  }

  private bindingFor(type: Class): Binding {
    return bindingOf(this.nodeOf(type), this.resolver);
  }

  /** The member's own hierarchy, the declared class's, and those of the class that the value has. */
  private hierarchiesOf(type: Class): readonly Hierarchy[] {
    return cached(this.merged, type, () => {
      const { hierarchy, source } = this.node;
      const inherited = isSubclass(type, source) ? [] : this.bindingFor(source).contract.hierarchies;
      const all = [...inherited, ...this.bindingFor(type).contract.hierarchies, ...(hierarchy ? [hierarchy] : [])];
      requireWrapperFirst(
        type,
        all.map(({ discriminator }) => discriminator),
      );
      return all.filter(
        ({ discriminator }, index) => all.findIndex((other) => other.discriminator === discriminator) === index,
      );
    });
  }
}

/** Refuses an instance of an undecorated class, `own`, of which `written` would show nothing. */
function requireContent(value: object, isInstance: boolean, own: Contract, written: Contract): void {
  const isHidden = isOpaque(value) || hasNativeState(own.type) || (!isInstance && own.usesToJson);
  // An object with getters alone, as an ORM's document is, may stand in for a class that says which to ask.
  const hasMember = ({ key }: Member): boolean => key in value;
  if (!isHidden || (!isInstance && (written.known.all.some(hasMember) || namesOnGetters(written, value).length > 0)))
    return;
  const fix = isThenable(value)
    ? 'You may have to await it.'
    : isError(value)
      ? 'Decorate what to write, as in @JsonProperty() declare message: string, or give it a converter.'
      : 'Give it a converter, through @JsonConverter, t.custom or the converters option.';
  throw new Fault('unsupported_value', `JSON has no form for ${describeValue(value)}. ${fix}`);
}

function needsConverter(name: string, usesToJson: boolean, cause?: unknown): Error {
  const reason = usesToJson
    ? 'is written through toJSON, which does not say how to read it'
    : 'has no properties to read into';
  return declarationError(`${name} ${reason}. Give it a converter.`, cause);
}
