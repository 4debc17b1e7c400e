import {
  defineConverter,
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonProperty,
  RawJson,
  Serializer,
  t,
  ValueMap,
} from 'keywise';
import {
  expectRoundTrip,
  failure,
  Gender,
  make,
  mistake,
  places,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../support';
import { expectSame } from '../support/sameness';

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

describe('with typed keys', () => {
  const vendorName = defineConverter({
    writeKey: (name: string) => `x-${name}`,
    readKey(text) {
      if (!text.startsWith('x-')) throw new Error('Not a vendor name.');
      return text.slice(2);
    },
  });
  class Responses {
    note = '';
    @JsonExtensionData() @DictionaryKeys(t.int32) @DictionaryValues(String) byStatus = new Map<number, string>();
    @JsonExtensionData() @DictionaryKeys(Gender) byGender: Partial<Record<Gender, unknown>> = {};
    @JsonExtensionData() @DictionaryKeys(t.custom(vendorName)) vendor = new ValueMap<string, unknown>();
  }
  class Open extends Responses {
    @JsonExtensionData() rest = new Map<string, unknown>();
  }
  const parts = {
    byStatus: new Map([[200, 'ok']]),
    byGender: { [Gender.Female]: 1 },
    vendor: new ValueMap([['a', 2]]),
  };

  test('gives a name to the first member whose key type reads it', () => {
    const open = make(Open, { ...parts, rest: new Map([['other', 3]]) });
    expectRoundTrip(open, Open, '{"note":"","200":"ok","Female":1,"x-a":2,"other":3}');
    expect(serializer.fromPlain(open, Open)).toEqual(open);
    expect(places(readFailure('{"200":1}', Open))).toEqual(['wrong_type $["200"]']);
  });

  test('leaves a name that none reads to unknownMembers', () => {
    expect(read('{"other":3}', Responses)).toEqual(new Responses());
    const strict = new Serializer({ unknownMembers: 'error' });
    expect(places(readFailure('{"other":3}', Responses, strict))).toEqual(['unknown_member $.other']);
  });

  test.each(['instance', 'sorted'] as const)(
    'refuses to write an extra that an earlier member would take: %s',
    (order) => {
      const error = writeFailure(make(Open, { rest: new Map([['x-b', 1]]) }), Open, new Serializer({ order }));
      expect([places(error), error.message]).toEqual([['key_collision $["x-b"]'], expect.stringContaining('vendor')]);
    },
  );

  test('merges into each under populate', () => {
    const responses = serializer.populate(
      make(Responses, { byStatus: new Map([[200, 'ok']]) }),
      '{"404":"no","x-a":1}',
    );
    expect([[...responses.byStatus.keys()], [...responses.vendor.keys()]]).toEqual([[200, 404], ['a']]);
  });

  test('is a mistake after a member that takes every name', () => {
    class Late extends Open {
      @JsonExtensionData() @DictionaryKeys(Boolean) flags = new Map<boolean, unknown>();
    }
    expect(mistake(() => serializer.fromJson('{}', Late))).toContain('Late.rest takes every name before Late.flags');
  });
});
