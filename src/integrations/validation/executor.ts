import type { ValidationArguments, ValidatorConstraintInterface, ValidatorOptions } from 'class-validator';
import { declarationError, isObject, validatorStorage, type Rule } from '../../internal';
import type { Entry } from './entries';

// class-validator's public `validate` walks a whole graph by its own idea of collections. Its executor can be made
// to check one object and hand the walk back, and this file holds all that we know of that private class.

interface Constraint {
  readonly name: string;
  readonly async: boolean;
  readonly instance: ValidatorConstraintInterface;
  /** The entries that failed it. We add this to a constraint that runs on each entry. */
  readonly failed?: readonly Entry[];
}

/** class-validator's `ValidationError`. */
export interface MemberError {
  property: string;
  constraints?: Record<string, string>;
  children?: MemberError[];
}

export type ExecutorClass = new (validator: undefined, options: ValidatorOptions) => Executor;

interface Executor {
  readonly awaitingPromises: Promise<unknown>[];
  readonly validatorOptions: ValidatorOptions;
  metadataStorage: object;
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
  stripEmptyErrors(errors: MemberError[]): MemberError[];
  customValidations(object: object, value: unknown, rules: readonly Rule[], error: MemberError): void;
  nestedValidations(value: unknown, rules: readonly Rule[], error: MemberError): void;
  createValidationError(object: object, value: unknown, rule: Rule, constraint?: Constraint): [string, unknown];
}

const EXTENDED = [
  'execute',
  'whitelist',
  'performValidations',
  'customValidations',
  'nestedValidations',
  'createValidationError',
] as const;

/** One object to check, and what to do with the findings. */
export interface Subject {
  readonly object: object;
  readonly rules: readonly Rule[];
  wireName(key: string): string;
  /** The elements or entries of a member's value, or nothing if it is no collection. */
  entries(key: string, value: unknown): readonly Entry[] | undefined;
  /** `key` is empty or undefined for a constraint on the class. `entries` are those that failed an `each` constraint. */
  fail(key: string, message: string, entries?: readonly Entry[]): void;
  /** Checks what a member holds, under `@ValidateNested`. `notAnObject` gives the message for a value that is no object. */
  descend(key: string, value: unknown, notAnObject: (value: unknown) => string): void;
}

/** Runs an object's constraints. The asynchronous ones go to `pending`, which may grow until all have settled. */
export type Check = (subject: Subject, options: ValidatorOptions, pending: Promise<unknown>[]) => void;

let loaded: Promise<Check> | undefined;

/** Loaded on first use, so that `keywise/nestjs` also works without class-validator. */
export function loadCheck(): Promise<Check> {
  return (loaded ??= importExecutor().then(extend));
}

/** @throws ContractError if class-validator is missing, or of a version whose executor is another. */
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

function extend(Base: ExecutorClass): Check {
  class OneObject extends Base {
    /** Set while a constraint with `each` is looked up. */
    private entries: readonly Entry[] | undefined;

    constructor(
      private readonly subject: Subject,
      private readonly options: ValidatorOptions,
      pending: Promise<unknown>[],
    ) {
      super(undefined, { ...options, whitelist: false, forbidUnknownValues: false });
      const storage = validatorStorage()!;
      Object.assign(this, { awaitingPromises: pending });
      this.metadataStorage = Object.assign(Object.create(storage) as object, {
        getTargetValidationMetadatas: () => subject.rules,
        getTargetValidatorConstraints: (type: unknown) => {
          const { entries } = this;
          const constraints = storage.getTargetValidatorConstraints(type) as Constraint[];
          return entries ? constraints.map((constraint) => onEach(constraint, entries)) : constraints;
        },
      });
    }

    override customValidations(object: object, value: unknown, rules: readonly Rule[], error: MemberError): void {
      for (const rule of rules) {
        this.entries = rule.each ? this.subject.entries(error.property, value) : undefined;
        super.customValidations(object, value, [this.entries ? { ...rule, each: false } : rule], error);
      }
      this.entries = undefined;
    }

    override nestedValidations(value: unknown, [rule]: readonly Rule[], error: MemberError): void {
      if (rule === undefined || (this.options.stopAtFirstError && Object.keys(error.constraints ?? {}).length > 0))
        return;
      this.subject.descend(error.property, value, (found) => this.describeFailure(found, rule)[1]);
    }

    override createValidationError(_: object, value: unknown, rule: Rule, constraint?: Constraint): [string, string] {
      const result = this.describeFailure(value, rule, constraint);
      this.subject.fail(rule.propertyName, result[1], constraint?.failed);
      return result;
    }

    private describeFailure(value: unknown, rule: Rule, constraint?: Constraint): [type: string, message: string] {
      const { subject } = this;
      // A constraint on the class itself names no member.
      const propertyName = rule.propertyName ? subject.wireName(rule.propertyName) : 'the object';
      const [type, message] = super.createValidationError(subject.object, value, { ...rule, propertyName }, constraint);
      if (typeof message === 'string' && (message !== '' || this.options.dismissDefaultMessages))
        return [type, message];
      return [type, `${propertyName} fails the constraint ${type}`];
    }
  }
  return (subject, options, pending) => {
    new OneObject(subject, options, pending).execute(subject.object, undefined, []);
  };
}

/** The constraint, run on each entry, with a list of those that it refused. */
function onEach({ name, async, instance }: Constraint, entries: readonly Entry[]): Constraint {
  const failed: Entry[] = [];
  const judge = (verdicts: readonly unknown[]): boolean => {
    for (const [index, entry] of entries.entries()) if (!verdicts[index]) failed.push(entry);
    return failed.length === 0;
  };
  const validate = (_: unknown, args?: ValidationArguments): boolean | Promise<boolean> => {
    const verdicts: unknown[] = entries.map(({ value }) => instance.validate(value, args));
    return verdicts.some((verdict) => isObject(verdict) && 'then' in verdict)
      ? Promise.all(verdicts).then(judge)
      : judge(verdicts);
  };
  return {
    name,
    async,
    failed,
    instance: { validate, defaultMessage: (args) => instance.defaultMessage?.(args) ?? '' },
  };
}
