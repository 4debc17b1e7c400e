import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import type { JsonSchema } from 'keywise/schema';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0', 'openapi-3.1'] as const;
export type Target = (typeof TARGETS)[number];

function create(target: Target) {
  // Strict, so that an unknown keyword or format fails. OpenAPI 3.0's keywords are draft 7's, with `nullable`.
  const ajv = new (target === 'draft-07' || target === 'openapi-3.0' ? Ajv : Ajv2020)({
    strictSchema: true,
    strictTypes: false,
    // It refuses every tuple that allows further elements.
    strictTuples: false,
    strictNumbers: false,
    ownProperties: true,
    addUsedSchema: false,
    code: { optimize: false },
  });
  addFormats(ajv);
  if (target.startsWith('openapi')) {
    ajv.removeKeyword('discriminator');
    ajv.addVocabulary(['components', 'discriminator', 'x-propertyNames']);
  }
  return ajv;
}

const instances = Object.fromEntries(TARGETS.map((target) => [target, create(target)]));

/** What Ajv has against each document, under the schema as it would be after being saved. */
export function complaints(schema: JsonSchema, target: Target = 'draft-2020-12') {
  const ajv = instances[target];
  const saved = JSON.parse(JSON.stringify(schema));
  const validate = ajv.compile(saved);
  ajv.removeSchema(saved);
  return (data: unknown) => (validate(data) ? [] : validate.errors!);
}

export function accepts(schema: JsonSchema, data: unknown, target?: Target) {
  return complaints(schema, target)(data).length === 0;
}
