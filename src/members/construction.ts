import { areEqual } from '../support/equality';
import { declarationError } from '../support/errors';
import { callbackFailure, callbackFault, guarded } from '../support/fault';
import { isObject, type Properties } from '../support/values';
import { describeValue, quote } from '../support/wording';
import type { Contract } from './contract';

// Making the user's instances, with whatever their code throws turned into a fault.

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
    checkInheritedParams(contract, instance, values);
    return instance;
  }
  const made: unknown = guarded(`The create function of ${contract.name}`, () => create(values));
  if (isObject(made)) return made as Properties;
  throw callbackFailure(`The create function of ${contract.name} returned ${describeValue(made)}.`);
}

/**
 * A subclass's constructor may take other arguments than its base's. A changed value alone does not show that, since a
 * constructor may tidy it. It must also be lost, or stand in another property, or have its parameter in another place.
 */
function checkInheritedParams(
  { name, options, inheritedParams }: Contract,
  made: Properties,
  values: Properties,
): void {
  if (inheritedParams === undefined) return;
  const astray = options.constructorParams?.find((key, place) => {
    const value = values[key];
    if (value === undefined || !(key in made) || areEqual(made[key], value)) return false;
    const words = inheritedParams.ownParameters.map((text) => text.trim().split(/[^\w$]+/));
    const isElsewhere = words[place]?.[0] !== key && words.flat().includes(key);
    return made[key] === undefined || isElsewhere || Object.values(made).includes(value);
  });
  if (astray === undefined) return;
  throw declarationError(
    `${name} inherits constructorParams from ${inheritedParams.from.name}, but its own constructor does not take ${quote(astray)} in that place. Give ${name} its own @JsonObject({ constructorParams }).`,
  );
}
