export { jsonNetCamelCase, jsonNetKebabCase, jsonNetSnakeCase } from './naming';
export { aspNetCore, jsonNet, systemTextJson } from './presets';
export { dateTimeOffset, timeOnly, timeSpan } from './time';

export type { Preset } from './presets';
