import fc from 'fast-check';
import { DictionaryKeys, JsonType, Serializer, t, ValueMap } from 'keywise';
import { temporalConverters } from 'keywise/temporal';
import { expectRoundTrip, failure, serializer as plain } from '../../support';
import { Temporal } from './polyfill';

const serializer = new Serializer({ converters: temporalConverters(Temporal) });

describe.each([
  ['Instant', '2026-03-05T06:07:08.123456789Z', '2026-03-05T06:07:08.123456788Z'],
  ['Instant', '-000001-01-01T00:00:00Z', '+275760-09-13T00:00:00Z'],
  ['PlainDate', '2026-03-05', '2026-03-05[u-ca=gregory]'],
  ['PlainTime', '06:07:08.000000001', '06:07:08'],
  ['PlainDateTime', '2026-03-05T06:07:08.12', '2026-03-05T06:07:08'],
  ['ZonedDateTime', '2026-10-25T02:30:00+02:00[Europe/Berlin]', '2026-10-25T02:30:00+01:00[Europe/Berlin]'],
  ['ZonedDateTime', '2026-03-05T06:07:08-05:00[Etc/GMT+5]', '2026-03-05T06:07:08-05:00[-05:00]'],
  ['Duration', '-P1Y2M3W4DT5H6M7.000000008S', 'PT90M'],
] as const)('the %s %s', (name, text, otherText) => {
  const type = Temporal[name];
  const from = (given: string): object => type.from(given);

  test('is its ISO text as a value', () => {
    expect(serializer.toJson(from(text))).toBe(`"${text}"`);
    for (const read of [serializer.fromJson(`"${text}"`, type), serializer.fromPlain(from(text), type)]) {
      expect(read).toBeInstanceOf(type);
      expect(String(read)).toBe(text);
    }
  });

  test.each([
    ['object', `{"${text}":1,"${otherText}":2}`],
    ['tuples', `[["${text}",1],["${otherText}",2]]`],
  ] as const)('is a key that is found by value, in the %s layout', (layout, json) => {
    const map = new Map([
      [from(text), 1],
      [from(otherText), 2],
    ]);
    const read: Map<object, number> = expectRoundTrip(
      new ValueMap(map),
      t.map(type, Number, { layout }),
      json,
      serializer,
    );
    expect(read).toBeInstanceOf(ValueMap);
    expect([read.get(from(text)), read.get(from(otherText))]).toEqual([1, 2]);
  });
});

test('reads a member as the class of its initializer, and keeps null', () => {
  class Booking {
    day = Temporal.PlainDate.from('2000-01-01');
    @JsonType(Temporal.Duration) length: object | null = null;
    @DictionaryKeys(Temporal.PlainTime) seats = new Map<object, number>();
  }
  const json = '{"day":"2026-03-05","length":null,"seats":{"09:30:00":4}}';
  const booking = serializer.fromJson(json, Booking);
  expect(booking.day.dayOfWeek).toBe(4);
  expect(booking.seats.get(new Temporal.PlainTime(9, 30))).toBe(4);
  expect(serializer.toJson(booking)).toBe(json);
});

test('keeps a listed class under t.dynamic', () => {
  const knowing = serializer.with({ knownTypes: { Day: Temporal.PlainDate } });
  const json = knowing.toJson(Temporal.PlainDate.from('2026-03-05'), { type: t.dynamic });
  expect(json).toBe('{"$type":"Day","$value":"2026-03-05"}');
  expect(knowing.fromJson(json, t.dynamic)).toBeInstanceOf(Temporal.PlainDate);
});

test('any instant reads back equal', () => {
  const limit = 8_640_000_000_000_000_000_000n;
  fc.assert(
    fc.property(fc.bigInt(-limit, limit), (nanoseconds) => {
      const json = serializer.toJson(new Temporal.Instant(nanoseconds));
      return serializer.fromJson(json, Temporal.Instant).epochNanoseconds === nanoseconds;
    }),
  );
});

