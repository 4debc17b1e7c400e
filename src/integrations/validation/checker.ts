import type { ValidationArguments, ValidatorConstraintInterface, ValidatorOptions } from 'class-validator';
import { isObject, validatorStorage, type Properties, type Rule } from '../../internal';
import type { ClassRules, MemberRules, Step } from './class-rules';
import type { Entry } from './entries';
import type { Constraint, Executor, ExecutorClass } from './executor';

/** One object to check, and what to do with the findings. */
export interface Subject {
  readonly object: Properties;
  readonly rules: ClassRules;
  wireName(key: string): string;
  /** The elements or entries of a member's value, or nothing if it is no collection. */
  entries(key: string, value: unknown): readonly Entry[] | undefined;
  /** `key` is empty or undefined for a constraint on the class. `entries` are those that failed an `each` constraint. */
  fail(key: string, message: string, entries?: readonly Entry[]): void;
  /** Checks what a member holds, under `@ValidateNested`. `notAnObject` gives the message for a value that is no object. */
  descend(key: string, value: unknown, notAnObject: (value: unknown) => string): void;
}

/** Runs the constraints of one call, in class-validator's order and with its messages. */
export class Checker {
  private readonly executor: Executor;

  /** Asynchronous constraints go to `pending`, which may grow until all have settled. */
  constructor(
    Base: ExecutorClass,
    private readonly options: ValidatorOptions,
    private readonly pending: Promise<unknown>[],
  ) {
    this.executor = new Base(undefined, options);
  }

  // The next three methods run for every constraint. A closure in one would cost an allocation at each call, used or not.

  check(subject: Subject): void {
    const { object, rules } = subject;
    for (const member of rules.members) {
      const value = object[member.key];
      if (member.awaits && value instanceof Promise)
        this.pending.push(value.then(this.checkMember.bind(this, subject, member)));
      else this.checkMember(subject, member, value);
    }
  }

  private checkMember(subject: Subject, member: MemberRules, value: unknown): void {
    const { options } = this;
    const { key, conditions, nested } = member;
    if (conditions.length > 0 && !this.executor.conditionalValidations(subject.object, value, conditions)) return;
    const isSkipped = (value === undefined || value === null) && this.skips(value);
    for (const step of isSkipped ? member.defined : member.steps)
      if (!this.passes(subject, key, step, value) && options.stopAtFirstError) return;
    if (nested && !isSkipped) subject.descend(key, value, this.describeFailure.bind(this, subject, nested, undefined));
  }

  /** An asynchronous constraint passes for now. */
  private passes(subject: Subject, key: string, step: Step, value: unknown): boolean {
    const { rule } = step;
    const { object, rules } = subject;
    if (rule.validateIf && !rule.validateIf(object, value)) return true;
    const entries = rule.each ? subject.entries(key, value) : undefined;
    let passes = true;
    for (const constraint of (step.constraints ??= constraintsOf(rule))) {
      const { propertyName: property, constraints } = rule;
      const args = { targetName: rules.className, property, object, value, constraints } as ValidationArguments;
      const { instance } = constraint;
      const verdict = entries ? validateEach(instance, entries, args) : instance.validate(value, args);
      if (verdict === true) continue;
      const judge = this.judge.bind(this, subject, rule, constraint, value, entries);
      if (isPromise(verdict)) this.pending.push(verdict.then(judge));
      else if (!judge(verdict)) passes = false;
      if (!passes && this.options.stopAtFirstError) break;
    }
    return passes;
  }

  private skips(value: null | undefined): boolean {
    const { skipNullProperties, skipUndefinedProperties, skipMissingProperties } = this.options;
    return skipMissingProperties === true || (value === null ? skipNullProperties : skipUndefinedProperties) === true;
  }

  /** Reports a constraint that has failed. With `entries`, the verdict is a list of theirs. */
  private judge(
    subject: Subject,
    rule: Rule,
    constraint: Constraint,
    value: unknown,
    entries: readonly Entry[] | undefined,
    verdict: unknown,
  ): boolean {
    const failed = entries?.filter((_, index) => !(verdict as unknown[])[index]);
    if (failed ? failed.length === 0 : verdict) return true;
    subject.fail(rule.propertyName, this.describeFailure(subject, rule, constraint, value), failed);
    return false;
  }

  private describeFailure(subject: Subject, rule: Rule, constraint: Constraint | undefined, value: unknown): string {
    // A constraint on the class itself names no member.
    const propertyName = rule.propertyName ? subject.wireName(rule.propertyName) : 'the object';
    const [type, message] = this.executor.createValidationError(
      subject.object,
      value,
      { ...rule, propertyName },
      constraint,
    );
    const isUsable = typeof message === 'string' && (message !== '' || this.options.dismissDefaultMessages);
    return isUsable ? message : `${propertyName} fails the constraint ${type}`;
  }
}

/** A rule's constraints, each with its instance at hand. */
function constraintsOf({ constraintCls }: Rule): Constraint[] {
  const all = (validatorStorage()?.getTargetValidatorConstraints(constraintCls) ?? []) as Constraint[];
  return all.map(({ name, instance }) => ({ name, instance }));
}

function validateEach(
  constraint: ValidatorConstraintInterface,
  entries: readonly Entry[],
  args: ValidationArguments,
): unknown {
  const verdicts: unknown[] = entries.map(({ value }) => constraint.validate(value, args));
  return verdicts.some(isPromise) ? Promise.all(verdicts) : verdicts;
}

function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && typeof (value as Properties)['then'] === 'function';
}
