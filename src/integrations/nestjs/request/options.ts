import { checkOptions, isPlainObject, RULES, such, type CallOptions, type Rules } from '../../../internal';
import { VALIDATOR_RULES } from '../../validation/options';

/** The options of class-validator that apply to a request. They are spelled out, since that package may be absent. */
export interface ValidationOptions {
  readonly always?: boolean;
  readonly dismissDefaultMessages?: boolean;
  /** With `whitelist`, an unknown member is a 400. */
  readonly forbidNonWhitelisted?: boolean;
  /** False by default, as in Nest's `ValidationPipe`. */
  readonly forbidUnknownValues?: boolean;
  readonly groups?: string[];
  readonly skipMissingProperties?: boolean;
  readonly skipNullProperties?: boolean;
  readonly skipUndefinedProperties?: boolean;
  readonly stopAtFirstError?: boolean;
  readonly strictGroups?: boolean;
  readonly whitelist?: boolean;
}

/** The options of a `SerializerPipe`. `groups`, `version` and `context` are those of the calls that read. */
export interface PipeOptions extends Pick<CallOptions, 'groups' | 'version' | 'context'> {
  /** `false` turns validation off. */
  readonly validation?: ValidationOptions | false;
}

const PIPE_RULES: Rules<PipeOptions> = {
  groups: RULES.strings,
  version: RULES.number,
  context: RULES.anything,
  validation: such("class-validator's options or false", (value) => value === false || isPlainObject(value)),
};

export function checkPipeOptions(owner: string, options: PipeOptions): PipeOptions {
  checkOptions(owner, options, PIPE_RULES);
  if (options.validation) checkOptions('validation', options.validation, VALIDATOR_RULES);
  return { ...options };
}
