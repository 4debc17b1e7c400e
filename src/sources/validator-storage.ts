import type { Class } from '../support/values';

/** What one of class-validator's decorators says of one member. */
export interface Rule {
  readonly type: string;
  readonly propertyName: string;
  readonly each?: boolean;
  /** The constraint's, such as `isEmail`. */
  readonly name?: string;
  readonly constraintCls?: unknown;
  /** The decorator's arguments. */
  readonly constraints?: unknown[];
  readonly validateIf?: (object: object, value: unknown) => boolean;
}

export interface ValidatorStorage {
  readonly validationMetadatas?: Map<unknown, readonly Rule[]>;
  getTargetValidationMetadatas(
    type: Class,
    schema: undefined,
    always: boolean,
    strictGroups: boolean,
    groups: readonly string[] | undefined,
  ): Rule[];
  groupByPropertyName(rules: readonly Rule[]): Record<string, Rule[]>;
  getTargetValidatorConstraints(type: unknown): unknown[];
}

/** class-validator keeps its storage on the global object, so it is read without being imported. Its first use makes it. */
export function validatorStorage(): ValidatorStorage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: ValidatorStorage }).classValidatorMetadataStorage;
}

/** The constraints that only a string passes, and that are found on members declared as what the string stands for. */
const TEXT_CONSTRAINTS =
  /^(is(String|DateString|Iso8601|RFC3339|NumberString|Decimal|Currency|BooleanString|MongoId|Uuid|Url|Json|Base64)|matches)$/i;

export function needsText({ name = '', each }: Rule): boolean {
  return !each && TEXT_CONSTRAINTS.test(name);
}
