import { DictionaryValues, JsonExtensionData, JsonProperty, RawJson, Serializer, t } from 'keywise';
import { failure, make, places, read, readFailure, serializer, write, writeFailure } from '../../support';
import { expectSame } from '../../support/sameness';

class Settings {
  @JsonExtensionData() rest = new Map<string, unknown>();
  @JsonProperty({ aliases: ['size'] }) fontSize = 0;
}

test('keeps unknown members through a read, a change and a write, in order and with every digit', () => {
  const using = new Serializer({
    namingPolicy: 'snake_case',
    keyPolicy: 'SNAKE_CASE',
    dictionaryLayout: 'pairs',
    unknownMembers: 'error',
  });
  const extras = '"someId":9007199254740993,"2":{"innerName":[null]},"1":null,"rest":1,"__proto__":{}';
  const settings = using.fromJson(`{${extras},"font_size":1}`, Settings);
  expect(settings.rest.get('someId')).toBe(9007199254740993n);
  settings.fontSize++;
  expect(using.toJson(settings)).toBe(`{"font_size":2,${extras}}`);
});

test('keeps them in a record, which is made where there is none', () => {
  class Open {
    @JsonExtensionData() rest?: Record<string, unknown>;
  }
  expect(read('{}', Open).rest).toBeUndefined();
  const open = read('{"__proto__":{"a":1}}', Open);
  expectSame(open.rest, JSON.parse('{"__proto__":{"a":1}}'));
  expect(write(open)).toBe('{"__proto__":{"a":1}}');
});

test('reads the extras as their stated type', () => {
  class Totals {
    @JsonExtensionData() @DictionaryValues(Number) rest: Record<string, number> = {};
  }
  class Exact {
    @JsonExtensionData() @DictionaryValues(t.raw) rest = new Map<string, RawJson>();
  }
  expect(places(readFailure('{"a":"x"}', Totals))).toEqual(['wrong_type $.a']);
  expect(serializer.toJson(serializer.fromJson('{"a":1.10,"b":null}', Exact))).toBe('{"a":1.10,"b":null}');
});

test('refuses an extra that comes twice', () => {
  expect(failure(() => serializer.fromJson('{"a":1,"a":2}', Settings))).toMatchObject({
    code: 'duplicate_key',
    path: '$.a',
    column: 8,
  });
});

test.each(['fontSize', 'size'])('refuses to write the extra %s, which would be read as a member', (name) => {
  expect(places(writeFailure([make(Settings, { rest: new Map([[name, 1]]) })]))).toEqual([
    `key_collision $[0].${name}`,
  ]);
});

describe("a member's name in another letter case", () => {
  test.each(['{"fontSize":1,"FontSize":2}', '{"FontSize":2,"fontSize":1}', '{"FontSize":2,"size":1}'])(
    'is an extra beside the exact name: %s',
    (json) => {
      const settings = read(json, Settings);
      expect(settings).toEqual(make(Settings, { fontSize: 1, rest: new Map([['FontSize', 2]]) }));
      expect(write(settings)).toBe('{"fontSize":1,"FontSize":2}');
    },
  );

  test('is the member where the exact name is absent', () => {
    expect(read('{"a":1,"FontSize":2}', Settings)).toEqual(make(Settings, { fontSize: 2, rest: new Map([['a', 1]]) }));
    expect(places(readFailure('{"FontSize":2,"FONTSIZE":3}', Settings))).toEqual(['duplicate_key $.FONTSIZE']);
  });

  test('is not written as an extra where the member is left out, and would be read from it', () => {
    const settings = make(Settings, { fontSize: undefined, rest: new Map([['FONTSIZE', 1]]) });
    expect(places(writeFailure(settings))).toEqual(['key_collision $.FONTSIZE']);
  });
});

test('is neither read nor written in a call that its groups leave it out of', () => {
  class Guarded {
    @JsonExtensionData() @JsonProperty({ groups: ['admin'] }) rest: Record<string, unknown> = {};
  }
  const admin = { groups: ['admin'] };
  expect([read('{"a":1}', Guarded).rest, read('{"a":1}', Guarded, serializer, admin).rest]).toEqual([{}, { a: 1 }]);
  const guarded = make(Guarded, { rest: { a: 1 } });
  expect([write(guarded), write(guarded, Guarded, serializer, admin)]).toEqual(['{}', '{"a":1}']);
});
