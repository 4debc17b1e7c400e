import type { Issue } from '../support/errors';
import type { Type } from './infer';
import { RULES, type Rules } from './rules';

/** The options of one call. */
export interface CallOptions {
  /** The type of the value to write, or of the target to populate. By default its runtime type. */
  readonly type?: Type;
  /** A count of spaces, or a string of spaces or tabs. It beats the serializer's. */
  readonly indent?: number | string;
  /** Members with groups take part only if one of theirs is named here. */
  readonly groups?: readonly string[];
  /** Members take part only within their `since` and `until`. */
  readonly version?: number;
  /** Handed to hooks and converters. */
  readonly context?: unknown;
  /** Go on after an issue, and throw at the end with up to 100 of them. */
  readonly collectErrors?: boolean;
  /** Hears of each issue, and may return `'skip'` to leave that member, element or entry out. */
  readonly onError?: (issue: Issue) => 'skip' | undefined | void;
}

export const CALL_RULES: Rules<CallOptions> = {
  type: RULES.anything,
  indent: RULES.indent,
  groups: RULES.strings,
  version: RULES.number,
  context: RULES.anything,
  collectErrors: RULES.boolean,
  onError: RULES.function,
};
