import {
  defineConverter,
  DictionaryKeys,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
  type SerializerOptions,
} from 'keywise';
import { failure, Gender, make, mistake, serializer } from './support';
import { expectSame } from './support/sameness';

class Item {
  itemName = 'é';
}

test('writes UTF-8 bytes that later calls leave alone, and reads bytes in any wrapping', () => {
  const bytes = serializer.toJsonBytes(new Item());
  serializer.toJsonBytes('other');
  expect([...bytes]).toEqual([...Buffer.from('{"itemName":"é"}')]);
  const padded = Uint8Array.of(0, ...bytes, 0);
  for (const input of [bytes, Buffer.from(bytes), padded.subarray(1, -1), Uint8Array.from(bytes).buffer])
    expectSame(serializer.fromJson(input, Item), new Item());
});

test.each([2, '\t', 0])('indents by %j as JSON.stringify does, for a serializer or for a call', (indent) => {
  const data = { a: [1, { b: [] }, {}], c: null };
  expect(new Serializer({ indent }).toJson(data)).toBe(JSON.stringify(data, null, indent));
  expect(new Serializer({ indent: 4 }).toJson(data, { indent })).toBe(JSON.stringify(data, null, indent));
});

describe('fromPlain', () => {
  class Basket {
    @JsonProperty('byGender') @JsonType(t.map(Gender, Item)) items = new Map([[Gender.Female, new Item()]]);
    @JsonType(t.set(Date)) days = new Set([new Date(0)]);
    @JsonType(t.int64) id = 1n;
    free: unknown = { list: [1] };
  }

  test('takes real Maps, Sets, Dates, bigints and instances, and shares none of them', () => {
    const given = make(Basket, {
      items: new Map([[Gender.Male, make(Item, { itemName: 'a' })]]),
      days: new Set([new Date(5)]),
      id: 2n,
    });
    const { items, ...rest } = given;
    for (const data of [given, { byGender: items, ...rest }]) {
      const basket = serializer.fromPlain(data, Basket);
      expectSame([given, basket], [given, make(Basket, { ...serializer.fromJson(serializer.toJson(given), Basket) })], {
        identity: true,
      });
      expect([...basket.days][0]).not.toBe([...given.days][0]);
    }
  });

  test('reads frozen data', () => {
    const data = Object.freeze({ byGender: Object.freeze({ Male: Object.freeze({ itemName: 'a' }) }) });
    expect(serializer.fromPlain(data, Basket).items.get(Gender.Male)?.itemName).toBe('a');
  });
});

describe('with', () => {
  const base = new Serializer({ namingPolicy: 'snake_case', indent: 1, limits: { maxDepth: 1 } });

  test('changes some options in a new serializer, and keeps the others', () => {
    expect(base.with({ indent: 0 }).toJson(new Item())).toBe('{"item_name":"é"}');
    expect(base.toJson(new Item())).toBe('{\n "item_name": "é"\n}');
  });

  test('puts back the default of an option that is undefined', () => {
    expect(base.with({ namingPolicy: undefined, indent: undefined }).toJson(new Item())).toBe('{"itemName":"é"}');
  });

  test('merges limits', () => {
    expect(failure(() => base.with({ limits: { maxBytes: 99 } }).toJson([[]])).code).toBe('limit_exceeded');
  });
});

test("neither changes the caller's options nor follows later changes to them", () => {
  const options = { pairNames: ['k', 'v'], dictionaryLayout: 'pairs', converters: [] as unknown[], limits: {} };
  const using = new Serializer(options as unknown as SerializerOptions);
  expect(options).toEqual({ pairNames: ['k', 'v'], dictionaryLayout: 'pairs', converters: [], limits: {} });
  options.pairNames[0] = 'changed';
  options.converters.push(defineConverter({ type: Number, write: () => 0 }));
  expect(using.toJson(new Map([['a', 1]]))).toBe('[{"k":"a","v":1}]');
});

