import { DictionaryKeys, JsonExtensionData, t, type Type } from 'keywise';
import { mistake, read } from '../support';

const PAIR = t.tuple(Number, Number);

test.each<[Type, Type, string, string]>([
  [[Number], PAIR, '[Number]', 't.tuple(Number, Number)'],
  [t.tuple(Number, t.rest(Number)), PAIR, 't.tuple(Number, t.rest(Number))', 't.tuple(Number, Number)'],
  [t.oneOrMany(String), String, 't.oneOrMany(String)', 'String'],
  [t.oneOrMany(String), [Date], 't.oneOrMany(String)', '[Date]'],
])('an alternative after a list that takes its values is a mistake (%#)', (wide, narrow, winner, loser) => {
  expect(mistake(() => read('[]', t.union(wide, narrow)))).toContain(`${loser} can never win, since ${winner} before`);
  expect(() => read('[]', [t.union(narrow, wide)])).not.toThrow();
});

test('so is a key after one that takes its texts', () => {
  expect(mistake(() => read('{"1":1}', t.map(t.union(Number, t.int32), Number)))).toContain(
    't.int32 can never win, since Number before',
  );
  expect([...read('{"1":1,"1.5":1}', t.map(t.union(t.int32, Number), Number)).keys()]).toEqual([1, 1.5]);
});

test('and extension data after one that takes its keys', () => {
  class Codes {
    @JsonExtensionData() @DictionaryKeys(t.int32) wide = new Map<number, unknown>();
    @JsonExtensionData() @DictionaryKeys(t.uint8) narrow = new Map<number, unknown>();
  }
  expect(mistake(() => read('{}', Codes))).toContain('Codes.wide takes every name before Codes.narrow');
});
