import { RawJson, Serializer, t, type SerializerOptions, type Type } from 'keywise';
import {
  expectRoundTrip,
  failure,
  Gender,
  places,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../support';

enum Status {
  OnHold = 'on-hold',
}
const DATE = new Date('2026-03-05T06:07:08.090Z');

test.each<[string, Type, unknown, SerializerOptions?]>([
  ['"a\\n\\ud800😀"', String, 'a\n\ud800😀'],
  ['-0', Number, -0],
  ['1e+21', Number, 1e21],
  ['"NaN"', Number, NaN, { nonFinite: 'string' }],
  ['"-Infinity"', t.float32, -Infinity, { nonFinite: 'string' }],
  ['9007199254740993', BigInt, 9007199254740993n],
  ['"9007199254740993"', t.int64, 9007199254740993n, { bigints: 'string' }],
  ['1.50', t.decimal, '1.50'],
  ['0.1000000000000000000000000001', t.decimal, '0.1000000000000000000000000001'],
  ['"AQL/"', Uint8Array, Uint8Array.of(1, 2, 255)],
  ['"https://example.com/"', URL, new URL('https://example.com')],
  ['1', Gender, Gender.Female],
  ['"Female"', Gender, Gender.Female, { enumValues: 'name' }],
  ['1', t.enum(Gender, 'numeric'), Gender.Female, { enumValues: 'name' }],
  ['7', Gender, 7, { unknownEnumValues: 'keep', enumValues: 'name' }],
  ['"on-hold"', Status, Status.OnHold, { enumValues: 'name' }],
  ['"OnHold"', t.enum(Status, 'name'), Status.OnHold],
  ['"2026-03-05T06:07:08.090Z"', Date, DATE],
  ['1772690828090', Date, DATE, { dateFormat: 'unixMillis' }],
  ['1772690828.09', Date, DATE, { dateFormat: 'unixSeconds' }],
  ['4440466255399.988', t.date('unixSeconds'), new Date(4440466255399988)],
  ['"/Date(1772690828090)/"', Date, DATE, { dateFormat: 'microsoft' }],
  ['"5.3.2026 at 06:07:08.090"', Date, DATE, { dateFormat: { pattern: "d.M.yyyy 'at' HH:mm:ss.fff" } }],
  ['"2026-03-05T06:07:08.090Z"', t.date('iso'), DATE, { dateFormat: 'unixMillis' }],
  ['[1,"a",null]', t.tuple(Number, String, t.nullable(Date)), [1, 'a', null]],
  ['[2,1]', t.set(Number), new Set([2, 1])],
  ['[[1]]', t.array(() => [Number]), [[1]]],
])('writes and reads %s', (...[json, type, value, options]) => {
  expectRoundTrip(value, type, json, new Serializer(options));
});

describe.each([
  ['int8', -128n, 127n],
  ['int16', -32_768n, 32_767n],
  ['int32', -(2n ** 31n), 2n ** 31n - 1n],
  ['int64', -(2n ** 63n), 2n ** 63n - 1n],
  ['uint8', 0n, 255n],
  ['uint16', 0n, 65_535n],
  ['uint32', 0n, 2n ** 32n - 1n],
  ['uint64', 0n, 2n ** 64n - 1n],
])('t.%s', (name, min, max) => {
  const valueOf = name.endsWith('64') ? BigInt : Number;

  test.each([min, max])('holds %s', (end) => {
    expectRoundTrip(valueOf(end), t[name], String(end));
  });

  test.each([min - 1n, max + 1n])('refuses %s in both directions', (beyond) => {
    expect(failure(() => serializer.fromJson(String(beyond), t[name])).code).toBe('out_of_range');
    expect(writeFailure(valueOf(beyond), t[name]).code).toBe('out_of_range');
  });
});

test.each<[string, Type, unknown]>([
  ['"12"', BigInt, 12n],
  ['1.0', t.int32, 1],
  ['"1.50"', t.decimal, '1.50'],
  ['"female"', Gender, Gender.Female],
  ['"2026-03-05T06:07:08.0909999"', Date, DATE],
  ['"2026-03-05T07:07:08.09+01:00"', Date, DATE],
  ['"2026-03-05T06:07:08.090Z"', t.date({ pattern: 'dd.MM.yyyy' }), DATE],
  ['"/Date(1772690828090+0100)/"', t.date('microsoft'), DATE],
])('also reads %s', (json, type, value) => {
  expect(read(json, type)).toEqual(value);
});

test.each<[string, Type, string, string]>([
  ['"12"', Number, 'wrong_type', 'coerce: true'],
  ['12', String, 'wrong_type', 'coerce: true'],
  ['"true"', Boolean, 'wrong_type', 'coerce: true'],
  ['"NaN"', Number, 'wrong_type', "nonFinite: 'string'"],
  ['null', String, 'wrong_type', 't.nullable'],
  ['1.5', t.int32, 'wrong_type', 'an integer'],
  ['1.5', BigInt, 'wrong_type', 'an integer'],
  ['1e39', t.float32, 'out_of_range', 'float32'],
  ['7', Gender, 'unknown_enum_value', "unknownEnumValues: 'keep'"],
  ['"Other"', Gender, 'unknown_enum_value', 'Expected Male, Female, 0 or 1.'],
  ['0', Date, 'wrong_type', "dateFormat: 'unixMillis'"],
  ['"05/03/2026"', Date, 'invalid_value', 'pattern'],
  ['"2026-02-29"', Date, 'invalid_value', 'no day 29'],
  ['1e17', t.date('unixMillis'), 'out_of_range', 'Date'],
  ['{}', [Number], 'wrong_type', 'an array'],
  ['[1,2]', t.tuple(Number), 'wrong_type', 'Expected 1'],
])('refuses %s, and says what would do', (json, type, code, advice) => {
  const error = readFailure(`[\n\t${json}]`, [type]);
  expect(error).toMatchObject({ code, path: '$[0]', line: 2, column: 2, message: expect.stringContaining(advice) });
});

test.each<[unknown, Type, string]>([
  [1, String, 'wrong_type'],
  ['1', Number, 'wrong_type'],
  [1, BigInt, 'wrong_type'],
  [1.5, t.decimal, 'wrong_type'],
  ['1,5', t.decimal, 'invalid_value'],
  ['ab', t.char, 'invalid_value'],
  ['id', t.uuid, 'invalid_value'],
  [NaN, Number, 'unsupported_value'],
  [Infinity, t.json, 'unsupported_value'],
  [7, Gender, 'unknown_enum_value'],
  [new Date(NaN), Date, 'invalid_value'],
  ['2026-03-05', Date, 'wrong_type'],
  [undefined, Number, 'wrong_type'],
  [null, Date, 'wrong_type'],
  [[1], t.set(Number), 'wrong_type'],
  [new RawJson('{'), t.raw, 'invalid_value'],
])('refuses to write %p as a type that it would not read back as', (value, type, code) => {
  expect(places(writeFailure([value], [type], new Serializer({ coerce: true })))).toEqual([`${code} $[0]`]);
});

test('takes an integer that a double would change for an error as a Number, and for a bigint as plain JSON', () => {
  expect(failure(() => serializer.fromJson('9007199254740993', Number))).toMatchObject({
    code: 'out_of_range',
    message: expect.stringContaining('t.int64'),
  });
  expect(serializer.fromJson('[9007199254740993,9007199254740992,1e30]')).toEqual([9007199254740993n, 2 ** 53, 1e30]);
  expect(failure(() => serializer.fromJson('1e999', Number)).code).toBe('out_of_range');
});

test('gives bigints and decimals as strings in plain data', () => {
  expect(serializer.toPlain([1n, '1.50', 2n], { type: t.tuple(t.int64, t.decimal, t.json) })).toEqual([
    '1',
    '1.50',
    '2',
  ]);
});

test('refuses a repeated element of a Set, unless duplicateKeys allows it', () => {
  expect(readFailure('[1,2,1]', t.set(Number))).toMatchObject({ code: 'duplicate_key', path: '$[2]', column: 6 });
  expect(read('[1,2,1]', t.set(Number), new Serializer({ duplicateKeys: 'first' }))).toEqual(new Set([1, 2]));
});

describe('coerce', () => {
  const using = new Serializer({ coerce: true });

  test.each<[string, Type, unknown]>([
    ['"12"', Number, 12],
    ['"-1.5e2"', t.int32, -150],
    ['"false"', Boolean, false],
    ['0', Boolean, false],
    ['12', String, '12'],
    ['true', String, 'true'],
    ['5', Date, new Date(5)],
  ])('converts %s', (json, type, value) => {
    expect(read(json, type, using)).toEqual(value);
  });

  test.each<[string, Type]>([
    ['""', Number],
    ['" "', Number],
    ['"12px"', Number],
    ['true', Number],
    ['null', Number],
    ['""', BigInt],
    ['""', Boolean],
    ['2', Boolean],
    ['[]', String],
  ])('never converts %s', (json, type) => {
    expect(readFailure(json, type, using).code).toBe('wrong_type');
  });
});

describe('untyped values', () => {
  test('are written by their runtime types, and come back as plain JSON', () => {
    const value = { at: new Date(0), set: new Set([1]), map: new Map([[1, Uint8Array.of(1)]]) };
    expect(read(write(value), t.json)).toEqual({ at: '1970-01-01T00:00:00.000Z', set: [1], map: { 1: 'AQ==' } });
  });

  test('leave out undefined, functions and symbols as JSON.stringify does', () => {
    const absent = [undefined, () => 1, Symbol()];
    expect(write([absent, { ...absent }])).toBe('[[null,null,null],{}]');
    for (const value of absent) expect(places(writeFailure(value))).toEqual(['unsupported_value $']);
  });

  test('take the last of a repeated name, as JSON.parse does', () => {
    expect(serializer.fromJson('{"a":1,"a":2}')).toEqual({ a: 2 });
  });
});

test('keeps the digits of a large integer that is written with a zero fraction', () => {
  expect(serializer.fromJson('[9007199254740993.0,9007199254740994.00]')).toEqual([
    9007199254740993n,
    9007199254740994,
  ]);
  expect(() => serializer.fromJson('9007199254740993.0', Number)).toThrow('cannot hold 9007199254740993 exactly');
});
