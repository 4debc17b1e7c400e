import { Name } from '../formats/name';
import type { Contract } from '../members/contract';
import { applyTransforms, takesPart, transformSeesObject, type Direction, type Member } from '../members/member';
import type { Session } from '../session/session';
import { Fault, guarded } from '../support/fault';
import { cached, type Properties } from '../support/values';
import { describeValue } from '../support/wording';
import { EachType } from '../types/each';
import type { Codec, Resolver, TypeNode } from '../types/type';
import { findByMember, type MemberChoice, type Surroundings } from './by-member-node';
import { TransformedCodec } from './transformed';

/** The fault for a member that has no value, where it is required or is not nullable. */
export function emptyFault({ required }: Member, value: unknown): Fault {
  return required
    ? new Fault('missing_member', `The member is required, but it is ${describeValue(value)}.`)
    : new Fault('wrong_type', 'The member may be absent, but not null.');
}

/** A member bound to its codec, for one direction. */
export class BoundMember {
  readonly key: string;
  readonly name: Name;
  readonly codec: Codec;
  /** The `passThrough` flags of `codec`. */
  readonly passThrough: number;
  /** It may be absent or null, and is not touched by groups, versions or class-transformer's callbacks. */
  readonly isSimple: boolean;
  /** In a call that allows the fast path, a value that is there needs only its codec, and in reading its `@Transform`s. */
  readonly fitsFastPath: boolean;
  readonly isTransformed: boolean;
  /** Set where its type has a `t.byMember`. */
  readonly choice: MemberChoice | undefined;
  private readonly resolver: Resolver;
  private results: WeakMap<TypeNode, Codec> | undefined;

  constructor(
    readonly member: Member,
    private readonly direction: Direction,
    contract: Contract,
  ) {
    this.resolver = contract.resolver;
    const type = member.types[direction];
    this.choice = findByMember(type)?.choiceFor(type, member.key, contract);
    this.key = member.key;
    this.name = new Name(member.name);
    this.codec = this.codecOf(type);
    this.passThrough = this.codec.passThrough ?? 0;
    this.isTransformed = member.transforms[direction].length > 0;
    const isUnconditional = !this.choice && !member.visibility && !member.typesFor;
    this.isSimple = isUnconditional && !this.isTransformed && !member.required && member.nullable;
    const isWrittenAsIs =
      !this.isTransformed && member.omit !== 'default' && !member.accessor && !member.onInput?.transforms.length;
    this.fitsFastPath =
      isUnconditional &&
      member.nullable !== member.required &&
      (direction === 'read' ? !transformSeesObject(member) : isWrittenAsIs);
  }

  takesPart({ call }: Session): boolean {
    return takesPart(this.member, call);
  }

  /** The codec for this member of this object. */
  codecFor(source: () => unknown, instance: Properties, around?: Surroundings): Codec {
    const { typesFor } = this.member;
    if (typesFor === undefined) return this.choice?.codecIn(instance, around) ?? this.codec;
    const object = source();
    return this.codecOf(guarded('The function of @Type', () => typesFor(object, instance))[this.direction]);
  }

  /** The codec for what a `@Transform` gave in place of this object's member. */
  codecForResult(owner: Properties): Codec {
    if (this.choice) return this.choice.codecIn(owner);
    const { types, typesFor } = this.member;
    return this.transformed((typesFor ? guarded('The function of @Type', () => typesFor(owner, owner)) : types).write);
  }

  /** Runs the member's `@Transform`s. The object that it is in is made only if one asks for it. */
  transform(given: unknown, source: () => unknown, { call }: Session): unknown {
    return applyTransforms(this.member.transforms[this.direction], this.direction, this.key, given, source, call);
  }

  private codecOf(node: TypeNode): Codec {
    const feedsTransform = this.direction === 'read' && this.member.transforms.read.length > 0;
    return feedsTransform && node instanceof EachType ? this.transformed(node) : this.resolver.codec(node);
  }

  private transformed(node: TypeNode): Codec {
    return cached((this.results ??= new WeakMap()), node, () => new TransformedCodec(node, this.resolver));
  }
}
