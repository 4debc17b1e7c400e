import build from 'fast-json-stringify';
import { z } from 'zod';
import { eachWorkload, glued } from '../glue';
import { SCHEMAS } from './zod';

/** It only writes. Its schemas are zod's, in OpenAPI's form, where a nullable string is no slow `anyOf`. */
export const fastJsonStringify = glued(
  'fast-json-stringify',
  eachWorkload<{ stringify(data: unknown): string }>((workload) => ({
    stringify: build(z.toJSONSchema(SCHEMAS[workload], { target: 'openapi-3.0' }) as object),
  })),
);
