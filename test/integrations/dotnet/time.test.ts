import { Serializer, t, type Type } from 'keywise';
import { dateTimeOffset, systemTextJson, timeOnly, timeSpan } from 'keywise/dotnet';
import { failure } from '../../support';
import { Temporal } from '../temporal/polyfill';

const serializer = new Serializer(systemTextJson);
const TYPES: Record<string, [Type, (iso: string) => unknown]> = {
  dateTimeOffset: [dateTimeOffset(Temporal), Temporal.ZonedDateTime.from],
  timeSpan: [timeSpan(Temporal), Temporal.Duration.from],
  timeOnly: [timeOnly(Temporal), Temporal.PlainTime.from],
};

test.each([
  ['dateTimeOffset', '2026-03-05T06:07:08.1234567+05:30', '2026-03-05T06:07:08.1234567+05:30[+05:30]'],
  ['dateTimeOffset', '1960-01-01T00:00:00.5-08:00', '1960-01-01T00:00:00.5-08:00[-08:00]'],
  ['dateTimeOffset', '0001-01-01T00:00:00+00:00', '0001-01-01T00:00:00+00:00[+00:00]'],
  ['dateTimeOffset', '9999-12-31T23:59:59.9999999+00:00', '9999-12-31T23:59:59.9999999+00:00[+00:00]'],
  ['timeSpan', '00:00:00', 'PT0S'],
  ['timeSpan', '1.02:03:04.5000000', 'P1DT2H3M4.5S'],
  ['timeSpan', '-10675199.02:48:05.4775808', '-P10675199DT2H48M5.4775808S'],
  ['timeOnly', '06:07:08.1200000', '06:07:08.12'],
  ['timeOnly', '00:00:00', '00:00:00'],
])('the %s %s is a value, and a key that is found by value', (name, text, iso) => {
  const [type, from] = TYPES[name];
  const json = `{"${text}":"${text}"}`;
  const map = serializer.fromJson(json, t.map(type, type));
  expect(String(map.get(from(iso)))).toBe(iso);
  expect(serializer.toJson(map, { type: t.map(type, type) })).toBe(json);
});

test.each([
  ['dateTimeOffset', '2026-07-01T12:00:00[Europe/Berlin]', '2026-07-01T12:00:00+02:00'],
  ['timeSpan', 'PT90M', '01:30:00'],
  ['timeSpan', 'P1WT25H', '8.01:00:00'],
])('writes the %s %s as %s', (name, iso, text) => {
  const [type, from] = TYPES[name];
  expect(serializer.toJson(from(iso), { type })).toBe(`"${text}"`);
});

test.each([
  ['dateTimeOffset', '2026-03-05T06:07:08Z', '2026-03-05T06:07:08+00:00[+00:00]'],
  ['dateTimeOffset', '2026-03-05T06:07:08', '2026-03-05T06:07:08+00:00[+00:00]'],
  ['dateTimeOffset', '/Date(0+0530)/', '1970-01-01T05:30:00+05:30[+05:30]'],
  ['timeSpan', '5', 'P5D'],
  ['timeSpan', '1:02', 'PT1H2M'],
])('reads the %s %s as %s', (name, text, iso) => {
  expect(String(serializer.fromJson(`"${text}"`, TYPES[name][0]))).toBe(iso);
});

test.each([
  ['dateTimeOffset', '2026-03-05T06:07:08.000000001Z[UTC]', '100 nanoseconds'],
  ['dateTimeOffset', '2026-03-05T06:07:08[+14:01]', 'within 14 hours'],
  ['dateTimeOffset', '1880-01-01T00:00:00[Europe/Berlin]', 'whole minutes'],
  ['dateTimeOffset', '0001-01-01T00:00:00[+01:00]', 'years 1 to 9999'],
  ['timeSpan', 'P1M', 'months'],
  ['timeSpan', 'PT0.00000001S', '100 nanoseconds'],
  ['timeSpan', 'P10675199DT2H48M5.4775808S', 'at most'],
  ['timeOnly', '06:07:08.00000001', '100 nanoseconds'],
])('refuses to write the %s %s, which .NET cannot hold', (name, iso, reason) => {
  const [type, from] = TYPES[name];
  const error = failure(() => serializer.toJson([from(iso)], { type: [type] }));
  expect(error).toMatchObject({ name: 'WriteError', path: '$[0]', message: expect.stringContaining(reason) });
});

test.each([
  ['dateTimeOffset', '2026-02-30T00:00:00Z'],
  ['dateTimeOffset', '03/05/2026'],
  ['timeSpan', 'PT1H'],
  ['timeSpan', '25:00:00'],
  ['timeSpan', ''],
  ['timeOnly', '24:00:00'],
])('refuses to read the %s "%s"', (name, text) => {
  const error = failure(() => serializer.fromJson(`["${text}"]`, [TYPES[name][0]]));
  expect(error).toMatchObject({ name: 'ReadError', code: 'invalid_value', path: '$[0]' });
});
