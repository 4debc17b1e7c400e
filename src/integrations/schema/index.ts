export { toJsonSchema } from './json-schema';
export { standardSchema } from './standard-schema';

export type { JsonSchema } from './dialect';
export type { SchemaOptions } from './json-schema';
export type { StandardSchema } from './standard-schema';
