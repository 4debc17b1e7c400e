import { JsonType, Serializer, t, type Type } from 'keywise';
import {
  aspNetCore,
  jsonNet,
  jsonNetCamelCase,
  jsonNetKebabCase,
  jsonNetSnakeCase,
  systemTextJson,
} from 'keywise/dotnet';
import { expectRoundTrip, failure, make } from '../../support';

const Perm = { None: 0, Read: 1, Write: 2, ReadWrite: 3, Exec: 4 } as const;
const FLAGS = t.enum(Perm, { flags: true });

class Order {
  @JsonType(t.int32) itemCount = 0;
  @JsonType(t.pairs(String, Number)) scans = [{ key: 'GateA', value: 1 }];
}

describe.each(Object.entries({ systemTextJson, aspNetCore, jsonNet }))('%s', (_name, preset) => {
  const serializer = new Serializer(preset);

  test.each<[string, Type, unknown]>([
    ['True', Boolean, true],
    ['False', Boolean, false],
    ['10000000000000000', Number, 1e16],
    ['1E+17', Number, 1e17],
    ['0.0001', Number, 0.0001],
    ['-1.5E-05', Number, -0.000015],
    ['5E-324', Number, Number.MIN_VALUE],
    ['-Infinity', Number, -Infinity],
    ['100000000', t.float32, 1e8],
    ['1E+09', t.float32, 1e9],
    ['NaN', t.float32, NaN],
    ['1.50', t.decimal, '1.50'],
    ['ReadWrite, Exec', FLAGS, 7],
    ['9', FLAGS, 9],
    ['7', Perm, 7],
    ['2026-03-05T06:07:00Z', Date, new Date('2026-03-05T06:07:00.000Z')],
    ['2026-03-05T06:07:08.12Z', Date, new Date('2026-03-05T06:07:08.120Z')],
  ])('writes and reads the key %s', (text, type, key) => {
    const dictionary = t.map(type, Number);
    expect(serializer.toJson(new Map([[key, 1]]), { type: dictionary })).toBe(`{"${text}":1}`);
    expect([...serializer.fromJson(`{"${text}":1}`, dictionary)]).toEqual([[key, 1]]);
  });

  test.each([
    [Math.fround(0.1), '0.1'],
    [1 / 3, '0.33333334'],
    [202839.125, '202839.12'],
    [2 ** -96, '1.2621775E-29'],
  ])('writes the float key %d as %s', (key, text) => {
    expect(serializer.toJson(new Map([[key, 1]]), { type: t.map(t.float32, Number) })).toBe(`{"${text}":1}`);
  });

  test('refuses two keys that are one float', () => {
    const map = new Map([0.1, Math.fround(0.1)].map((key) => [key, 1]));
    expect(failure(() => serializer.toJson(map, { type: t.map(t.float32, Number) })).code).toBe('key_collision');
  });

  test.each([
    ['1e2', '100'],
    ['-1.50E-3', '-0.00150'],
    ['-0.00', '0.00'],
    ['0e999999999', '0'],
    ['79228162514264337593543950335.0', '79228162514264337593543950335'],
  ])('writes the decimal %s as %s', (given, text) => {
    expect(serializer.toJson(new Map([[given, given]]), { type: t.map(t.decimal, t.decimal) })).toBe(
      `{"${text}":${text}}`,
    );
  });

  test.each<[Type, unknown]>([
    [t.decimal, '79228162514264337593543950336'],
    [t.decimal, '0.00000000000000000000000000001'],
    [t.decimal, '1e999999999'],
    [t.decimal, '1e-999999999'],
    [Date, new Date('0000-12-31T00:00:00Z')],
    [Date, new Date('+010000-01-01T00:00:00Z')],
  ])('refuses to write what .NET would round or refuse (%#)', (type, value) => {
    expect(failure(() => serializer.toJson([value], { type: [type] }))).toMatchObject({
      code: 'out_of_range',
      path: '$[0]',
    });
  });

  test.each<[Type, string, string]>([
    [Boolean, 'yes', 'wrong_type'],
    [Number, '1,5', 'wrong_type'],
    [Number, '9007199254740993', 'out_of_range'],
    [t.float32, '1e39', 'out_of_range'],
  ])('refuses a bad key at its path (%#)', (type, text, code) => {
    const error = failure(() => serializer.fromJson(`{"${text}":1}`, t.map(type, Number)));
    expect(error).toMatchObject({ name: 'ReadError', code, column: 2 });
  });

  test('points to keywise/temporal when two Date keys differ below a millisecond', () => {
    const json = '{"2026-03-05T06:07:08.1230001Z":1,"2026-03-05T06:07:08.1230002Z":2}';
    expect(failure(() => serializer.fromJson(json, t.map(Date, Number))).message).toContain('keywise/temporal');
  });

  test('writes a record, and a Map of no stated type, with the same key text', () => {
    expectRoundTrip({ 0.00001: 1 }, t.record(Number, Number), '{"1E-05":1}', serializer);
    expect(serializer.toJson(new Map([[true, 1]]))).toBe('{"True":1}');
  });
});

