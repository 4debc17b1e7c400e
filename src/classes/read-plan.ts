import type { Contract } from '../members/contract';
import type { Layout } from '../members/layout';
import { isMoved, transformSeesObject, type Member } from '../members/member';
import type { MemberSet } from '../members/member-set';
import { Mistakes } from '../members/mistakes';
import { ValueMap } from '../support/value-map';
import { cached } from '../support/values';
import { DictionaryType } from '../types/dictionary/dictionary';
import { unknownContainer } from '../types/dictionary/form';
import type { Codec } from '../types/type';
import { JSON_TYPE, UntypedType } from '../types/untyped';
import { BoundMember } from './bound-member';
import { findByMember } from './by-member-node';
import { extensionsOf, type Extension } from './extension';

/** So many members of an object can be told as seen by the bits of one small integer. */
const BITS = 29;

/** A member as input sets it. */
export class MemberReader extends BoundMember {
  /** The member that came after this one last time, which is tried before any look-up. */
  next: MemberReader | undefined;
  /** This member's bit in the mask of members seen. 0 where the class has more members than there are bits. */
  readonly bit: number;
  /** `bit`, or 0 if the member needs the general reader. */
  readonly fastPathBit: number;
  /** Its initializer's own instance of a Map subclass is filled, since that may have been made with arguments. */
  readonly fillsOwnMap: boolean;

  constructor(
    member: Member,
    contract: Contract,
    index: number,
    /** Only its initializer can tell its type. */
    readonly readAfterConstruction: boolean,
  ) {
    super(member, 'read', contract);
    const type = member.types.read;
    this.fillsOwnMap = type instanceof DictionaryType && type.mapClass !== undefined && type.mapClass !== ValueMap;
    this.bit = index < BITS ? 1 << index : 0;
    this.fastPathBit = this.fitsFastPath && !this.fillsOwnMap && member.key !== '__proto__' ? this.bit : 0;
  }
}

/** The members of one `MemberSet` that input can set, with their codecs. Making one throws all of the class's mistakes. */
export class ReadPlan {
  readonly members = new Map<Member, MemberReader>();
  /** By exact wire name. */
  readonly byName = new Map<string, MemberReader>();
  /** Holds the member that is expected first. */
  readonly start: { next: MemberReader | undefined } = { next: undefined };
  /**
   * The bits of the members whose absence matters. Those beyond the mask set a spare bit, and so are always checked.
   */
  checkIfAbsentBits = 0;
  readonly untyped: Codec;
  /** Those that input can set. */
  readonly extensions: readonly Extension[];
  /** Set where a member has a `path` or is `inline`. */
  readonly layout: Layout | undefined;
  /** The fast path knows of no layout, and remembers no order. */
  readonly fitsFastPath: boolean;
  /** The extras are read once the constructor has run, and has shown its container and its other fields. */
  readonly readsExtrasAfterConstruction: boolean;
  /** A callback of class-transformer's may ask for the whole object, or a `t.byMember` for its sibling. */
  readonly needsSource: boolean;
  private readonly erased = new WeakMap<Member, MemberReader>();

  /** `makesInstances` is false where there is an instance already. */
  constructor(
    readonly contract: Contract,
    readonly listed: MemberSet,
    makesInstances: boolean,
  ) {
    const { resolver } = contract;
    const mistakes = new Mistakes(listed.mistakes);
    if (listed.failure && makesInstances) {
      mistakes.add(
        `The constructor of ${contract.name} throws without arguments. Name them in @JsonObject({ constructorParams }), or give it a create function or a converter.`,
        listed.failure.cause,
      );
    }
    const { constructorParams, create } = contract.options;
    const isSetLater = ({ key }: Member): boolean =>
      makesInstances && create === undefined && constructorParams?.includes(key) === false;
    let last = this.start;
    for (const member of listed.members.filter(({ readable }) => readable)) {
      const where = `${contract.name}.${member.key}`;
      const type = member.types.read;
      const lacksContainer = type instanceof DictionaryType && type.options.container === undefined;
      const isReadAfterConstruction = isSetLater(member) && (lacksContainer || type instanceof UntypedType);
      if (lacksContainer && !isReadAfterConstruction && !listed.failure)
        mistakes.add(`${where} ${unknownContainer(type, member.statesKeys)}`);
      const bound = mistakes.attempt(
        where,
        () => new MemberReader(member, contract, this.members.size, isReadAfterConstruction),
      );
      if (bound === undefined) continue;
      this.members.set(member, bound);
      if (isMoved(member)) continue;
      this.byName.set(member.name, bound);
      if (!bound.isSimple) this.checkIfAbsentBits |= bound.bit || 1 << BITS;
      last = last.next = bound;
    }
    this.untyped = resolver.codec(JSON_TYPE);
    this.extensions = extensionsOf(contract, listed, mistakes).filter(({ member }) => member.readable);
    this.readsExtrasAfterConstruction = listed.extensions.every(isSetLater);
    this.layout = contract.movesMembers ? contract.layoutOf(listed, 'read', mistakes) : undefined;
    this.needsSource = listed.members.some(
      (member) => member.typesFor !== undefined || transformSeesObject(member) || findByMember(member.types.read),
    );
    this.fitsFastPath = this.layout === undefined && contract.order !== 'source';
    mistakes.throwIfAny();
  }

  /** The reader of a property, if input can set it. */
  readerOf(key: string): MemberReader | undefined {
    const member = this.listed.get(key);
    return member && this.members.get(member);
  }

  /** For a field that `Contract.findErased` has found. Nothing if input cannot set it. */
  readerOfErased(member: Member): MemberReader | undefined {
    if (!member.readable) return undefined;
    return cached(this.erased, member, () => new MemberReader(member, this.contract, BITS, true));
  }
}
