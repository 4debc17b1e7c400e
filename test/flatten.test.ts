import fc from 'fast-check';
import { flatten, ReadError, unflatten, WriteError } from 'keywise';
import { failure, places } from './support';
import { expectSame, seeded } from './support/arbitraries';
import { jsonValues } from './support/shapes/scalars';

test.each<[object, Record<string, unknown>]>([
  [{ a: { b: [1, { c: null }] } }, { 'a.b.0': 1, 'a.b.1.c': null }],
  [[[1], 2], { '0.0': 1, '1': 2 }],
  [
    { a: {}, b: [] },
    { a: {}, b: [] },
  ],
  [{ 'a.b': { 'c\\': 1 } }, { 'a\\.b.c\\\\': 1 }],
  [{ a: { 0: 1, '01': 2 } }, { 'a.\\0': 1, 'a.01': 2 }],
  [{ '': { '': 1 } }, { '.': 1 }],
  [{ a: { at: new Date(0) } }, { 'a.at': new Date(0) }],
  [{}, {}],
])('turns %j into %j, and back', (nested, flat) => {
  expect(flatten(nested)).toEqual(flat);
  expect(unflatten(flat)).toEqual(nested);
});

test('undoes flatten for any data', () => {
  const law = fc.property(jsonValues, (value) => expectSame(unflatten(flatten({ value })), { value }));
  fc.assert(law, seeded(500));
});

test('takes indexes in any order, and with small gaps', () => {
  expect(unflatten({ 'a.2': 'c', 'a.0': 'a' })).toEqual({ a: ['a', undefined, 'c'] });
});

test.each<[Record<string, unknown>, string]>([
  [{ a: 1, 'a.b': 2 }, 'duplicate_key $["a.b"]'],
  [{ 'a.b': 2, a: 1 }, 'duplicate_key $.a'],
  [{ a: {}, 'a.b': 2 }, 'duplicate_key $["a.b"]'],
  [{ 'a.0': 1, 'a.length': 2 }, 'duplicate_key $["a.length"]'],
  [{ ab: 1, 'a\\b': 2 }, 'duplicate_key $["a\\\\b"]'],
  [{ 'a.1000000': 1 }, 'limit_exceeded $["a.1000000"]'],
  [{ 'a.99999999999999999999999': 1 }, 'limit_exceeded $["a.99999999999999999999999"]'],
  [{ 'a.900': 1, 'b.900': 1 }, 'limit_exceeded $["b.900"]'],
])('refuses the paths %j', (flat, place) => {
  const error = failure(() => unflatten(flat));
  expect(error).toBeInstanceOf(ReadError);
  expect(places(error)).toEqual([place]);
});

test('takes the names of prototypes for data', () => {
  const nested = unflatten({ '__proto__.polluted': 1, 'constructor.prototype.polluted': 1 });
  expectSame(nested, JSON.parse('{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}'));
  expect('polluted' in {}).toBe(false);
});

test('refuses to flatten a cycle, or what is not plain data', () => {
  const ring: { a: unknown[] } = { a: [] };
  ring.a.push(ring);
  expect(failure(() => flatten(ring))).toBeInstanceOf(WriteError);
  expect(places(failure(() => flatten(ring)))).toEqual(['cycle $.a[0]']);
  expect(places(failure(() => flatten(new Map())))).toEqual(['wrong_type $']);
});
