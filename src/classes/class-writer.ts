import { contractOf, type Contract } from '../members/contract';
import { refuseQuotedBoolean } from '../members/hierarchy';
import { Layout } from '../members/layout';
import { isMoved, isVisible, wirePath, type Member } from '../members/member';
import { escapeName, unescapeName, type Tag, type WriteMeta } from '../session/meta';
import type { Output, ValueWriter } from '../session/output';
import { areEqual } from '../support/equality';
import { ContractError } from '../support/errors';
import { callbackFault, Fault, wrongType } from '../support/fault';
import { isThenable } from '../support/value-kind';
import { cached, callMethod, isLeftOut, isObject, type Properties } from '../support/values';
import { quote } from '../support/wording';
import { ClassNode } from '../types/class-node';
import { EntryWriter } from '../types/dictionary/entry-writer';
import { isContainer, notADictionary } from '../types/dictionary/form';
import { EnumType } from '../types/scalars/enum';
import type { Codec } from '../types/type';
import { JSON_TYPE } from '../types/untyped';
import { writePieces, type Piece } from './arrange';
import { asRead } from './as-read';
import { emptyFault, type BoundMember } from './bound-member';
import { generateWrite, type FastWrite, type GeneralWriter } from './fast-write';
import { runHooks } from './instances';
import { sources, type Source } from './source-order';
import { WritePlanner, type WritePlan } from './write-plan';

/** How an object is written that is not simply an instance of the class. */
export interface View {
  /** Of a `'copy'` every property is written, but no getter is added. Of `'other'`, only the class's own members are. */
  readonly standsIn: 'copy' | 'other';
  /** The object's own class, where that is another. What it hides stays hidden. */
  readonly ownContract?: Contract | undefined;
}

/** What is gathered of one instance, for an object whose members cannot be written as they come. */
interface Gathering {
  readonly pieces: Piece[];
  /** The inlined instances, whose last hooks run when the whole object is written. */
  readonly inlined: [Contract, object][];
  readonly layout: Layout | undefined;
  /** The inlined members that lead to the instance. */
  readonly within: readonly Member[];
  readonly source: Source | undefined;
}

/** Input may decide which properties an instance has, so only so many lists of them get code of their own. */
const MOST_GENERATED = 16;

const TAG_WRITER: ValueWriter = { write: (tag: Tag, out) => out.tag(tag) };

