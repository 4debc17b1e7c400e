import { optionError } from '../errors';
import { Fault, wrongType } from '../fault';
import { isDate } from '../value-kind';
import { quote } from '../wording';
import { DAY_MILLIS, epochDay, isCalendarDay } from './calendar';
import { isNumberText } from './numbers';

/** The wire form of a Date. A pattern is in UTC: `{ pattern: 'dd.MM.yyyy HH:mm:ss' }`. */
export type DateFormat =
  | 'iso'
  | 'unixMillis'
  | 'unixSeconds'
  | 'microsoft'
  | 'dotnet'
  | {
      /** Made of yyyy, MM, dd, HH, mm, ss and fff. Other letters stand in single quotes. */
      readonly pattern: string;
    };

/** One `dateFormat`, in both directions. Every form also reads ISO 8601, which cannot be mistaken. */
export interface DateForm {
  /** Milliseconds in one unit, for the formats that are numbers. */
  readonly unit?: number;
  format(date: Date): string;
  parse(text: string): Date;
}

type Field = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'fraction' | 'zone';
type Fields = Partial<Record<Field, string>>;

const ISO =
  /^(?<year>\d{4}|[+-]\d{6})-(?<month>\d\d)-(?<day>\d\d)(?:[T ](?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)? ?(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const MICROSOFT = /^\/Date\((-?\d{1,16})(?:[+-]\d{4})?\)\/$/;

export function checkDate(value: unknown): Date {
  if (!isDate(value)) throw wrongType('a Date', value);
  if (Number.isNaN(value.getTime())) throw new Fault('invalid_value', 'Expected a valid Date, found an Invalid Date.');
  return value;
}

/** The date at this many units from 1970. The fraction is scaled apart, or a large count would be rounded twice. */
export function dateAt(count: number, unit = 1): Date {
  const whole = Math.trunc(count);
  const date = new Date(whole * unit + Math.round((count - whole) * unit));
  if (Number.isNaN(date.getTime())) throw new Fault('out_of_range', 'The time is beyond what a Date can hold.');
  return date;
}

function fromFields({
  year = '1970',
  month = '1',
  day = '1',
  hour = '0',
  minute = '0',
  second = '0',
  fraction = '',
  zone = 'Z',
}: Fields): Date {
  if (!isCalendarDay(+year, +month, +day)) {
    throw new Fault('invalid_value', `The calendar has no day ${+day} in month ${+month} of that year.`);
  }
  const zoneHours = +zone.slice(1, 3);
  const zoneMinutes = zone.length > 3 ? +zone.slice(-2) : 0;
  if (+hour > 23 || +minute > 59 || +second > 59 || zoneHours > 23 || zoneMinutes > 59) {
    throw new Fault('invalid_value', 'The time of day or its offset is out of range.');
  }
  const minutes = +hour * 60 + +minute - (zone.startsWith('-') ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const millis = (minutes * 60 + +second) * 1000 + +fraction.slice(0, 3).padEnd(3, '0');
  return dateAt(epochDay(+year, +month, +day) * DAY_MILLIS + millis);
}

function parseIso(text: string, expected = 'an ISO 8601 date such as 2026-03-05T06:07:08Z'): Date {
  const fields = ISO.exec(text)?.groups;
  if (fields !== undefined) return fromFields(fields);
  const refuse = (found: string, advice: string): Fault =>
    new Fault('invalid_value', `Expected ${expected}, found ${found}.`).advise(advice);
  if (MICROSOFT.test(text)) throw refuse('a /Date(…)/ value', "Set dateFormat: 'microsoft' to read it.");
  if (!/^\d\d?[./-]\d\d?[./-]\d{2,4}/.test(text)) throw refuse('other text', 'Set dateFormat to read another form.');
  throw refuse(
    'a date whose day and month could stand in either order',
    "State the order in dateFormat: { pattern: 'dd/MM/yyyy' }.",
  );
}

function unixForm(unit: number): DateForm {
  return {
    unit,
    format: (date) => String(date.getTime() / unit),
    parse: (text) => (isNumberText(text) ? dateAt(Number(text), unit) : parseIso(text, 'a Unix time')),
  };
}

function parseMicrosoft(text: string, expected?: string): Date {
  const millis = MICROSOFT.exec(text)?.[1];
  return millis === undefined ? parseIso(text, expected) : dateAt(Number(millis));
}

/** ISO 8601 as .NET writes it, without the fraction's trailing zeros. */
function formatDotnet(date: Date): string {
  const year = date.getUTCFullYear();
  if (year < 1 || year > 9999) throw new Fault('out_of_range', 'A .NET date holds only the years 1 to 9999.');
  return date.toISOString().replace(/\.?0*Z$/, 'Z');
}

const FORMS: Record<Extract<DateFormat, string>, DateForm> = {
  iso: { format: (date) => date.toISOString(), parse: (text) => parseIso(text) },
  unixMillis: unixForm(1),
  unixSeconds: unixForm(1000),
  microsoft: {
    format: (date) => `/Date(${date.getTime()})/`,
    parse: (text) => parseMicrosoft(text, 'a date such as /Date(1772690828000)/'),
  },
  dotnet: { format: formatDotnet, parse: (text) => parseMicrosoft(text) },
};

/** A pattern letter's field, and where `toISOString` puts it. */
const LETTERS: Partial<Record<string, readonly [field: Field, start: number, widths: readonly number[]]>> = {
  y: ['year', 0, [4]],
  M: ['month', 5, [1, 2]],
  d: ['day', 8, [1, 2]],
  H: ['hour', 11, [1, 2]],
  m: ['minute', 14, [1, 2]],
  s: ['second', 17, [1, 2]],
  f: ['fraction', 20, [1, 2, 3, 4, 5, 6, 7]],
  S: ['fraction', 20, [1, 2, 3, 4, 5, 6, 7]],
};

function patternForm(pattern: string): DateForm {
  const printers: ((iso: string) => string)[] = [];
  let source = '';
  // Whether the digits since the last separator have a field of varying width.
  let varies = false;
  for (const [token, quoted] of pattern.matchAll(/'([^']*)'|([A-Za-z])\2*|[^]/g)) {
    if (quoted !== undefined || !/^[A-SU-Ya-z]/.test(token)) {
      const literal = quoted === '' ? "'" : (quoted ?? token);
      source += literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      printers.push(() => literal);
      varies &&= /^\d+$/.test(literal);
      continue;
    }
    const [field, start = 0, widths] = LETTERS[token.charAt(0)] ?? [];
    const width = token.length;
    if (!widths?.includes(width) || source.includes(`(?<${field}>`)) {
      throw optionError(
        `The date pattern ${quote(pattern)} cannot use ${quote(token)}. Use yyyy, MM, dd, HH, mm, ss and fff once each, and put other letters in single quotes.`,
      );
    }
    const unpadded = width === 1 && field !== 'fraction';
    if (unpadded && varies) {
      throw optionError(
        `The date pattern ${quote(pattern)} gives two dates one text. Write ${token}${token}, or put a separator before it.`,
      );
    }
    varies ||= unpadded;
    source += `(?<${field}>\\d{${unpadded ? '1,2' : width}})`;
    printers.push((iso) =>
      unpadded
        ? String(+iso.slice(start, start + 2))
        : iso.slice(start, Math.min(start + width, 23)).padEnd(width, '0'),
    );
  }
  const matcher = new RegExp(`^${source}$`);
  return {
    format(date: Date): string {
      const iso = date.toISOString();
      if (iso.length !== 24) throw new Fault('out_of_range', 'A date pattern holds only the years 0 to 9999.');
      return printers.map((print) => print(iso)).join('');
    },
    parse(text: string): Date {
      const fields = matcher.exec(text)?.groups;
      return fields === undefined ? parseIso(text, `a date in the pattern ${quote(pattern)}`) : fromFields(fields);
    },
  };
}

export function dateForm(format: DateFormat): DateForm {
  return typeof format === 'string' ? FORMS[format] : patternForm(format.pattern);
}
