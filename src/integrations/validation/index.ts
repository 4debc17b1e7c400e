import type { ValidatorOptions } from 'class-validator';
import {
  checkOptions,
  engineOf,
  JSON_TYPE,
  nodeOf,
  ReadError,
  type Infer,
  type Issue,
  type JsonInput,
  type Serializer,
  type Type,
} from '../../internal';
import { loadExecutor } from './executor';
import { VALIDATOR_RULES } from './options';
import { readerFor } from './strict-reader';
import { MOST_ISSUES, validateValue } from './validate-value';

/**
 * Checks an instance, or a collection of instances, with class-validator. The issues' paths and messages are in the
 * serializer's wire names and wire keys. No issues means that it is valid.
 *
 * @throws `ContractError`, as a rejection, if an option is wrong or class-validator is not installed. What a
 * constraint throws is passed on.
 * @example
 * ```ts
 * for (const { path, message } of await validate(serializer, order)) console.log(path, message);
 * ```
 */
export async function validate(
  serializer: Serializer,
  instance: object,
  options: ValidatorOptions = {},
): Promise<Issue[]> {
  checkOptions('validate', options, VALIDATOR_RULES);
  await loadExecutor();
  return validateValue(engineOf(serializer), instance, JSON_TYPE, options, true);
}

/**
 * Reads JSON as a type, and checks the result with class-validator.
 *
 * @throws `ReadError`, as a rejection, with up to 100 issues: those of reading if there are any, and else those of
 * validation.
 * @throws `ContractError`, as a rejection, if an option is wrong or class-validator is not installed. What a
 * constraint throws is passed on.
 * @example
 * ```ts
 * const orders = await readValid(serializer, json, [Order], { whitelist: true });
 * ```
 */
export async function readValid<const T extends Type>(
  serializer: Serializer,
  json: JsonInput,
  type: T,
  options: ValidatorOptions = {},
): Promise<Infer<T>> {
  checkOptions('readValid', options, VALIDATOR_RULES);
  await loadExecutor();
  const engine = engineOf(serializer);
  const value = readerFor(serializer, options).fromJson(json, type, { collectErrors: true });
  const [first, ...rest] = await validateValue(engine, value, nodeOf(type), options);
  if (first !== undefined) throw new ReadError([first, ...rest.slice(0, MOST_ISSUES - 1)]);
  return value;
}
