import type { Contract } from '../members/contract';
import type { Session } from '../session/session';
import { areEqual } from '../support/equality';
import { declarationError } from '../support/errors';
import { callbackFailure, callbackFault, guarded, type Fault } from '../support/fault';
import { assign, callMethod, isObject, type Class, type Properties } from '../support/values';
import { describeValue, quote } from '../support/wording';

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

export function constructInstance(contract: Contract, args?: readonly unknown[]): Properties {
  const type = contract.type as new (...args: readonly unknown[]) => Properties;
  try {
    return args === undefined ? new type() : new type(...args);
  } catch (error) {
    throw callbackFault(`The constructor of ${contract.name}`, error);
  }
}

/** Makes an instance by the class's `create` or `constructorParams`, from values under their property names. */
export function makeFromMembers(contract: Contract, values: Properties): Properties {
  const { create, constructorParams: params = [] } = contract.options;
  if (create === undefined) {
    const instance = constructInstance(
      contract,
      params.map((key) => values[key]),
    );
    if (contract.borrowsParamsFrom) checkBorrowedParams(contract, instance, values);
    return instance;
  }
  const made: unknown = guarded(`The create function of ${contract.name}`, () => create(values));
  if (isObject(made)) return made as Properties;
  throw callbackFailure(`The create function of ${contract.name} returned ${describeValue(made)}.`);
}

/** A subclass's constructor may take other arguments than its base's. A value that is lost or misplaced shows that. */
function checkBorrowedParams(contract: Contract, instance: Properties, values: Properties): void {
  const { name, options, borrowsParamsFrom } = contract;
  const astray = options.constructorParams?.find((key) => {
    const value = values[key];
    if (value === undefined || !(key in instance) || areEqual(instance[key], value)) return false;
    return instance[key] === undefined || Object.values(instance).includes(value);
  });
  if (astray === undefined) return;
  throw declarationError(
    `${name} inherits constructorParams from ${borrowsParamsFrom?.name}, but its own constructor does not take ${quote(astray)} in that place. Give ${name} its own @JsonObject({ constructorParams }).`,
  );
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
