import type { Contract } from '../members/contract';
import { isVisible } from '../members/member';
import { escapeName, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { areEqual } from '../support/equality';
import { callbackFault, Fault, placed } from '../support/fault';
import { isLeftOut, type Properties } from '../support/values';
import { quote } from '../support/wording';
import { entriesOf } from '../types/dictionary/write';
import { writeValue } from '../types/pass-through';
import type { Resolver } from '../types/type';
import { keptNames, runHooks, type Slot } from './bound-member';
import { WritePlanner, type WritePlan } from './write-plan';

/** Which of an object's properties count. */
export interface View {
  /** Only the class's known members, and not whatever the object has. */
  readonly knownOnly: boolean;
  /** The object's own class, where that is another. What it hides stays hidden. */
  readonly ownContract?: Contract | undefined;
}

/** Writes objects by one class's rules. */
export class ClassWriter {
  private readonly planner: WritePlanner;
  private defaults: Map<string, unknown> | undefined;

  constructor(
    private readonly contract: Contract,
    resolver: Resolver,
  ) {
    this.planner = new WritePlanner(contract, resolver);
  }

  /** Throws the class's mistakes without writing anything. */
  check(): void {
    const { members, mistakes } = this.contract.known;
    mistakes.throwIfAny();
    this.planner.forKeys(members.filter(({ accessor }) => !accessor).map(({ key }) => key));
  }

  write(value: object, out: Output, meta: WriteMeta | undefined, view?: View): void {
    const { contract } = this;
    if (out.preserves) {
      if (contract.isMadeFromMembers && out.isOpen(value)) {
        throw new Fault(
          'cycle',
          `This ${contract.name} contains itself, and could not be read back, since it is made from its members.`,
        );
      }
      if ((meta = out.identify(value, meta)) === undefined) return;
    }
    out.enter(value);
    const hooks =
      view === undefined || value instanceof contract.type ? (view?.ownContract ?? contract).hooks : undefined;
    if (hooks) runHooks(hooks.serializing, contract.type, value, out);
    const kept = contract.unknownMembers === 'keep' ? keptNames.get(value) : undefined;
    const plan = view?.knownOnly ? this.planner.forKnown() : this.planner.forObject(value, kept);
    out.beginObject(meta);
    if (out.allowsFastPath && meta === undefined && view?.ownContract === undefined) {
      this.writeFast(plan.slots, value as Properties, out);
    } else {
      this.writeMembers(plan.slots, value as Properties, out, meta, view?.ownContract);
    }
    const { extension } = plan;
    if (extension && showsExtras(contract, out) && !(view?.ownContract && hides(view.ownContract, extension.key, out)))
      writeExtension(extension, value as Properties, out, meta);
    out.writer.endObject();
    if (hooks) runHooks(hooks.serialized, contract.type, value, out);
    out.leave();
  }

  private writeFast(slots: readonly Slot[], owner: Properties, out: Output): void {
    const { writer } = out;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index]!;
      if (!slot.quick) {
        this.writeMember(slot, owner, out, undefined);
        continue;
      }
      let value: unknown;
      try {
        value = owner[slot.key];
      } catch (error) {
        throw this.memberFault(slot, error);
      }
      if (value === null || isLeftOut(value)) {
        this.writeEmpty(slot, value, out);
      } else {
        writer.knownName(slot.name);
        writeValue(slot.codec, slot.passThrough, value, out);
      }
    }
  }

  private writeEmpty(slot: Slot, value: unknown, out: Output): void {
    if (slot.member.required && (value === null || value === undefined)) throw this.memberFault(slot, missing(value));
    if (value !== null || this.omits(slot, value)) return;
    out.writer.knownName(slot.name);
    out.writer.null();
  }

  private writeMembers(
    slots: readonly Slot[],
    owner: Properties,
    out: Output,
    meta: WriteMeta | undefined,
    ownContract: Contract | undefined,
  ): void {
    for (const slot of slots) {
      if (ownContract && hides(ownContract, slot.key, out)) continue;
      const checkpoint = out.checkpoint();
      try {
        this.writeMember(slot, owner, out, meta);
      } catch (error) {
        out.recover(error, checkpoint);
      }
    }
  }

  private memberFault({ key, member }: Slot, error: unknown): Fault {
    const fault = error instanceof Fault ? error : callbackFault(`The getter of ${this.contract.name}.${key}`, error);
    return fault.ofContainer().below(member.name);
  }

  private writeMember(slot: Slot, owner: Properties, out: Output, meta: WriteMeta | undefined): void {
    if (!slot.takesPart(out)) return;
    const { member } = slot;
    let { codec } = slot;
    let value: unknown;
    try {
      const original = this.valueOf(slot, owner);
      value = slot.plain ? original : slot.transform(original, () => owner, out);
      if (!Object.is(value, original)) codec = slot.codecForResult(owner);
      else if (!slot.plain) codec = slot.codecFor(() => owner, owner);
      if (meta !== undefined && isTag(slot, value, meta)) return;
      if (member.required && (value === null || value === undefined)) throw missing(value);
    } catch (error) {
      throw this.memberFault(slot, error);
    }
    if (isLeftOut(value) || out.skips(value) || this.omits(slot, value)) return;
    if (meta === undefined) out.writer.knownName(slot.name);
    else out.writer.name(escapeName(member.name, meta));
    if (value === null) out.writer.null();
    else codec.write(value, out);
  }

  private valueOf({ key, member }: Slot, owner: Properties): unknown {
    const { accessor } = member;
    if (accessor === undefined) return owner[key];
    // class-transformer's @Expose on a method asks for its result.
    const isInstance = owner instanceof this.contract.type;
    if (isInstance)
      return typeof accessor.value === 'function' && member.exposed
        ? (owner[key] as () => unknown).call(owner)
        : owner[key];
    if (key in owner) return owner[key];
    try {
      return ((accessor.get ?? accessor.value) as (() => unknown) | undefined)?.call(owner);
    } catch (error) {
      // An object that only stands in has none of the class's private state.
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }

  private omits({ key, member }: Slot, value: unknown): boolean {
    if (member.omit === 'never' || member.required || (member.omit === 'null' && value !== null)) return false;
    // A class that is made from its members shows no defaults. Only a parameter within `length` is sure to have none.
    const { isMadeFromMembers, options, type } = this.contract;
    if (isMadeFromMembers && (options.create || !options.constructorParams!.slice(0, type.length).includes(key)))
      return false;
    this.defaults ??= new Map(this.contract.known.members.map((known) => [known.key, known.initial]));
    const initial = this.defaults.get(key);
    return member.omit === 'null' ? initial === null || initial === undefined : areEqual(value, initial);
  }
}

