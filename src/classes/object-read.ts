import { Token, type ReadMark } from '../formats/reader';
import type { Contract } from '../members/contract';
import { likeliestKey } from '../members/erased-fields';
import { Layout, type Placement } from '../members/layout';
import { isVisible, takesPart, wirePath, type Member } from '../members/member';
import type { Input } from '../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../session/meta';
import { noteUnknownMember } from '../session/passed-over';
import { Fault, guarded } from '../support/fault';
import { isDate, isMap } from '../support/value-kind';
import { assign, cached, callMethod, findProperty, getOwn, isObject, setOwn, type Properties } from '../support/values';
import { quote, suggest } from '../support/wording';
import { capacityFault, MOST_PROPERTIES } from '../types/capacity';
import { EntryReader } from '../types/dictionary/entry-reader';
import { duplicateMemberFault } from '../types/lists/tuple-codec';
import { readOrNull } from '../types/nullable';
import { emptyFault } from './bound-member';
import { assignMember, keptNames } from './instances';
import type { MemberReader, ReadPlan } from './read-plan';
import { Source, sources, type SourceNames } from './source-order';

const IGNORE_ADVICE = "Set unknownMembers: 'ignore' to pass over it.";

/** What is read into: a new instance, one that is merged into, or the values for a constructor. */
export type ReadMode = 'new' | 'merge' | 'values';

/** An instance that is being read. */
export interface OpenRead {
  readonly read: ObjectRead;
  /** Call after the last member. */
  readonly close: () => object;
}

/** What an inlined class knows of the object that its members stand in. */
export interface Outer {
  readonly prefix: string;
  readonly position: number;
  readonly start: ReadMark | undefined;
  /** It is remembered for `order: 'source'`. */
  readonly isRemembered: boolean;
}

/** For a class that inlines others, or is inlined. */
interface Inlining {
  readonly outer: Outer | undefined;
  readonly open: (member: Member, meta: ReadMeta | undefined, outer: Outer) => OpenRead;
}

/** A value to come back to. `marks` lead to it through the objects on its path. */
interface Postponed {
  readonly name: string;
  readonly marks: readonly ReadMark[];
  readonly bound?: MemberReader | undefined;
}

/** Reads the members of one object into an instance, or into the values that an instance will be made from. */
export class ObjectRead {
  /** For a class that is made from its members: the names that only the finished instance can explain. */
  readonly postponed: Postponed[] = [];
  /** Set under `order: 'source'`. */
  readonly source: Source | undefined;
  private readonly contract: Contract;
  private readonly start: ReadMark | undefined;
  /** The members that have come: by their bits, and those that have none by property name. */
  private seenBits = 0;
  private seenKeys: Set<string | Layout> | undefined;
  private unknownsWait: boolean;
  /** The target's values belong to an immutable instance too, so its dictionaries are copied before they change. */
  private copiesOld: boolean;
  private claimed: Set<string> | undefined;
  private extras: Map<Member, EntryReader> | undefined;
  /** The inlined instances that have begun, by their members. */
  private inlined: Map<MemberReader, OpenRead> | undefined;
  /** The names that the object has. They are gathered when one first comes in another letter case. */
  private present: Set<string> | undefined;
  private plainSource: unknown;
  /** The first name that no member took, where no option says what to do with one. */
  private passedOver: string | undefined;
  /** A field has come that only its emitted type gives away. */
  private hasErasedField = false;

  /** Under `populate`, the values for a constructor start as the old instance's. */
  constructor(
    private plan: ReadPlan,
    private readonly input: Input,
    private readonly meta: ReadMeta | undefined,
    private target: Properties,
    private mode: ReadMode,
    /** Where the object starts. */
    readonly position = input.reader.position,
    private readonly inlining?: Inlining,
  ) {
    this.contract = plan.contract;
    this.copiesOld = mode === 'values' || meta?.copiesTarget === true;
    const outer = inlining?.outer;
    this.start = outer?.start ?? (plan.needsSource || plan.layout ? input.reader.mark() : undefined);
    if (outer ? outer.isRemembered : this.contract.order === 'source' && !input.inKey) {
      // What is merged into keeps its order, and new names follow.
      this.source = (isObject(meta?.target) && mode !== 'new' && sources.get(meta.target)) || new Source();
      sources.set(target, this.source);
    }
    const canWait = plan.extensions.length === 0 ? !plan.listed.mayHaveErasedFields : plan.extensionWaits;
    this.unknownsWait = mode === 'values' && canWait;
  }

