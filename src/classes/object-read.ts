import { Token, type Reader, type ReadMark } from '../formats/reader';
import type { Contract } from '../members/contract';
import { likeliestKey } from '../members/erased-fields';
import type { Layout } from '../members/layout';
import { takesPart, wirePath, type Member } from '../members/member';
import type { Input } from '../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../session/meta';
import { noteUnknownMember } from '../session/passed-over';
import { areEqual } from '../support/equality';
import { Fault, guarded } from '../support/fault';
import { isDate, isIterable, isMap } from '../support/value-kind';
import {
  assign,
  cached,
  callMethod,
  findProperty,
  getOwn,
  isLeftOut,
  isObject,
  prototypeOf,
  setOwn,
  type Properties,
} from '../support/values';
import { quote, suggest } from '../support/wording';
import { capacityFault, MOST_PROPERTIES } from '../types/capacity';
import { ignoredKeysOf } from '../types/class-node';
import { EntryReader } from '../types/dictionary/entry-reader';
import { duplicateMemberFault } from '../types/lists/tuple-codec';
import { readOrNull } from '../types/nullable';
import { emptyFault } from './bound-member';
import type { Extension } from './extension';
import { assignMember, keptNames } from './instances';
import type { MemberReader, ReadPlan } from './read-plan';
import { InputOrder, inputOrders, noteName } from './source-order';

export const IGNORE_ADVICE = "Set unknownMembers: 'ignore' to pass over it.";
const CASE_ADVICE = 'If the two differ in letter case, caseInsensitive: false reads only the exact name.';

/** What is read into: a new instance, one that is merged into, or the values for a constructor. */
export type ReadMode = 'new' | 'merge' | 'values';

/** What an inlined class knows of the object that its members stand in. */
export interface Outer {
  readonly prefix: string;
  readonly position: number;
  readonly start: ReadMark | undefined;
  /** It is remembered for `order: 'source'`. */
  readonly isRemembered: boolean;
  /** Its class has extension data. */
  readonly hasExtras: boolean;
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
  readonly source: InputOrder | undefined;
  protected readonly contract: Contract;
  protected readonly start: ReadMark | undefined;
  /** The members that have come: by their bits, and those that have none by property name. */
  protected seenBits = 0;
  private seenKeys: Set<string | Layout> | undefined;
  private postponesUnknowns: boolean;
  /** The target's values belong to an immutable instance too, so its dictionaries are copied before they change. */
  private copiesOld: boolean;
  private claimed: Set<string> | undefined;
  private extras: Map<Member, EntryReader> | undefined;
  /** The names that the object has. They are gathered when one first comes in another letter case. */
  private present: Set<string> | undefined;
  private plainSource: unknown;
  /** The values that a `t.byMember`'s siblings had before `populate`. */
  private readonly former: Properties | undefined;
  /** The first name that no member took, where no option says what to do with one. */
  private passedOver: string | undefined;
  /** For a class with `toJSON`, where the values stand that no member took. They are seldom needed. */
  private passedMarks: [string, ReadMark][] | undefined;
  /** A field has come that only its emitted type gives away. */
  private hasErasedField = false;

  /** Under `populate`, the values for a constructor start as the old instance's. */
  constructor(
    protected plan: ReadPlan,
    protected readonly input: Input,
    protected readonly meta: ReadMeta | undefined,
    private target: Properties,
    private mode: ReadMode,
    /** Where the object starts. */
    readonly position = input.reader.position,
    protected readonly outer?: Outer,
  ) {
    this.contract = plan.contract;
    this.copiesOld = mode === 'values' || meta?.copiesTarget === true;
    this.start = outer?.start ?? (plan.needsSource || plan.layout ? input.reader.mark() : undefined);
    if (outer ? outer.isRemembered : this.contract.order === 'source' && !input.inKey) {
      const former = isObject(meta?.target) && mode !== 'new' ? inputOrders.get(meta.target) : undefined;
      inputOrders.set(target, (this.source = new InputOrder(former)));
      input.journal?.onUndo(() => (former ? inputOrders.set(target, former) : inputOrders.delete(target)));
    }
    if (plan.needsSource && mode !== 'new' && meta?.target !== undefined) {
      const siblings = [...plan.members.values()].flatMap(({ choice }) => choice?.siblingKeys() ?? []);
      this.former = Object.fromEntries(siblings.map((key) => [key, target[key]]));
    }
    const canPostpone =
      plan.extensions.length === 0 ? !plan.listed.mayHaveErasedFields : plan.readsExtrasAfterConstruction;
    this.postponesUnknowns = mode === 'values' && canPostpone;
  }