function missing(value: null | undefined): Fault {
  return new Fault('missing_member', `The member is required, but it is ${String(value)}.`);
}

function showsExtras({ declared }: Contract, out: Output): boolean {
  const visibility = declared.extension?.visibility;
  return visibility === undefined || isVisible(visibility, out.call);
}

function hides({ declared }: Contract, key: string, out: Output): boolean {
  const member = [...declared.members, declared.extension].find((candidate) => candidate?.key === key);
  return (
    member !== undefined &&
    (member.hidden.write || (member.visibility !== undefined && !isVisible(member.visibility, out.call)))
  );
}

/** Whether the member holds a discriminator, which is written already. */
function isTag({ key, member }: Slot, value: unknown, meta: WriteMeta): boolean {
  const tag = meta.members.find(
    ([name]) => (name === member.name || name === key) && !meta.reserved.includes(name),
  )?.[1];
  if (tag === undefined) return false;
  const isLabel = (typeof value === 'string' && value !== '') || (typeof value === 'number' && typeof tag === 'number');
  if (isLabel && String(value) !== String(tag) && member.types.write.kind !== 'enum') {
    throw new Fault(
      'key_collision',
      `This member holds the discriminator, but its value is not the class's tag ${quote(String(tag))}.`,
    );
  }
  return true;
}

function writeExtension(
  { key, form, taken }: NonNullable<WritePlan['extension']>,
  owner: Properties,
  out: Output,
  meta: WriteMeta | undefined,
): void {
  const extras = owner[key];
  if (extras === undefined || extras === null) return;
  for (const [given, value] of placed(
    () => entriesOf(form, extras),
    (fault) => fault.ofContainer(),
  )) {
    if (isLeftOut(value) || out.skips(value)) continue;
    const checkpoint = out.checkpoint();
    try {
      const text = placed(
        () => form.keys.format(given, out),
        (fault) => fault.ofContainer(),
      );
      const name = escapeName(text, meta);
      if (taken.get(text) ?? meta?.members.some(([tag]) => tag === name)) {
        throw new Fault('key_collision', `The extra member ${quote(text)} has the name of a member of the class.`)
          .ofContainer()
          .below(text);
      }
      out.writer.name(name);
      if (value === null) out.writer.null();
      else form.values.write(value, out);
    } catch (error) {
      out.recover(error, checkpoint);
    }
  }
}
