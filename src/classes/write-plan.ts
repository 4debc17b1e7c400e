import type { Contract } from '../members/contract';
import type { Layout } from '../members/layout';
import { isMoved, type Member } from '../members/member';
import { nameClash, type MemberSet } from '../members/member-set';
import { Mistakes } from '../members/mistakes';
import { namesOnGetters, unlistedFields } from '../members/stand-ins';
import type { Call } from '../session/session';
import { NameTable } from '../support/naming/name-table';
import { cached, cachedUpTo, prototypeOf } from '../support/values';
import { backingStoreCheck, type BackingStoreCheck } from './backing-store';
import { BoundMember } from './bound-member';
import { extensionsOf, type Extension } from './extension';
import type { FastWrite } from './generated-write';
import { keptNames } from './instances';

/** What to write for the objects that have one list of properties. */
export interface WritePlan {
  /** The own enumerable properties that it was made for. */
  readonly keys: readonly string[];
  readonly members: readonly BoundMember[];
  /** The wire names that an extra cannot have, where the class has extension data. */
  readonly taken: NameTable<Member> | undefined;
  readonly checkBackingStore: BackingStoreCheck | undefined;
  fastWrite?: FastWrite | undefined;
}

/** Objects of one class seldom have many different properties. Where input decides them, the caches stop growing. */
const MOST_PLANS = 8;
const MOST_KEYS = 256;

/** Whether `Object.keys` would give these. V8 runs this form of loop from the object's shape, and allocates nothing. */
function hasKeys(value: object, keys: readonly string[]): boolean {
  let index = 0;
  for (const key in value) {
    if (index === keys.length || key !== keys[index++] || !Object.prototype.hasOwnProperty.call(value, key))
      return false;
  }
  return index === keys.length;
}

/** The plans for the lists of properties that came last. */
class RecentPlans {
  private readonly plans: WritePlan[] = [];
  private last: WritePlan | undefined;

  constructor(private readonly make: (keys: readonly string[]) => WritePlan) {}

  forObject(value: object): WritePlan {
    const { last, plans } = this;
    if (last !== undefined && hasKeys(value, last.keys)) return last;
    const keys = Object.keys(value);
    if (keys.length > MOST_KEYS) return this.make(keys);
    let plan = plans.find((one) => one.keys.length === keys.length && one.keys.every((key, at) => key === keys[at]));
    if (plan === undefined && plans.unshift((plan = this.make(keys))) > MOST_PLANS) plans.pop();
    return (this.last = plan);
  }
}

/** Binds the members that a contract says to write to their codecs, and keeps the result. */
export class WritePlanner {
  readonly extensions: readonly Extension[];
  /** Set where a member has a `path` or is `inline`. */
  readonly layout: Layout | undefined;
  private readonly bound = new Map<Member, BoundMember>();
  /** The mistakes of the declared members, whichever of them an object has. */
  private readonly mistakes: Mistakes;
  private readonly erasedGetters = new WeakMap<object, readonly string[]>();
  private readonly instances = new RecentPlans((keys) => this.forKeys(keys));
  private readonly standIns = new RecentPlans((keys) => this.forFields(keys));

  constructor(private readonly contract: Contract) {
    const { members, mistakes } = contract.declared;
    this.mistakes = new Mistakes(mistakes);
    for (const member of members) if (member.writable) this.bind(member, this.mistakes);
    this.extensions = extensionsOf(contract, contract.declared, this.mistakes);
    this.layout = contract.movesMembers ? contract.layoutOf(contract.known, 'write', this.mistakes) : undefined;
  }

  forInstance(value: object, call: Call): WritePlan {
    const kept = this.contract.unknownMembers === 'keep' ? keptNames.get(value) : undefined;
    const plan = kept === undefined ? this.instances.forObject(value) : this.forKeys(Object.keys(value), kept);
    plan.checkBackingStore?.(value, call);
    return plan;
  }

  /** `kept` has the wire names of the properties that input has added. */
  forKeys(keys: readonly string[], kept?: ReadonlyMap<string, string>): WritePlan {
    const { contract } = this;
    const mistakes = new Mistakes(this.mistakes);
    return this.complete(keys, contract.membersToWrite(keys, mistakes, kept), contract.declared, mistakes);
  }

  /** For an object that stands in for an instance, of which only the class's own members are written. */
  forStandIn(value: object): WritePlan {
    const { contract } = this;
    const plan = this.withGetters(value) ?? this.standIns.forObject(value);
    if (!contract.isMadeFromMembers) return plan;
    const fields = unlistedFields(contract, value, plan.keys);
    return fields.length === 0 ? plan : this.forFields(plan.keys, fields);
  }

  /** A document's values are behind getters, so its own properties do not name the fields that the build has erased. */
  private withGetters(value: object): WritePlan | undefined {
    const { contract } = this;
    const prototype = prototypeOf(value);
    if (prototype === null || prototype === Object.prototype || prototype === contract.type.prototype) return undefined;
    const isErased = (key: string): boolean => contract.isErased(key, contract.known);
    const getters = cached(this.erasedGetters, prototype, () => namesOnGetters(contract, value).filter(isErased));
    return getters.length === 0 ? undefined : this.forFields([...new Set([...Object.keys(value), ...getters])]);
  }

  private forFields(keys: readonly string[], unlisted: readonly string[] = []): WritePlan {
    const { contract } = this;
    const mistakes = new Mistakes(this.mistakes);
    contract.known.mistakes.throwIfAny();
    return this.complete(keys, contract.standInMembers(keys, unlisted, mistakes), contract.known, mistakes);
  }

  private complete(keys: readonly string[], written: readonly Member[], all: MemberSet, mistakes: Mistakes): WritePlan {
    const { contract } = this;
    const members = written.flatMap((member) => this.bind(member, mistakes) ?? []);
    const taken = new NameTable<Member>(contract.settings.caseInsensitive);
    for (const { member } of members) {
      if (isMoved(member)) continue;
      const other = taken.add(member.name, member);
      if (other !== member) mistakes.add(nameClash(contract, other, member, member.name));
    }
    mistakes.throwIfAny();
    const checkBackingStore = backingStoreCheck(contract, written);
    if (this.extensions.length === 0) return { keys, members, taken: undefined, checkBackingStore };
    for (const member of all.members)
      if (!isMoved(member)) for (const name of [member.name, ...member.aliases]) taken.add(name, member);
    return { keys, members, taken, checkBackingStore };
  }

  private bind(member: Member, mistakes: Mistakes): BoundMember | undefined {
    const { name } = this.contract;
    return (
      this.bound.get(member) ??
      mistakes.attempt(`${name}.${member.key}`, () =>
        cachedUpTo(MOST_KEYS, this.bound, member, () => new BoundMember(member, 'write', this.contract)),
      )
    );
  }
}
