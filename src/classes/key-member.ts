import type { Contract } from '../members/contract';
import { isMoved, takesPart } from '../members/member';
import { declarationError } from '../support/errors';
import { findProperty } from '../support/values';
import { quote, suggest } from '../support/wording';
import type { KeyMember } from '../types/class-node';

/** The member that a dictionary's `keyMember` names. Nothing where a getter derives it, or only an instance can tell. */
export function keyMemberOf(contract: Contract, key: string): KeyMember | undefined {
  const { known, hierarchies, name } = contract;
  const accessor = findProperty(contract.type.prototype, key);
  if (contract.usesToJson || (accessor?.get && !accessor.set && !contract.isMadeFromMembers)) return undefined;
  const member = contract.find(key);
  if (member === undefined) {
    if (!contract.showsMembers || hierarchies.length > 0) return undefined;
    const keys = known.members.map((other) => other.key);
    throw declarationError(`keyMember is ${quote(key)}, but ${name} has no such property.${suggest(key, keys)}`);
  }
  if (!member.readable || !member.writable)
    throw declarationError(`keyMember is ${quote(key)}, but ${name}.${key} is not both read and written.`);
  // A subclass may name it otherwise, and a `$` may be escaped.
  const isInPlace = hierarchies.length === 0 && !isMoved(member) && !member.name.startsWith('$');
  return {
    type: member.types.read,
    names: isMoved(member) ? [] : [member.name, ...member.aliases],
    isAlwaysOnWire: isInPlace && member.omit !== 'default' && member.transforms.read.length === 0,
    initial: member.initial,
    takesPart: (call) => takesPart(member, call),
  };
}
