import { findByMember, type ByMemberNode, type MemberChoice, type Surroundings } from '../classes/by-member-node';
import { Token, type ReadMark } from '../formats/reader';
import type { Contract } from '../members/contract';
import { takesPart, wirePath, type Member } from '../members/member';
import type { MemberSet } from '../members/member-set';
import type { Input } from '../session/input';
import { declarationError } from '../support/errors';
import { Fault, wrongType } from '../support/fault';
import { valueKind } from '../support/value-kind';
import { isLeftOut, isObject, type Properties } from '../support/values';
import { describeKey, listChoices, quote } from '../support/wording';
import { nonNullable, readOrNull } from '../types/nullable';
import { EnumType } from '../types/scalars/enum';
import { enumMembers } from '../types/scalars/enum-members';
import { mapChildren, typeCode, type Codec, type Resolver, type TypeNode } from '../types/type';
import { dataName, objectionOf } from './match';

/** Gives a member whose type has a `t.byMember` the type that its sibling chooses. */
export class SiblingChoice implements MemberChoice {
  readonly sibling: Member;
  /** The member's whole type, by the text of the sibling's value in memory. */
  readonly types = new Map<string, TypeNode>();
  readonly fallback: TypeNode | undefined;
  /** For the types that have a further `t.byMember`. */
  private readonly further = new Map<TypeNode, SiblingChoice | undefined>();

  /** Nothing for a type without `t.byMember`. */
  static of(type: TypeNode, key: string, contract: Contract): SiblingChoice | undefined {
    const place = findByMember(type);
    return place && new SiblingChoice(type, place, key, contract);
  }

  constructor(
    type: TypeNode,
    place: ByMemberNode,
    key: string,
    private readonly contract: Contract,
  ) {
    const { resolver } = contract;
    const among = (listed: MemberSet): Member | undefined =>
      listed.members.find(({ name }) => name === place.sibling) ?? listed.get(place.sibling);
    const sibling = among(contract.declared) ?? among(contract.known);
    const own = sibling && nonNullable(sibling.types.write);
    const isScalar = own?.isPrimitive() !== false || own.structure === 'any';
    if (!(sibling?.writable || sibling?.readable) || !own || !isScalar || sibling.key === key) {
      throw declarationError(
        `t.byMember names ${quote(place.sibling)}, but ${contract.name} has no such string, number or boolean beside it. Declare one with @JsonType.`,
      );
    }
    this.sibling = sibling;
    const filled = (choice: TypeNode): TypeNode => {
      const fill = (node: TypeNode): TypeNode => (node === place ? choice : mapChildren(node, fill));
      const whole = fill(type);
      resolver.codec(whole);
      this.further.set(whole, SiblingChoice.of(whole, key, contract));
      return whole;
    };
    for (const [label, choice] of place.choices) {
      const value = valueOfLabel(label, own, resolver);
      if (value === undefined)
        throw declarationError(`t.byMember lists ${quote(label)}, which ${contract.name}.${sibling.key} cannot be.`);
      this.types.set(value, filled(choice));
    }
    this.fallback = place.fallback && filled(place.fallback);
  }

  codecIn(owner: Properties, around?: Surroundings): Codec {
    const { resolver } = this.contract;
    const { key, name } = this.sibling;
    const codecOf = (type: TypeNode): Codec => this.further.get(type)?.codecIn(owner, around) ?? resolver.codec(type);
    return {
      write: (value, out) => {
        const type = this.typeFor(owner[key]);
        // A class would write another's instance too, with only its own members.
        const isMisplaced = !type.fits(value) && [...this.further.keys()].some((other) => isMeantFor(other, value));
        if (isMisplaced)
          throw wrongType(`${typeCode(type)}, since ${quote(name)} is ${describeKey(owner[key])}`, value);
        codecOf(type).write(value, out);
      },
      read: (input, meta) => {
        const given = around && takesPart(this.sibling, input.call) ? this.readSibling(input, around) : undefined;
        const type = this.typeFor(given === undefined ? owner[key] : given);
        // The value of another choice is replaced, and not merged into.
        const isSame = around?.former === undefined || this.listedFor(around.former[key]) === type;
        return codecOf(type).read(input, isSame ? meta : undefined);
      },
    };
  }

