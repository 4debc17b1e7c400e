import { declarationError } from '../support/errors';
import { lineage, sourceText, valueKind } from '../support/value-kind';
import { findProperty, get, isObject, prototypeOf } from '../support/values';
import { quote } from '../support/wording';
import { makeFromMembers } from './construction';
import type { Contract } from './contract';

// Which properties of another object are a class's members, where the class's own list does not say.

/** The names of a class's members for which another class has getters, as that of an ORM's documents has. */
export function namesOnGetters(contract: Contract, other: unknown): string[] {
  if (!isObject(other) || valueKind(other) !== 'instance') return [];
  const prototype = prototypeOf(other);
  const names: string[] = [];
  // The last prototype is Object's own.
  for (let level = prototype; level !== null && prototypeOf(level) !== null; level = prototypeOf(level))
    names.push(...Object.getOwnPropertyNames(level));
  const isMember = (name: string): unknown => contract.find(name) ?? contract.known.names.get(name);
  return names.filter((name) => isMember(name) && findProperty(prototype, name)?.get !== undefined);
}

/** Code that may set a field without naming it: `Object.assign(this, defaults)`, `this[key] = value`. */
const SETS_UNNAMED = /\bassign\(this\b|\bthis\[/;

/** Which of these properties are undecorated fields of a class that is made from its members. Only an instance can tell. */
export function unlistedFields(contract: Contract, standIn: object, keys: readonly string[]): string[] {
  const unlisted = keys.filter((key) => !contract.find(key) && contract.member(key).writable);
  if (unlisted.length === 0) return [];
  // A name that the class's source cannot set is not worth running a constructor for.
  const source = lineage(contract.type).map(sourceText).join();
  const mentioned = unlisted.filter((key) => source.includes(key));
  if (mentioned.length === 0 && !SETS_UNNAMED.test(source)) return [];
  try {
    const values = Object.fromEntries(contract.known.all.map(({ key }) => [key, get(standIn, key)]));
    const instance = makeFromMembers(contract, values);
    return unlisted.filter((key) => Object.hasOwn(instance, key));
  } catch (cause) {
    // It is no copy of an instance then, so only a name that the class is known to use is in doubt.
    if (mentioned.length === 0) return [];
    throw declarationError(
      `${contract.name} could not be made from an object that stands in for it, so it is not known whether ${quote(mentioned.join(', '))} is a member. Decorate it with @JsonProperty or @JsonIgnore, or set members: 'declared'.`,
      cause,
    );
  }
}
