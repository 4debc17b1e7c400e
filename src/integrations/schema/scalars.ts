import type { DateFormat, Literal, NumberShape, Range, StringShape, WireShape } from '../../internal';
import type { SchemaContext } from './context';
import { anyOf, enumOf, type Dialect, type JsonSchema } from './dialect';
import { AFTER_YEAR, datePattern, integerPattern, matching } from './patterns';

export function patternSchema({ pattern, length }: StringShape): JsonSchema {
  return { type: 'string', ...(pattern && { pattern }), ...(length && { minLength: length, maxLength: length }) };
}

export function stringSchema(shape: StringShape, dialect: Dialect): JsonSchema {
  if (shape.format === undefined) return patternSchema(shape);
  return shape.format === 'base64' ? dialect.bytes() : { type: 'string', format: shape.format };
}

/** Whether output may have null for a value of this shape, under `nonFinite: 'null'`. */
export function mayBecomeNull(shape: WireShape, { writes, registry }: SchemaContext): boolean {
  return (
    writes &&
    registry.settings.nonFinite === 'null' &&
    (shape.kind === 'date' || (shape.kind === 'number' && !shape.exact))
  );
}

export function numberSchema(shape: NumberShape, dialect: Dialect): JsonSchema {
  const { range } = shape;
  if (shape.kind === 'integer') return shape.quoted ? matching(integerPattern(range)) : integerSchema(range, dialect);
  const finite = { type: 'number', ...dialect.numberFormat(range && 'float'), ...bounds(range) };
  return shape.nonFinite ? anyOf([finite, enumOf(['NaN', 'Infinity', '-Infinity'])]) : finite;
}

function integerSchema(range: Range<number | bigint> | undefined, dialect: Dialect): JsonSchema {
  const format = range && (range.max < 2 ** 31 ? 'int32' : range.max < 2 ** 63 ? 'int64' : undefined);
  return { type: 'integer', ...dialect.numberFormat(format), ...bounds(range) };
}

/** The bounds of a 64-bit type are rounded outwards, to a double. */
function bounds(range: Range<number | bigint> | undefined): JsonSchema {
  return range ? { minimum: Number(range.min), maximum: Number(range.max) } : {};
}

/** The format `date-time` ends with the year 9999, and a Date does not. `allYears` adds the rest. */
export function dateSchema(format: DateFormat, allYears: boolean): JsonSchema {
  if (format === 'unixMillis') return { type: 'integer' };
  if (format === 'unixSeconds') return { type: 'number' };
  if (format !== 'iso' && format !== 'dotnet') return matching(datePattern(format));
  return allYears && format === 'iso'
    ? { type: 'string', anyOf: [{ format: 'date-time' }, { pattern: `^[+-]\\d{6}${AFTER_YEAR}$` }] }
    : { type: 'string', format: 'date-time' };
}

export function literalSchema(values: readonly Literal[], dialect: Dialect): JsonSchema {
  const booleans = [...new Set(values)].filter((value) => typeof value === 'boolean');
  const schema = anyOf([
    enumOf([...new Set(values)].filter((value) => typeof value === 'string' || typeof value === 'number')),
    ...(booleans.length > 0 ? [{ type: 'boolean', enum: booleans }] : []),
  ]);
  return values.includes(null) ? dialect.nullable(schema) : schema;
}