  siblingKeys(): string[] {
    return [this.sibling.key, ...[...this.further.values()].flatMap((choice) => choice?.siblingKeys() ?? [])];
  }

  private listedFor(value: unknown): TypeNode | undefined {
    return (isLabel(value) ? this.types.get(String(value)) : undefined) ?? this.fallback;
  }

  private typeFor(value: unknown): TypeNode {
    const isAbsent = value === undefined || value === null;
    const type = this.listedFor(value);
    if (type !== undefined) return type;
    const expected = listChoices([...this.types.keys()].map((label) => quote(label)));
    throw new Fault(
      isAbsent ? 'missing_member' : 'unknown_type',
      `This member's type depends on ${quote(this.sibling.name)}, which is ${isAbsent ? 'missing' : describeKey(value)}. Expected ${expected}.`,
    );
  }

  /** Looks for the sibling from the start of the object, and comes back. Nothing if it is absent. */
  private readSibling(input: Input, { start, marks = [], prefix, hasExtras }: Surroundings): unknown {
    const { sibling } = this;
    const { reader } = input;
    const here = reader.mark();
    const path = wirePath(sibling, prefix);
    const aliases = sibling.aliases.map((alias) => (path.length > 1 ? alias : prefix + alias));
    const comeBack = (): void => [start, ...marks, here].forEach((mark) => reader.reset(mark));
    reader.reset(start);
    try {
      const isThere = path.every((step, at) =>
        enter(input, at === path.length - 1 ? [step, ...aliases] : [step], hasExtras && at === 0),
      );
      const value = isThere ? readOrNull(this.contract.resolver.codec(sibling.types.read), input) : undefined;
      comeBack();
      return value;
    } catch (error) {
      // The sibling's own fault is reported in its turn, unless this one ends the call first.
      const fault = objectionOf(error)();
      comeBack();
      throw fault.reword((message) => `This member's type depends on ${quote(sibling.name)}. ${message}`);
    }
  }
}

/**
 * Moves into the object just ahead, to the value that the member with these names will get. False if there is none.
 * Where the object `hasExtras`, a name in another letter case gives way to the exact one.
 */
function enter(input: Input, names: readonly string[], hasExtras: boolean): boolean {
  const { reader } = input;
  const { caseInsensitive, duplicateKeys } = input.settings;
  if (reader.peek() !== Token.Object) return false;
  let found: ReadMark | undefined;
  let takesOtherCase = caseInsensitive;
  reader.beginObject();
  for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
    const name = dataName(next, input) ?? next;
    const isExact = names.includes(name);
    if (isExact || (takesOtherCase && names.some((one) => one.toLowerCase() === name.toLowerCase()))) {
      if (duplicateKeys === 'first' && found && !hasExtras) break;
      if (duplicateKeys !== 'last' && isExact) return true;
      if (duplicateKeys !== 'first' || !found) found = reader.mark();
      if (isExact && hasExtras) takesOtherCase = false;
    }
    reader.skip();
  }
  if (found) reader.reset(found);
  return found !== undefined;
}

function isLabel(value: unknown): value is string | number | boolean | bigint {
  return !isObject(value) && value !== null && !isLeftOut(value);
}

/** Untyped places take anything, so they claim nothing. */
function isMeantFor(type: TypeNode, value: unknown): boolean {
  return type.structure !== 'any' && valueKind(value) !== 'plain' && type.fits(value);
}

/** The text of the sibling's value that a label stands for. An enum's member is listed by its value or its name. */
function valueOfLabel(label: string, type: TypeNode, resolver: Resolver): string | undefined {
  if (!(type instanceof EnumType))
    return type.kind !== 'literal' || type.fits(type.keyOfProperty(label)) ? label : undefined;
  const shape = type.shape(resolver);
  const members = enumMembers(type.source);
  const wire = shape.kind === 'enum' ? shape.spelling.wire : undefined;
  const member =
    members.find(([, value]) => String(value) === label) ??
    members.find(([name, value]) => name === label || wire?.get(value) === label);
  return member && String(member[1]);
}
