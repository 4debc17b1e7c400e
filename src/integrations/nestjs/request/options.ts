import { checkOptions, isPlainObject, RULES, such, type CallOptions, type Rules } from '../../../internal';
import { VALIDATOR_RULES } from '../../validation/options';

/** The options of class-validator that apply to a request. They are spelled out, since that package may be absent. */
export interface ValidationOptions {
  /** The default for the `always` of each constraint, which then runs whatever the groups are. */
  readonly always?: boolean;
  /** A constraint without a message of its own gives an empty one. */
  readonly dismissDefaultMessages?: boolean;
  /** With `whitelist`, an unknown member is a 400. */
  readonly forbidNonWhitelisted?: boolean;
  /** False by default, as in Nest's `ValidationPipe`. */
  readonly forbidUnknownValues?: boolean;
  /** Only the constraints of these groups run. */
  readonly groups?: string[];
  /** No constraint but `IsDefined` runs on a member that is null or undefined. */
  readonly skipMissingProperties?: boolean;
  /** The same for null alone. */
  readonly skipNullProperties?: boolean;
  /** The same for undefined alone. */
  readonly skipUndefinedProperties?: boolean;
  /** A member gets an issue for its first failed constraint only. */
  readonly stopAtFirstError?: boolean;
  /** Where no `groups` are given, the constraints that have one do not run. */
  readonly strictGroups?: boolean;
  /** Members without a constraint or a keywise decorator are deleted. */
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
