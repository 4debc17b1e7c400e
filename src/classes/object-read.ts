import { Token, type ReadMark } from '../formats/reader';
import type { Contract } from '../members/contract';
import { likeliestKey } from '../members/erased-fields';
import { isVisible } from '../members/member';
import type { Input } from '../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../session/meta';
import { noteUnknownMember } from '../session/passed-over';
import { Fault, guarded } from '../support/fault';
import { isDate, isMap } from '../support/value-kind';
import { assign, callMethod, findProperty, getOwn, isObject, setOwn, type Properties } from '../support/values';
import { quote, suggest } from '../support/wording';
import { capacityFault, MOST_PROPERTIES } from '../types/capacity';
import { EntryReader } from '../types/dictionary/entry-reader';
import { duplicateMemberFault } from '../types/lists/tuple-codec';
import { readOrNull } from '../types/nullable';
import { assignMember, keptNames } from './instances';
import type { MemberReader, ReadPlan } from './read-plan';

/** Reads the members of one object into an instance, or into the values that an instance will be made from. */
export class ObjectRead {
  /** For a class that is made from its members: the names that only the finished instance can explain. */
  readonly postponed: { readonly name: string; readonly mark: ReadMark; readonly bound?: MemberReader }[] = [];
  private readonly contract: Contract;
  private readonly start: ReadMark | undefined;
  /** The members that have come: by their bits, and those that have none by property name. */
  private seenBits = 0;
  private seenKeys: Set<string> | undefined;
  private unknownsWait: boolean;
  /** The target's values belong to an immutable instance too, so its dictionaries are copied before they change. */
  private copiesOld: boolean;
  private claimed: Set<string> | undefined;
  private extras: EntryReader | undefined;
  private plainSource: unknown;
  /** The first name that no member took, where no option says what to do with one. */
  private passedOver: string | undefined;
  /** A field has come that only its emitted type gives away. */
  private hasErasedField = false;

  /**
   * `mode` says what `target` is: a new instance, one that is merged into, or the values for a constructor. Under
   * `populate` those start as the old instance's.
   */
  constructor(
    private plan: ReadPlan,
    private readonly input: Input,
    private readonly meta: ReadMeta | undefined,
    private target: Properties,
    private mode: 'new' | 'merge' | 'values',
    /** Where the object starts. */
    readonly position = input.reader.position,
  ) {
    this.contract = plan.contract;
    this.copiesOld = mode === 'values' || meta?.copiesTarget === true;
    this.start = plan.needsSource ? input.reader.mark() : undefined;
    const canWait = plan.extension === undefined ? !plan.listed.mayHaveErasedFields : plan.extensionWaits;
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
    // A tag that readAfterConstruction has been counted already.
    this.claimed = undefined;
    for (const { name, mark } of this.postponed.splice(0)) {
      reader.reset(mark);
      this.member(name);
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
      const member =
        isClaimed && meta?.reserved.includes(wireName) ? undefined : (matched?.member ?? plan.listed.names.get(name));
      const bound = matched ?? (member && plan.members.get(member));
      if (bound?.takesPart(input)) this.readKnown(bound, wireName);
      else if (member !== undefined || isClaimed) input.reader.skip();
      else if (!this.readErased(name, wireName)) this.readUnknown(name, wireName);
      return bound;
    } catch (error) {
      input.recover(error, checkpoint);
      return undefined;
    }
  }

  /** Whether a property's value should be read, or is a duplicate to pass over. */
  private admits(key: string, bit: number, wireName: string): boolean {
    const { reader, settings } = this.input;
    const isNew = !this.hasSeen(key, bit);
    if (bit === 0) (this.seenKeys ??= new Set()).add(key);
    this.seenBits |= bit;
    if (isNew || settings.duplicateKeys === 'last') return true;
    if (settings.duplicateKeys === 'error') throw duplicateMemberFault(wireName);
    reader.skip();
    return false;
  }

  private hasSeen(key: string, bit: number): boolean {
    return bit === 0 ? this.seenKeys?.has(key) === true : (this.seenBits & bit) !== 0;
  }

