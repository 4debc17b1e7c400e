import { checkOptions, oneOf, RULES, type CallOptions, type Rules, type Serializer, type Type } from '../../internal';
import { buildSchemas, type BuiltSchemas } from './build';
import { TARGETS, type JsonSchema, type SchemaTarget } from './dialect';
import type { SchemaDirection } from './view';

/** The options of `toJsonSchema`. `groups` and `version` are those of the calls that it describes. */
export interface SchemaOptions extends Pick<CallOptions, 'groups' | 'version'> {
  /** What is read, or by default what is written. */
  readonly direction?: SchemaDirection;
  /** `'draft-2020-12'` by default. */
  readonly target?: SchemaTarget;
}

export const SCHEMA_RULES: Rules<SchemaOptions> = {
  direction: oneOf('input', 'output'),
  target: oneOf(...TARGETS),
  groups: RULES.strings,
  version: RULES.number,
};

const META_SCHEMAS: Partial<Record<SchemaTarget, string>> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
};

/** The prefix of the references to an OpenAPI document's schemas. */
export const COMPONENTS = '#/components/schemas/';

/** The prefix of the references to JSON Schema's own place for definitions. */
export function localPrefix(target: SchemaTarget): string {
  return target === 'draft-07' || target === 'openapi-3.0' ? '#/definitions/' : '#/$defs/';
}

/** The first request's schema, with the definitions that it needs at the place where their references lead. */
export function standalone(built: BuiltSchemas, target: SchemaTarget, refPrefix: string): JsonSchema {
  const { definitions } = built;
  let root = built.schemas[0]!;
  const needed = new Set(built.uses[0]);
  if (typeof root['$ref'] === 'string') {
    // A class stands at the top itself, and among the definitions only if something refers to it.
    const reference = root['$ref'];
    const name = reference.slice(refPrefix.length);
    root = JSON.parse(JSON.stringify(definitions.get(name)!.schema)) as JsonSchema;
    const mention = `"$ref":${JSON.stringify(reference)}`;
    if (![...needed].some((other) => JSON.stringify(definitions.get(other)!.schema).includes(mention)))
      needed.delete(name);
  }
  const table: JsonSchema = Object.fromEntries([...needed].map((name) => [name, definitions.get(name)!.schema]));
  const placed = refPrefix
    .split('/')
    .slice(1, -1)
    .reduceRight((inner, step) => ({ [step]: inner }), table);
  const $schema = META_SCHEMAS[target];
  return { ...($schema && { $schema }), ...root, ...(needed.size > 0 && placed) };
}

/**
 * The schema of the JSON text that a serializer writes or reads for a type. The classes that it refers to are under
 * `$defs`, under `definitions` for draft 7, and under `components.schemas` for OpenAPI.
 *
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * toJsonSchema(serializer, Survey, { direction: 'input', target: 'openapi-3.1' });
 * ```
 */
export function toJsonSchema(serializer: Serializer, type: Type, options: SchemaOptions = {}): JsonSchema {
  checkOptions('toJsonSchema', options, SCHEMA_RULES);
  const { direction = 'output', target = 'draft-2020-12', groups, version } = options;
  const refPrefix = target.startsWith('openapi') ? COMPONENTS : localPrefix(target);
  const built = buildSchemas(serializer, [{ type, direction, groups, version }], { target, refPrefix });
  return standalone(built, target, refPrefix);
}
