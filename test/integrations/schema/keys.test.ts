import fc from 'fast-check';
import { defineConverter, Serializer, t, type SerializerOptions, type Type } from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { Gender, serializer } from '../../support';
import { seeded } from '../../support/arbitraries';
import { accepts, complaints, TARGETS } from './ajv';

enum Access {
  Read = 1,
  WriteBack = 2,
}
const Wide = Object.fromEntries(['a+', 'b', 'c', 'd', 'e', 'f', 'g', 'h'].map((name, bit) => [name, 1 << bit]));
class Point {
  x = 0;
}
const viaByte = defineConverter({ via: t.uint8, write: (value: string) => +value, read: String });
const prefixed = { write: (name: string) => `x-${name}`, read: (name: string) => name.slice(2) };

const KEYS: [name: string, type: Type, right: string[], wrong: string[], options?: SerializerOptions][] = [
  ['enum names', Gender, ['Male', 'Female'], ['Other', '0', '']],
  ['enum numbers', Gender, ['0', '1'], ['2', 'Male'], { enumKeys: 'numeric' }],
  ['renamed enum members', t.enum(Gender, { names: { Male: 'm' } }), ['m', 'Female'], ['Male']],
  ['enum names under a policy', Access, ['write_back'], ['WriteBack'], { keyPolicy: 'snake_case' }],
  ['unknown enum numbers', Gender, ['Male', '7', '-1'], ['Other', '1.5'], { unknownEnumValues: 'keep' }],
  ['flags', t.enum(Access, { flags: true }), ['0', 'Read', 'Read, WriteBack'], ['4', 'Read, Run']],
  ['many flags', t.enum(Wide, { flags: true }), ['0', 'a+', 'a+, c, h'], ['aa', 'b, z', 'b,']],
  ['booleans', Boolean, ['true', 'false'], ['1', 'yes']],
  ['booleans under a policy of our own', Boolean, ['x-true'], ['true'], { keyPolicy: prefixed }],
  ['numbers', Number, ['-1.5', '1e+21', 'NaN', '-Infinity'], ['one', '', '1,5']],
  ['bigints', BigInt, ['0', '-99999999999999999999999'], ['1.5', '-']],
  ['decimals', t.decimal, ['1.50'], ['NaN', '1.']],
  ['chars', t.char, ['a'], ['', 'ab']],
  ['UUIDs', t.uuid, ['0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9'], ['0a1b2c3d']],
  ['bytes', Uint8Array, ['', 'AQ==', 'AQID'], ['A', '!!!!']],
  ['URLs', URL, ['https://example.com/?ids[]=1'], ['/relative']],
  ['dates', Date, ['2026-03-05T06:07:08.000Z', '+010000-01-01T00:00:00.000Z'], ['today', '0']],
  ['.NET dates', t.date('dotnet'), ['2026-03-05T06:07:08Z', '2026-03-05T06:07:08.5Z'], ['1']],
  ['Unix times', t.date('unixMillis'), ['-1'], ['1.5']],
  ['Microsoft dates', t.date('microsoft'), ['/Date(-5)/'], ['/Date()/']],
  [
    'date patterns',
    t.date({ pattern: "d.MM.yyyy '(UTC)'" }),
    ['5.03.2026 (UTC)'],
    ['5x03.2026 (UTC)', '5.3.2026 (UTC)'],
  ],
  ['classes', Point, ['{"x":1}'], ['x', '[1]']],
  ['tuples', t.tuple(Number, String), ['[1,"a"]'], ['(1, a)']],
  ['tuples in parentheses', t.tuple(Number, String), ['(1, a)'], ['[1,"a"]'], { tupleKeys: 'parentheses' }],
  ['the type that stands in', t.custom(viaByte), ['255'], ['256']],
  ['keys beside an $id', Gender, ['Male'], ['Other'], { references: 'preserve' }],
];

describe.each(['draft-2020-12', 'draft-07', 'openapi-3.1'] as const)('%s', (target) => {
  it.each(KEYS)('tells right from wrong %s', (_, key, right, wrong, options = {}) => {
    for (const direction of ['input', 'output'] as const) {
      const schema = toJsonSchema(new Serializer(options), t.map(key, Number), { target, direction });
      const check = complaints(schema, target);
      expect([...right, ...wrong].filter((name) => check({ [name]: 1 }).length === 0)).toEqual(right);
    }
  });
});

it.each(TARGETS)('refuses a wrong enum key and a wrong value under %s', (target) => {
  const schema = toJsonSchema(serializer, [t.nullable(t.map(Gender, Number))], { target });
  expect(accepts(schema, [{ Male: 1 }, {}, null], target)).toBe(true);
  expect(accepts(schema, [{ Other: 1 }], target)).toBe(false);
  expect(accepts(schema, [{ Male: '1' }], target)).toBe(false);
});

it('gives the value as additionalProperties, beside the allowed keys', () => {
  const keys = { type: 'string', enum: ['Male', 'Female'] };
  const map = { type: 'object', additionalProperties: { type: 'number' } };
  const schemaFor = (target) => toJsonSchema(serializer, t.record(Gender, Number), { target });
  expect(schemaFor('openapi-3.1')).toEqual({ ...map, propertyNames: keys });
  expect(schemaFor('openapi-3.0')).toMatchObject({ ...map, 'x-propertyNames': keys });
  expect(toJsonSchema(serializer, t.map(String, Number), { target: 'openapi-3.1' })).toEqual(map);
});

it.each(['int8', 'int16', 'int32', 'int64', 'uint8', 'uint16', 'uint32', 'uint64'] as const)(
  'allows exactly the %s keys that are read',
  (name) => {
    const type = t.map(t[name], Number);
    const check = complaints(toJsonSchema(serializer, type));
    const edge = 2n ** BigInt(Number(name.replace(/\D/g, '')) - Number(name.startsWith('i')));
    const near = fc
      .tuple(fc.constantFrom(0n, edge, -edge), fc.bigInt({ min: -12n, max: 12n }), fc.nat(String(edge).length))
      .map(([base, step, power]) => base + step * 10n ** BigInt(power));
    const agrees = (key: bigint) => {
      let refused = false;
      serializer.fromPlain({ [String(key)]: 1 }, type, { onError: () => ((refused = true), 'skip') });
      return refused === check({ [String(key)]: 1 }).length > 0;
    };
    const examples = [edge - 1n, edge, -edge, -edge - 1n, -1n, 0n].map((key): [bigint] => [key]);
    fc.assert(fc.property(near, agrees), { ...seeded(300), examples });
  },
);

it.each(TARGETS)('refuses a wrong key in the other layouts under %s', (target) => {
  const snake = new Serializer({ namingPolicy: 'SNAKE_CASE' });
  const pairs = toJsonSchema(snake, t.map(Gender, String, { layout: 'pairs', format: 'name' }), { target });
  expect(accepts(pairs, [{ KEY: 'Male', VALUE: 'a' }], target)).toBe(true);
  expect(accepts(pairs, [{ KEY: 'Other', VALUE: 'a' }], target)).toBe(false);
  expect(accepts(pairs, [{ KEY: 'Male' }], target)).toBe(false);
  const tuples = toJsonSchema(serializer, t.map(Gender, String, { layout: 'tuples' }), { target });
  expect(accepts(tuples, [[1, 'a']], target)).toBe(true);
  expect(accepts(tuples, [[2, 'a']], target)).toBe(false);
  expect(accepts(tuples, [[1]], target)).toBe(false);
});
