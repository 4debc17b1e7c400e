import type { ReadMark } from '../formats/reader';
import type { Contract } from '../members/contract';
import type { Properties } from '../support/values';
import { TypeNode, type Codec } from '../types/type';

/** Where the object that holds a member stands in the input. */
export interface Surroundings {
  readonly start: ReadMark;
  /** The objects on the member's own path. */
  readonly marks: readonly ReadMark[] | undefined;
  /** What an inlined class's names start with. */
  readonly prefix: string;
  /** The object's class has extension data. */
  readonly hasExtras: boolean;
  /** Under `populate`, the object's members as they were before. */
  readonly former: Properties | undefined;
}

/** Gives one member its codec, by what its sibling holds. */
export interface MemberChoice {
  /** The member's codec in one object. On reading, `owner` has the sibling's value in case the input lacks it. */
  codecIn(owner: Properties, around?: Surroundings): Codec;
  /** The properties that choose. */
  siblingKeys(): string[];
}

/** A `t.byMember`, as far as a class needs to know it. `ByMemberType` adds the choosing, which a bundle can so leave out. */
export abstract class ByMemberNode extends TypeNode {
  readonly kind = 'byMember';

  constructor(
    /** The sibling's wire name. */
    readonly sibling: string,
    /** By the text of the sibling's value. */
    readonly choices: ReadonlyMap<string, TypeNode>,
    readonly fallback: TypeNode | undefined,
  ) {
    super();
  }

  /** The choice for the member `key`, whose type `whole` has this one in it. */
  abstract choiceFor(whole: TypeNode, key: string, contract: Contract): MemberChoice;
}

/** The first place in a type that a sibling chooses. */
export function findByMember(node: TypeNode): ByMemberNode | undefined {
  if (node instanceof ByMemberNode) return node;
  return node.children().reduce<ByMemberNode | undefined>((found, child) => found ?? findByMember(child), undefined);
}
