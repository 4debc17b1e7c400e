import type { BigIntNode, DateFormat, NumberNode, Range, Settings } from '../../internal';
import { anyOf, enumOf, type Dialect, type JsonSchema } from './dialect';
import { AFTER_YEAR, datePattern, integerPattern, matching } from './patterns';

export const CHAR_SCHEMA: JsonSchema = { type: 'string', minLength: 1, maxLength: 1 };
/** Not the format `uri`, which refuses what a `URL` leaves as it is, such as the brackets in `?ids[]=1`. */
export const URL_SCHEMA: JsonSchema = { type: 'string', pattern: '^[A-Za-z][A-Za-z0-9+.-]*:' };

export function numberSchema({ range, quotesNonFinite }: NumberNode, settings: Settings, dialect: Dialect): JsonSchema {
  if (range?.integer) return integerSchema(range, dialect);
  const finite = { type: 'number', ...dialect.numberFormat(range && 'float'), ...bounds(range) };
  return (quotesNonFinite ?? settings.nonFinite === 'string')
    ? anyOf([finite, enumOf(['NaN', 'Infinity', '-Infinity'])])
    : finite;
}

export function bigIntSchema({ range }: BigIntNode, settings: Settings, dialect: Dialect): JsonSchema {
  return settings.bigints === 'string' ? matching(integerPattern(range)) : integerSchema(range, dialect);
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
