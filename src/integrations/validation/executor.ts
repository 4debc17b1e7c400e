import type { ValidatorConstraintInterface, ValidatorOptions } from 'class-validator';
import { declarationError, type Rule } from '../../internal';

// class-validator's public `validate` walks a whole graph by its own idea of collections, so we use the parts of its
// executor. This file holds all that we know of that private class.

/** One of class-validator's constraints. Its `instance` is a search through a container. */
export interface Constraint {
  readonly name: string;
  readonly instance: ValidatorConstraintInterface;
}

/** class-validator's `ValidationError`. */
export interface MemberError {
  property: string;
  constraints?: Record<string, string>;
  children?: MemberError[];
}

export type ExecutorClass = new (validator: undefined, options: ValidatorOptions) => Executor;

export interface Executor {
  awaitingPromises: Promise<unknown>[];
  readonly validatorOptions: ValidatorOptions;
  execute(object: object, schema: undefined, errors: MemberError[]): void;
  whitelist(object: object, rules: Record<string, readonly unknown[]>, errors: MemberError[]): void;
  performValidations(
    object: object,
    value: unknown,
    key: string,
    defined: readonly Rule[],
    rules: readonly Rule[],
    errors: MemberError[],
  ): void;
  conditionalValidations(object: object, value: unknown, rules: readonly Rule[]): unknown;
  stripEmptyErrors(errors: MemberError[]): MemberError[];
  customValidations(object: object, value: unknown, rules: readonly Rule[], error: MemberError): void;
  nestedValidations(value: unknown, rules: readonly Rule[], error: MemberError): void;
  createValidationError(object: object, value: unknown, rule: Rule, constraint?: Constraint): [string, unknown];
}

const EXTENDED = [
  'execute',
  'whitelist',
  'performValidations',
  'conditionalValidations',
  'customValidations',
  'nestedValidations',
  'createValidationError',
] as const;

let loaded: Promise<ExecutorClass> | undefined;

/** Loaded on first use, so that `keywise/nestjs` also works without class-validator. */
export function loadExecutor(): Promise<ExecutorClass> {
  return (loaded ??= importExecutor());
}

/** @throws `ContractError` if class-validator is missing, or of a version whose executor is another. */
export async function importExecutor(): Promise<ExecutorClass> {
  let cause: unknown;
  try {
    type Exports = { ValidationExecutor?: ExecutorClass; default?: Exports };
    const exports = (await import('class-validator/cjs/validation/ValidationExecutor.js')) as Exports;
    const found = exports.ValidationExecutor ?? exports.default?.ValidationExecutor;
    if (found && EXTENDED.every((method) => method in found.prototype)) return found;
  } catch (error) {
    cause = error;
  }
  throw declarationError(
    "class-validator's executor cannot be reached, so nothing could be validated. Install class-validator 0.14 or 0.15 where keywise can import it.",
    cause,
  );
}
