import type { Contract } from '../members/contract';
import type { Session } from '../session/session';
import { areEqual } from '../support/equality';
import { callbackFault, guarded, type Fault } from '../support/fault';
import { assign, callMethod, type Class } from '../support/values';

// What is done to the user's instances, with whatever their code throws turned into a fault.

/** The wire names of the properties that `unknownMembers: 'keep'` has put on an instance. They are written back as they came. */
export const keptNames = new WeakMap<object, Map<string, string>>();

export function runHooks(methods: readonly string[], type: Class, instance: object, session: Session): void {
  if (methods.length > 0) callHooks(methods, type, instance, session);
}

function callHooks(methods: readonly string[], type: Class, instance: object, session: Session): void {
  for (const method of methods)
    guarded(`The hook ${type.name}.${method}`, () => callMethod(instance, method, session.context));
}

export function assignMember(contract: Contract, target: object, key: string, value: unknown, set = assign): void {
  try {
    set(target, key, value);
  } catch (error) {
    if (!holdsAlready(target, key, value)) throw settingFault(contract, key, error);
  }
}

/** Whether a frozen instance has derived this very value itself. */
export function holdsAlready(target: object, key: string, value: unknown): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  return own?.writable === false && areEqual(own.value, value);
}

export function settingFault(contract: Contract, key: string, cause: unknown): Fault {
  return callbackFault(`Setting ${contract.name}.${key}`, cause);
}
