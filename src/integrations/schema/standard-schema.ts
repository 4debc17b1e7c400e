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
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'keywise';
    /** Reads parsed data, as `fromPlain` does. Each issue's path is in wire names. */
    readonly validate: (value: unknown) =>
      | { readonly value: T; readonly issues?: undefined }
      | {
          readonly issues: readonly {
            readonly code: ErrorCode;
            readonly message: string;
            readonly path: readonly (string | number)[];
          }[];
        };
    /** The JSON that is read, and the JSON that the serializer writes for the result. */
    readonly jsonSchema: Readonly<Record<SchemaDirection, (options: { readonly target: string }) => JsonSchema>>;
    /** For the compiler only. */
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}

type ReadOptions = Pick<CallOptions, 'groups' | 'version' | 'context'>;

/**
 * A type as a Standard Schema, for the frameworks that take one. It reads parsed data into instances.
 *
 * @example
 * create(@Body({ schema: standardSchema(serializer, Survey) }) survey: Survey) {}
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
