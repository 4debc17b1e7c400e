import type { Order, UnknownMembers } from '../options/rules';
import type { Settings } from '../options/settings';
import type { Call } from '../session/session';
import { sourcesFor } from '../sources/describe';
import { partialDefaults } from '../sources/mapped-types';
import type { HookKind, ObjectOptions } from '../sources/records';
import { describeWith, type ClassDescription, type MemberSource } from '../sources/source';
import { declarationError } from '../support/errors';
import {
  definesToJson,
  hasOwnText,
  isCollection,
  isIterable,
  isPlainObject,
  lineage,
  sourceText,
} from '../support/value-kind';
import {
  cached,
  cachedUpTo,
  construct,
  findProperty,
  get,
  isObject,
  type Class,
  type Properties,
} from '../support/values';
import { ClassNode, type Hierarchy } from '../types/class-node';
import { EachType } from '../types/each';
import { nonNullable } from '../types/nullable';
import { BOOLEAN_TYPE } from '../types/scalars/boolean';
import { isConverted, type Resolver, type TypeNode } from '../types/type';
import { possibleKeys } from './erased-fields';
import { hierarchiesOf, refuseQuotedBoolean } from './hierarchy';
import { layOut, type Layout, type LayoutOwner } from './layout';
import { buildMember, isMoved, isVisible, isWritten, namingPolicyOf, type Direction, type Member } from './member';
import { MemberSet } from './member-set';
import { Mistakes } from './mistakes';

/** Where input or data decides what is asked for, a cache stops growing at this size. */
const MOST_CACHED = 256;
const MOST_SEARCHED = 256;

/**
 * The one model of a class's members, under one serializer's options and in one format. Reading, writing, `populate`,
 * validation and schemas ask it, and nothing else, which members a class has.
 */
export class Contract implements LayoutOwner {
  readonly settings: Settings;
  readonly options: ObjectOptions;
  readonly hooks: Readonly<Record<HookKind, readonly string[]>>;
  readonly hierarchies: readonly Hierarchy[];
  readonly discriminators: readonly string[];
  readonly unknownMembers: UnknownMembers | undefined;
  readonly order: Order;
  /** A member has a `path` or is `inline`, so that only `layoutOf` says what the wire names stand for. */
  readonly movesMembers: boolean;
  /** Made by `constructorParams` or `create`, and so never made just to be looked at. */
  readonly isMadeFromMembers: boolean;
  /** Set where it inherits `constructorParams`, but has a constructor of its own: with the source of its parameters. */
  readonly inheritedParams: { readonly from: Class; readonly ownParameters: readonly string[] } | undefined;
  /** Has `toJSON` and no metadata, and so is written through it. */
  readonly usesToJson: boolean;
  /**
   * Undecorated, with a `toJSON` or `toString` of its own, as ids, decimals and dates have. Its properties are
   * internals.
   */
  readonly isValueObject: boolean;
  /** keywise or class-transformer decorates it. */
  readonly decorated: boolean;
  /** What the decorators alone say. Getting it runs no constructor. */
  readonly declared: MemberSet;
  private readonly sources: readonly MemberSource[];
  private readonly description: ClassDescription;
  private readonly mistakes = new Mistakes();
  private madeLayout: Layout | undefined;
  private probed: MemberSet | undefined;
  private readonly undeclared = new Map<string, Member>();
  private readonly ownMembers = new Map<string, Member>();
  /** By wire name. Null for a name that leads to no field. */
  private readonly erased = new Map<string, Member | null>();
  /** The last set that an instance showed, with the names and classes of its properties, but none of their values. */
  private shown: { readonly signature: readonly unknown[]; readonly members: MemberSet } | undefined;