/** Writes objects by one class's rules. */
export class ClassWriter implements GeneralWriter {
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
    const plan = view?.standsIn === 'other' ? this.planner.forStandIn(value) : this.planner.forInstance(value);
    const owner = (out.readsFirst ? asRead(value, contract, view?.ownContract, out.call) : value) as Properties;
    if (this.arranges) this.writeArranged(plan, owner, out, meta, view);
    else {
      out.beginObject(meta);
      const isUsual =
        out.allowsFastPath && meta === undefined && view?.ownContract === undefined && view?.standsIn !== 'copy';
      const fastWrite = isUsual ? (plan.fastWrite ?? this.generateFor(plan)) : undefined;
      if (fastWrite !== undefined) fastWrite(owner, out);
      else this.writeMembers(plan.members, owner, out, meta, view);
      if (plan.taken !== undefined) this.writeExtras(plan, owner, out, meta, view);
    }
    out.writer.endObject();
    if (hooks) runHooks(hooks.serialized, contract.type, value, out);
    out.leave();
  }

  private writeArranged(
    plan: WritePlan,
    owner: Properties,
    out: Output,
    meta: WriteMeta | undefined,
    view: View | undefined,
  ): void {
    const { order } = this.contract;
    // Equal keys must have one text, however each was read.
    const source = order === 'source' && !out.inKey ? sources.get(owner) : undefined;
    const into: Gathering = { pieces: [], inlined: [], layout: this.planner.layout, within: [], source };
    const { members = [], reserved = [] } = meta ?? {};
    // .NET reads its metadata only at the start.
    const leads = ([name]: readonly [string, Tag]): boolean =>
      reserved.includes(name) || (order === 'sorted' ? name === '$type' : !source?.names.has(unescapeName(name, meta)));
    out.beginObject({ members: members.filter(leads), reserved });
    for (const [name, tag] of members.filter((member) => !leads(member)))
      into.pieces.push({ path: [unescapeName(name, meta)], value: tag, codec: TAG_WRITER });
    this.writeMembers(plan.members, owner, out, meta, view, into);
    this.writeExtras(plan, owner, out, meta, view, into.pieces);
    writePieces(into.pieces, out, order, source?.names, meta);
    for (const [{ hooks, type }, instance] of into.inlined) runHooks(hooks.serialized, type, instance, out);
  }

  /** Gathers the members of an object that is inlined as this class. */
  private gatherInlined(value: unknown, out: Output, into: Gathering): void {
    const { contract, planner } = this;
    const node = contract.resolver.typeOf(value);
    if (!isObject(value) || isThenable(value) || !(node instanceof ClassNode || node === JSON_TYPE))
      throw wrongType(`an instance of ${contract.name}`, value).ofContainer();
    const ownContract = node instanceof ClassNode ? contractOf(node, contract.resolver) : undefined;
    if (ownContract && value instanceof contract.type) {
      runHooks(ownContract.hooks.serializing, contract.type, value, out);
      into.inlined.push([ownContract, value]);
    }
    const isOwn = ownContract?.type === contract.type && !out.declaredOnly;
    const { members } = isOwn ? planner.forInstance(value) : planner.forStandIn(value);
    const source = into.source && sources.get(value);
    this.writeMembers(
      members,
      (out.readsFirst ? asRead(value, contract, ownContract, out.call) : value) as Properties,
      out,
      undefined,
      { standsIn: 'other', ownContract },
      { ...into, source },
    );
  }

  private gather({ member, key }: BoundMember, value: unknown, codec: Codec, out: Output, into: Gathering): void {
    const { contract } = this;
    const { within, layout } = into;
    const path = pathIn(into, member);
    if (member.prefix === undefined) {
      const place = layout?.at(path);
      const isInPlace =
        place === undefined
          ? within.length === 0
          : !(place instanceof Layout) &&
            (!place.isUsed || (place.member.key === key && place.within.length === within.length));
      if (!isInPlace) {
        throw new Fault(
          'key_collision',
          `The property ${quote(key)} of this ${contract.name} would not be read back from here.`,
        )
          .advise('Decorate it with @JsonProperty or @JsonIgnore.')
          .ofContainer()
          .below(...path);
      }
      into.pieces.push({ path, value, codec });
    } else if (value !== null) {
      const writer = cached(this.inlined, key, () => new ClassWriter(contract.inlined(member)));
      writer.gatherInlined(value, out, { ...into, within: [...within, member] });
    } else if (member.required || isObject(contract.known.get(key)?.initial)) {
      throw new Fault(
        'wrong_type',
        `${contract.name}.${key} is inlined, and would not be read back as null.`,
      ).ofContainer();
    }
  }

  private generateFor(plan: WritePlan): FastWrite | undefined {
    if (!this.contract.settings.compile || this.generated >= MOST_GENERATED) return undefined;
    this.generated++;
    return (plan.fastWrite = generateWrite(plan.members, this));
  }

  writeEmpty(bound: BoundMember, value: unknown, out: Output): void {
    if (bound.member.required && (value === null || value === undefined))
      throw this.memberFault(bound, emptyFault(bound.member, value));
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
    let written: Set<string | undefined> | undefined;
    const members = pieces?.slice();
    const isWritten = (name: string | undefined): boolean => {
      if (written === undefined) {
        const into: Gathering = { pieces: members ?? [], inlined: [], layout, within: [], source: undefined };
        if (members === undefined) this.writeMembers(plan.members, owner, out, meta, view, into);
        written = new Set(into.pieces.map(({ path }) => path[0]));
      }
      return written.has(name);
    };
    extensions.forEach((extension, index) => {
      const { key, writable, visibility = {} } = extension.member;
      const isShown = writable && isVisible(visibility, out.call) && !view?.ownContract?.hides(key, out.call);
      const extras = isShown ? owner[key] : undefined;
      if (extras === undefined || extras === null) return;
      if (!isContainer(extras)) throw notADictionary(extras).ofContainer();
      const checkName = (text: string): void => {
        const found = layout?.names.get(text) ?? plan.taken?.get(text);
        const spellings = found && ('spellings' in found ? found.spellings : [found.name, ...found.aliases]);
        // In another letter case it is read back as an extra, where the member itself is there.
        const isMember = spellings && (spellings.includes(text) || !isWritten(spellings[0]));
        const earlier = extensions.find((other, at) => at < index && other.wouldTake(text, out));
        if (!isMember && !earlier && !meta?.members.some(([tag]) => tag === escapeName(text, meta))) return;
        const reason = earlier
          ? `would be read back into ${earlier.member.key}`
          : 'has the name of a member of the class';
        throw new Fault('key_collision', `The extra member ${quote(text)} ${reason}.`).below(text);
      };
      if (pieces === undefined) new EntryWriter(extension.form, meta, checkName).writeAll(extras, out);
      else extension.gather(extras, out, pieces, checkName);
    });
  }

  memberFault({ key, member }: BoundMember, error: unknown, into?: Gathering): Fault {
    const fault = error instanceof Fault ? error : callbackFault(`The getter of ${this.contract.name}.${key}`, error);
    return fault.ofContainer().below(...pathIn(into, member));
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
      const mayBeChanged = out.readsFirst && Boolean(member.onInput?.transforms.length);
      if (mayBeChanged || !Object.is(value, original)) codec = bound.codecForResult(owner);
      else if (!bound.isSimple) codec = bound.codecFor(() => owner, owner);
      if (meta !== undefined && isTag(bound, value, meta)) return;
      if (member.required && value === undefined) throw emptyFault(member, value);
      if (isLeftOut(value) || out.skips(value)) return;
      const source = member.required ? undefined : into?.source;
      // What was in the source stays, unless it has since become null.
      const cameAsNull = source?.members.get(key);
      const stays = value === null ? cameAsNull : cameAsNull !== undefined;
      if (source?.staysAbsent(this.contract, key, value, codec, out) || (!stays && this.omits(bound, value))) return;
      if (value === null && !member.nullable) throw emptyFault(member, value);
    } catch (error) {
      throw error instanceof ContractError ? error : this.memberFault(bound, error, into);
    }
    if (into !== undefined) return this.gather(bound, value, codec, out, into);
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

function pathIn(into: Gathering | undefined, member: Member): string[] {
  return wirePath(member, into?.within.map(({ prefix }) => prefix).join(''));
}

/** Whether the member holds a discriminator, which is written already. */
function isTag({ key, member }: BoundMember, value: unknown, meta: WriteMeta): boolean {
  const tag = meta.members.find(
    ([name]) => (name === member.name || name === key) && !meta.reserved.includes(name),
  )?.[1];
  if (tag === undefined || isMoved(member)) return false;
  if (typeof value === 'boolean') refuseQuotedBoolean(`The member ${key}`, [tag]);
  const isLabel = typeof value === 'string' ? value !== '' : typeof value === typeof tag;
  if (isLabel && String(value) !== String(tag) && !(member.types.write instanceof EnumType)) {
    throw new Fault(
      'key_collision',
      `This member holds the discriminator, but its value is not the class's tag ${quote(String(tag))}.`,
    );
  }
  return true;
}
