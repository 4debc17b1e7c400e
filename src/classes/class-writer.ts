import { contractOf, type Contract } from '../members/contract';
import { leavesOut, type Member } from '../members/member';
import { escapeName, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { areEqual } from '../support/equality';
import { ContractError } from '../support/errors';
import { callbackFault, Fault } from '../support/fault';
import { isThenable } from '../support/value-kind';
import { cached, callMethod, isLeftOut, isObject, type Properties } from '../support/values';
import { describeValue } from '../support/wording';
import { ClassNode } from '../types/class-node';
import { writeValue } from '../types/pass-through';
import type { Generated } from '../types/type';
import { JSON_TYPE } from '../types/untyped';
import type { Piece } from './arrange';
import { asRead } from './as-read';
import { emptyFault, type BoundMember } from './bound-member';
import { Gathering } from './gathering';
import { generateWholeWrite, generateWrite, type FastWrite, type GeneralWriter } from './generated-write';
import { runHooks } from './instances';
import { isTag } from './polymorphism';
import { inputOrders } from './source-order';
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
/** Code for a longer list would cost more to compile than it could gain. */
const MOST_GENERATED_MEMBERS = 256;

/** Writes objects by one class's rules. */
export class ClassWriter implements GeneralWriter {
  /** For instances with the first list of properties that came, where they need nothing but their members. */
  wholeWrite: Generated['write'];
  private generated = 0;
  /** Its members are gathered before any is written, for an order or a layout. No fast path can write such a class. */
  private readonly arranges: boolean;
  private readonly planner: WritePlanner;
  /** The writers of the classes that this one inlines, by property name. */
  private readonly inlined = new Map<string, ClassWriter>();

  constructor(private readonly contract: Contract) {
    this.planner = new WritePlanner(contract);
    this.arranges = contract.order !== 'instance' || contract.movesMembers;
  }

  /** Throws the class's mistakes without writing anything. */
  check(): void {
    const { members, mistakes } = this.contract.known;
    mistakes.throwIfAny();
    this.planner.forKeys(members.filter(({ accessor }) => !accessor).map(({ key }) => key));
  }

  write(value: object, out: Output, meta: WriteMeta | undefined, view?: View): void {
    if (out.preserves && (meta = this.identify(value, out, meta)) === undefined) return;
    this.writeObject(value, out, meta, view);
  }

  /** Writes it under a tag in an outer object, which has the `$id` and the `$type`. `tags` stand in the inner one. */
  writeWrapped(
    tag: string,
    value: object,
    out: Output,
    meta: WriteMeta | undefined,
    tags: WriteMeta | undefined,
    view?: View,
  ): void {
    if (out.preserves && (meta = this.identify(value, out, meta)) === undefined) return;
    out.beginObject(meta);
    out.writer.name(escapeName(tag, meta));
    this.writeObject(value, out, tags, view);
    out.writer.endObject();
  }

  private identify(value: object, out: Output, meta: WriteMeta | undefined): WriteMeta | undefined {
    const { isMadeFromMembers, name } = this.contract;
    if (!isMadeFromMembers || !out.isOpen(value)) return out.identify(value, meta);
    throw new Fault(
      'cycle',
      `This ${name} contains itself, and could not be read back, since it is made from its members.`,
    );
  }

  private writeObject(value: object, out: Output, meta: WriteMeta | undefined, view: View | undefined): void {
    const { contract } = this;
    out.enter(value);
    const hooks =
      view === undefined || value instanceof contract.type ? (view?.ownContract ?? contract).hooks : undefined;
    if (hooks) runHooks(hooks.serializing, contract.type, value, out);
    const plan =
      view?.standsIn === 'other' ? this.planner.forStandIn(value) : this.planner.forInstance(value, out.call);
    const owner = (out.appliesInputRules ? asRead(value, contract, view?.ownContract, out.call) : value) as Properties;
    if (this.arranges) {
      // Equal keys must have one text, however each was read.
      const source = contract.order === 'source' && !out.inKey ? inputOrders.get(value) : undefined;
      const into = new Gathering(this.planner.layout, source);
      into.begin(contract, out, meta);
      this.writeMembers(plan.members, owner, out, meta, view, into);
      this.writeExtras(plan, owner, out, meta, view, into.pieces);
      into.write(contract, out, meta);
    } else {
      out.beginObject(meta);
      const takesFastPath =
        out.allowsFastPath && meta === undefined && view?.ownContract === undefined && view?.standsIn !== 'copy';
      const fastWrite = takesFastPath ? (plan.fastWrite ?? this.generateFor(plan, view)) : undefined;
      if (fastWrite !== undefined) fastWrite(owner, out);
      else if (takesFastPath) for (const bound of plan.members) this.writeOnFastPath(bound, owner, out);
      else this.writeMembers(plan.members, owner, out, meta, view);
      if (plan.taken !== undefined) this.writeExtras(plan, owner, out, meta, view);
    }
    out.writer.endObject();
    if (hooks) runHooks(hooks.serialized, contract.type, value, out);
    out.leave();
  }

  /** Gathers the members of what an inlined member holds. */
  private inline(member: Member, value: unknown, out: Output, into: Gathering): void {
    const { name, known, resolver } = this.contract;
    const writer = cached(this.inlined, member.key, () => new ClassWriter(this.contract.inlined(member)));
    const { contract, planner } = writer;
    // Nothing on the wire stands for null, so it comes back only where it is the default.
    if (value === null && !member.required && !isObject(known.get(member.key)?.initial)) return;
    const node = resolver.typeOf(value);
    if (!isObject(value) || isThenable(value) || !(node instanceof ClassNode || node === JSON_TYPE))
      throw new Fault(
        'wrong_type',
        `${name}.${member.key} is inlined, and cannot be ${describeValue(value)}.`,
      ).ofContainer();
    const ownContract = node instanceof ClassNode ? contractOf(node, resolver) : undefined;
    if (ownContract && value instanceof contract.type) {
      runHooks(ownContract.hooks.serializing, contract.type, value, out);
      into.inlined.push([ownContract, value]);
    }
    const isOwn = ownContract?.type === contract.type && !out.declaredOnly;
    const { members } = isOwn ? planner.forInstance(value, out.call) : planner.forStandIn(value);
    const owner = (out.appliesInputRules ? asRead(value, contract, ownContract, out.call) : value) as Properties;
    writer.writeMembers(members, owner, out, undefined, { standsIn: 'other', ownContract }, into.inside(member, value));
  }

  private generateFor(plan: WritePlan, view: View | undefined): FastWrite | undefined {
    const { settings, hooks, unknownMembers } = this.contract;
    if (!settings.compile || this.generated >= MOST_GENERATED || plan.members.length > MOST_GENERATED_MEMBERS)
      return undefined;
    this.generated++;
    const write = (plan.fastWrite = generateWrite(plan.members, this));
    const hasHooks = hooks.serializing.length + hooks.serialized.length > 0;
    if (write && view === undefined && !hasHooks && plan.taken === undefined && unknownMembers !== 'keep')
      this.wholeWrite ??= generateWholeWrite(this.contract, plan.keys, write);
    return write;
  }

  /** Writes one member on the fast path, where no code is generated. */
  private writeOnFastPath(bound: BoundMember, owner: Properties, out: Output): void {
    if (!bound.fitsFastPath) return this.writeMember(bound, owner, out, undefined);
    let value: unknown;
    try {
      value = owner[bound.key];
    } catch (error) {
      throw this.memberFault(bound, error);
    }
    if (value === null || isLeftOut(value)) return this.writeEmpty(bound, value, out);
    out.writer.knownName(bound.name);
    writeValue(bound.codec, bound.passThrough, value, out);
  }

  writeEmpty(bound: BoundMember, value: unknown, out: Output): void {
    const { member } = bound;
    if (value !== null && !leavesOut(member, value)) {
      out.writer.knownName(bound.name);
      return bound.codec.write(value, out);
    }
    if (member.required) throw this.memberFault(bound, emptyFault(member, value));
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
    into?: Gathering,
  ): void {
    for (const bound of members) {
      if (view?.ownContract?.hides(bound.key, out.call)) continue;
      if (view?.standsIn === 'copy' && bound.member.accessor && !(bound.key in owner)) continue;
      const checkpoint = out.checkpoint();
      try {
        this.writeMember(bound, owner, out, meta, into);
      } catch (error) {
        out.recover(error, checkpoint);
      }
    }
  }

  /** Adds to `pieces` where there are any, and else writes. */
  private writeExtras(
    plan: WritePlan,
    owner: Properties,
    out: Output,
    meta: WriteMeta | undefined,
    view: View | undefined,
    pieces?: Piece[],
  ): void {
    const { extensions, layout } = this.planner;
    const count = pieces?.length;
    let written: Set<string | undefined> | undefined;
    const writtenNames = (): Set<string | undefined> => {
      const again = new Gathering(layout);
      if (pieces === undefined) this.writeMembers(plan.members, owner, out, meta, view, again);
      return new Set((pieces ?? again.pieces).slice(0, count).map(({ path }) => path[0]));
    };
    const isTaken = (text: string): boolean => {
      if (meta?.members.some(([tag]) => tag === escapeName(text, meta))) return true;
      const member = plan.taken?.get(text);
      const spellings = layout?.names.get(text)?.spellings ?? (member && [member.name, ...member.aliases]);
      if (spellings === undefined) return false;
      // In another letter case it is read back as an extra, where the member itself is there.
      return spellings.includes(text) || !(written ??= writtenNames()).has(spellings[0]);
    };
    for (const extension of extensions) {
      const { key } = extension.member;
      if (!view?.ownContract?.hides(key, out.call)) extension.write(owner, out, meta, isTaken, pieces);
    }
  }

  memberFault({ key, member }: BoundMember, error: unknown, into?: Gathering): Fault {
    const fault = error instanceof Fault ? error : callbackFault(`The getter of ${this.contract.name}.${key}`, error);
    return fault.ofContainer().below(...(into?.pathOf(member) ?? [member.name]));
  }

  writeMember(bound: BoundMember, owner: Properties, out: Output, meta: WriteMeta | undefined, into?: Gathering): void {
    if (!bound.takesPart(out)) return;
    const { member, key } = bound;
    // Only `@Expose` asks for a `@Transform` to be run on a property that is not there.
    if (!member.exposed && !member.required && !(key in owner)) return;
    let { codec } = bound;
    let value: unknown;
    try {
      const original = this.valueOf(bound, owner);
      value = bound.isSimple ? original : bound.transform(original, () => owner, out);
      const mayBeChanged = out.appliesInputRules && Boolean(member.onInput?.transforms.length);
      if (mayBeChanged || !Object.is(value, original)) codec = bound.codecForResult(owner);
      else if (!bound.isSimple) codec = bound.codecFor(() => owner, owner);
      if (meta !== undefined && isTag(member, value, meta)) return;
      const isAbsent = leavesOut(member, value);
      if (isAbsent && member.required) throw emptyFault(member, value);
      if (isAbsent || out.skips(value)) return;
      const source = member.required ? undefined : into?.source;
      // What was in the source stays, unless it has since become null.
      const cameAsNull = source?.members.get(key);
      const stays = value === null ? cameAsNull : cameAsNull !== undefined;
      if (source?.staysAbsent(this.contract, key, value, codec, out) || (!stays && this.omits(bound, value))) return;
      if (value === null && !member.nullable) throw emptyFault(member, value);
    } catch (error) {
      throw error instanceof ContractError ? error : this.memberFault(bound, error, into);
    }
    if (into !== undefined)
      return member.prefix === undefined ? into.add(member, value, codec) : this.inline(member, value, out, into);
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
    // A class that is made from its members shows no defaults. But a function's `length` counts the parameters before
    // the first default, so those have none.
    const { isMadeFromMembers, options, type } = this.contract;
    if (isMadeFromMembers && (options.create || !options.constructorParams?.slice(0, type.length).includes(key)))
      return false;
    const initial = this.contract.known.get(key)?.initial;
    return member.omit === 'null' ? initial === null || initial === undefined : areEqual(value, initial);
  }
}
