import type { Contract } from '../members/contract';
import { isVisible, type Member } from '../members/member';
import { escapeName, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { areEqual } from '../support/equality';
import { callbackFault, Fault } from '../support/fault';
import type { NameTable } from '../support/naming/name-table';
import { callMethod, isLeftOut, type Properties } from '../support/values';
import { quote } from '../support/wording';
import { EntryWriter } from '../types/dictionary/entry-writer';
import { isContainer, notADictionary } from '../types/dictionary/form';
import { EnumType } from '../types/scalars/enum';
import { asRead } from './as-read';
import type { BoundMember } from './bound-member';
import { generateWrite, type FastWrite, type GeneralWriter } from './fast-write';
import { runHooks } from './instances';
import { WritePlanner, type WritePlan } from './write-plan';

/** How an object is written that is not simply an instance of the class. */
export interface View {
  /** Of a `'copy'` every property is written, but no getter is added. Of `'other'`, only the class's own members are. */
  readonly standsIn: 'copy' | 'other';
  /** The object's own class, where that is another. What it hides stays hidden. */
  readonly ownContract?: Contract | undefined;
}

/** Input may decide which properties an instance has, so only so many lists of them get code of their own. */
const MOST_GENERATED = 16;

/** Writes objects by one class's rules. */
export class ClassWriter implements GeneralWriter {
  private generated = 0;
  private readonly planner: WritePlanner;

  constructor(private readonly contract: Contract) {
    this.planner = new WritePlanner(contract);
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
    const plan = view?.standsIn === 'other' ? this.planner.forStandIn(value) : this.planner.forInstance(value);
    out.beginObject(meta);
    const owner = (out.readsFirst ? asRead(value, contract, view?.ownContract, out.call) : value) as Properties;
    const isUsual =
      out.allowsFastPath && meta === undefined && view?.ownContract === undefined && view?.standsIn !== 'copy';
    const fastWrite = isUsual ? (plan.fastWrite ?? this.generateFor(plan)) : undefined;
    if (fastWrite !== undefined) fastWrite(owner, out);
    else this.writeMembers(plan.members, owner, out, meta, view);
    if (plan.taken !== undefined) this.writeExtras(plan.taken, owner, out, meta, view);
    out.writer.endObject();
    if (hooks) runHooks(hooks.serialized, contract.type, value, out);
    out.leave();
  }

  private generateFor(plan: WritePlan): FastWrite | undefined {
    if (!this.contract.settings.compile || this.generated >= MOST_GENERATED) return undefined;
    this.generated++;
    return (plan.fastWrite = generateWrite(plan.members, this));
  }

  writeEmpty(bound: BoundMember, value: unknown, out: Output): void {
    if (bound.member.required && (value === null || value === undefined)) throw this.memberFault(bound, missing(value));
    if (value !== null || this.omits(bound, value)) return;
    out.writer.knownName(bound.name);
    out.writer.null();
  }

  private writeMembers(
    members: readonly BoundMember[],
    owner: Properties,
    out: Output,
    meta: WriteMeta | undefined,
    view: View | undefined,
  ): void {
    for (const bound of members) {
      if (view?.ownContract?.hides(bound.key, out.call)) continue;
      if (view?.standsIn === 'copy' && bound.member.accessor && !(bound.key in owner)) continue;
      const checkpoint = out.checkpoint();
      try {
        this.writeMember(bound, owner, out, meta);
      } catch (error) {
        out.recover(error, checkpoint);
      }
    }
  }

  private writeExtras(
    taken: NameTable<Member>,
    owner: Properties,
    out: Output,
    meta: WriteMeta | undefined,
    view: View | undefined,
  ): void {
    const { extension } = this.planner;
    if (extension === undefined || !isVisible(extension.member.visibility ?? {}, out.call)) return;
    const { key } = extension.member;
    const extras = view?.ownContract?.hides(key, out.call) ? undefined : owner[key];
    if (extras === undefined || extras === null) return;
    if (!isContainer(extras)) throw notADictionary(extras).ofContainer();
    new EntryWriter(extension.form, meta, (text) => {
      if (!taken.get(text) && !meta?.members.some(([tag]) => tag === escapeName(text, meta))) return;
      throw new Fault('key_collision', `The extra member ${quote(text)} has the name of a member of the class.`).below(
        text,
      );
    }).writeAll(extras, out);
  }

  memberFault({ key, member }: BoundMember, error: unknown): Fault {
    const fault = error instanceof Fault ? error : callbackFault(`The getter of ${this.contract.name}.${key}`, error);
    return fault.ofContainer().below(member.name);
  }

  writeMember(bound: BoundMember, owner: Properties, out: Output, meta: WriteMeta | undefined): void {
    if (!bound.takesPart(out)) return;
    const { member } = bound;
    // Only `@Expose` asks for a `@Transform` to be run on a property that is not there.
    if (!member.exposed && !member.required && !(bound.key in owner)) return;
    let { codec } = bound;
    let value: unknown;
    try {
      const original = this.valueOf(bound, owner);
      value = bound.isSimple ? original : bound.transform(original, () => owner, out);
      const mayBeChanged = out.readsFirst && Boolean(member.onInput?.transforms.length);
      if (mayBeChanged || !Object.is(value, original)) codec = bound.codecForResult(owner);
      else if (!bound.isSimple) codec = bound.codecFor(() => owner, owner);
      if (meta !== undefined && isTag(bound, value, meta)) return;
      if (member.required && (value === null || value === undefined)) throw missing(value);
    } catch (error) {
      throw this.memberFault(bound, error);
    }
    if (isLeftOut(value) || out.skips(value) || this.omits(bound, value)) return;
    if (meta === undefined) out.writer.knownName(bound.name);
    else out.writer.name(escapeName(member.name, meta));
    if (value === null) out.writer.null();
    else codec.write(value, out);
  }

  private valueOf({ key, member }: BoundMember, owner: Properties): unknown {
    const { accessor } = member;
    if (accessor === undefined) return owner[key];
    // class-transformer's @Expose on a method asks for its result.
    const isInstance = owner instanceof this.contract.type;
    if (isInstance) return typeof accessor.value === 'function' && member.exposed ? callMethod(owner, key) : owner[key];
    if (key in owner) return owner[key];
    try {
      return ((accessor.get ?? accessor.value) as (() => unknown) | undefined)?.call(owner);
    } catch (error) {
      // An object that only stands in has none of the class's private state.
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }

  private omits({ key, member }: BoundMember, value: unknown): boolean {
    if (member.omit === 'never' || member.required || (member.omit === 'null' && value !== null)) return false;
    // A class that is made from its members shows no defaults. Only a parameter within `length` is sure to have none.
    const { isMadeFromMembers, options, type } = this.contract;
    if (isMadeFromMembers && (options.create || !options.constructorParams?.slice(0, type.length).includes(key)))
      return false;
    const initial = this.contract.known.get(key)?.initial;
    return member.omit === 'null' ? initial === null || initial === undefined : areEqual(value, initial);
  }
}

function missing(value: null | undefined): Fault {
  return new Fault('missing_member', `The member is required, but it is ${String(value)}.`);
}

/** Whether the member holds a discriminator, which is written already. */
function isTag({ key, member }: BoundMember, value: unknown, meta: WriteMeta): boolean {
  const tag = meta.members.find(
    ([name]) => (name === member.name || name === key) && !meta.reserved.includes(name),
  )?.[1];
  if (tag === undefined) return false;
  const isLabel = (typeof value === 'string' && value !== '') || (typeof value === 'number' && typeof tag === 'number');
  if (isLabel && String(value) !== String(tag) && !(member.types.write instanceof EnumType)) {
    throw new Fault(
      'key_collision',
      `This member holds the discriminator, but its value is not the class's tag ${quote(String(tag))}.`,
    );
  }
  return true;
}
