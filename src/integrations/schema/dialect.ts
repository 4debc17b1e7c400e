import type { Properties } from '../../internal';

/** A schema object, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** The specification that a schema is written for. */
export type SchemaTarget = 'draft-2020-12' | 'draft-07' | 'openapi-3.0' | 'openapi-3.1';

export const TARGETS: readonly SchemaTarget[] = ['draft-2020-12', 'draft-07', 'openapi-3.0', 'openapi-3.1'];

/** A schema that any of these satisfies. */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  const flat = schemas.flatMap((schema) => (isOnly(schema, 'anyOf') ? (schema['anyOf'] as JsonSchema[]) : [schema]));
  if (flat.some(isAnything)) return {};
  return flat.length === 1 ? flat[0]! : { anyOf: flat };
}

/** Exactly these strings and numbers. */
export function enumOf(values: readonly (string | number)[]): JsonSchema {
  const strings = values.filter((value) => typeof value === 'string');
  const numbers = values.filter((value) => typeof value === 'number');
  return anyOf([
    ...(strings.length > 0 ? [{ type: 'string', enum: strings }] : []),
    ...(numbers.length > 0 ? [{ type: numbers.every(Number.isInteger) ? 'integer' : 'number', enum: numbers }] : []),
  ]);
}

/** An object that has these members and needs them all. */
export function objectOf(members: readonly (readonly [name: string, schema: JsonSchema])[]): JsonSchema {
  return { type: 'object', properties: Object.fromEntries(members), required: members.map(([name]) => name) };
}

/** A definition stands in its references, and is compared by identity. */
function isSame(a: JsonSchema, b: JsonSchema): boolean {
  return Object.keys({ ...a, ...b }).every((keyword) => a[keyword] === b[keyword]);
}

function isAnything(schema: JsonSchema): boolean {
  return Object.keys(schema).length === 0;
}

function isOnly(schema: JsonSchema, keyword: string): boolean {
  return keyword in schema && Object.keys(schema).length === 1;
}

/** Spells what the targets spell differently. */
export class Dialect {
  readonly isOpenApi: boolean;
  /** OpenAPI 3.0 has no null type, no `prefixItems` and no `propertyNames`. */
  private readonly isOpenApi30: boolean;

  constructor(readonly target: SchemaTarget) {
    this.isOpenApi = target.startsWith('openapi');
    this.isOpenApi30 = target === 'openapi-3.0';
  }

  nullable(schema: JsonSchema): JsonSchema {
    const { type, enum: values, anyOf: choices } = schema;
    if (this.admitsNull(schema)) return schema;
    if (typeof type === 'string') {
      return {
        ...schema,
        ...(this.isOpenApi30 ? { nullable: true } : { type: [type, 'null'] }),
        ...(Array.isArray(values) && { enum: [...(values as unknown[]), null] }),
      };
    }
    // In 3.0 `nullable` only widens a `type` beside it, so it does nothing for a reference or a union.
    if (
      this.isOpenApi30 &&
      Array.isArray(choices) &&
      choices.length > 0 &&
      choices.every((choice: JsonSchema) => 'type' in choice)
    ) {
      const [first, ...rest] = choices as JsonSchema[];
      return anyOf([this.nullable(first!), ...rest]);
    }
    return anyOf([schema, this.isOpenApi30 ? { type: 'object', nullable: true, enum: [null] } : { type: 'null' }]);
  }

  /** `rest` is for any number of further elements. */
  tuple(elements: readonly JsonSchema[], rest?: JsonSchema): JsonSchema {
    const bounds = { minItems: elements.length, ...(!rest && { maxItems: elements.length }) };
    const isUniform = rest && elements.every((element) => isSame(element, rest));
    if (elements.length === 0 || isUniform) return { type: 'array', items: rest ?? {}, ...bounds };
    if (this.isOpenApi30) return { type: 'array', items: anyOf(rest ? [...elements, rest] : elements), ...bounds };
    const [fixed, further] = this.target === 'draft-07' ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
    return { type: 'array', [fixed]: elements, ...(rest && { [further]: rest }), ...bounds };
  }

  /** The keywords that allow an object only these names. */
  propertyNames(names: JsonSchema): JsonSchema {
    if (isAnything(names)) return {};
    if (!this.isOpenApi30) return { propertyNames: names };
    const listed = names['enum'] as string[] | undefined;
    // Apart from the dictionary's own `additionalProperties`, by which generators know it for a map.
    const properties: Properties | undefined = listed && Object.fromEntries(listed.map((name) => [name, {}]));
    return { 'x-propertyNames': names, ...(properties && { allOf: [{ properties, additionalProperties: false }] }) };
  }

  bytes(): JsonSchema {
    return this.isOpenApi30 ? { type: 'string', format: 'byte' } : { type: 'string', contentEncoding: 'base64' };
  }

  /** A format that OpenAPI defines and JSON Schema does not. */
  numberFormat(format: string | undefined): JsonSchema {
    return this.isOpenApi && format !== undefined ? { format } : {};
  }

  private admitsNull(schema: JsonSchema): boolean {
    const { type, nullable, anyOf: choices } = schema;
    if (isAnything(schema) || nullable === true || [type].flat().includes('null')) return true;
    return (
      type === undefined && Array.isArray(choices) && choices.some((choice: JsonSchema) => this.admitsNull(choice))
    );
  }
}
