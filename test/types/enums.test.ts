import { Serializer, t, type Type } from 'keywise';
import { expectRoundTrip, mistake, places, read, readFailure, serializer, write, writeFailure } from '../support';

enum State {
  Unknown,
  OnHold,
  InProgress,
}
enum Access {
  None = 0,
  ReadOnly = 1,
  WriteBack = 2,
}
enum Kind {
  Other = 'other',
  GiftCard = 'giftCard',
}

describe('a policy for names', () => {
  const snake = new Serializer({ enumValues: 'name', enumPolicy: 'snake_case' });

  test.each<[Type, unknown, string]>([
    [State, State.OnHold, '"on_hold"'],
    [t.enum(State, 'numeric'), State.OnHold, '1'],
    [t.enum(State, { policy: 'KEBAB-CASE' }), State.OnHold, '"ON-HOLD"'],
    [t.enum(State, { policy: 'none' }), State.OnHold, '"OnHold"'],
    [t.enum(State, { names: { OnHold: 'On Hold' } }), State.OnHold, '"On Hold"'],
    [t.enum(Access, { flags: true }), 3, '"read_only, write_back"'],
    [Kind, Kind.GiftCard, '"giftCard"'],
    [t.enum(Kind, 'name'), Kind.GiftCard, '"gift_card"'],
    [t.map(State, State), new Map([[1, 1]]), '{"OnHold":"on_hold"}'],
    [t.map(State, State, { layout: 'tuples' }), new Map([[1, 1]]), '[["on_hold","on_hold"]]'],
  ])('is applied and undone: %#', (type, value, json) => {
    expectRoundTrip(value, type, json, snake);
  });

  test('changes no number, also as a function', () => {
    const using = new Serializer({ enumPolicy: (name) => `is${name}`, unknownEnumValues: 'keep' });
    expectRoundTrip([1, 9], [t.enum(State, 'name')], '["isOnHold",9]', using);
    expectRoundTrip([1, 9], [State], '[1,9]', using);
  });

  test("is the enum's own in keys too, where it beats the key policy", () => {
    const type = t.map(t.enum(State, { policy: 'snake_case' }), Number);
    expectRoundTrip(new Map([[1, 0]]), type, '{"on_hold":0}', new Serializer({ keyPolicy: (name) => `x${name}` }));
  });

  test('still reads the declared name, and lists the written ones in an error', () => {
    expect(read('"OnHold"', State, snake)).toBe(State.OnHold);
    expect(readFailure('"x"', State, snake).message).toContain('unknown, on_hold, in_progress');
  });

  test('may not give two members one name', () => {
    expect(mistake(() => snake.toJson(1, { type: { AB: 1, Ab: 2 } }))).toContain(
      'AB and Ab both become "ab" under the enum policy snake_case',
    );
  });
});

describe('a fallback', () => {
  const type = t.enum(State, { fallback: State.Unknown });

  test('stands for an unknown name or number, also under unknownEnumValues', () => {
    for (const using of [serializer, new Serializer({ unknownEnumValues: 'keep' })])
      expect(read('["OnHold","New",9,"9",0.5,""]', [type], using)).toEqual([1, 0, 0, 0, 0, 0]);
    expect(read('["x",1]', [t.enum(Kind, { fallback: Kind.Other })])).toEqual(['other', 'other']);
  });

  test('stands for one unknown name among flags', () => {
    const flags = t.enum(Access, { flags: true, fallback: Access.None });
    expect(read('["ReadOnly, Fly",3,9]', [flags])).toEqual([1, 3, 0]);
  });

  test('takes no value of another kind, and changes nothing that is written', () => {
    expect(readFailure('true', type).code).toBe('wrong_type');
    expect(writeFailure(9, type).code).toBe('unknown_enum_value');
    expect(write(State.Unknown, type)).toBe('0');
  });

  test('makes two unknown keys duplicates', () => {
    expect(read('{"New":1}', t.map(type, Number))).toEqual(new Map([[State.Unknown, 1]]));
    expect(places(readFailure('{"New":1,"Newer":2}', t.map(type, Number)))).toEqual(['duplicate_key $.Newer']);
  });

  test('must be a member', () => {
    expect(mistake(() => serializer.fromJson('1', t.enum(State, { fallback: 9 as State })))).toContain(
      'The fallback 9 is not the value of Unknown, OnHold or InProgress.',
    );
  });

  test('takes every string and number that reaches it in a union', () => {
    expect(mistake(() => serializer.fromJson('"a"', t.union(t.enum(Kind, { fallback: Kind.Other }), String)))).toMatch(
      /String.*never/s,
    );
    expect(read('["a",9,true]', [t.union(t.literal('a'), type, Boolean)])).toEqual(['a', 0, true]);
  });
});