  constructor(
    readonly type: Class,
    readonly args: readonly TypeNode[],
    readonly resolver: Resolver,
  ) {
    this.settings = resolver.settings;
    this.sources = resolver.source ? [...sourcesFor(type), resolver.source] : sourcesFor(type);
    this.description = describeWith(this.sources, type);
    const { options, hooks, decorated, paramsOwner } = this.description;
    this.options = options;
    this.hooks = hooks;
    this.hierarchies =
      this.mistakes.attempt(`@JsonSubTypes of ${this.name}`, () => hierarchiesOf(type, resolver)) ?? [];
    this.discriminators = this.hierarchies.flatMap((hierarchy) => hierarchy.discriminator ?? []);
    this.order = options.order ?? this.settings.order;
    // A class that lists its members stays closed, unless it says otherwise itself.
    const staysClosed = options.members === 'declared' && this.settings.unknownMembers === 'keep';
    this.unknownMembers = options.unknownMembers ?? (staysClosed ? 'ignore' : this.settings.unknownMembers);
    this.isMadeFromMembers = options.constructorParams !== undefined || options.create !== undefined;
    const below = paramsOwner ? lineage(type).slice(lineage(paramsOwner).length) : [];
    const own = below.map(parametersOf).findLast(Boolean);
    this.inheritedParams = paramsOwner && own && { from: paramsOwner, ownParameters: own };
    this.decorated = decorated;
    this.usesToJson = !decorated && definesToJson(type);
    const printsItself = isObject(type.prototype) && hasOwnText(type.prototype);
    this.isValueObject = this.usesToJson || (!decorated && printsItself);
    this.declared = this.collect(undefined, (member) => member);
    this.movesMembers = this.declared.members.some(isMoved);
  }

  get name(): string {
    return this.type.name || 'An anonymous class';
  }

  /** The members of a new instance. For a class that cannot be made without arguments, the declared ones. */
  get known(): MemberSet {
    return (this.probed ??= this.probe());
  }

  /** Whether `known` lists all its members. Where it may not, an instance is itself the best list of them. */
  get showsMembers(): boolean {
    return !this.isMadeFromMembers && !this.known.mayHaveErasedFields && this.known.failure === undefined;
  }

  /**
   * No decorator or new instance shows a member. Emitted types cannot be listed, so an ORM's entity is known by its
   * `id`.
   */
  get hasNoDetectableMembers(): boolean {
    const isOpen = !this.decorated && !this.isValueObject && this.settings.members === 'all';
    return isOpen && this.known.all.length === 0 && !this.isErased('id', this.known);
  }

  /** The members that this instance shows, with the types of its values. */
  membersOf(instance: object): MemberSet {
    const signature = this.keysOf(instance).flatMap((key) => {
      const value = this.initialValue(instance, key);
      return [key, Object.hasOwn(instance, key), isObject(value) ? this.resolver.typeOf(value) : typeof value];
    });
    const last = this.shown;
    if (last?.signature.length === signature.length && signature.every((part, at) => part === last.signature[at]))
      return last.members;
    this.shown = { signature, members: this.collect(instance, withoutInitial) };
    return this.shown.members;
  }

  /**
   * Whether an unknown name is passed over inside the nested objects that a member's `path` makes. Extension data and
   * `'keep'` promise that nothing is lost, and have no place for a name from there.
   */
  get passesOverNestedNames(): boolean {
    return this.unknownMembers === 'ignore' || (this.unknownMembers ?? this.declared.extensions[0]) === undefined;
  }

  /** Where each of these members stands on the wire, with those of the classes that they inline. */
  layoutOf(listed: MemberSet, direction: Direction, mistakes: Mistakes): Layout {
    return layOut(this, listed, direction, mistakes);
  }

  /** The layout of the known members on input, for a caller that only looks. Reading reports its mistakes. */
  get inputLayout(): Layout {
    return (this.madeLayout ??= this.layoutOf(this.known, 'read', new Mistakes()));
  }

  /** The class whose members stand in the place of an `inline` member. */
  inlined({ key }: Member): Contract {
    const { types, typesFor, transforms } = this.known.get(key) ?? this.member(key);
    const stated = nonNullable(types.read);
    const node = stated instanceof EachType ? stated.inner : stated;
    if (typesFor ?? transforms.read[0] ?? transforms.write[0] ?? isConverted(node, this.resolver))
      throw declarationError('A member with a converter or a @Transform cannot be inlined.');
    if (!(node instanceof ClassNode)) throw declarationError('Only a class can be inlined. State it with @JsonType.');
    const inner = contractOf(node, this.resolver);
    if (node.hierarchy ?? inner.hierarchies[0] ?? inner.declared.extensions[0] ?? inner.isValueObject)
      throw declarationError(
        `${inner.name} cannot be inlined, since it has subtypes, extension data or a form of its own.`,
      );
    return inner;
  }

  /** The member that an instance's property stands for, whether or not a decorator names it. Runs no constructor. */
  member(key: string): Member {
    return this.declared.get(key) ?? cachedUpTo(MOST_CACHED, this.undeclared, key, () => this.build(key));
  }

  /** The field with this wire name that no list shows, and that only its emitted type gives away. */
  findErased(name: string, listed: MemberSet): Member | undefined {
    const member = cachedUpTo(MOST_CACHED, this.erased, name, () => this.seekErased(name) ?? null);
    return member === null || listed.get(member.key) ? undefined : member;
  }

