import type { ValidatorConstraintInterface } from 'class-validator';
import { cached, type Rule, type ValidatorStorage } from '../../internal';

/** One of class-validator's constraints. */
export interface Constraint {
  readonly name: string;
  readonly async: boolean;
  readonly instance: ValidatorConstraintInterface;
}

/** The rules of one member, sorted by when they run. */
export interface MemberRules {
  readonly key: string;
  readonly conditions: readonly Rule[];
  readonly defined: readonly Rule[];
  readonly custom: readonly Rule[];
  readonly nested: readonly Rule[];
  /** It has `@ValidatePromise`. */
  readonly awaits: boolean;
}

/** What one call looks up once, where class-validator would look it up again for every object. */
export class Lookups {
  private readonly members = new Map<readonly Rule[], readonly MemberRules[]>();
  private readonly constraints = new Map<unknown, readonly Constraint[]>();

  constructor(private readonly storage: ValidatorStorage) {}

  membersOf(rules: readonly Rule[]): readonly MemberRules[] {
    return cached(this.members, rules, () =>
      Object.entries(this.storage.groupByPropertyName(rules)).map(([key, own]) => sorted(key, own)),
    );
  }

  constraintsOf(type: unknown): readonly Constraint[] {
    return cached(this.constraints, type, () =>
      (this.storage.getTargetValidatorConstraints(type) as Constraint[]).map((one) => new KeptConstraint(one)),
    );
  }
}

function sorted(key: string, rules: readonly Rule[]): MemberRules {
  const ofType = (wanted: string): Rule[] => rules.filter(({ type }) => type === wanted);
  return {
    key,
    conditions: ofType('conditionalValidation'),
    defined: ofType('isDefined'),
    custom: ofType('customValidation'),
    nested: ofType('nestedValidation'),
    awaits: ofType('promiseValidation').length > 0,
  };
}

/** The original's `instance` is a search through a container, so it is asked for once, when the constraint first runs. */
class KeptConstraint implements Constraint {
  readonly name: string;
  readonly async: boolean;
  private kept: ValidatorConstraintInterface | undefined;

  constructor(private readonly original: Constraint) {
    this.name = original.name;
    this.async = original.async;
  }

  get instance(): ValidatorConstraintInterface {
    return (this.kept ??= this.original.instance);
  }
}
