import type { ValidatorOptions } from 'class-validator';
import { RULES, type Rules } from '../../internal';

export const VALIDATOR_RULES: Rules<ValidatorOptions> = {
  always: RULES.boolean,
  dismissDefaultMessages: RULES.boolean,
  enableDebugMessages: RULES.boolean,
  forbidNonWhitelisted: RULES.boolean,
  forbidUnknownValues: RULES.boolean,
  groups: RULES.strings,
  skipMissingProperties: RULES.boolean,
  skipNullProperties: RULES.boolean,
  skipUndefinedProperties: RULES.boolean,
  stopAtFirstError: RULES.boolean,
  strictGroups: RULES.boolean,
  validationError: RULES.object,
  whitelist: RULES.boolean,
};
