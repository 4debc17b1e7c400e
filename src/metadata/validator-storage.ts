import type { Class } from '../support/values';

/** What one of class-validator's decorators says of one member. */
export interface Rule {
  readonly type: string;
  readonly propertyName: string;
  readonly each?: boolean;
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
  getTargetValidatorConstraints(type: unknown): unknown[];
}

/** class-validator keeps its storage on the global object, so it is read without being imported. Its first use makes it. */
export function validatorStorage(): ValidatorStorage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: ValidatorStorage }).classValidatorMetadataStorage;
}