  /** Reads the whole object. */
  run(): void {
    const { reader } = this.input;
    let expected = this.meta === undefined ? this.plan.start.next : undefined;
    reader.beginObject();
    for (;;) {
      const matched = expected !== undefined && reader.matchName(expected.name) ? expected : undefined;
      const name = matched?.name.text ?? reader.nextName();
      if (name === undefined) break;
      const bound = this.member(name, matched);
      if (this.meta === undefined) expected = bound?.next ?? expected;
    }
    this.completeAfter(this.seenBits);
  }

  /** For the fast path: reads the value that the reader stands before. Takes and gives the bits of the members seen. */
  readAfter(seenBits: number, wireName: string, matched: MemberReader | undefined): number {
    this.seenBits = seenBits;
    this.member(wireName, matched);
    return this.seenBits;
  }

  /** Call after the last member, with the bits of those seen. */
  completeAfter(seenBits: number): void {
    this.seenBits = seenBits;
    this.completeExtras();
    if (this.plan.layout) this.completeInlined();
    if (this.postponed.length === 0) this.checkPassedOver();
    if (this.mode !== 'merge') this.completeAbsent();
  }

  /** Goes back to the postponed members, now that there is an instance to show its properties. */
  resume(instance: Properties, plan: ReadPlan, merges: boolean): void {
    const { reader } = this.input;
    const end = reader.mark();
    this.target = instance;
    this.plan = plan;
    this.mode = merges ? 'merge' : 'new';
    this.copiesOld = true;
    this.unknownsWait = false;
    this.seenBits = 0;
    // A tag that was postponed has been counted already.
    this.claimed = undefined;
    for (const { name, marks, bound } of this.postponed.splice(0)) {
      for (const mark of marks) reader.reset(mark);
      // The instance has shown the member's type, so the new plan has another reader for it.
      const later = bound && plan.readerOf(bound.key);
      if (later) this.recovering(() => this.readKnown(later, name, marks.slice(0, -1)));
      else this.member(name);
    }
    reader.reset(end);
    this.completeExtras();
  }

  /** Reads the value that the reader stands before, and returns the bound that took it. */
  private member(wireName: string, matched?: MemberReader): MemberReader | undefined {
    const { input, meta, plan } = this;
    const checkpoint = input.checkpoint();
    try {
      const isClaimed = meta?.claimed.includes(wireName) ?? false;
      if (isClaimed && (this.claimed ??= new Set()).size === this.claimed.add(wireName).size)
        throw new Fault('duplicate_key', `The metadata ${quote(wireName)} comes twice.`).at('name');
      const name = unescapeName(wireName, meta);
      const isMetadata = isClaimed && meta?.reserved.includes(wireName);
      if (!isMetadata) this.noteName(this.source?.names, name);
      const found = isMetadata ? undefined : (matched?.member ?? (plan.layout ?? plan.listed).names.get(name));
      if (found === undefined) {
        if (isClaimed) input.reader.skip();
        else if (!this.readErased(name, wireName)) this.readUnknown(name, wireName);
        return undefined;
      }
      if (plan.extensions.length > 0 && !matched && !isClaimed && this.isSurplus(name, found))
        this.readUnknown(name, wireName);
      else if ('spellings' in found) this.readPlaced(found, name, this.source?.names, []);
      else {
        const bound = matched ?? plan.members.get(found);
        this.noteName(this.source?.names, found.name);
        this.readMember(found.key, bound, wireName);
        return bound;
      }
      return undefined;
    } catch (error) {
      input.recover(error, checkpoint);
      return undefined;
    }
  }

  private recovering(read: () => void): void {
    const checkpoint = this.input.checkpoint();
    try {
      read();
    } catch (error) {
      this.input.recover(error, checkpoint);
    }
  }

  /** A member's own name is noted beside the one that it came by, so that it is written in that place. */
  private noteName(names: SourceNames | undefined, own: string): void {
    if (names?.has(own) === false) names.set(own, undefined);
  }

