import type { Format, UnknownMembers } from '../options/rules';
import type { Settings } from '../options/settings';
import { describeClass, type ClassDescription } from '../sources/describe';
import { partialDefaults } from '../sources/mapped-types';
import type { HookKind, ObjectOptions } from '../sources/records';
import { emittedType } from '../sources/store';
import { NameTable } from '../support/naming/name-table';
import { getOwn, type Class, type Properties } from '../support/values';
import { quote } from '../support/wording';
import type { Hierarchy, TypeNode } from '../types/node';
import { hierarchiesOf } from './hierarchy';
import { buildMember, findAccessor, type Direction, type Member, type Owner } from './member';
import { Mistakes } from './mistakes';

/** A class's known members: those that are decorated, and those that an instance has. */
export interface Shape {
  /** In the instance's order. The extension data is not among them. */
  readonly members: readonly Member[];
  /** Every member, hidden ones too, by its names and aliases. */
  readonly names: NameTable<Member>;
  readonly extension: Member | undefined;
  /** The build may have left no trace of some fields, so an unknown member may be one of them. */
  readonly mayHaveErasedFields: boolean;
  /** Properties that the constructor sets and that a partial class must not have. */
  readonly unwantedDefaults: readonly string[];
  /** Set if the constructor threw when it was called without arguments. */
  readonly failure: { readonly cause: unknown } | undefined;
  readonly mistakes: Mistakes;
}

/** One class under one serializer's options, in one format. */
export class Contract implements Owner {
  readonly options: ObjectOptions;
  readonly hooks: Readonly<Record<HookKind, readonly string[]>>;
  readonly hierarchies: readonly Hierarchy[];
  readonly discriminators: readonly string[];
  readonly unknownMembers: UnknownMembers | undefined;
  /** Made from its members, by `constructorParams` or `create`, and so never made just to be looked at. */
  readonly isMadeFromMembers: boolean;
  /** Has `toJSON` and no metadata, and so is written through it. */
  readonly usesToJson: boolean;
  /** keywise or class-transformer decorates it. */
  readonly decorated: boolean;
  /** What the decorators alone say. Getting it runs no constructor. */
  readonly declared: Shape;
  private readonly description: ClassDescription;
  private readonly mistakes = new Mistakes();
  private probed: Shape | undefined;

  constructor(
    readonly type: Class,
    readonly args: readonly TypeNode[],
    readonly settings: Settings,
    readonly format: Format,
  ) {
    const description = (this.description = describeClass(type));
    const { options, hooks, members } = description;
    for (const key of options.constructorParams ?? []) {
      if (!members.has(key)) members.set(key, { excludes: [], transforms: [], emitted: emittedType(type, key) });
    }
    this.options = options;
    this.hooks = Object.fromEntries(Object.entries(hooks).map(([kind, methods]) => [kind, [...methods]])) as never;
    this.hierarchies = this.mistakes.attempt(`@JsonSubTypes of ${this.name}`, () => hierarchiesOf(type)) ?? [];
    this.discriminators = this.hierarchies.map((hierarchy) => hierarchy.discriminator);
    this.unknownMembers = options.unknownMembers ?? settings.unknownMembers;
    this.isMadeFromMembers = options.constructorParams !== undefined || options.create !== undefined;
    this.decorated = description.decorated;
    this.usesToJson = !this.decorated && typeof (type.prototype as Properties)['toJSON'] === 'function';
    this.declared = this.shapeOf(undefined);
  }

  get name(): string {
    return this.type.name || 'An anonymous class';
  }

  /** The shape of a new instance. For a class that cannot be made without arguments, the declared one. */
  get known(): Shape {
    return (this.probed ??= this.probe());
  }

  /** A member that no decorator names. */
  undeclared(key: string): Member {
    return buildMember(this, key, undefined);
  }

  /** The shape that this instance shows. */
  shapeOf(instance: object | undefined, unwantedDefaults: readonly string[] = []): Shape {
    const mistakes = new Mistakes(this.mistakes);
    const described = this.description.members;
    const all = [...new Set([...Object.keys(instance ?? {}), ...described.keys()])].flatMap((key) => {
      const initial = instance && this.initialValue(instance, key);
      const member = mistakes.attempt(`${this.name}.${key}`, () => buildMember(this, key, described.get(key), initial));
      // A default that a partial class drops still shows the member's type.
      return member && unwantedDefaults.includes(key)
        ? Object.freeze({ ...member, initial: undefined })
        : (member ?? []);
    });
    const extensions = all.filter(({ key }) => described.get(key)?.ours?.extension);
    if (extensions.length > 1) mistakes.add(`${this.name} has @JsonExtensionData on more than one member.`);
    const members = all.filter((member) => !extensions.includes(member));
    return Object.freeze({
      members,
      names: this.nameTable(members, mistakes),
      extension: extensions[0],
      mayHaveErasedFields:
        all.length === 0 ||
        (instance !== undefined && all.some(({ key, accessor }) => !accessor && !Object.hasOwn(instance, key))),
      unwantedDefaults,
      failure: undefined,
      mistakes,
    });
  }

  private probe(): Shape {
    if (this.isMadeFromMembers) return this.declared;
    let instance: object;
    try {
      instance = new (this.type as new () => object)();
    } catch (cause) {
      return { ...this.declared, failure: { cause } };
    }
    return this.shapeOf(instance, partialDefaults(this.type, instance as Properties));
  }

  private initialValue(instance: object, key: string): unknown {
    if (Object.hasOwn(instance, key) || findAccessor(this.type, key)?.set === undefined) return getOwn(instance, key);
    try {
      return (instance as Properties)[key];
    } catch {
      // A getter may need what has not been set yet.
      return undefined;
    }
  }

  private nameTable(members: readonly Member[], mistakes: Mistakes): NameTable<Member> {
    const taken: Record<Direction, Map<string, Member>> = { read: new Map(), write: new Map() };
    const claim = (direction: Direction, name: string, member: Member): void => {
      const other = taken[direction].get(name) ?? member;
      taken[direction].set(name, other);
      if (other !== member) mistakes.add(this.nameClash(other.key, member.key, name));
    };
    for (const member of members) {
      if (member.writable) claim('write', member.name, member);
      if (member.readable) for (const name of [member.name, ...member.aliases]) claim('read', name, member);
    }
    // A member that is read may take the name of one that is not.
    const names = new NameTable<Member>(this.settings.caseInsensitive);
    for (const [name, member] of taken.read) names.add(name, member);
    for (const member of members) for (const name of [member.name, ...member.aliases]) names.add(name, member);
    return names;
  }

  nameClash(first: string, second: string, name: string): string {
    return `${this.name}.${first} and ${this.name}.${second} both have the wire name ${quote(name)}. Rename one with @JsonProperty.`;
  }
}
