import { ObjectId } from 'bson';
import {
  ContractError,
  defineConverter,
  DictionaryKeys,
  DictionaryValues,
  flatten,
  JsonConverter,
  JsonExtensionData,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  RawJson,
  Serializer,
  t,
  unflatten,
  ValueMap,
  type Issue,
} from 'keywise';
import { expectRoundTrip, failure, make, serializer } from '../support';

class Item {
  name = '';
}

@JsonSubTypes({ discriminator: 'operator', types: () => ({ and: And, equals: Equals }) })
abstract class Rule {
  @JsonExtensionData() extras: Record<string, unknown> = {};
}
class And extends Rule {
  @JsonType([Rule]) rules: Rule[] = [];
}
class Equals extends Rule {
  field = '';
}

test('splits only the top level under t.raw, and writes the parts back as they are', () => {
  const json = '{"a":1,"b":{"x": [1.10]}}';
  const type = t.map(String, t.raw);
  const parts = serializer.fromJson(json, type);
  expect(parts.get('b')).toStrictEqual(new RawJson('{"x": [1.10]}'));
  expect(serializer.toJson(parts, { type })).toBe(json);
});

test('reads a rule tree with its tags first or last, and keeps the extras', () => {
  const json =
    '{"rules":[{"operator":"equals","field":"a","note":1},{"rules":[],"id":9007199254740993,"operator":"and"}],"operator":"and"}';
  const rule = serializer.fromJson(json, Rule);
  const rules = [make(Equals, { field: 'a', extras: { note: 1 } }), make(And, { extras: { id: 9007199254740993n } })];
  expect(rule).toStrictEqual(make(And, { rules }));
  expect(serializer.toJson(rule)).toBe(
    '{"operator":"and","rules":[{"operator":"equals","field":"a","note":1},{"operator":"and","rules":[],"id":9007199254740993}]}',
  );
});

test('brings back instances under t.dynamic, and refuses an unlisted $type', () => {
  class Box<T> {
    @JsonType(t.param(0)) value!: T;
  }
  const using = new Serializer({ knownTypes: { Box, Item } });
  const map = new Map<string, unknown>([
    ['text', 'x'],
    ['when', new Date(0)],
    ['item', make(Box, { value: new Item() })],
    ['date', make(Box, { value: new Date(0) })],
  ]);
  const date = '{"$type":"Date","$value":"1970-01-01T00:00:00.000Z"}';
  const json = `{"text":"x","when":${date},"item":{"$type":"Box","value":{"$type":"Item","name":""}},"date":{"$type":"Box","value":${date}}}`;
  expect(expectRoundTrip(map, t.map(String, t.dynamic), json, using)).toStrictEqual(map);
  expect(failure(() => using.fromJson('{"$type":"Function"}', t.dynamic))).toMatchObject({
    code: 'unknown_type',
    path: '$.$type',
  });
});

test('reads generic, recursive and mutually referring classes', () => {
  class Page<T> {
    @JsonType([t.param(0)]) items: T[] = [];
    @JsonType(t.generic(() => Page, t.param(0))) next: Page<T> | null = null;
  }
  class Author {
    @JsonType([() => Book]) books: object[] = [];
  }
  class Book {
    @JsonType(Author) author: Author | null = null;
  }
  const page = serializer.fromJson('{"items":[{"name":"a"}],"next":{"items":[{}]}}', t.generic(Page, Item));
  expect(page.items).toStrictEqual([make(Item, { name: 'a' })]);
  expect(page.next!.items).toStrictEqual([new Item()]);
  expect(serializer.fromJson('{"books":[{"author":{}}]}', Author).books).toStrictEqual([
    make(Book, { author: new Author() }),
  ]);
});

test('unflattens dotted paths, and flattens them again', () => {
  const flat = { 'columns.0.align': 'left', 'columns.1.width': 80 };
  expect(unflatten(flat)).toStrictEqual({ columns: [{ align: 'left' }, { width: 80 }] });
  expect(flatten(unflatten(flat) as object)).toStrictEqual(flat);
});

test('takes exact names, a getter with a setter, and an inherited getter alone', () => {
  class Base {
    @JsonProperty() get kind() {
      return 'account';
    }
  }
  class Account extends Base {
    #level = 1;
    @JsonProperty('.plan') plan = 'a';
    @JsonProperty('user.name') userName = 'b';
    @JsonProperty('@id') id = 'c';
    @JsonProperty() get level() {
      return this.#level;
    }
    set level(value) {
      this.#level = value;
    }
  }
  const using = new Serializer({ namingPolicy: 'PascalCase', unknownMembers: 'error' });
  const read = using.fromJson('{".plan":"x","user.name":"y","@id":"z","Kind":"other","Level":5}', Account);
  expect(using.toJson(read)).toBe('{".plan":"x","user.name":"y","@id":"z","Kind":"account","Level":5}');
});

