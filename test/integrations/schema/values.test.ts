import { defineConverter, Serializer, t, type SerializerOptions, type Type } from 'keywise';
import { aspNetCore, jsonNet, systemTextJson } from 'keywise/dotnet';
import { toJsonSchema } from 'keywise/schema';
import { Gender, serializer } from '../../support';
import { accepts, complaints, TARGETS } from './ajv';

const Mixed = { Half: 0.5, Large: 'L' } as const;
const Bits = { A: 1, B: 4 } as const;
const datesAsNumbers = defineConverter({ type: Date, via: t.uint32, write: (date) => date.getTime() });
const keyOnly = defineConverter({ writeKey: String });

const VALUES: [name: string, type: Type, right: unknown[], wrong: unknown[], options?: SerializerOptions][] = [
  ['strings', String, [''], [1, null]],
  ['booleans', Boolean, [false], ['false']],
  ['numbers', Number, [1.5], ['NaN']],
  ['quoted NaN', t.nullable(Number), [1.5, 'NaN', null], ['1'], { nonFinite: 'string' }],
  ['sized integers', t.int8, [-128, 127], [128, 1.5, 'NaN'], { nonFinite: 'string' }],
  ['floats', t.float32, [0.1], [1e39]],
  ['64-bit integers', t.uint64, [0, 2 ** 63], [-1, 2 ** 65, '1']],
  ['quoted bigints', t.int64, ['9223372036854775807'], ['9223372036854775808', 1], { bigints: 'string' }],
  ['decimals', t.decimal, [1.5], ['1.5']],
  ['UUIDs', t.uuid, ['0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9'], ['0a']],
  ['dates', Date, ['2026-03-05T06:07:08.000Z'], ['2026-13-05T06:07:08.000Z', 0]],
  ['.NET dates', Date, ['2026-03-05T06:07:08Z'], ['0'], { dateFormat: 'dotnet' }],
  ['bare lists', [Number], [[1]], [{ $id: '1', $values: [1] }], { references: 'preserveObjects' }],
  ['Unix seconds', Date, [1.5], ['1'], { dateFormat: 'unixSeconds' }],
  ['enums', t.nullable(Gender), [0, null], [2, 'Male']],
  ['enums by name', Gender, ['Male'], [0], { enumValues: 'name' }],
  ['mixed enums', t.nullable(Mixed), [0.5, 'L', null], [1, 'Large']],
  ['flags', t.enum(Bits, { flags: true }), [0, 5], [2]],
  ['unknown enum numbers', t.enum(Gender, 'name'), ['Male', 7], ['Other'], { unknownEnumValues: 'keep' }],
  ['Sets', t.set(String), [['a', 'b']], [['a', 'a'], {}]],
  ['tuples', t.tuple(Number, String), [[1, 'a']], [[1], [1, 'a', 2], [true, 'a']]],
  ['.NET tuples', t.tuple(Number), [{ Item1: 1 }], [{}, [1]], { tupleValues: 'items' }],
  ['pairs', t.pairs(String, Number), [[{ k: 'a', v: 1 }]], [[{ k: 1, v: 1 }]], { pairNames: ['k', 'v'] }],
  ['converted values', [Date], [[1]], [['2026-03-05T06:07:08.000Z']], { converters: [datesAsNumbers] }],
  ['values with only a key form', t.custom(keyOnly), ['a'], [1]],
  ['lists with an $id', [Number], [{ $id: '1', $values: [1] }, { $ref: '1' }], [{}], { references: 'preserve' }],
];

describe.each(TARGETS)('%s', (target) => {
  it.each(VALUES)('tells right from wrong %s', (_, type, right, wrong, options = {}) => {
    const check = complaints(toJsonSchema(new Serializer(options), type, { target }), target);
    expect([...right, ...wrong].filter((value) => check(value).length === 0)).toEqual(right);
  });

  it('accepts a .NET tuple with its Rest', () => {
    const using = new Serializer({ tupleValues: 'items', namingPolicy: 'camelCase' });
    const type = t.tuple(...Array<Type>(9).fill(Number));
    const schema = toJsonSchema(using, type, { target });
    const data = using.toPlain([1, 2, 3, 4, 5, 6, 7, 8, 9], { type }) as object;
    expect(accepts(schema, data, target)).toBe(true);
    expect(accepts(schema, { ...data, rest: { item1: 8 } }, target)).toBe(false);
  });
});

it.each([
  [t.int32, { type: 'integer', format: 'int32' }],
  [t.uint32, { type: 'integer', format: 'int64' }],
  [t.int64, { type: 'integer', format: 'int64' }],
  [t.float32, { type: 'number', format: 'float' }],
  [Uint8Array, { type: 'string', format: 'byte' }],
  [Date, { type: 'string', format: 'date-time' }],
])("uses OpenAPI's own formats (%#)", (type, schema) => {
  expect(toJsonSchema(serializer, type, { target: 'openapi-3.0' })).toMatchObject(schema);
});

it.each(Object.entries({ aspNetCore, jsonNet, systemTextJson }))('accepts what the preset %s writes', (_, preset) => {
  const using = new Serializer(preset);
  const type = t.tuple(t.map(Boolean, t.decimal), t.map(Number, Date), t.map(t.tuple(Gender, String), Gender));
  const value = [new Map([[true, '1.50']]), new Map([[1e21, new Date(0)]]), new Map([[[0, 'a'], 7]])];
  const schema = toJsonSchema(using, type);
  expect(complaints(schema)(JSON.parse(using.toJson(value, { type })))).toEqual([]);
  expect(accepts(schema, JSON.parse(using.toJson(value, { type }).replace('1.50', '"1.50"')))).toBe(false);
});

it('accepts a date after the year 9999 as JSON Schema output', () => {
  expect(accepts(toJsonSchema(serializer, Date), serializer.toPlain(new Date(8.64e15)))).toBe(true);
});

it('gives a schema that may be edited without changing the next', () => {
  const schema = toJsonSchema(serializer, [t.char]);
  Object.assign(schema.items as object, { minLength: 5 });
  expect(toJsonSchema(serializer, [t.char]).items).toMatchObject({ minLength: 1 });
});
