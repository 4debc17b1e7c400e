import { Token, type ReadMark } from '../formats/reader';
import type { Contract } from '../members/contract';
import { isVisible } from '../members/member';
import type { Input } from '../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../session/meta';
import { areEqual } from '../support/equality';
import { callbackFault, Fault } from '../support/fault';
import { isMap, setOwn, type Properties } from '../support/values';
import { quote, suggest } from '../support/wording';
import { capacityFault, MOST_PROPERTIES } from '../types/capacity';
import { Collector } from '../types/dictionary/collector';
import { readEntry } from '../types/dictionary/read';
import { readOrNull } from '../types/nullable';
import { duplicateMemberFault } from '../types/tuple';
import { keptNames } from './bound-member';
import type { ReadPlan, ReadSlot } from './read-plan';

/** Reads the members of one object into an instance, or into the values that an instance will be made from. */
export class ObjectRead {
  /** For a class that is made from its members: the names that only the finished instance can explain. */
  readonly postponed: { readonly name: string; readonly mark: ReadMark; readonly slot?: ReadSlot }[] | undefined;
  private readonly contract: Contract;
  private readonly start: ReadMark | undefined;
  /** The members that have come: by their bits, and those that have none by property name. */
  private seenBits = 0;
  private seenKeys: Set<string> | undefined;
  private unknownsWait: boolean;
  private claimed: Set<string> | undefined;
  private extras: Collector | undefined;
  private plainSource: unknown;