test('reports each unknown member to onError, and reads the rest', () => {
  const issues: Issue[] = [];
  const onError = (issue: Issue) => (issues.push(issue), 'skip' as const);
  const read = new Serializer({ unknownMembers: 'error' }).fromJson('[{"a":[1],"name":"x"},{"b":{}}]', [Item], {
    onError,
  });
  expect(read).toStrictEqual([make(Item, { name: 'x' }), new Item()]);
  expect(issues.map(({ code, path }) => [code, path])).toEqual([
    ['unknown_member', '$[0].a'],
    ['unknown_member', '$[1].b'],
  ]);
});

test('reads an object or an array of one through a converter', () => {
  const oneOrMany = defineConverter({
    write: (item: Item) => item,
    read: (value, { serializer }) => serializer.fromPlain(Array.isArray(value) ? value[0] : value, Item),
  });
  class Reply {
    @JsonConverter(oneOrMany) item = new Item();
  }
  for (const json of ['{"item":{"name":"a"}}', '{"item":[{"name":"a"}]}']) {
    expect(serializer.fromJson(json, Reply).item).toStrictEqual(make(Item, { name: 'a' }));
  }
});

test('builds an immutable class through constructorParams, and says so where they are missing', () => {
  class Strict {
    readonly #secret: number;
    constructor(
      readonly id: string,
      secret: number,
    ) {
      if (id === undefined) throw new Error('id is needed');
      this.#secret = secret;
    }
    get secret() {
      return this.#secret;
    }
  }
  @JsonObject({ constructorParams: ['id', 'secret'] })
  class Described extends Strict {}
  expect(expectRoundTrip(new Described('a', 5), Described, '{"id":"a","secret":5}').secret).toBe(5);
  const error = failure(() => serializer.fromJson('{"id":"a"}', Strict));
  expect(error).toBeInstanceOf(ContractError);
  expect(error.message).toContain('constructorParams');
  expect(error.cause).toEqual(new Error('id is needed'));
});

test('keeps a default for an absent member, and takes null for a null one', () => {
  class Counter {
    @JsonType(Number) count: number | null = 6;
  }
  expect(serializer.fromJson('{}', Counter).count).toBe(6);
  expect(serializer.fromJson('{"count":null}', Counter).count).toBeNull();
});

test('writes a date pattern alike through text and plain data, for keys and values', () => {
  const using = new Serializer({ dateFormat: { pattern: 'dd.MM.yyyy HH:mm:ss' } });
  const when = new Date('2026-03-05T06:07:08Z');
  class Log {
    @DictionaryKeys(Date) @DictionaryValues(Date) times = new ValueMap([[when, when]]);
  }
  const json = '{"times":{"05.03.2026 06:07:08":"05.03.2026 06:07:08"}}';
  expectRoundTrip(new Log(), Log, json, using);
  expect(JSON.stringify(using.toPlain(new Log()))).toBe(json);
});

test('writes library classes by a converter or their toJSON, never their internals', () => {
  class Decimal {
    digits = [1, 5];
    toJSON() {
      return this.digits.join('.');
    }
  }
  const hex = '507f1f77bcf86cd799439011';
  class Row {
    price = new Decimal();
    @JsonType(ObjectId) id = new ObjectId(hex);
    link = new URL('https://example.com/a');
  }
  expect(serializer.toJson(new Row())).toBe(`{"price":"1.5","id":"${hex}","link":"https://example.com/a"}`);
  const converters = [
    defineConverter({
      type: ObjectId,
      via: String,
      write: (id) => `id:${id}`,
      read: (text) => new ObjectId(text.slice(3)),
    }),
  ];
  expectRoundTrip(new ObjectId(hex), ObjectId, `"id:${hex}"`, new Serializer({ converters }));
  expect(failure(() => serializer.fromJson(`"${hex}"`, ObjectId)).message).toContain('Give it a converter');
});

test('refuses a cycle with its path, and keeps a shared object shared under preserve', () => {
  const rule = new And();
  rule.rules.push(rule);
  expect(failure(() => serializer.toJson(rule))).toMatchObject({
    name: 'WriteError',
    code: 'cycle',
    path: '$.rules[0]',
  });
  const item = new Item();
  const read = expectRoundTrip(
    [item, item],
    [Item],
    '{"$id":"1","$values":[{"$id":"2","name":""},{"$ref":"2"}]}',
    new Serializer({ references: 'preserve' }),
  );
  expect(read[0]).toBe(read[1]);
});

test('reads the same plain input twice, and leaves it unchanged', () => {
  const data = { a: { operator: 'equals', field: 'x' }, b: null };
  const type = t.map(String, t.nullable(Rule));
  const expected = new Map([
    ['a', make(Equals, { field: 'x' })],
    ['b', null],
  ]);
  expect([serializer.fromPlain(data, type), serializer.fromPlain(data, type)]).toStrictEqual([expected, expected]);
  expect(data).toEqual({ a: { operator: 'equals', field: 'x' }, b: null });
});
