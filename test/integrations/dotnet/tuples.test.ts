import { Serializer, t, ValueMap } from 'keywise';
import { aspNetCore, jsonNet } from 'keywise/dotnet';
import { expectRoundTrip, failure } from '../../support';

const serializer = new Serializer(jsonNet);
const PAIR = t.tuple(Number, String);
const EIGHT = t.tuple(...Array<typeof Number>(8).fill(Number));

test('writes a tuple as Item1 and Item2, through the naming policy', () => {
  expectRoundTrip([1, 'a'], PAIR, '{"Item1":1,"Item2":"a"}', serializer);
  expectRoundTrip([1, 'a'], PAIR, '{"item1":1,"item2":"a"}', new Serializer(aspNetCore));
});

test('puts the items after the seventh in Rest', () => {
  const json = '{"Item1":1,"Item2":2,"Item3":3,"Item4":4,"Item5":5,"Item6":6,"Item7":7,"Rest":{"Item1":8}}';
  expectRoundTrip([1, 2, 3, 4, 5, 6, 7, 8], EIGHT, json, serializer);
  expect(failure(() => serializer.toJson([1, 2], { type: EIGHT })).message).toContain('Expected 8 elements, found 2');
});

test('refuses a tuple that lacks an item', () => {
  expect(failure(() => serializer.fromJson('{}', PAIR))).toMatchObject({ code: 'missing_member', path: '$.Item1' });
});

test('writes a tuple key in parentheses, also one inside another', () => {
  const type = t.map(t.tuple(Boolean, PAIR, String), Number);
  expectRoundTrip(new ValueMap([[[true, [1e-5, 'a,'], ''], 1]]), type, '{"(True, (1E-05, a,), )":1}', serializer);
});

test('refuses an ambiguous tuple key in both directions', () => {
  const type = t.map(t.tuple(String, String), Number);
  expect(failure(() => serializer.toJson(new Map([[['a, b', 'c'], 1]]), { type })).message).toContain('ambiguous');
  expect(failure(() => serializer.fromJson('{"(a, b, c)":1}', type)).message).toContain('ambiguous');
  expect(failure(() => serializer.fromJson('{"a, b":1}', type)).message).toContain('in parentheses');
});
