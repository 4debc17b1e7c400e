import { callbackFailure, guarded } from '../support/fault';
import { camelCase, lowerUnit, pascalCase, separateWords, upperUnit } from '../support/naming/casing';
import { isObject } from '../support/values';
import { describeValue } from '../support/wording';
import { oneOf, such, type OptionRule } from './rules';

type Rename = (name: string) => string;

const BUILT_IN = {
  camelCase,
  PascalCase: pascalCase,
  snake_case: (name: string): string => separateWords(name, '_', lowerUnit),
  SNAKE_CASE: (name: string): string => separateWords(name, '_', upperUnit),
  'kebab-case': (name: string): string => separateWords(name, '-', lowerUnit),
  'KEBAB-CASE': (name: string): string => separateWords(name, '-', upperUnit),
};

/** How member names, or dictionary keys, are spelled on the wire. The built-in ones give System.Text.Json's results. */
export type NamingPolicy =
  | 'none'
  | keyof typeof BUILT_IN
  | ((name: string) => string)
  | {
      /** Gives the wire's spelling of a name. */
      readonly write: (name: string) => string;
      /** Undoes `write`. Without it, string keys are read as they stand. */
      readonly read?: (name: string) => string;
      /** As a key policy, change only string keys and enum names, as the built-in policies do. */
      readonly namesOnly?: boolean;
    };

export interface Policy {
  /** For messages: `the key policy camelCase`. */
  readonly label: string;
  readonly write: Rename;
  readonly read: Rename | undefined;
  readonly namesOnly: boolean;
}

export const POLICY_RULE: OptionRule = {
  ...oneOf('none', ...Object.keys(BUILT_IN)),
  ...such('a function or { write, read }', (value) => {
    if (!isObject(value)) return typeof value === 'function';
    const { write, read } = value as { write?: unknown; read?: unknown };
    return typeof write === 'function' && (read === undefined || typeof read === 'function');
  }),
};

export function resolvePolicy(policy: NamingPolicy | undefined, role: 'naming' | 'key' | 'enum'): Policy | undefined {
  if (policy === undefined || policy === 'none') return undefined;
  const label = `the ${role} policy`;
  if (typeof policy === 'string') {
    return { label: `${label} ${policy}`, write: BUILT_IN[policy], read: undefined, namesOnly: true };
  }
  const own = typeof policy === 'function' ? { write: policy } : policy;
  const checked =
    (rename: Rename): Rename =>
    (name: string): string => {
      const result: unknown = guarded(`The ${role} policy`, () => rename.call(own, name));
      if (typeof result === 'string') return result;
      throw callbackFailure(`The ${role} policy returned ${describeValue(result)}, not a string.`);
    };
  return { label, write: checked(own.write), read: own.read && checked(own.read), namesOnly: own.namesOnly ?? false };
}
