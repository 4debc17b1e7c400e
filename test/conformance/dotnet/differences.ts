import type { Outcome, Row, Verdict } from './judge';

type Case = Row & Verdict;

const is = ({ outcome }: Case, ...outcomes: Outcome[]) => outcomes.includes(outcome);
const has = ({ json, written }: Case, pattern: RegExp) => pattern.test(json ?? written ?? '');

/**
 * Every way in which keywise departs from .NET on purpose. A row belongs to the first that fits.
 * docs/dotnet.md gives each one's reason under the same name, and how many rows it has.
 */
export const DIFFERENCES: Record<string, (row: Case) => boolean> = {
  'Duplicate keys': (row) => is(row, 'we refuse to read') && row.ours === 'duplicate_key',

  'Colliding keys': (row) =>
    is(row, 'we refuse to write') &&
    (row.ours === 'key_collision' || row.type === 'Cased' || row.written === '(1, a, b)'),

  'Key policies': (row) =>
    is(row, 'other text') && !row.library.startsWith('STJ') && /key|camelResolver|extCamel/.test(row.options),

  'Metadata names': (row) =>
    is(row, 'other text', 'other value', 'we refuse to read') &&
    row.type !== 'Graph' &&
    has(row, /"(?:\$|\\u0024)(?:id|ref|type)"/),

  'Key equality': (row) =>
    (is(row, 'other text') && row.value === '-0') ||
    (is(row, 'other value', 'we read, .NET refuses') && has(row, /"1\.00"|T07:00:00\+01:00/)),

  'No rounding or guessing': (row) =>
    (is(row, 'other value') && /DateTime|KeyValuePair|Tuple|Holder|Prefilled|Object/.test(row.type)) ||
    (is(row, 'we refuse to read') &&
      (row.ours === 'out_of_range' ||
        row.ours === 'missing_member' ||
        has(row, /^1\.5$|"1,5"|03\/05|"2[45]:00:00"|"aB"/))),

  'Types that .NET cannot write': (row) =>
    is(row, 'we write, .NET refuses') ||
    (is(row, 'other text') && has(row, /^\{\}$|IsPowerOfTwo|"System\.Byte\[\]"|"Demo\.\w+":|Array"|"\[1, a\]"/)),

  'Another spelling': (row) =>
    is(row, 'other text') &&
    (/msDate|numAsString|ignoreCycles/.test(row.options) || /Alias|Int128|Half|Graph/.test(row.type)),

  'More is read': (row) => is(row, 'we read, .NET refuses'),

  'Less is read': (row) =>
    is(row, 'we refuse to read') &&
    (row.ours === 'syntax' ||
      has(row, /" \w| ":|"Red, DarkBlue"|"Read,"|T24:|^\[1,2\]$/) ||
      row.type.includes('Guid') ||
      row.options === 'enumNoInts'),
};