test.each([
  ['Instant', '2026-03-05T06:07:08.1234567', '2026-03-05T06:07:08.1234567Z'],
  ['Instant', '2026-03-05', '2026-03-05T00:00:00Z'],
  ['Instant', '2026-03-05 06:07+01:00', '2026-03-05T05:07:00Z'],
  ['ZonedDateTime', '2026-03-05T06:07:08+05:30', '2026-03-05T06:07:08+05:30[+05:30]'],
  ['ZonedDateTime', '2026-03-05T06:07:08Z', '2026-03-05T06:07:08+00:00[UTC]'],
  ['ZonedDateTime', '2026-10-25T02:30[Europe/Berlin]', '2026-10-25T02:30:00+02:00[Europe/Berlin]'],
  ['ZonedDateTime', '2026-03-29T03:00[Europe/Berlin]', '2026-03-29T03:00:00+02:00[Europe/Berlin]'],
  ['ZonedDateTime', '2026-03-29T02:30Z[Europe/Berlin]', '2026-03-29T04:30:00+02:00[Europe/Berlin]'],
  ['ZonedDateTime', '1970-01-01T00:00[Africa/Monrovia]', '1970-01-01T00:00:00-00:45[Africa/Monrovia]'],
  ['ZonedDateTime', '2026-03-05T06:07[Europe/Berlin]', '2026-03-05T06:07:00+01:00[Europe/Berlin]'],
] as const)('completes the %s %s', (name, text, expected) => {
  expect(String(serializer.fromJson(`"${text}"`, Temporal[name]))).toBe(expected);
});

test.each([
  ['PlainDate', '2026-03-05T06:07:08'],
  ['PlainDate', '2026-02-30'],
  ['PlainTime', '2026-03-05T06:07:08'],
  ['PlainTime', '06:07:08+01:00'],
  ['PlainTime', '23:59:60'],
  ['PlainDateTime', '2026-03-05T06:07:08+05:30'],
  ['ZonedDateTime', '2026-03-05T06:07:08'],
  ['ZonedDateTime', '2026-03-05T06:07:08+05:00[Europe/Berlin]'],
  ['ZonedDateTime', '2026-03-29T02:30:00[Europe/Berlin]'],
  ['ZonedDateTime', '2026-03-29T02:00[!Europe/Berlin][u-ca=gregory]'],
  ['ZonedDateTime', '2011-12-30T12:00[Pacific/Apia]'],
  ['ZonedDateTime', '2026-03-05T06:07:08Z[No/Where]'],
  ['Instant', '2026-03-05T06:07:08.1234567891Z'],
  ['Duration', '01:00:00'],
] as const)('refuses %s from %s, with its path and without its text', (name, text) => {
  const error = failure(() => serializer.fromJson(`["${text}"]`, [Temporal[name]]));
  expect(error).toMatchObject({ name: 'ReadError', code: 'invalid_value', path: '$[0]' });
  expect(error.message.replace(/such as \S+/, '')).not.toContain(text);
});

test('refuses to write another class than the stated one', () => {
  const error = failure(() => serializer.toJson([new Date()], { type: [Temporal.Instant] }));
  expect(error).toMatchObject({ name: 'WriteError', code: 'wrong_type', path: '$[0]' });
});

test('judges duplicate keys by value', () => {
  const json = '{"2026-03-05T06:00:00Z":1,"2026-03-05T07:00:00+01:00":2}';
  expect(failure(() => serializer.fromJson(json, t.map(Temporal.Instant, Number))).code).toBe('duplicate_key');
});

test('keeps two instants within a millisecond apart, where Date keys are an error that points here', () => {
  const json = '{"2026-03-05T06:07:08.1230001Z":1,"2026-03-05T06:07:08.1230002Z":2}';
  const error = failure(() => plain.fromJson(json, t.map(Date, Number)));
  expect(error).toMatchObject({ name: 'ReadError', code: 'duplicate_key' });
  expect(error.message).toContain('keywise/temporal');
  expect(serializer.fromJson(json, t.map(Temporal.Instant, Number)).size).toBe(2);
});

test('says where to get Temporal when it is missing', () => {
  expect(() => temporalConverters(undefined as never)).toThrow(/polyfill/);
});