  /** `mode` says what `target` is: a new instance, one that is merged into, or the values for a constructor. */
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
    this.start = plan.needsSource ? input.reader.mark() : undefined;
    const canWait = plan.extension === undefined ? !plan.shape.mayHaveErasedFields : plan.extensionWaits;
    this.postponed = mode === 'values' ? [] : undefined;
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
      const slot = this.member(name, matched);
      if (this.meta === undefined) expected = slot?.next ?? expected;
    }
    if (this.mode !== 'merge') this.completeAbsent();
  }

  /** For `readFast`: reads the value that the reader stands before. Takes and gives the bits of the members seen. */
  readAfter(seenBits: number, wireName: string): number {
    this.seenBits = seenBits;
    this.member(wireName);
    return this.seenBits;
  }

  /** For `readFast`: deals with the members that have not come. */
  completeAfter(seenBits: number): void {
    this.seenBits = seenBits;
    this.completeAbsent();
  }

  /** Goes back to the postponed members, now that there is an instance to show its properties. */
  resume(instance: object, plan: ReadPlan): void {
    const { reader } = this.input;
    const end = reader.mark();
    this.target = instance as Properties;
    this.plan = plan;
    this.mode = 'new';
    this.unknownsWait = false;
    this.seenBits = 0;
    // A tag that waits has been counted already.
    this.claimed = undefined;
    for (const { name, mark } of this.postponed?.splice(0) ?? []) {
      reader.reset(mark);
      this.member(name);
    }
    reader.reset(end);
  }

  /** Reads the value that the reader stands before, and returns the slot that took it. */
  private member(wireName: string, matched?: ReadSlot): ReadSlot | undefined {
    const { input, meta, plan } = this;
    const checkpoint = input.checkpoint();
    try {
      const isClaimed = meta?.claimed.includes(wireName) ?? false;
      if (isClaimed && (this.claimed ??= new Set()).size === this.claimed.add(wireName).size)
        throw new Fault('duplicate_key', `The metadata ${quote(wireName)} comes twice.`).at('name');
      const name = unescapeName(wireName, meta);
      const member =
        isClaimed && meta?.reserved.includes(wireName) ? undefined : (matched?.member ?? plan.shape.names.get(name));
      const slot = matched ?? (member && plan.slots.get(member));
      if (slot?.takesPart(input)) this.readKnown(slot, wireName);
      else if (member !== undefined || isClaimed) input.reader.skip();
      else this.readUnknown(name, wireName);
      return slot;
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

  private readKnown(slot: ReadSlot, wireName: string): void {
    if (slot.waits && this.mode === 'values') {
      this.postpone(wireName, slot);
      return;
    }
    if (!this.admits(slot.key, slot.bit, wireName)) return;
    const { input } = this;
    const token = input.reader.peek();
    const { position } = input.reader;
    if (token === Token.Null && slot.member.required)
      throw new Fault('missing_member', 'The member is required, but it is null.');
    const { issueCount } = input;
    const source = (): unknown => this.source();
    const value = readOrNull(
      slot.codecFor(source, this.target),
      input,
      token === Token.Null ? undefined : mergingInto(this.existing(slot)),
    );
    try {
      if (!slot.plain) input.requireNoIssuesSince(issueCount);
      this.assign(slot, slot.plain ? value : slot.transform(value, source, input));
    } catch (error) {
      throw error instanceof Fault ? error.at(position) : error;
    }
  }

  /** The value to read into: the target's under `populate`, or the initializer's own instance of a Map subclass. */
  private existing({ key, member, fillsOwnMap }: ReadSlot): unknown {
    if (this.mode === 'merge') return this.target[key];
    if (this.mode !== 'new' || !fillsOwnMap) return undefined;
    // Its constructor may have taken arguments. One that instances share is left alone.
    const own = this.target[key];
    if (!isMap(own) || !isMap(member.initial) || own === member.initial) return undefined;
    own.clear();
    return own;
  }

  private assign({ key, member }: Pick<ReadSlot, 'key' | 'member'>, value: unknown): void {
    if (value === undefined) return;
    if (member.accessor?.get && this.mode === 'merge') this.input.journal?.rememberAccessor(this.target, key);
    assignMember(this.contract, this.target, key, value);
  }

  private readUnknown(name: string, wireName: string): void {
    const { input, plan, contract } = this;
    const rule = contract.unknownMembers;
    if (this.unknownsWait) {
      this.postpone(wireName);
    } else if (plan.extension !== undefined) {
      this.readExtra(name);
    } else if (rule === 'keep') {
      this.keep(name);
    } else if (
      rule === 'ignore' ||
      (rule === undefined && !plan.shape.mayHaveErasedFields) ||
      wireName === this.meta?.unknownTag
    ) {
      input.reader.skip();
    } else {
      throw unknownMemberFault(contract, plan, name, input);
    }
  }

  private postpone(name: string, slot?: ReadSlot): void {
    const { reader } = this.input;
    this.postponed!.push({ name, mark: reader.mark(), ...(slot && { slot }) });
    reader.skip();
  }

  private readExtra(name: string): void {
    const { input, plan, target } = this;
    const member = plan.shape.extension!;
    if (member.visibility && !isVisible(member.visibility, input.call)) {
      input.reader.skip();
      return;
    }
    if (this.extras === undefined) {
      this.extras = new Collector(
        plan.extension!,
        input,
        this.mode === 'merge' ? (target[member.key] ?? undefined) : undefined,
      );
      this.assign({ key: member.key, member }, this.extras.container);
    }
    readEntry(plan.extension!, this.extras, name, input);
  }

  /** Copies an unknown member, but never over anything that the class or its instance has. */
  private keep(name: string): void {
    const { input, target, contract } = this;
    const key = contract.settings.namingPolicy?.read?.(name) ?? name;
    const kept = keptNames.get(target) ?? new Map<string, string>();
    const isTaken =
      this.plan.keys.has(key) ||
      key === 'toJSON' ||
      key in (contract.type.prototype as object) ||
      typeof target[key] === 'function';
    if (isTaken) input.reader.skip();
    else if (kept.size >= MOST_PROPERTIES) throw capacityFault(MOST_PROPERTIES, 'members in an object');
    else if (this.admits(key, 0, name)) {
      assignMember(contract, target, key, this.plan.untyped.read(input));
      keptNames.set(target, kept.set(key, name));
    }
  }

  /** A required member is missed here, and class-transformer transforms an exposed one even when it is absent. */
  private completeAbsent(): void {
    const { input } = this;
    for (const slot of this.plan.slots.values()) {
      if (slot.plain || this.hasSeen(slot.key, slot.bit) || !slot.takesPart(input)) continue;
      if (slot.waits && this.postponed?.some((later) => later.slot === slot)) continue;
      const { member } = slot;
      try {
        if (member.required && !(this.mode === 'values' && slot.key in this.target))
          throw new Fault('missing_member', `The required member ${quote(member.name)} is missing.`);
        if (member.transformsAbsent)
          this.assign(
            slot,
            slot.transform(undefined, () => this.source(), input),
          );
      } catch (error) {
        input.report(error instanceof Fault ? error.below(member.name).at(this.position) : error);
      }
    }
  }

  /** The whole object as plain data, which class-transformer's callbacks are handed. */
  private source(): unknown {
    return (this.plainSource ??= this.input.readAgain(this.start!, this.plan.untyped));
  }
}

export function assignMember(contract: Contract, target: Properties, key: string, value: unknown): void {
  try {
    setOwn(target, key, value);
  } catch (error) {
    if (!holdsAlready(target, key, value)) throw settingFault(contract, key, error);
  }
}

/** Whether a frozen instance has derived this very value itself. */
export function holdsAlready(target: Properties, key: string, value: unknown): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  return own?.writable === false && areEqual(own.value, value);
}

export function settingFault(contract: Contract, key: string, cause: unknown): Fault {
  return callbackFault(`Setting ${contract.name}.${key}`, cause);
}

function unknownMemberFault(contract: Contract, plan: ReadPlan, name: string, input: Input): Fault {
  const names = [...plan.slots.values()].filter((slot) => slot.takesPart(input)).map((slot) => slot.member.name);
  const advice =
    contract.unknownMembers === 'error'
      ? `${suggest(name, names, Math.min(name.length / 2, 4))} Set unknownMembers: 'ignore' to pass over it.`
      : " It may be a field that this build leaves no trace of. Give the field @JsonProperty() or an initializer, target ES2022, or set unknownMembers to 'ignore' or 'keep'.";
  return new Fault('unknown_member', `${contract.name} has no member ${quote(name)}.${advice}`).at('name');
}
