import { KeyValuePair, Serializer, t, type DictionaryOptions } from 'keywise';
import { expectRoundTrip, Gender, places, read, readFailure, write, writeFailure } from '../../support';

const map = new Map([
  [Gender.Female, 'f'],
  [Gender.Male, 'm'],
]);
const FORMS: [DictionaryOptions, string][] = [
  [{ layout: 'object' }, '{"Female":"f","Male":"m"}'],
  [{ layout: 'pairs' }, '[{"key":1,"value":"f"},{"key":0,"value":"m"}]'],
  [{ layout: 'tuples' }, '[[1,"f"],[0,"m"]]'],
  [{ layout: 'tuples', format: 'name', keyPolicy: 'SNAKE_CASE' }, '[["Female","f"],["Male","m"]]'],
];

describe.each(FORMS)('the form %j', (options, json) => {
  test("beats the serializer's layout", () => {
    expectRoundTrip(map, t.map(Gender, String, options), json, new Serializer({ dictionaryLayout: 'pairs' }));
  });

  test.each(['object', 'pairs', 'tuples'] as const)('is read in its order where %s is set', (layout) => {
    expect([...read(json, t.map(Gender, String, { layout }))]).toEqual([...map]);
    expect(read(json, t.record(Gender, String, { layout }))).toEqual({ 0: 'm', 1: 'f' });
  });
});

test("reads a pair's members in any order and case", () => {
  expect([...read('[{"Value":"f","other":1,"KEY":"Female"}]', t.map(Gender, String))]).toEqual([[1, 'f']]);
});

test.each([
  ['1', 'wrong_type $', 1],
  ['[1]', 'wrong_type $[0]', 2],
  ['[[1]]', 'wrong_type $[0]', 2],
  ['[[1,"a",2]]', 'wrong_type $[0]', 2],
  ['[[null,"a"]]', 'wrong_type $[0][0]', 3],
  ['[[1,null]]', 'wrong_type $[0][1]', 5],
  ['[{"key":1}]', 'missing_member $[0].value', 2],
  ['[{"value":"a"}]', 'missing_member $[0].key', 2],
  ['[{"key":5,"value":"a"}]', 'unknown_enum_value $[0].key', 9],
  ['[[0,"a"],["Male","b"]]', 'duplicate_key $[1]', 10],
  ['{"Male":null}', 'wrong_type $.Male', 9],
])('refuses %s', (json, place, column) => {
  const error = readFailure(json, t.map(Gender, String));
  expect([...places(error), error.column]).toEqual([place, column]);
});

test('keeps a null value only under t.nullable, whatever omit says', () => {
  const nulls = new Map([['a', null]]);
  expectRoundTrip(nulls, t.map(String, t.nullable(Number)), '{"a":null}', new Serializer({ omit: 'null' }));
  expect(writeFailure(nulls, t.map(String, Number)).message).toBe(
    '$.a: Expected a number, found null. Use t.nullable to allow it.',
  );
});

test('leaves out an entry whose value is undefined', () => {
  expect(write({ a: undefined, b: 1 }, t.record(String, Number))).toBe('{"b":1}');
  expect(write({ a: undefined, b: 1 }, t.record(String, Number, { layout: 'tuples' }))).toBe('[["b",1]]');
});

test('lets keys repeat under t.pairs', () => {
  const pairs = [new KeyValuePair('a', 1), new KeyValuePair('a', 2)];
  const json = '[{"key":"a","value":1},{"key":"a","value":2}]';
  expect(expectRoundTrip(pairs, t.pairs(String, Number), json)).toStrictEqual(pairs);
});
