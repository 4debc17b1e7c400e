import fc from 'fast-check';
import { JsonType, t, type Type } from 'keywise';
import { dateTimeOffset, timeOnly, timeSpan } from 'keywise/dotnet';
import { Temporal } from '../../integrations/temporal/polyfill';
import type { Library } from './csharp';
import { Zone } from './interop';
import { ENUMS } from './model';

const SECOND = 10n ** 7n;
const DAY = 86_400n * SECOND;

/** Ticks, with every number of trailing zeros. */
const ticks = (min: bigint, max: bigint) =>
  fc.tuple(fc.bigInt(min, max), fc.bigInt(0n, 9n)).map(([count, zeros]) => count - (count % 10n ** zeros));
// A day inside the years 1 to 9999, so that any offset fits.
const instants = ticks(-719_161n * DAY, 2_932_896n * DAY).map((count) => new Temporal.Instant(count * 100n));
const clocks = instants.map((instant) => instant.toZonedDateTimeISO('UTC'));
const offsets = fc
  .integer({ min: -840, max: 840 })
  .map((minutes) => (minutes < 0 ? '-' : '+') + new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16));
const short = fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -12, max: 24 }));
const shortNumbers = short.map(([digits, exponent]) => Number(`${digits}e${exponent}`));
const finite = { noNaN: true, noDefaultInfinity: true };
const powersOfTwo = (min: number, max: number) => fc.integer({ min, max }).map((exponent) => 2 ** exponent);

function duration(count: bigint) {
  const length = count < 0n ? -count : count;
  const text = `PT${length / SECOND}.${String(length % SECOND).padStart(7, '0')}S`;
  return Temporal.Duration.from(count < 0n ? `-${text}` : text).round({ largestUnit: 'days' });
}

function decimal([coefficient, scale]: [bigint, number]) {
  const digits = String(coefficient < 0n ? -coefficient : coefficient).padStart(scale + 1, '0');
  return (coefficient < 0n ? '-' : '') + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

/** Each member of the C# class Keys: its type, its values, and what .NET compares its keys by. */
function membersFor(library: Library): Record<string, [Type, fc.Arbitrary<unknown>, ((key) => unknown)?]> {
  return {
    doubles: [Number, fc.oneof(fc.double(finite), shortNumbers, powersOfTwo(-1074, 1023)).map((value) => value + 0)],
    floats: [
      t.float32,
      fc.oneof(fc.float(finite), shortNumbers, powersOfTwo(-149, 127)).map((value) => Math.fround(value) + 0),
    ],
    decimals: [t.decimal, fc.tuple(fc.bigInt(1n - 2n ** 96n, 2n ** 96n - 1n), fc.nat(28)).map(decimal), Number],
    longs: [t.int64, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
    booleans: [Boolean, fc.boolean()],
    zones: [Zone, fc.integer({ min: -3, max: 9 })],
    perms: [t.enum(ENUMS.Perm, { flags: true }), fc.integer({ min: -2, max: 33 })],
    guids: [t.uuid, fc.uuid()],
    strings: [String, fc.string({ unit: 'binary' })],
    dates: [Date, instants.map((instant) => new Date(instant.epochMilliseconds)), Number],
    instants: [Temporal.Instant, instants],
    unspecified: [Temporal.PlainDateTime, clocks.map((clock) => clock.toPlainDateTime())],
    offsets: [
      dateTimeOffset(Temporal),
      fc.tuple(instants, offsets).map(([instant, offset]) => instant.toZonedDateTimeISO(offset)),
      (key) => key.epochNanoseconds,
    ],
    spans: [timeSpan(Temporal), fc.oneof(ticks(-(2n ** 63n), 2n ** 63n - 1n), ticks(-DAY, DAY)).map(duration)],
    days: [Temporal.PlainDate, clocks.map((clock) => clock.toPlainDate())],
    times: [
      library === 'jsonNet' ? Temporal.PlainTime : timeOnly(Temporal),
      clocks.map((clock) => clock.toPlainTime()),
    ],
  };
}

/** An instance of Keys, each of whose dictionaries maps random keys to themselves. */
export function randomKeys(library: Library, count: number) {
  class Keys {
    [member: string]: Map<unknown, unknown>;
  }
  const keys = new Keys();
  for (const [name, [type, arbitrary, identity = String]] of Object.entries(membersFor(library))) {
    JsonType(t.map(type, type))(Keys.prototype, name);
    const distinct = new Map(fc.sample(arbitrary, { seed: 1, numRuns: count }).map((key) => [identity(key), key]));
    keys[name] = new Map([...distinct.values()].map((key) => [key, key]));
  }
  return { Keys, keys };
}
