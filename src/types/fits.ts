import { resolveType } from '../resolve';
import { isArray, isBytes, isDate, isMap, isPlainObject, isSet, isUrl } from '../support/values';
import type { TypeNode } from './node';
import { RawJson } from './raw-json';

/** Whether a value is of the kind that a type describes. It looks into collections, but not into instances or ranges. */
export function fits(node: TypeNode, value: unknown): boolean {
  switch (node.kind) {
    case 'string':
    case 'char':
    case 'uuid':
    case 'decimal':
      return typeof value === 'string';
    case 'number':
    case 'bigint':
    case 'boolean':
      return typeof value === node.kind;
    case 'enum':
      return typeof value === 'string' || typeof value === 'number';
    case 'date':
      return isDate(value);
    case 'bytes':
      return isBytes(value);
    case 'url':
      return isUrl(value);
    case 'raw':
      return value instanceof RawJson;
    case 'array':
      return isArray(value) && allFit(node.element, value);
    case 'set':
      return isSet(value) && allFit(node.element, value);
    case 'tuple':
      return (
        isArray(value) &&
        value.length === node.elements.length &&
        node.elements.every((type, index) => fits(type, value[index]))
      );
    case 'nullable':
      return value === null || fits(node.inner, value);
    case 'dictionary':
      if (!isMap(value))
        return node.options.container !== 'map' && isPlainObject(value) && allFit(node.value, Object.values(value));
      return (
        node.options.container !== 'record' &&
        allFit(node.value, value.values()) &&
        (!node.key || allFit(node.key, value.keys()))
      );
    case 'pairs':
      return (
        isArray(value) &&
        value.every(
          (pair) =>
            fits(node.key, (pair as { key?: unknown } | null)?.key) &&
            fits(node.value, (pair as { value?: unknown }).value),
        )
      );
    case 'class':
      return value instanceof node.source || (node.hierarchy?.types.some(([, type]) => value instanceof type) ?? false);
    case 'custom':
      return node.converter.type === undefined || fits(resolveType(node.converter.type), value);
    case 'each':
    case 'json':
    case 'dynamic':
    case 'param':
      return true;
  }
}

function allFit(node: TypeNode, values: Iterable<unknown>): boolean {
  for (const value of values) if (!fits(node, value)) return false;
  return true;
}

const PRIMITIVE_KINDS: readonly TypeNode['kind'][] = [
  'string',
  'char',
  'uuid',
  'decimal',
  'number',
  'bigint',
  'boolean',
  'enum',
];

/** Whether a type's values are primitives, which any Map finds by value. Nothing if only the values can tell. */
export function isPrimitiveType(node: TypeNode | undefined): boolean | undefined {
  if (node?.kind !== 'custom') return node === undefined || PRIMITIVE_KINDS.includes(node.kind);
  return node.converter.type === undefined ? undefined : isPrimitiveType(resolveType(node.converter.type));
}