test.each([
  [systemTextJson, '{"ItemCount":0,"Scans":[{"Key":"GateA","Value":1}]}'],
  [jsonNet, '{"ItemCount":0,"Scans":[{"Key":"GateA","Value":1}]}'],
  [aspNetCore, '{"itemCount":0,"scans":[{"key":"GateA","value":1}]}'],
])('names members as the library does (%#)', (preset, json) => {
  expectRoundTrip(new Order(), Order, json, new Serializer(preset));
});

test('reads quoted numbers, but not under systemTextJson', () => {
  const read = (preset: typeof jsonNet) => new Serializer(preset).fromJson('{"itemCount":"12"}', Order);
  expect([read(aspNetCore), read(jsonNet)]).toEqual(Array(2).fill(make(Order, { itemCount: 12 })));
  expect(failure(() => read(systemTextJson)).code).toBe('wrong_type');
});

describe('jsonNet', () => {
  const serializer = new Serializer(jsonNet);

  test('reads lenient syntax', () => {
    expect(serializer.fromJson("{ itemCount: 2, /* none */ 'Scans': [], }", Order)).toEqual({
      itemCount: 2,
      scans: [],
    });
  });

  test('reads /Date(…)/, and writes it under dateFormat', () => {
    const map = serializer.fromJson(String.raw`{"\/Date(0+0100)\/":"\/Date(-1500)\/"}`, t.map(Date, Date));
    expect(serializer.toJson(map)).toBe('{"1970-01-01T00:00:00Z":"1969-12-31T23:59:58.5Z"}');
    expect(serializer.with({ dateFormat: 'microsoft' }).toJson(map)).toBe('{"/Date(0)/":"/Date(-1500)/"}');
  });

  test.each([
    [jsonNetSnakeCase, 'HTML5', 'htm_l5'],
    [jsonNetSnakeCase, 'orderLineID', 'order_line_id'],
    [jsonNetKebabCase, 'Unit  PriceNet', 'unit-price-net'],
    [jsonNetCamelCase, 'AB\u00a0c', 'ab\u00a0c'],
  ])('has its own naming algorithms (%#)', (keyPolicy, name, expected) => {
    expect(serializer.with({ keyPolicy }).toJson(new Map([[name, 1]]))).toBe(`{"${expected}":1}`);
  });

  test('keeps its key policies away from text that they would corrupt', () => {
    const map = new Map<unknown, number>([[new Date(0), 1]]).set(1e-5, 2);
    expect(serializer.with({ keyPolicy: jsonNetSnakeCase }).toJson(map)).toBe('{"1970-01-01T00:00:00Z":1,"1E-05":2}');
  });
});