  protected get hasExtras(): boolean {
    return this.outer?.hasExtras ?? this.plan.extensions.length > 0;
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
    this.postponesUnknowns = false;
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

  /** Reads the value that the reader stands before. Returns the member that it was for, if any. */
  private member(wireName: string, matched?: MemberReader): MemberReader | undefined {
    const { input, meta, plan } = this;
    const checkpoint = input.checkpoint();
    try {
      const isClaimed = meta?.claimed.includes(wireName) ?? false;
      if (isClaimed && (this.claimed ??= new Set()).size === this.claimed.add(wireName).size)
        throw new Fault('duplicate_key', `The metadata ${quote(wireName)} comes twice.`).at('name');
      const name = unescapeName(wireName, meta);
      const isMetadata = isClaimed && meta?.reserved.includes(wireName);
      const names = this.source?.names;
      if (!isMetadata) noteName(names, name);
      if (plan.layout && !matched && !isClaimed && this.readByLayout?.(name, wireName)) return undefined;
      const member = isMetadata ? undefined : (matched?.member ?? plan.listed.names.get(name));
      if (member === undefined) {
        if (isClaimed) input.reader.skip();
        else if (!this.readErased(name, wireName)) this.readUnknown(name, wireName);
      } else if (name !== member.name && !isClaimed && this.isExtra(name, [member.name, ...member.aliases], [member])) {
        this.readUnknown(name, wireName);
      } else {
        const bound = matched ?? plan.members.get(member);
        noteName(names, member.name);
        this.readMember(member.key, bound, wireName);
        return bound;
      }
      return undefined;
    } catch (error) {
      input.recover(error, checkpoint);
      return undefined;
    }
  }

  protected recovering(read: () => void): void {
    const checkpoint = this.input.checkpoint();
    try {
      read();
    } catch (error) {
      this.input.recover(error, checkpoint);
    }
  }

  /** Reads the value, if the class's layout has its name. */
  protected readByLayout?(name: string, wireName: string): boolean;

  /**
   * Whether a name that is one of `spellings` in another letter case is extension data, since the exact name is in the
   * object too. A hidden member's name never is, in any letter case.
   */
  protected isExtra(name: string, spellings: readonly string[], members: readonly Member[]): boolean {
    const { reader, call } = this.input;
    if (this.plan.extensions.length === 0 || spellings.includes(name)) return false;
    if (!members.every((member) => member.readable && takesPart(member, call))) return false;
    if (this.present === undefined) {
      const here = reader.mark();
      this.present = new Set(this.listNames());
      reader.reset(here);
    }
    return spellings.some((exact) => this.present?.has(exact));
  }

  /** The names of the members that have come, and all that follow. It leaves the reader behind the object. */
  protected listNames(): string[] {
    const { reader } = this.input;
    const seen = [...this.plan.members.values()].filter(({ key, bit }) => this.hasSeen(key, bit));
    reader.skip();
    return [...seen.map(({ member }) => member), ...this.postponed]
      .map(({ name }) => name)
      .concat(remainingNames(reader));
  }

  /** Reads the value of a member, or passes over it where the member is hidden. */
  protected readMember(
    key: string,
    bound: MemberReader | undefined,
    wireName: string,
    marks?: readonly ReadMark[],
  ): void {
    const { input } = this;
    this.source?.members.set(key, input.reader.peek() === Token.Null);
    if (!bound?.takesPart(input) || this.targetIgnores(key)) input.reader.skip();
    else if (bound.readAfterConstruction && this.mode === 'values') this.postpone(wireName, bound, marks);
    else this.readKnown(bound, wireName, marks);
  }

  /** The instance that is merged into may be of a subclass, which ignores more. */
  protected targetIgnores(key: string): boolean {
    const { target, contract } = this;
    const isOther = this.mode === 'merge' && prototypeOf(target) !== contract.type.prototype;
    return isOther && ignoredKeysOf(target, contract.resolver).includes(key);
  }

  /** Whether a property's value should be read, or is a duplicate to pass over. */
  protected admits(key: string | Layout, bit: number, wireName: string): boolean {
    const { reader, settings } = this.input;
    const isNew = !this.hasSeen(key, bit);
    if (bit === 0) (this.seenKeys ??= new Set()).add(key);
    this.seenBits |= bit;
    if (isNew || settings.duplicateKeys === 'last') return true;
    if (settings.duplicateKeys === 'error')
      throw duplicateMemberFault(wireName).advise(settings.caseInsensitive ? CASE_ADVICE : '');
    reader.skip();
    return false;
  }

  private hasSeen(key: string | Layout, bit: number): boolean {
    return bit === 0 ? this.seenKeys?.has(key) === true : (this.seenBits & bit) !== 0;
  }

  private readKnown(bound: MemberReader, wireName: string, marks?: readonly ReadMark[]): void {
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
        bound.choice &&
          this.start && {
            start: this.start,
            marks,
            prefix: this.outer?.prefix ?? '',
            hasExtras: this.hasExtras,
            former: this.former,
          },
      ),
      input,
      token === Token.Null ? undefined : this.metaFor(bound),
    );
    try {
      if (!bound.isSimple && !(input.call.onPartial && bound.member.transforms.read.length === 0))
        input.requireNoIssuesSince(issueCount);
      this.assign(bound, bound.isSimple ? value : bound.transform(value, source, input));
    } catch (error) {
      throw error instanceof Fault ? error.at(position) : error;
    }
  }

  protected metaFor(bound: MemberReader): ReadMeta | undefined {
    return mergingInto(this.existing(bound), this.copiesOld && this.mode !== 'new');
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

  protected assign({ key, member }: Pick<MemberReader, 'key' | 'member'>, value: unknown): void {
    if (value === undefined) return;
    if (member.accessor?.get && this.mode === 'merge') this.input.journal?.rememberProperty(this.target, key);
    assignMember(this.contract, this.target, key, value);
  }

  /** Reads a field that the build has erased, if this is the name of one. */
  private readErased(name: string, wireName: string): boolean {
    const member = this.contract.findErased(name, this.plan.listed);
    if (member === undefined) return false;
    this.hasErasedField = true;
    noteName(this.source?.names, member.name);
    this.readMember(member.key, this.plan.readerOfErased(member), wireName);
    return true;
  }

  protected readUnknown(name: string, wireName: string): void {
    const { input, plan, contract } = this;
    const rule = contract.unknownMembers;
    let key: unknown;
    // The first extension data whose key type reads the name takes it.
    const extension = plan.extensions.find((one) => (key = one.keyOf(name, input)) !== undefined);
    if (extension === undefined && rule !== 'keep') noteUnknownMember(wireName, input);
    if (this.postponesUnknowns) {
      this.postpone(wireName);
    } else if (extension !== undefined) {
      this.readExtra(name, key, extension);
    } else if (rule === 'keep') {
      this.keep(name, contract.settings.namingPolicy?.read?.(name) ?? name);
    } else if (input.call.keepsUnlisted && contract.hasNoDetectableMembers) {
      this.keep(name, likeliestKey(name, contract.settings.namingPolicy));
    } else if (rule === 'ignore' || wireName === this.meta?.unknownTag) {
      input.reader.skip();
    } else if (rule === undefined && !plan.listed.mayHaveErasedFields) {
      this.passedOver ??= name;
      this.passOverUnknown(name);
    } else {
      throw unknownMemberFault(plan, name, input).at('name');
    }
  }

  /** Generated classes, such as protobuf.js's, keep a field's default on the prototype, so no instance shows the field. */
  private passOverUnknown(name: string): void {
    const { input, contract, plan } = this;
    if (!contract.usesToJson) return input.reader.skip();
    const mark = input.reader.mark();
    const fallback: unknown = findProperty(contract.type.prototype, name)?.value;
    if (isLeftOut(fallback)) input.reader.skip();
    else if (!areEqual(plan.untyped.read(input), fallback))
      throw ownFormFault(contract, `${contract.name} has no member ${quote(name)}.`).at('name');
    (this.passedMarks ??= []).push([name, mark]);
  }

  /** Refuses an object whose unknown names are data that would be lost, or that would give a blank id or decimal. */
  private checkPassedOver(): void {
    const { passedOver: name, contract, plan, input } = this;
    if (this.mode === 'values') return;
    if (name !== undefined && contract.mayMissField(this.hasErasedField, plan.listed)) {
      input.report(unknownMemberFault(plan, name, input).below(name).at(this.position));
    } else if (contract.isValueObject && this.seenBits === 0 && this.seenKeys === undefined) {
      const form = contract.usesToJson ? guarded('toJSON', () => callMethod(this.target, 'toJSON')) : this.target;
      // A name such as `$oid` marks Extended JSON's wrapper of a value.
      if (isObject(form) && (name === undefined || (!name.startsWith('$') && this.allowsDefault(form)))) return;
      throw ownFormFault(contract, `This object has none of the members of ${contract.name}.`).at(this.position);
    }
  }

  /** Whether a default instance with this form is a fair result: the form is made of members, or the input is that form. */
  private allowsDefault(form: object): boolean {
    const { listed, untyped } = this.plan;
    const names = Object.keys(form);
    if (
      names.length === 0 ? !isIterable(this.target) : names.some((name) => listed.get(name) ?? listed.names.get(name))
    )
      return true;
    const isInForm = ([name, mark]: [string, ReadMark]): boolean =>
      areEqual(getOwn(form, name), this.input.readAgain(mark, untyped));
    return this.passedMarks?.every(isInForm) ?? false;
  }

  private postpone(name: string, bound?: MemberReader, marks: readonly ReadMark[] = []): void {
    const { reader } = this.input;
    this.postponed.push({ name, marks: [...marks, reader.mark()], bound });
    reader.skip();
  }

  private readExtra(name: string, key: unknown, { member, form }: Extension): void {
    const { input } = this;
    if (!takesPart(member, input.call) || this.targetIgnores(member.key)) {
      input.reader.skip();
      return;
    }
    const old = this.mode === 'new' || !input.journal ? undefined : this.target[member.key];
    const begin = (): EntryReader => new EntryReader(form, input, mergingInto(old, this.copiesOld));
    cached((this.extras ??= new Map<Member, EntryReader>()), member, begin).readMember(name, input, key);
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
      contract.find(key, this.plan.listed) !== undefined ||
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
      const path = wirePath(member, this.outer?.prefix);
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

/** Passes over the rest of the open object. */
export function remainingNames(reader: Reader): string[] {
  const names: string[] = [];
  for (let name = reader.nextName(); name !== undefined; name = reader.nextName()) {
    names.push(name);
    reader.skip();
  }
  return names;
}

function ownFormFault({ name }: Contract, message: string): Fault {
  return new Fault('wrong_type', message).advise(
    `${name} has a form of its own, which only a converter can read. Give it one.`,
  );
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
