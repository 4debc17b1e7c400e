import type { ValidatorOptions } from 'class-validator';
import { validatorStorage, type Contract, type Member, type Rule, type TypeNode } from '../../internal';

const NESTED = 'nestedValidation';

/** One class's constraints under one call's options, beside its members. */
export class ClassRules {
  readonly rules: readonly Rule[];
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
    this.rules = [...given, ...implied.map((propertyName) => ({ type: NESTED, propertyName }))];
    this.isUnknown = given.length === 0;
    this.constrained = new Map([...new Set(this.rules.map((rule) => rule.propertyName))].map((key, at) => [key, at]));
  }

  member(key: string): Member {
    return this.contract.known.get(key) ?? this.contract.member(key);
  }

  isExtension(key: string): boolean {
    return this.contract.known.get(key)?.takesExtras ?? false;
  }

  /** Whether `whitelist` lets a property stay. One that input cannot set always may. */
  allows(key: string): boolean {
    const member = this.contract.known.get(key);
    return this.constrained.has(key) || (member !== undefined && (member.declared || !member.readable));
  }
}

function holds(node: TypeNode, wanted: TypeNode): boolean {
  return node === wanted || node.children().some((child) => holds(child, wanted));
}
