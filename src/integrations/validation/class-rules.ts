import type { ValidatorOptions } from 'class-validator';
import { validatorStorage, type Contract, type Member, type Rule, type TypeNode } from '../../internal';
import type { Constraint } from './executor';

const NESTED = 'nestedValidation';

/** A rule, and its constraints once it has run. */
export interface Step {
  readonly rule: Rule;
  constraints: readonly Constraint[] | undefined;
}

/** The rules of one member, sorted by when they run. */
export interface MemberRules {
  readonly key: string;
  readonly conditions: readonly Rule[];
  /** Those of `steps` that run also for a value that the options skip. */
  readonly defined: readonly Step[];
  readonly steps: readonly Step[];
  readonly nested: Rule | undefined;
  /** It has `@ValidatePromise`. */
  readonly awaits: boolean;
}

/** One class's constraints under one call's options, beside its members. */
export class ClassRules {
  readonly className: string;
  readonly members: readonly MemberRules[];
  /** class-validator has no constraint for this class in this call. */
  readonly isUnknown: boolean;
  /** The members that constraints name, each with its place in their order. */
  readonly constrained: ReadonlyMap<string, number>;
  /** The members that are validated without `@ValidateNested`, since they hold a generic class's arguments. */
  readonly implied: ReadonlySet<string>;

  constructor(
    readonly contract: Contract,
    { always = false, strictGroups = false, groups }: ValidatorOptions,
  ) {
    const { members } = contract.known;
    const storage = validatorStorage();
    const given = storage?.getTargetValidationMetadatas(contract.type, undefined, always, strictGroups, groups) ?? [];
    const isNested = (key: string): boolean => given.some((rule) => rule.propertyName === key && rule.type === NESTED);
    const implied = members
      .filter(({ key, types }) => !isNested(key) && contract.args.some((arg) => holds(types.read, arg)))
      .map(({ key }) => key);
    this.implied = new Set(implied);
    const rules = [...given, ...implied.map((propertyName) => ({ type: NESTED, propertyName }))];
    this.isUnknown = given.length === 0;
    this.constrained = new Map([...new Set(rules.map((rule) => rule.propertyName))].map((key, at) => [key, at]));
    this.className = contract.type.name;
    this.members = Object.entries(storage?.groupByPropertyName(rules) ?? {}).map(([key, own]) => sorted(key, own));
  }

  member(key: string): Member {
    return this.contract.known.get(key) ?? this.contract.member(key);
  }

  isExtension(key: string): boolean {
    return this.contract.known.get(key)?.takesExtras ?? false;
  }

  /** Whether `whitelist` lets a property stay. One that input cannot set always may. */
  allows(key: string): boolean {
    if (this.constrained.has(key)) return true;
    const member = this.contract.known.get(key);
    return member !== undefined && (member.declared || !member.readable);
  }
}

function sorted(key: string, rules: readonly Rule[]): MemberRules {
  const ofType = (wanted: string): Rule[] => rules.filter(({ type }) => type === wanted);
  const stepsOf = (wanted: string): Step[] => ofType(wanted).map((rule) => ({ rule, constraints: undefined }));
  const defined = stepsOf('isDefined');
  return {
    key,
    conditions: ofType('conditionalValidation'),
    defined,
    steps: [...defined, ...stepsOf('customValidation')],
    nested: ofType(NESTED)[0],
    awaits: ofType('promiseValidation').length > 0,
  };
}

function holds(node: TypeNode, wanted: TypeNode): boolean {
  return node === wanted || node.children().some((child) => holds(child, wanted));
}
