import type { Contract, Shape } from '../members/contract';
import type { Member } from '../members/member';
import { Mistakes } from '../members/mistakes';
import { NameTable } from '../support/naming/name-table';
import type { DictionaryForm } from '../types/dictionary/form';
import type { Resolver } from '../types/type';
import { Slot } from './bound-member';
import { extensionForm } from './extension';

/** What to write for the objects that have one list of properties. */
export interface WritePlan {
  /** The own enumerable properties that it was made for. */
  readonly keys: readonly string[];
  readonly slots: readonly Slot[];
  readonly extension:
    { readonly key: string; readonly form: DictionaryForm; readonly taken: NameTable<Member> } | undefined;
}

/** Objects of one class seldom have many different properties. Where input decides them, the caches stop growing. */
const MOST_PLANS = 8;
const MOST_SLOTS = 256;

/** Whether `Object.keys` would give these. V8 runs this form of loop from the object's shape, and allocates nothing. */
function hasKeys(value: object, keys: readonly string[]): boolean {
  let index = 0;
  for (const key in value) {
    if (index === keys.length || key !== keys[index++] || !Object.prototype.hasOwnProperty.call(value, key))
      return false;
  }
  return index === keys.length;
}

export class WritePlanner {
  private readonly plans: WritePlan[] = [];
  private readonly declared = new Map<string, Slot | undefined>();
  private readonly undeclared = new Map<string, Slot | undefined>();
  private readonly kept = new Map<string, Slot | undefined>();
  private readonly extension: DictionaryForm | undefined;
  private readonly problems: Mistakes;
  private knownPlan: WritePlan | undefined;
  private last: WritePlan | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly resolver: Resolver,
  ) {
    const { members, extension } = contract.declared;
    const mistakes = new Mistakes(contract.declared.mistakes);
    for (const member of members) this.declared.set(member.key, this.slotOf(member, mistakes));
    if (extension) this.declared.set(extension.key, undefined);
    this.extension = extension?.writable
      ? mistakes.attempt(`${contract.name}.${extension.key}`, () => extensionForm(extension, resolver))
      : undefined;
    this.problems = mistakes;
  }

  /** For an instance: its own properties in its order, then the decorated getters. */
  forObject(value: object, kept: ReadonlyMap<string, string> | undefined): WritePlan {
    const { last } = this;
    if (kept === undefined && last !== undefined && hasKeys(value, last.keys)) return last;
    const plan = this.forKeys(Object.keys(value), kept);
    if (this.plans.includes(plan)) this.last = plan;
    return plan;
  }

  forKeys(keys: readonly string[], kept?: ReadonlyMap<string, string>): WritePlan {
    const cachedPlan = kept
      ? undefined
      : this.plans.find(
          (plan) => plan.keys.length === keys.length && plan.keys.every((key, index) => key === keys[index]),
        );
    if (cachedPlan !== undefined) return cachedPlan;
    const { contract } = this;
    const mistakes = new Mistakes(this.problems);
    const own = keys.map((key) =>
      this.declared.has(key) ? this.declared.get(key) : this.undeclaredSlot(key, kept?.get(key), mistakes),
    );
    const present = new Set(keys);
    const others = [...this.declared.values()].filter(
      (slot) => slot && !present.has(slot.key) && (slot.member.exposed || slot.member.required),
    );
    const plan = this.complete(keys, [...own, ...others], contract.declared, mistakes);
    if (!kept && keys.length <= MOST_SLOTS && this.plans.unshift(plan) > MOST_PLANS) this.plans.pop();
    return plan;
  }

  /** For an object that stands in for the class: its known members. */
  forKnown(): WritePlan {
    if (this.knownPlan !== undefined) return this.knownPlan;
    const { contract } = this;
    const shape = contract.known;
    const mistakes = new Mistakes(shape.mistakes);
    if (
      shape.members.length === 0 &&
      shape.extension === undefined &&
      (shape.failure || contract.isMadeFromMembers || !contract.decorated)
    ) {
      mistakes.add(
        `${contract.name} shows no members, so nothing of an object that stands in for it could be written. Decorate its fields with @JsonProperty.`,
        shape.failure?.cause,
      );
    }
    const written = shape.members.filter(({ accessor, exposed }) => accessor === undefined || exposed);
    return (this.knownPlan = this.complete(
      [],
      written.map((member) => this.slotOf(member, mistakes)),
      shape,
      mistakes,
    ));
  }

  private complete(
    keys: readonly string[],
    candidates: readonly (Slot | undefined)[],
    shape: Shape,
    mistakes: Mistakes,
  ): WritePlan {
    const { contract, extension: form } = this;
    const slots = candidates.filter((slot) => slot !== undefined);
    const taken = new NameTable<Member>(contract.settings.caseInsensitive);
    for (const { member } of slots) {
      const other = taken.add(member.name, member);
      if (other !== member) mistakes.add(contract.nameClash(other.key, member.key, member.name));
    }
    mistakes.throwIfAny();
    if (form === undefined) return { keys, slots, extension: undefined };
    for (const member of shape.members) for (const name of [member.name, ...member.aliases]) taken.add(name, member);
    return { keys, slots, extension: { key: shape.extension!.key, form, taken } };
  }

  private undeclaredSlot(key: string, keptName: string | undefined, mistakes: Mistakes): Slot | undefined {
    const cache = keptName === undefined ? this.undeclared : this.kept;
    const known = cache.get(key);
    if (keptName === undefined ? cache.has(key) : known?.member.name === keptName) return known;
    const member = mistakes.attempt(`${this.contract.name}.${key}`, () => this.contract.undeclared(key));
    if (member === undefined) return undefined;
    const slot = this.slotOf(
      keptName === undefined ? member : { ...member, name: keptName, writable: true, omit: 'never' },
      mistakes,
    );
    if (cache.size < MOST_SLOTS) cache.set(key, slot);
    return slot;
  }

  private slotOf(member: Member, mistakes: Mistakes): Slot | undefined {
    return member.writable
      ? mistakes.attempt(`${this.contract.name}.${member.key}`, () => new Slot(member, 'write', this.resolver))
      : undefined;
  }
}