  /**
   * Whether a name that `findErased` has not found could still be a field's, since the policy cannot be undone.
   * `foundAnother` says that the same object has named such a field.
   */
  mayMissField(foundAnother: boolean, listed: MemberSet): boolean {
    const policy = namingPolicyOf(this.options, this.settings);
    if (policy === undefined || policy.read !== undefined) return false;
    // Where no name at all can be worked back, `id` is asked for, since nearly every entity has one.
    return foundAnother || (this.isErased('id', listed) && !possibleKeys(policy.write('id'), policy, true).has('id'));
  }

  /** The member that a property stands for, if it is listed or is an erased field. */
  find(key: string, listed = this.known): Member | undefined {
    return listed.get(key) ?? (this.isErased(key, listed) ? this.member(key) : undefined);
  }

  isErased(key: string, listed: MemberSet): boolean {
    return !listed.get(key) && this.sources.some((source) => source.hasUnlisted?.(this.type, key));
  }

  /**
   * What is written of an instance that has these enumerable properties: they, and then the other declared members.
   * `kept` has the wire names of those that `unknownMembers: 'keep'` has added, which go out as they came in.
   */
  membersToWrite(keys: readonly string[], mistakes: Mistakes, kept?: ReadonlyMap<string, string>): Member[] {
    const present = new Set(keys);
    const own = keys.flatMap(
      (key) => mistakes.attempt(`${this.name}.${key}`, () => this.ownMember(key, kept?.get(key))) ?? [],
    );
    const others = this.declared.members.filter(
      ({ key, exposed, declared }) => !present.has(key) && (exposed || declared),
    );
    return [...own, ...others].filter(({ writable, takesExtras }) => writable && !takesExtras);
  }

  /** What is written of an object with these properties that stands in for an instance. See `unlistedFields`. */
  standInMembers(keys: readonly string[], unlisted: readonly string[], mistakes: Mistakes): Member[] {
    const { all, members, failure } = this.known;
    const fields = keys.filter((key) => unlisted.includes(key) || this.isErased(key, this.known));
    const isEmpty = all.length + fields.length === 0;
    if (isEmpty && (failure || this.isMadeFromMembers || !this.decorated)) {
      mistakes.add(
        `${this.name} shows no members, so nothing of an object that stands in for it could be written. Decorate its fields with @JsonProperty.`,
        failure?.cause,
      );
    }
    return [...members, ...fields.map((key) => this.member(key))].filter(isWritten);
  }

  /** Whether this call must not write the property, whichever class the object is written as. */
  hides(key: string, call: Call): boolean {
    const member = this.declared.get(key);
    return member !== undefined && (member.hidden.write || !isVisible(member.visibility ?? {}, call));
  }

  /** The member for an instance's own property. `name` is the wire name under which input has added it. */
  private ownMember(key: string, name: string | undefined): Member {
    const declared = this.declared.get(key);
    // The instance's own property stands in front of a lone setter on the prototype.
    if (declared?.accessor?.set && !declared.accessor.get)
      return cached(this.ownMembers, key, () => this.build(key, undefined, true));
    if (name === undefined || declared) return this.member(key);
    const make = (): Member => ({
      ...buildMember(this, key, undefined),
      name,
      writable: true,
      omit: 'never',
    });
    const member = cachedUpTo(MOST_CACHED, this.ownMembers, key, make);
    return member.name === name ? member : make();
  }

  private keysOf(instance: object | undefined): string[] {
    return [...new Set([...Object.keys(instance ?? {}), ...this.description.members.keys()])];
  }

  private build(key: string, instance?: object, isOnInstance = instance && Object.hasOwn(instance, key)): Member {
    return buildMember(this, key, this.description.members.get(key), {
      initial: instance && this.initialValue(instance, key),
      isOnInstance,
      originalOf: (copy) => this.originalOf(key, copy),
    });
  }

  private collect(
    instance: object | undefined,
    finish: (member: Member) => Member,
    unwantedDefaults?: readonly string[],
    failure?: MemberSet['failure'],
  ): MemberSet {
    const mistakes = new Mistakes(this.mistakes);
    const all = this.keysOf(instance).flatMap(
      (key) => mistakes.attempt(`${this.name}.${key}`, () => finish(this.build(key, instance))) ?? [],
    );
    for (const { discriminator, types } of this.hierarchies) {
      const holder = all.find(({ name }) => name === discriminator);
      if (holder?.types.read !== BOOLEAN_TYPE && typeof holder?.initial !== 'boolean') continue;
      const tags = types.map(([tag]) => tag);
      mistakes.attempt(`${this.name}.${holder?.key}`, () => refuseQuotedBoolean('It', tags));
    }
    const lacksField =
      instance !== undefined && all.some(({ key, accessor }) => !accessor && !Object.hasOwn(instance, key));
    return new MemberSet(this, all, mistakes, all.length === 0 || lacksField, unwantedDefaults, failure);
  }

