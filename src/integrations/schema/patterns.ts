import { dateForm, type DateFormat, type Range } from '../../internal';
import type { JsonSchema } from './dialect';

// Sources of regular expressions, without anchors. They are valid with and without the `u` flag.

export const INTEGER = '0|-?[1-9]\\d*';
export const NUMBER = '-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?';
/** What follows the year in `toISOString`. */
export const AFTER_YEAR = '-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?Z';

/** A string that is wholly one of these. */
export function matching(...sources: readonly string[]): JsonSchema {
  const source = sources.join('|');
  return { type: 'string', pattern: source.includes('|') ? `^(?:${source})$` : `^${source}$` };
}

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The integers of a sized type, in their shortest form. */
export function integerPattern(range: Range<number | bigint> | undefined): string {
  if (range === undefined) return INTEGER;
  const positive = upTo(String(range.max));
  // A signed type has one more value below zero than above.
  return range.min < 0 ? `0|-?(?:${positive})|${range.min}` : `0|${positive}`;
}

/** From 1 to `max`: the shorter numbers, those that first fall below it at each digit, and itself. */
function upTo(max: string): string {
  const below = [...max].flatMap((digit, index) => {
    const [low, high, rest] = [index === 0 ? 1 : 0, Number(digit) - 1, max.length - index - 1];
    if (high < low) return [];
    return `${max.slice(0, index)}${low === high ? low : `[${low}-${high}]`}${rest > 0 ? `\\d{${rest}}` : ''}`;
  });
  return [`[1-9]\\d{0,${max.length - 2}}`, ...below, max].join('|');
}

const NARROWEST_DATE = new Date('2001-01-01T01:01:01.001Z');
const WIDEST_DATE = new Date('2011-11-11T11:11:11.111Z');

/** The text of a date in this format. */
export function datePattern(format: DateFormat): string {
  if (format === 'iso') return `(?:\\d{4}|[+-]\\d{6})${AFTER_YEAR}`;
  if (format === 'dotnet') return `\\d{4}${AFTER_YEAR}`;
  if (format === 'microsoft') return '/Date\\(-?\\d+(?:[+-]\\d{4})?\\)/';
  if (typeof format === 'string') return format === 'unixMillis' ? INTEGER : NUMBER;
  // The format itself shows how many digits each place takes, so its letters need no second parser.
  const form = dateForm(format);
  const widest = form.format(WIDEST_DATE).match(/\d+/g) ?? [];
  return literal(form.format(NARROWEST_DATE)).replace(/\d+/g, ({ length }) => {
    const most = widest.shift()!.length;
    return most === length ? `\\d{${length}}` : `\\d{${length},${most}}`;
  });
}
