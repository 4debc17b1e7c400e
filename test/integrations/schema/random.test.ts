import fc from 'fast-check';
import { toJsonSchema } from 'keywise/schema';
import { samples, seeded } from '../../support/arbitraries';
import { complaints, TARGETS } from './ajv';

/** OpenAPI documents keep the bare format `date-time`, which ends with the year 9999. */
const withinRfc3339 = (json: string) => json.replace(/(?<=[:,[\s]"|^")[+-]\d{6}(?=-\d\d-\d\dT[\d:.]+Z"(?!:))/g, '2000');

const OPENAPI_30 = new Set(
  `type format enum pattern minimum maximum minLength maxLength items minItems maxItems uniqueItems properties required
  additionalProperties allOf anyOf oneOf not nullable discriminator $ref x-propertyNames`.split(/\s+/),
);

function expectOpenApi30(schema) {
  expect(Object.keys(schema).filter((keyword) => !OPENAPI_30.has(keyword))).toEqual([]);
  expect([undefined, 'string', 'number', 'integer', 'boolean', 'array', 'object']).toContain(schema.type);
  if (schema.$ref) expect(Object.keys(schema)).toEqual(['$ref']);
  if (schema.type === 'array') expect(schema.items?.constructor).toBe(Object);
  const { items, not, additionalProperties, properties = {}, allOf = [], anyOf = [], oneOf = [] } = schema;
  for (const part of [items, not, additionalProperties, ...Object.values(properties), ...allOf, ...anyOf, ...oneOf])
    if (part) expectOpenApi30(part);
}

describe.each(TARGETS)('%s', (target) => {
  it.each(['output', 'input'] as const)('accepts as %s what is written for random types', (direction) => {
    fc.assert(
      fc.property(samples(), ({ serializer, value, type }) => {
        const schema = toJsonSchema(serializer, type, { target, direction });
        const json = serializer.toJson(value, { type });
        const exact = direction === 'output' && !target.startsWith('openapi');
        const found = complaints(schema, target)(JSON.parse(exact ? json : withinRfc3339(json)));
        if (found.length > 0) throw new Error([json, JSON.stringify(schema), JSON.stringify(found)].join('\n'));
      }),
      seeded(120, TARGETS.indexOf(target) * 2 + Number(direction === 'input')),
    );
  });
});

it('uses only the keywords of OpenAPI 3.0 for that target', () => {
  fc.assert(
    fc.property(samples(), ({ serializer, type }) => {
      const { components, ...root } = toJsonSchema(serializer, type, { target: 'openapi-3.0' });
      for (const schema of [root, ...Object.values((components as { schemas: object })?.schemas ?? {})])
        expectOpenApi30(schema);
    }),
    seeded(200),
  );
});