  /** Whether a name that is a member's in another letter case is an extra, since the exact name is there too. */
  private isSurplus(name: string, found: Member | Placement | Layout): boolean {
    const { input, plan } = this;
    const spellings = 'spellings' in found ? found.spellings : [found.name, ...found.aliases];
    const chain = found instanceof Layout ? [] : 'within' in found ? [...found.within, found.member] : [found];
    // A hidden member's name leads nowhere, in any letter case.
    if (spellings.includes(name) || !chain.every((member) => member.readable && takesPart(member, input.call)))
      return false;
    if (this.present === undefined) {
      const { reader } = input;
      const here = reader.mark();
      const earlier = [...plan.members.values()].filter(({ key, bit }) => this.hasSeen(key, bit));
      this.present = new Set([...earlier.map(({ member }) => member), ...this.postponed].map(({ name }) => name));
      if (plan.layout && this.start) {
        this.present.clear();
        reader.reset(this.start);
        reader.beginObject();
      } else reader.skip();
      for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
        this.present.add(next);
        reader.skip();
      }
      reader.reset(here);
    }
    return spellings.some((exact) => this.present?.has(exact));
  }

  /** Reads a member of this class or of one that it inlines, or an object that paths lead through. */
  private readPlaced(
    found: Placement | Layout,
    name: string,
    names: SourceNames | undefined,
    marks: readonly ReadMark[],
  ): void {
    const { input, contract } = this;
    const { reader } = input;
    const [own = name] = found.spellings;
    this.noteName(names, own);
    if (!(found instanceof Layout)) {
      const { key } = found.member;
      const owner = found.within.reduce<ObjectRead | undefined>((read, member) => read?.openInlined(member.key), this);
      if (owner) owner.readMember(key, owner.plan.readerOf(key), name, marks);
      else reader.skip();
      return;
    }
    if (!this.admits(found, 0, name)) return;
    const token = reader.peek();
    if (token === Token.Null) {
      names?.set(own, names.get(own) ?? null);
      reader.skip();
      return;
    }
    if (token !== Token.Object) throw input.mismatch('an object');
    const below = names && (names.get(own) ?? new Map<string, undefined>());
    names?.set(own, below);
    const path = [...marks, reader.mark()];
    reader.beginObject();
    for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
      const [inner, innerName] = [found.names.get(next), next];
      this.recovering(() => {
        if (inner) this.readPlaced(inner, innerName, below, path);
        else if (contract.passesOverNestedNames) {
          noteUnknownMember(innerName, input);
          reader.skip();
        } else
          throw new Fault('unknown_member', `${contract.name} has no member ${quote(innerName)} here.`)
            .advise(IGNORE_ADVICE)
            .at('name');
      });
    }
  }

  /** The reading of an inlined instance, which begins when the first of its names comes. Nothing if it is hidden. */
  private openInlined(key: string): ObjectRead | undefined {
    const { inlining, input, position, start, source } = this;
    const bound = this.plan.readerOf(key);
    source?.members.set(key, false);
    if (inlining === undefined || !bound?.takesPart(input)) return undefined;
    const outer = {
      prefix: this.prefix + (bound.member.prefix ?? ''),
      position,
      start,
      isRemembered: source !== undefined,
    };
    return cached((this.inlined ??= new Map<MemberReader, OpenRead>()), bound, () =>
      inlining.open(bound.member, mergingInto(this.existing(bound), this.copiesOld && this.mode !== 'new'), outer),
    ).read;
  }

  private get prefix(): string {
    return this.inlining?.outer?.prefix ?? '';
  }

  /** One that is required is made although none of its names has come. */
  private completeInlined(): void {
    for (const bound of this.plan.members.values()) {
      const { key, prefix, required } = bound.member;
      if (prefix === undefined) continue;
      try {
        if (required && this.meta?.target === undefined) this.openInlined(key);
        const { read, close } = this.inlined?.get(bound) ?? {};
        read?.completeAfter(read.seenBits);
        this.assign(bound, close?.());
      } catch (error) {
        this.input.report(error instanceof Fault ? error.at(this.position) : error);
      }
    }
  }

  /** Reads the value of a member, or passes over it where the member is hidden. */
  private readMember(
    key: string,
    bound: MemberReader | undefined,
    wireName: string,
    marks?: readonly ReadMark[],
  ): void {
    const { input } = this;
    this.source?.members.set(key, input.reader.peek() === Token.Null);
    if (!bound?.takesPart(input)) input.reader.skip();
    else if (bound.readAfterConstruction && this.mode === 'values') this.postpone(wireName, bound, marks);
    else this.readKnown(bound, wireName, marks);
  }

  /** Whether a property's value should be read, or is a duplicate to pass over. */
  private admits(key: string | Layout, bit: number, wireName: string): boolean {
    const { reader, settings } = this.input;
    const isNew = !this.hasSeen(key, bit);
    if (bit === 0) (this.seenKeys ??= new Set()).add(key);
    this.seenBits |= bit;
    if (isNew || settings.duplicateKeys === 'last') return true;
    if (settings.duplicateKeys === 'error') throw duplicateMemberFault(wireName);
    reader.skip();
    return false;
  }

  private hasSeen(key: string | Layout, bit: number): boolean {
    return bit === 0 ? this.seenKeys?.has(key) === true : (this.seenBits & bit) !== 0;
  }

  private readKnown(bound: MemberReader, wireName: string, marks: readonly ReadMark[] = []): void {
    if (!this.admits(bound.key, bound.bit, wireName)) return;
    const { input } = this;
    const token = input.reader.peek();
    const { position } = input.reader;
    if (token === Token.Null && !bound.member.nullable) throw emptyFault(bound.member, null);
    const { issueCount } = input;
    const source = (): unknown => this.wholeObject();
    const value = readOrNull(
      bound.codecFor(
        source,
        this.target,
        bound.choice && this.start && { start: this.start, marks, prefix: this.prefix },
      ),
      input,
      token === Token.Null ? undefined : mergingInto(this.existing(bound), this.copiesOld && this.mode !== 'new'),
    );
    try {
      if (!bound.isSimple) input.requireNoIssuesSince(issueCount);
      this.assign(bound, bound.isSimple ? value : bound.transform(value, source, input));
    } catch (error) {
      throw error instanceof Fault ? error.at(position) : error;
    }
  }

  /** The value to read into: the target's under `populate`, or the initializer's own instance of a Map subclass. */
  private existing({ key, member, fillsOwnMap }: MemberReader): unknown {
    if (this.mode === 'merge') return this.target[key];
    if (this.mode === 'values') return this.input.journal && getOwn(this.target, key);
    if (!fillsOwnMap) return undefined;
    // One that instances share is left alone.
    const own = this.target[key];
    if (!isMap(own) || !isMap(member.initial) || own === member.initial) return undefined;
    own.clear();
    return own;
  }

  private assign({ key, member }: Pick<MemberReader, 'key' | 'member'>, value: unknown): void {
    if (value === undefined) return;
    if (member.accessor?.get && this.mode === 'merge') this.input.journal?.rememberProperty(this.target, key);
    assignMember(this.contract, this.target, key, value);
  }

  /** Reads a field that the build has erased, if this is the name of one. */
  private readErased(name: string, wireName: string): boolean {
    const member = this.contract.findErased(name, this.plan.listed);
    if (member === undefined) return false;
    this.hasErasedField = true;
    this.noteName(this.source?.names, member.name);
    this.readMember(member.key, this.plan.readerOfErased(member), wireName);
    return true;
  }

  private readUnknown(name: string, wireName: string): void {
    const { input, plan, contract } = this;
    const rule = contract.unknownMembers;
    if (rule !== 'keep' && plan.extensions.every((extension) => extension.keyOf(name, input) === undefined))
      noteUnknownMember(wireName, input);
    if (this.unknownsWait) {
      this.postpone(wireName);
    } else if (this.readExtra(name)) {
      return;
    } else if (rule === 'keep') {
      this.keep(name, contract.settings.namingPolicy?.read?.(name) ?? name);
    } else if (input.call.keepsUnlisted && contract.showsNothing) {
      this.keep(name, likeliestKey(name, contract.settings.namingPolicy));
    } else if (rule === 'ignore' || wireName === this.meta?.unknownTag) {
      input.reader.skip();
    } else if (rule === undefined && !plan.listed.mayHaveErasedFields) {
      this.passedOver ??= name;
      input.reader.skip();
    } else {
      throw unknownMemberFault(plan, name, input).at('name');
    }
  }

  /** Refuses an object whose unknown names are data that would be lost, or that would give a blank id or decimal. */
  private checkPassedOver(): void {
    const { passedOver: name, contract, plan, input } = this;
    if (this.mode === 'values') return;
    if (name !== undefined && contract.mayMissField(this.hasErasedField, plan.listed)) {
      input.report(unknownMemberFault(plan, name, input).below(name).at(this.position));
    } else if (contract.hasOwnForm && this.seenBits === 0 && this.seenKeys === undefined) {
      // An object without known members gives a default instance only of a class that is itself written as an object.
      const isScalar = contract.usesToJson && !isObject(guarded('toJSON', () => callMethod(this.target, 'toJSON')));
      // A name such as `$oid` marks Extended JSON's wrapper of such a value.
      if (!isScalar && !name?.startsWith('$')) return;
      throw new Fault('wrong_type', `This object has none of the members of ${contract.name}.`)
        .advise(`${contract.name} has a form of its own, which only a converter can read. Give it one.`)
        .at(this.position);
    }
  }

  private postpone(name: string, bound?: MemberReader, marks: readonly ReadMark[] = []): void {
    const { reader } = this.input;
    this.postponed.push({ name, marks: [...marks, reader.mark()], bound });
    reader.skip();
  }

  /** Gives the value to the first extension data whose key type reads its name, if there is one. */
  private readExtra(name: string): boolean {
    const { input } = this;
    for (const extension of this.plan.extensions) {
      const key = extension.keyOf(name, input);
      if (key === undefined) continue;
      const { member, form } = extension;
      const old = this.mode === 'new' || !input.journal ? undefined : this.target[member.key];
      if (member.visibility && !isVisible(member.visibility, input.call)) input.reader.skip();
      else {
        const entries = (this.extras ??= new Map<Member, EntryReader>());
        cached(entries, member, () => new EntryReader(form, input, mergingInto(old, this.copiesOld))).readMember(
          name,
          input,
          key,
        );
      }
      return true;
    }
    return false;
  }

  /** A container is assigned when it is full, since an observable instance takes a copy of it. */
  private completeExtras(): void {
    if (this.extras === undefined) return;
    for (const [member, { container }] of this.extras) this.assign({ key: member.key, member }, container);
    this.extras = undefined;
  }

  /** Copies an unknown member, but never over anything that the class or its instance has. */
  private keep(name: string, key: string): void {
    const { input, target, contract } = this;
    const kept = keptNames.get(target) ?? new Map<string, string>();
    const isTaken =
      this.plan.listed.get(key) !== undefined ||
      contract.isErased(key, this.plan.listed) ||
      key === 'toJSON' ||
      findProperty(contract.type.prototype, key) !== undefined ||
      typeof target[key] === 'function';
    if (isTaken) input.reader.skip();
    else if (kept.size >= MOST_PROPERTIES) throw capacityFault(MOST_PROPERTIES, 'members in an object');
    else if (this.admits(key, 0, name)) {
      const value = this.plan.untyped.read(input);
      assignMember(contract, target, key, value, this.mode === 'merge' ? assign : setOwn);
      keptNames.set(target, kept.set(key, name));
    }
  }

  /** A required member is missed here, and class-transformer transforms an exposed one even when it is absent. */
  private completeAbsent(): void {
    const { input } = this;
    for (const bound of this.plan.members.values()) {
      if (bound.isSimple || this.hasSeen(bound.key, bound.bit) || !bound.takesPart(input)) continue;
      if (bound.member.prefix !== undefined) continue;
      if (bound.readAfterConstruction && this.postponed.some((later) => later.bound === bound)) continue;
      const { member } = bound;
      const path = wirePath(member, this.prefix);
      try {
        if (member.required && !(this.mode === 'values' && bound.key in this.target))
          throw new Fault('missing_member', `The required member ${quote(path.at(-1) ?? '')} is missing.`);
        if (!member.transformsAbsent) continue;
        // `Number(undefined)` and `new Date(undefined)` only say that there was nothing to convert.
        const value = bound.transform(undefined, () => this.wholeObject(), input);
        if (!Number.isNaN(isDate(value) ? value.getTime() : value)) this.assign(bound, value);
      } catch (error) {
        input.report(error instanceof Fault ? error.below(...path).at(this.position) : error);
      }
    }
  }

  /** The whole object as plain data, which class-transformer's callbacks are handed. */
  private wholeObject(): unknown {
    return (this.plainSource ??= this.start && this.input.readAgain(this.start, this.plan.untyped));
  }
}

function unknownMemberFault({ contract, members }: ReadPlan, name: string, input: Input): Fault {
  const names = [...members.values()].filter((bound) => bound.takesPart(input)).map(({ member }) => member.name);
  const isRefused = contract.unknownMembers === 'error';
  const nearest = isRefused ? suggest(name, names, Math.min(name.length / 2, 4)) : '';
  return new Fault('unknown_member', `${contract.name} has no member ${quote(name)}.${nearest}`).advise(
    isRefused
      ? IGNORE_ADVICE
      : "It may be a field that this build leaves no trace of. Give the field @JsonProperty() or an initializer, target ES2022, or set unknownMembers to 'ignore' or 'keep'.",
  );
}
