import {
  checkOptions,
  ContractError,
  engineOf,
  isObject,
  ReadError,
  RULES,
  type CallOptions,
  type ErrorCode,
  type Infer,
  type PathSegment,
  type Serializer,
  type Type,
} from '../../internal';
import { buildSchemas, type BuiltSchemas } from './build';
import type { JsonSchema, SchemaTarget } from './dialect';
import { COMPONENTS, localPrefix, SCHEMA_RULES, standalone } from './json-schema';
import type { SchemaDirection } from './view';

/** A type in the shape of Standard Schema and Standard JSON Schema, version 1. */
export interface StandardSchema<T> {
  /** The property under which frameworks look for a Standard Schema. */
  readonly '~standard': {
    /** The version of the specification. */
    readonly version: 1;
    /** The library that made the schema. */
    readonly vendor: 'keywise';
    /** Reads parsed data, as `fromPlain` does. Each issue's path is in wire names. */
    readonly validate: (value: unknown) =>
      | {
          /** What was read. */
          readonly value: T;
          /** Absent, which shows that reading succeeded. */
          readonly issues?: undefined;
        }
      | {
          /** Everything that is wrong with the data. */
          readonly issues: readonly {
            /** The kind of fault, as in a `ReadError`. */
            readonly code: ErrorCode;
            /** What is wrong, without the path. */
            readonly message: string;
            /** The wire names and indexes that lead to the fault. */
            readonly path: readonly (string | number)[];
          }[];
        };
    /** The JSON that is read, and the JSON that the serializer writes for the result. */
    readonly jsonSchema: Readonly<Record<SchemaDirection, (options: { readonly target: string }) => JsonSchema>>;
    /** For the compiler only. */
    readonly types?:
      | {
          /** What `validate` takes. */
          readonly input: unknown;
          /** What `validate` gives. */
          readonly output: T;
        }
      | undefined;
  };
}

type ReadOptions = Pick<CallOptions, 'groups' | 'version' | 'context'>;

/**
 * A type as a Standard Schema, for the frameworks that take one. It reads parsed data into instances.
 * In NestJS 12, give it to a parameter: `@Body({ schema: standardSchema(serializer, Survey) })`.
 *
 * @throws `ContractError` if an option is wrong. The schema's methods throw one if a class has a mistake.
 * @example
 * ```ts
 * const result = standardSchema(serializer, Survey)['~standard'].validate(data);
 * if (result.issues === undefined) save(result.value);
 * ```
 */
export function standardSchema<const T extends Type>(
  serializer: Serializer,
  type: T,
  call: Pick<CallOptions, 'groups' | 'version' | 'context'> = {},
): StandardSchema<Infer<T>> {
  engineOf(serializer);
  checkOptions('standardSchema', call, { groups: RULES.strings, version: RULES.number, context: RULES.anything });
  const options = { ...call, collectErrors: true };
  return {
    '~standard': {
      version: 1,
      vendor: 'keywise',
      validate(value) {
        try {
          return { value: serializer.fromPlain(value, type, options) };
        } catch (error) {
          if (!(error instanceof ReadError)) throw error;
          return { issues: error.issues.map(({ code, message, path }) => ({ code, message, path: stepsOf(path) })) };
        }
      },
      jsonSchema: {
        input: ({ target }) => describe(serializer, type, options, 'input', target),
        output: ({ target }) => describe(serializer, type, options, 'output', target),
      },
    },
  };
}

function describe(
  serializer: Serializer,
  type: Type,
  { groups, version }: ReadOptions,
  direction: SchemaDirection,
  wanted: string,
): JsonSchema {
  checkOptions('jsonSchema', { target: wanted ?? null }, SCHEMA_RULES);
  const target = wanted as SchemaTarget;
  const refPrefix = localPrefix(target);
  const build = (...directions: SchemaDirection[]): BuiltSchemas =>
    buildSchemas(
      serializer,
      directions.map((each) => ({ type, direction: each, groups, version })),
      { target, refPrefix },
    );
  let built: BuiltSchemas;
  try {
    // A framework puts the definitions of both directions in one document, so they are named together.
    built = build(direction, direction === 'input' ? 'output' : 'input');
  } catch (error) {
    if (!(error instanceof ContractError)) throw error;
    // The class may work in this direction only.
    built = build(direction);
  }
  const schema = standalone(built, target, refPrefix);
  pointMappingsAtComponents(schema, refPrefix);
  return schema;
}

/**
 * A framework moves the definitions to its document's components, and corrects each `$ref` but no discriminator's
 * mapping. That keyword has a meaning only in such a document, so it names the place where they will be.
 */
function pointMappingsAtComponents(part: unknown, refPrefix: string): void {
  if (!isObject(part)) return;
  if ('propertyName' in part && typeof part.propertyName === 'string' && 'mapping' in part && isObject(part.mapping)) {
    part.mapping = Object.fromEntries(
      Object.entries(part.mapping).map(([tag, target]) => [tag, String(target).replace(refPrefix, COMPONENTS)]),
    );
  }
  for (const inner of Object.values(part)) pointMappingsAtComponents(inner, refPrefix);
}

/** The steps of an issue's path. */
function stepsOf(path: string): PathSegment[] {
  return Array.from(path.matchAll(/\.([^.[]+)|\[(\d+|"(?:[^"\\]|\\.)*")\]/g), ([, name, json]) =>
    name === undefined ? (JSON.parse(json!) as PathSegment) : name,
  );
}
