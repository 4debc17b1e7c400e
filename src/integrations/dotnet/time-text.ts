import { dateAt, Fault } from '../../internal';

// Each parser gives what Temporal's `from` takes, and each formatter takes the fields of a Temporal object.

/** The fields of a `Temporal.ZonedDateTime` that a `DateTimeOffset` is made from. */
export interface ZonedFields {
  /** The instant, counted from the start of 1970 in UTC. */
  readonly epochNanoseconds: bigint;
  /** How far its local time is ahead of UTC. */
  readonly offsetNanoseconds: number;
  /** The same offset as text: `+05:30`. */
  readonly offset: string;
}

/** The fields of a `Temporal.Duration`. */
export type DurationFields = Readonly<Record<'years' | 'months' | keyof typeof UNITS, number>>;

const SECOND = 1_000_000_000n;
const UNITS = {
  weeks: 604_800n * SECOND,
  days: 86_400n * SECOND,
  hours: 3600n * SECOND,
  minutes: 60n * SECOND,
  seconds: SECOND,
  milliseconds: 1_000_000n,
  microseconds: 1000n,
  nanoseconds: 1n,
};

/** .NET's unit of time, in nanoseconds. */
const TICK = 100n;
/** From 1970 to the start of the year 1, and to the start of the year 10000. */
const [FIRST_TIME, END_OF_TIME] = [-62_135_596_800n * SECOND, 253_402_300_800n * SECOND];

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::[0-5]\d(?:\.\d{1,9})?)?)(?:Z|([+-]\d\d(?::?\d\d)?))?)?$/i;
const MICROSOFT = /^\/Date\((-?\d{1,15})([+-]\d{4})?\)\/$/;
const CLOCK = /^([01]?\d|2[0-3]):([0-5]?\d)(?::([0-5]?\d)(?:\.(\d{1,7}))?)?$/;
const SPAN = /^(-?)(?:(\d{1,8})|(?:(\d{1,8})\.)?(\d\d?:.*))$/;

/** The seven digits of the ticks in a second. */
function fractionOf(nanoseconds: bigint): string {
  if (nanoseconds % TICK !== 0n) {
    throw new Fault(
      'out_of_range',
      ".NET counts in steps of 100 nanoseconds. Round first: value.round({ smallestUnit: 'nanosecond', roundingIncrement: 100 }).",
    );
  }
  return String(nanoseconds / TICK).padStart(7, '0');
}

export function formatDateTimeOffset({ epochNanoseconds, offsetNanoseconds, offset }: ZonedFields): string {
  const shift = BigInt(offsetNanoseconds);
  if (shift % UNITS.minutes !== 0n || shift > 14n * UNITS.hours || shift < -14n * UNITS.hours)
    throw new Fault('out_of_range', `The offset of a DateTimeOffset is whole minutes within 14 hours, not ${offset}.`);
  const local = epochNanoseconds + shift;
  if ([epochNanoseconds, local].some((time) => time < FIRST_TIME || time >= END_OF_TIME))
    throw new Fault('out_of_range', 'A .NET date holds only the years 1 to 9999.');
  const inSecond = (local - FIRST_TIME) % SECOND;
  const whole = dateAt(Number((local - inSecond) / UNITS.milliseconds)).toISOString();
  return whole.slice(0, 19) + `.${fractionOf(inSecond)}`.replace(/\.?0*$/, '') + offset;
}

/** Text without an offset is UTC, never the machine's zone. */
export function parseDateTimeOffset(text: string): string | undefined {
  const [, millis, zone = '+00:00'] = MICROSOFT.exec(text) ?? [];
  if (millis !== undefined) return `${dateAt(Number(millis)).toISOString()}[${zone}]`;
  const [, date, time = '00:00', offset = '+00:00'] = ISO_TIME.exec(text) ?? [];
  return date && `${date}T${time}${offset}[${offset}]`;
}

/** `02:03:04`, with all seven fraction digits if it has any. */
function formatClock(nanoseconds: bigint): string {
  const parts = [nanoseconds / UNITS.hours, (nanoseconds / UNITS.minutes) % 60n, (nanoseconds / SECOND) % 60n];
  const fraction = nanoseconds % SECOND === 0n ? '' : `.${fractionOf(nanoseconds % SECOND)}`;
  return parts.map((part) => String(part).padStart(2, '0')).join(':') + fraction;
}

export function formatTimeSpan(duration: DurationFields): string {
  if (duration.years !== 0 || duration.months !== 0)
    throw new Fault(
      'unsupported_value',
      'A TimeSpan has no years or months, whose length varies. Convert them to days.',
    );
  let total = 0n;
  for (const [unit, size] of Object.entries(UNITS)) total += BigInt(duration[unit as keyof typeof UNITS]) * size;
  if (BigInt.asIntN(64, total / TICK) !== total / TICK)
    throw new Fault('out_of_range', 'A TimeSpan holds at most 10675199.02:48:05.4775807.');
  const length = total < 0n ? -total : total;
  const days = length / UNITS.days;
  return `${total < 0n ? '-' : ''}${days > 0n ? `${days}.` : ''}${formatClock(length % UNITS.days)}`;
}

/** Hours above 23 are refused: System.Text.Json refuses them too, and Json.NET takes them for days. */
export function parseTimeSpan(text: string): string | undefined {
  const [, sign, daysAlone, days = daysAlone ?? '0', clock = '0:0'] = SPAN.exec(text) ?? [];
  const [, hours, minutes, seconds = '0', fraction = '0'] = CLOCK.exec(clock) ?? [];
  if (sign === undefined || hours === undefined) return undefined;
  return `${sign}P${days}DT${hours}H${minutes}M${seconds}.${fraction}S`;
}

export function formatTimeOnly(time: { toString(): string }): string {
  const [clock, fraction] = time.toString().split('.') as [string, string?];
  return fraction === undefined ? clock : `${clock}.${fractionOf(BigInt(fraction.padEnd(9, '0')))}`;
}

export function parseTimeOnly(text: string): string | undefined {
  const [, hours, minutes = '', seconds = '', fraction = '0'] = CLOCK.exec(text) ?? [];
  return hours && `${[hours, minutes, seconds].map((part) => part.padStart(2, '0')).join(':')}.${fraction}`;
}