  private readKnown(bound: MemberReader, wireName: string): void {
    if (bound.readAfterConstruction && this.mode === 'values') {
      this.postpone(wireName, bound);
      return;
    }
    if (!this.admits(bound.key, bound.bit, wireName)) return;
    const { input } = this;
    const token = input.reader.peek();
    const { position } = input.reader;
    if (token === Token.Null && bound.member.required)
      throw new Fault('missing_member', 'The member is required, but it is null.');
    const { issueCount } = input;
    const source = (): unknown => this.source();
    const value = readOrNull(
      bound.codecFor(source, this.target),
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
    const bound = this.plan.readerOfErased(member);
    if (bound?.takesPart(this.input)) this.readKnown(bound, wireName);
    else this.input.reader.skip();
    return true;
  }

  private readUnknown(name: string, wireName: string): void {
    const { input, plan, contract } = this;
    const rule = contract.unknownMembers;
    if (plan.extension === undefined && rule !== 'keep') noteUnknownMember(wireName, input);
    if (this.unknownsWait) {
      this.postpone(wireName);
    } else if (plan.extension !== undefined) {
      this.readExtra(name, plan.extension);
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
    // Nearly every entity has an `id`, so that one field is asked for where the input has shown no other.
    if (name !== undefined && contract.obscuresNames && (this.hasErasedField || contract.isErased('id', plan.listed))) {
      input.report(unknownMemberFault(plan, name, input).below(name).at(this.position));
    } else if (contract.hasOwnForm && this.seenBits === 0 && this.seenKeys === undefined) {
      // An empty object is a default instance only of a class that is itself written as an object.
      const isScalar = contract.usesToJson && !isObject(guarded('toJSON', () => callMethod(this.target, 'toJSON')));
      if (name === undefined && !isScalar) return;
      throw new Fault('wrong_type', `This object has none of the members of ${contract.name}.`)
        .advise(`${contract.name} has a form of its own, which only a converter can read. Give it one.`)
        .at(this.position);
    }
  }

  private postpone(name: string, bound?: MemberReader): void {
    const { reader } = this.input;
    this.postponed.push({ name, mark: reader.mark(), ...(bound && { bound }) });
    reader.skip();
  }

  private readExtra(name: string, { member, form }: NonNullable<ReadPlan['extension']>): void {
    const { input } = this;
    if (member.visibility && !isVisible(member.visibility, input.call)) {
      input.reader.skip();
      return;
    }
    const old = this.mode === 'new' || !input.journal ? undefined : this.target[member.key];
    (this.extras ??= new EntryReader(form, input, mergingInto(old, this.copiesOld))).readMember(name, input);
  }

  /** The container is assigned when it is full, since an observable instance takes a copy of it. */
  private completeExtras(): void {
    const member = this.plan.extension?.member;
    if (this.extras !== undefined && member !== undefined)
      this.assign({ key: member.key, member }, this.extras.container);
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
      if (bound.readAfterConstruction && this.postponed.some((later) => later.bound === bound)) continue;
      const { member } = bound;
      try {
        if (member.required && !(this.mode === 'values' && bound.key in this.target))
          throw new Fault('missing_member', `The required member ${quote(member.name)} is missing.`);
        if (!member.transformsAbsent) continue;
        // `Number(undefined)` and `new Date(undefined)` only say that there was nothing to convert.
        const value = bound.transform(undefined, () => this.source(), input);
        if (!Number.isNaN(isDate(value) ? value.getTime() : value)) this.assign(bound, value);
      } catch (error) {
        input.report(error instanceof Fault ? error.below(member.name).at(this.position) : error);
      }
    }
  }

  /** The whole object as plain data, which class-transformer's callbacks are handed. */
  private source(): unknown {
    return (this.plainSource ??= this.start && this.input.readAgain(this.start, this.plan.untyped));
  }
}

function unknownMemberFault({ contract, members }: ReadPlan, name: string, input: Input): Fault {
  const names = [...members.values()].filter((bound) => bound.takesPart(input)).map(({ member }) => member.name);
  const isRefused = contract.unknownMembers === 'error';
  const nearest = isRefused ? suggest(name, names, Math.min(name.length / 2, 4)) : '';
  return new Fault('unknown_member', `${contract.name} has no member ${quote(name)}.${nearest}`).advise(
    isRefused
      ? "Set unknownMembers: 'ignore' to pass over it."
      : "It may be a field that this build leaves no trace of. Give the field @JsonProperty() or an initializer, target ES2022, or set unknownMembers to 'ignore' or 'keep'.",
  );
}
