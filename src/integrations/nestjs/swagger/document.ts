import { isArray, isObject, isPlainObject, setOwn, type Properties } from '../../../internal';
import type { JsonSchema } from '../../schema/dialect';

export const REF_PREFIX = '#/components/schemas/';

// The parts of an OpenAPI document that we touch.

export type Content = Record<string, { schema?: JsonSchema }>;

export interface ParameterObject {
  name?: string;
  in?: string;
  required?: boolean;
  description?: unknown;
  schema?: JsonSchema;
}

export interface Operation {
  operationId?: string;
  parameters?: ParameterObject[];
  requestBody?: { required?: boolean; content?: Content };
  responses?: Record<string, { description?: string; content?: Content }>;
}

export interface Document {
  openapi: string;
  paths: Record<string, Record<string, Operation>>;
  components?: { schemas?: Record<string, JsonSchema> };
}

/** The name of the component that a schema refers to. */
export function referenceOf(schema: unknown): string | undefined {
  const reference = isPlainObject(schema) ? schema['$ref'] : undefined;
  return typeof reference === 'string' && reference.startsWith(REF_PREFIX)
    ? reference.slice(REF_PREFIX.length)
    : undefined;
}

/** A deep copy, in which `change` may give another schema for each reference, a discriminator's too. */
export function copyOf<T>(part: T, change?: (name: string) => JsonSchema | undefined): T {
  if (isArray(part)) return part.map((item) => copyOf(item, change)) as T;
  if (!isPlainObject(part)) return part;
  const copy = Object.fromEntries(Object.entries(part).map(([key, value]) => [key, copyOf(value, change)]));
  const { mapping, propertyName } = copy;
  if (change && typeof propertyName === 'string' && isPlainObject(mapping)) {
    for (const [tag, $ref] of Object.entries(mapping)) {
      const target = referenceOf({ $ref });
      setOwn(mapping, tag, (target === undefined ? undefined : change(target)?.['$ref']) ?? $ref);
    }
  }
  const name = referenceOf(part);
  const other = name === undefined ? undefined : change?.(name);
  if (other !== undefined) delete copy['$ref'];
  return { ...other, ...copy } as T;
}

/** Adds the names of the components that a part of a document refers to, also in a discriminator's mapping. */
export function collectReferences(part: unknown, names: Set<string>): Set<string> {
  if (typeof part === 'string' && part.startsWith(REF_PREFIX)) names.add(part.slice(REF_PREFIX.length));
  else if (isObject(part)) for (const value of Object.values(part as Properties)) collectReferences(value, names);
  return names;
}