test.each<[() => unknown, string]>([
  [() => new Serializer({ namingPolicey: 'camelCase' } as never), "Did you mean 'namingPolicy'?"],
  [() => new Serializer({ keyPolicy: 'snakeCase' as never }), "Did you mean 'snake_case'?"],
  [() => new Serializer({ limits: { depth: 1 } as never }), "Did you mean 'maxDepth'?"],
  [() => new Serializer({ limits: { maxDepth: 0 } }), 'a positive integer'],
  [() => new Serializer({ indent: '//' }), 'spaces or tabs'],
  [() => new Serializer({ pairNames: ['a', 'a'] }), 'two different names'],
  [() => new Serializer({ dateFormat: { pattern: 'DD.MM.YYYY' } }), 'cannot use "DD"'],
  [() => new Serializer({ converters: [defineConverter({ write: String })] }), 'needs a type'],
  [() => new Serializer(null as never), 'must be an object'],
  [() => serializer.with({ enumKeys: 'number' as never }), "Did you mean 'numeric'?"],
  [() => serializer.toJson(1, { group: [] } as never), "Did you mean 'groups'?"],
  [() => serializer.toJson(1, Item as never), 'Pass a type as { type }'],
  [() => serializer.toJson(1, t.int32 as never), 'Pass a type as { type }'],
  [() => serializer.fromPlain(1, Number, { version: '2' as never }), 'a number'],
  [() => t.map(String, Number, { layout: 'tuple' as never }), "Did you mean 'tuples'?"],
  [() => t.enum(Gender, { flag: true } as never), "Did you mean 'flags'?"],
  [() => t.date('unix' as never), 'unixMillis'],
  [() => DictionaryKeys(Gender, 'names' as never), "Did you mean 'name'?"],
  [() => JsonProperty({ alias: [] } as never), "Did you mean 'aliases'?"],
  [() => JsonObject({ members: 'decorated' as never }), "Did you mean 'declared'?"],
  [() => defineConverter({ writekey: String } as never), "Did you mean 'writeKey'?"],
])('refuses a wrong option, and says what would do (%#)', (action, advice) => {
  expect(mistake(action)).toContain(advice);
  expect(failure(action).code).toBe('invalid_option');
});

describe('syntax', () => {
  const lenient = new Serializer({ syntax: 'lenient' });

  test.each([
    ['// note\n{"a":[1]}', 1],
    ['{"a"/* note */:[1]}', 5],
    ['{"a":[1]} // note', 11],
    ['{"a":[1,]}', 8],
    ['{"a":[1],}', 9],
    ["{'a':[1]}", 2],
    ['{a:[1]}', 2],
  ])('%j is read when lenient, and is else an error that names the option', (json, column) => {
    class Sample {
      @JsonType([Number]) a: number[] = [];
    }
    expect([lenient.fromJson(json), { ...lenient.fromJson(json, Sample) }]).toEqual([{ a: [1] }, { a: [1] }]);
    for (const type of [t.json, t.raw, Sample])
      expect(failure(() => serializer.fromJson(json, type))).toMatchObject({
        code: 'syntax',
        line: 1,
        column,
        message: expect.stringContaining("syntax: 'lenient'"),
      });
  });

  test('reads bare typed keys, and leaves what looks like a comment in a string', () => {
    expect([...lenient.fromJson(`{1: 'it\\'s "/* a */"', Male: "// b",}`, t.map(Gender, String))]).toEqual([
      [1, `it's "/* a */"`],
      [0, '// b'],
    ]);
  });

  test.each(['[,]', '[1,,]', '{,}', '/* open', '[1 2]', '[word]', '{a b:1}'])(
    'refuses %s even when lenient',
    (json) => {
      expect(failure(() => lenient.fromJson(json)).code).toBe('syntax');
    },
  );

  test('writes strict JSON from raw text that was read leniently', () => {
    expect(lenient.toJson(lenient.fromJson("{a: [1.10, /* note */ 'b',]}", t.raw))).toBe('{"a":[1.10,"b"]}');
  });
});