  private probe(): MemberSet {
    if (this.isMadeFromMembers) return this.declared;
    let instance: Properties;
    try {
      instance = construct(this.type);
      // Reading would change the one empty value that a library's collection, such as Immutable's Map, gives to all.
      if (this.usesToJson && isIterable(instance) && construct(this.type) === instance)
        throw new TypeError('The constructor gives the same object each time.');
    } catch (cause) {
      return this.collect(undefined, (member) => member, [], { cause });
    }
    const unwanted = partialDefaults(this.type, instance);
    // A default that a partial class drops still shows the member's type.
    return this.collect(
      instance,
      (member) => (unwanted.includes(member.key) ? withoutInitial(member) : member),
      unwanted,
    );
  }

  private initialValue(instance: object, key: string): unknown {
    if (!Object.hasOwn(instance, key) && findProperty(this.type.prototype, key)?.set === undefined) return undefined;
    try {
      return get(instance, key);
    } catch {
      // A getter may need what has not been set yet.
      return undefined;
    }
  }

  private seekErased(name: string): Member | undefined {
    const { caseInsensitive } = this.settings;
    for (const key of possibleKeys(name, namingPolicyOf(this.options, this.settings), caseInsensitive)) {
      if (!this.isErased(key, this.declared)) continue;
      const member = this.member(key);
      if (member.name === name || (caseInsensitive && member.name.toLowerCase() === name.toLowerCase())) return member;
    }
    return undefined;
  }

  /**
   * The class of the initializer of a member that holds this plain object. Writing otherwise runs no constructor, so
   * this one is run only for an object in which there could be something to hide or rename. A list's initializer says
   * nothing: reading leaves its elements as plain data, which must not be converted again.
   */
  private originalOf(key: string, copy: object): ClassNode | undefined {
    if (this.probed === undefined && !this.mayDifferByClass(copy)) return undefined;
    const initial = this.known.get(key)?.initial;
    const node = isObject(initial) ? this.resolver.typeOf(initial) : undefined;
    return node instanceof ClassNode && this.mayDifferByClass(copy) ? node : undefined;
  }

  private mayDifferByClass(data: object): boolean {
    const keys = this.settings.members === 'all' ? keysWithin(data) : undefined;
    const policy = this.settings.namingPolicy;
    if (keys === undefined || (policy && keys.some((key) => !policy.namesOnly || policy.write(key) !== key)))
      return true;
    return this.sources.some((source) => source.affectsAny?.(keys));
  }
}

/** The source of each parameter, if the class has a constructor. None where a comment or a default makes that unsure. */
function parametersOf(type: Class): string[] | undefined {
  const list = /\bconstructor\s*\(([^)]*)/.exec(sourceText(type))?.[1];
  return list !== undefined && /[/[(]|['"`][^'"`]*,[^'"`]*['"`]/.test(list) ? [] : list?.split(/,(?![^{]*\})/);
}

/** The property names in some data, at any depth. Nothing if it is too large to go through each time. */
function keysWithin(data: object): string[] | undefined {
  const keys: string[] = [];
  // The list grows as it is walked.
  const values: unknown[] = [data];
  for (const value of values) {
    const isRecord = isPlainObject(value);
    const parts = isRecord ? Object.entries(value) : isCollection(value) ? value.entries() : [];
    for (const [key, part] of parts) {
      if (values.push(part) > MOST_SEARCHED) return undefined;
      if (isRecord) keys.push(String(key));
    }
  }
  return keys;
}

function withoutInitial(member: Member): Member {
  return { ...member, initial: undefined };
}

/** One level for the resolver, one for the class, and one for each type argument. */
interface ContractTree {
  contract?: Contract;
  readonly next: WeakMap<object, ContractTree>;
}

const contracts: ContractTree = { next: new WeakMap() };

export function contractOf({ source, args }: ClassNode, resolver: Resolver): Contract {
  let tree = contracts;
  for (const step of [resolver, source, ...args]) tree = cached(tree.next, step, () => ({ next: new WeakMap() }));
  return (tree.contract ??= new Contract(source, args, resolver));
}
