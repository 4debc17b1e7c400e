import type { ValidationArguments, ValidatorOptions } from 'class-validator';
import { declarationError, isObject, validatorStorage, type Properties, type Rule } from '../../internal';
import type { Entry } from './entries';
import { Lookups, type Constraint as Plain, type MemberRules } from './lookups';

// class-validator's public `validate` walks a whole graph by its own idea of collections. Its executor can be made
// to check one object and hand the walk back, and this file holds all that we know of that private class.

interface Constraint extends Plain {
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
  awaitingPromises: Promise<unknown>[];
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

/** Runs an object's constraints. */
export type Check = (subject: Subject) => void;

/** Makes the check of one call. Asynchronous constraints go to `pending`, which may grow until all have settled. */
export type MakeCheck = (options: ValidatorOptions, pending: Promise<unknown>[]) => Check;

let loaded: Promise<MakeCheck> | undefined;

/** Loaded on first use, so that `keywise/nestjs` also works without class-validator. */
export function loadCheck(): Promise<MakeCheck> {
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

function extend(Base: ExecutorClass): MakeCheck {
  class OneObject extends Base {
    /** Set while a constraint with `each` is looked up. */
    private entries: readonly Entry[] | undefined;

    constructor(
      private readonly subject: Subject,
      private readonly options: ValidatorOptions,
      pending: Promise<unknown>[],
      private readonly lookups: Lookups,
    ) {
      super(undefined, options);
      this.awaitingPromises = pending;
      this.metadataStorage = this;
    }

    /** Takes the place of `execute`, which would sort the rules again for every object. */
    run(): void {
      const { object, rules } = this.subject;
      for (const member of this.lookups.membersOf(rules)) {
        const value = (object as Properties)[member.key];
        if (member.awaits && value instanceof Promise)
          this.awaitingPromises.push(value.then((resolved) => this.checkMember(member, resolved)));
        else this.checkMember(member, value);
      }
    }

    /** All that the rest of the executor asks of its storage. */
    getTargetValidatorConstraints(type: unknown): readonly Constraint[] {
      const { entries } = this;
      const constraints = this.lookups.constraintsOf(type);
      return entries ? constraints.map((constraint) => onEach(constraint, entries)) : constraints;
    }

    private checkMember({ key, conditions, defined, custom, nested }: MemberRules, value: unknown): void {
      const { options } = this;
      const { object } = this.subject;
      if (conditions.length > 0 && !this.conditionalValidations(object, value, conditions)) return;
      const error = { property: key, constraints: {} };
      this.customValidations(object, value, defined, error);
      if (value === undefined || value === null) {
        const skips = value === null ? options.skipNullProperties : options.skipUndefinedProperties;
        if (skips === true || options.skipMissingProperties === true) return;
      }
      this.customValidations(object, value, custom, error);
      if (nested.length > 0) this.nestedValidations(value, nested, error);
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
  return (options, pending) => {
    const lookups = new Lookups(validatorStorage()!);
    return (subject) => new OneObject(subject, options, pending, lookups).run();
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
