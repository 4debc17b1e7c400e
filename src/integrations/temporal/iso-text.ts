import type { TemporalClass, TemporalText } from './converter';

// Temporal's `from` drops the parts that a class has no place for, and turns a leap second into :59.
// These shapes refuse both, so that nothing is lost in silence. The rest is Temporal's to check.
const DATE = String.raw`(?<date>(?:\d{4}|[+-]\d{6})-\d\d-\d\d)`;
const TIME = String.raw`(?<time>\d\d:\d\d(?::[0-5]\d(?:[.,]\d{1,9})?)?)`;
const OFFSET = String.raw`(?<offset>Z|[+-]\d\d(?::?\d\d){0,2})`;
const ZONE = String.raw`(?<zone>\[!?[\w/+:.-]+\])`;
const CALENDAR = String.raw`(?<calendar>\[!?u-ca=[\w-]+\])?`;

type Parts = Partial<Record<'date' | 'time' | 'offset' | 'zone' | 'calendar', string>>;

function isoText(
  expected: string,
  shape: string,
  complete?: (parts: Parts, type: TemporalClass) => string,
): TemporalText<object> {
  const pattern = new RegExp(`^${shape}$`, 'i');
  return {
    expected,
    format: String,
    parse(text: string, type: TemporalClass): string | undefined {
      const match = pattern.exec(text);
      return match === null ? undefined : (complete?.(match.groups as Parts, type) ?? text);
    },
  };
}

/**
 * An offset alone is a zone of its own. A zone alone gets its offset, because `from` moves a time that the zone's
 * clocks skip, but refuses that time once it has an offset.
 */
function withOffsetAndZone({ date, time, offset, zone, calendar = '' }: Parts, type: TemporalClass): string {
  zone ??= offset?.toUpperCase() === 'Z' ? '[UTC]' : `[${offset}]`;
  offset ??= (type.from(`${date}T${time}${zone}`) as { offset: string }).offset;
  return `${date}T${time}${offset}${zone}${calendar}`;
}

export const ISO_TEXTS = {
  // As for a Date, a time without a zone is UTC.
  Instant: isoText(
    'an instant such as 2026-03-05T06:07:08Z',
    `${DATE}(?:[T ]${TIME}${OFFSET}?)?`,
    ({ date, time = '00:00', offset = 'Z' }) => `${date}T${time}${offset}`,
  ),
  PlainDate: isoText('a date without a time, such as 2026-03-05', DATE + CALENDAR),
  PlainTime: isoText('a time without a date or an offset, such as 06:07:08', TIME),
  PlainDateTime: isoText(
    'a date and time without an offset, such as 2026-03-05T06:07:08',
    `${DATE}(?:[T ]${TIME})?${CALENDAR}`,
  ),
  ZonedDateTime: isoText(
    'a time with its zone, such as 2026-03-05T06:07:08+01:00[Europe/Berlin]',
    `${DATE}[T ]${TIME}(?=[Z+[-])${OFFSET}?${ZONE}?${CALENDAR}`,
    withOffsetAndZone,
  ),
  Duration: isoText('a duration such as P1DT2H3M4.5S', String.raw`[+-]?P[\d.,YMWDTHS]+`),
};
