import { constructInstance } from '../members/construction';
import type { Contract } from '../members/contract';
import { applyTransforms, takesPart } from '../members/member';
import type { Call } from '../session/session';
import { guardedGet } from '../support/fault';
import { get, prototypeOf, type Properties } from '../support/values';

/**
 * An object as class-transformer would have read it into the class, before writing it: under the exposed names, without
 * what is excluded from input, and through the transforms that are for input alone. The object itself is not changed.
 * `ownContract` is that of the object's own class, where that is another.
 */
export function asRead(object: object, contract: Contract, ownContract: Contract | undefined, call: Call): object {
  const changed = new Map<PropertyKey, unknown>();
  let fresh: Properties | undefined;
  // A default may differ from instance to instance, as a random id does.
  const defaultOf = (key: string): unknown =>
    contract.known.get(key)?.initial === undefined ? undefined : (fresh ??= constructInstance(contract))[key];
  for (const member of contract.declared.members) {
    const { key, onInput } = member;
    if (call.inputRulesLackGroups && member.readable && member.visibility?.groups?.length) {
      changed.set(key, defaultOf(key));
      continue;
    }
    if (onInput === undefined || !member.writable || !takesPart(member, call)) continue;
    const { name = key, isDropped, transforms } = onInput;
    const hasName = name in object && !(object instanceof contract.type) && !ownContract?.hides(name, call);
    const source = hasName ? name : key;
    if (isDropped) changed.set(key, defaultOf(key));
    else if (source in object || member.transformsAbsent) {
      const value = guardedGet(object, source);
      const result = applyTransforms(transforms, 'read', key, value, () => object, call);
      if (source !== key || !Object.is(result, value)) changed.set(key, result);
    }
  }
  if (changed.size === 0) return object;
  // A copy would lose the getters and private fields of an ORM's document.
  return new Proxy(Object.create(prototypeOf(object)) as object, {
    get: (_, key) => (changed.has(key) ? changed.get(key) : get(object, key)),
    has: (_, key) => changed.has(key) || key in object,
    ownKeys: () => Reflect.ownKeys(object),
    getOwnPropertyDescriptor(_, key) {
      const found = Reflect.getOwnPropertyDescriptor(object, key);
      return found && { ...found, configurable: true };
    },
  });
}
