import type { Policy } from '../options/naming-policy';
import { camelCase, pascalCase } from '../support/naming/casing';

// Before ES2022, a field without an initializer leaves nothing on an instance. If some library's decorator is on it,
// its emitted type is there, but can only be asked for by the field's name. Input has wire names, so these are undone.

/** Beyond so many words, the capitals of a name are no longer tried in every combination. */
const MOST_WORDS = 5;

/** The property names that this wire name may have come from, the likeliest first. */
export function possibleKeys(name: string, policy: Policy | undefined, caseInsensitive: boolean): Set<string> {
  const keys = new Set([name]);
  if (policy === undefined && !caseInsensitive) return keys;
  keys.add(camelCase(name));
  if (policy === undefined) return keys;
  const undone = undo(policy, name);
  if (undone !== undefined) keys.add(undone);
  const [, prefix = '', rest = ''] = /^([_$]*)([^]*)$/.exec(name) ?? [];
  const [first = '', ...words] = rest.toLowerCase().split(/[-_ ]/);
  let joined = [prefix + first, prefix + first.toUpperCase()];
  for (const word of words) {
    const spellings = words.length < MOST_WORDS ? [pascalCase(word), word.toUpperCase()] : [pascalCase(word)];
    joined = joined.flatMap((start) => spellings.map((spelling) => start + spelling));
  }
  for (const key of joined) keys.add(key).add(pascalCase(key));
  return keys.add(name.toLowerCase());
}

/** The property name for a wire name where nothing tells of the class's fields: one in camel case, if any leads to it. */
export function likeliestKey(name: string, policy: Policy | undefined): string {
  const leadsToName = (key: string): boolean => /^[_$]*[a-z][a-zA-Z\d]*$/.test(key) && policy?.write(key) === name;
  return [...possibleKeys(name, policy, false)].find(leadsToName) ?? name;
}

/** A policy of the user's may refuse a name that it did not write, which is then simply no member's. */
function undo(policy: Policy, name: string): string | undefined {
  try {
    return policy.read?.(name);
  } catch {
    return undefined;
  }
}
