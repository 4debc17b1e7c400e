import type { Contract, Shape } from '../members/contract';
import type { Member } from '../members/member';
import { Mistakes } from '../members/mistakes';
import { ValueMap } from '../support/value-map';
import { UNKNOWN_CONTAINER } from '../types/dictionary/collector';
import type { DictionaryForm } from '../types/dictionary/form';
import { JSON_NODE } from '../types/node';
import type { Codec, Resolver } from '../types/type';
import { Slot } from './bound-member';
import { extensionForm } from './extension';

/** So many members of an object can be told as seen by the bits of one small integer. */
const BITS = 29;

export class ReadSlot extends Slot {
  /** The member that came after this one last time, which is tried before any look-up. */
  next: ReadSlot | undefined;
  /** Stands for it among the members that are seen. 0 where the class has more members than there are bits. */
  readonly bit: number;
  /** Its bit if `readFast` can take it, else 0. */
  readonly fastPathBit: number;
  /** Its initializer's own instance of a Map subclass is filled. */
  readonly fillsOwnMap: boolean;

  constructor(
    member: Member,
    resolver: Resolver,
    index: number,
    /** Only its initializer can tell its type, so it is read once the constructor has run. */
    readonly waits: boolean,
  ) {
    super(member, 'read', resolver);
    const type = member.types.read;
    this.fillsOwnMap = type.kind === 'dictionary' && type.mapClass !== undefined && type.mapClass !== ValueMap;
    this.bit = index < BITS ? 1 << index : 0;
    this.fastPathBit = this.quick && !this.fillsOwnMap && member.key !== '__proto__' ? this.bit : 0;
  }
}

/** The members of one shape that input can set. Making one throws all of the class's mistakes. */
export class ReadPlan {
  readonly slots = new Map<Member, ReadSlot>();
  /** By exact wire name. */
  readonly byName = new Map<string, ReadSlot>();
  /** Holds the member that is expected first. */
  readonly start: { next: ReadSlot | undefined } = { next: undefined };
  /** The bits of the members whose absence matters. One that has no bit is never among those seen. */
  missedBits = 0;
  readonly untyped: Codec;
  readonly extension: DictionaryForm | undefined;
  /** The extras are read once the constructor has run, and has shown its container and its other fields. */
  readonly extensionWaits: boolean;
  /** Every property that a member stands for, hidden ones too. */
  readonly keys: ReadonlySet<string>;
  /** A callback of class-transformer's may ask for the whole object. */
  readonly needsSource: boolean;

  /** `makesInstances` is false where there is an instance already. */
  constructor(
    readonly contract: Contract,
    readonly shape: Shape,
    resolver: Resolver,
    makesInstances: boolean,
  ) {
    const mistakes = new Mistakes(shape.mistakes);
    if (shape.failure && makesInstances) {
      mistakes.add(
        `The constructor of ${contract.name} throws without arguments. Name them in @JsonObject({ constructorParams }), or give it a create function or a converter.`,
        shape.failure.cause,
      );
    }
    const { constructorParams, create } = contract.options;
    const isSetLater = ({ key }: Member): boolean =>
      makesInstances && create === undefined && constructorParams?.includes(key) === false;
    let last = this.start;
    for (const member of shape.members.filter(({ readable }) => readable)) {
      const where = `${contract.name}.${member.key}`;
      const type = member.types.read;
      const lacksContainer = type.kind === 'dictionary' && type.options.container === undefined;
      const waits = isSetLater(member) && (lacksContainer || type.kind === 'json');
      if (lacksContainer && !waits && !shape.failure) mistakes.add(`${where} ${UNKNOWN_CONTAINER}`);
      const slot = mistakes.attempt(where, () => new ReadSlot(member, resolver, this.slots.size, waits));
      if (slot === undefined) continue;
      this.slots.set(member, slot);
      this.byName.set(member.name, slot);
      if (!slot.plain) this.missedBits |= slot.bit || 1 << BITS;
      last = last.next = slot;
    }
    this.untyped = resolver.codec(JSON_NODE);
    const { extension } = shape;
    this.extension = extension?.readable
      ? mistakes.attempt(`${contract.name}.${extension.key}`, () => extensionForm(extension, resolver))
      : undefined;
    this.extensionWaits = extension !== undefined && isSetLater(extension);
    this.keys = new Set([...shape.members, ...(extension ? [extension] : [])].map(({ key }) => key));
    this.needsSource = shape.members.some(
      ({ typesFor, transforms }) => typesFor !== undefined || transforms.read.length > 0,
    );
    mistakes.throwIfAny();
  }
}
