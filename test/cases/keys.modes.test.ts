import {
  defineConverter,
  DictionaryKeys,
  DictionaryValues,
  JsonConverter,
  JsonObject,
  JsonType,
  Serializer,
  t,
  ValueMap,
  WriteError,
} from 'keywise';
import { expectRoundTrip, failure, Gender, make, serializer } from '../support';

enum Color {
  Red,
  Green,
}

const scores = () =>
  new Map([
    [Gender.Male, 100],
    [Gender.Female, 200],
  ]);

describe('enum keys', () => {
  class ByName {
    @JsonType(Gender) gender = Gender.Female;
    @DictionaryKeys(Gender) scores = scores();
  }
  class ByNumber {
    @JsonType(Gender) gender = Gender.Female;
    @DictionaryKeys(Gender, 'numeric') scores = scores();
  }
  const named = '{"gender":1,"scores":{"Male":100,"Female":200}}';
  const numbered = '{"gender":1,"scores":{"0":100,"1":200}}';

  test('writes keys by name and values by number', () => {
    expectRoundTrip(new ByName(), ByName, named);
  });

  test('writes keys by number for one member or for all, and reads either form', () => {
    expectRoundTrip(new ByNumber(), ByNumber, numbered);
    expectRoundTrip(new ByName(), ByName, numbered, new Serializer({ enumKeys: 'numeric' }));
    expect(serializer.fromJson('{"scores":{"Female":7}}', ByNumber).scores).toEqual(new Map([[Gender.Female, 7]]));
    expect(serializer.fromJson('{"scores":{"1":7}}', ByName).scores).toEqual(new Map([[Gender.Female, 7]]));
  });

  test('keeps each member in its own form, a null dictionary null, and an enum value a number', () => {
    class Mixed {
      @DictionaryKeys(Gender) a = scores();
      @DictionaryKeys(Gender, 'numeric') b = scores();
      @DictionaryKeys(Gender, { container: 'map' }) c: Map<Gender, number> | null = null;
      @DictionaryKeys(Gender) @DictionaryValues(Color) d = new Map([[Gender.Male, Color.Green]]);
    }
    expectRoundTrip(
      new Mixed(),
      Mixed,
      '{"a":{"Male":100,"Female":200},"b":{"0":100,"1":200},"c":null,"d":{"Male":1}}',
    );
  });

  test('gives each level of a nested dictionary its own form', () => {
    const nested = () => new Map([[Gender.Male, new Map([[Color.Red, 1]])]]);
    class Nested {
      @DictionaryKeys(Gender, 'numeric') @DictionaryValues(t.map(Color, Number)) a = nested();
      @DictionaryKeys(Gender) @DictionaryValues(t.map(Color, Number, { format: 'numeric' })) b = nested();
    }
    expectRoundTrip(new Nested(), Nested, '{"a":{"0":{"Red":1}},"b":{"Male":{"0":1}}}');
  });

  test('undoes a key policy', () => {
    enum Nutrient {
      VitaminA,
    }
    const snake = new Serializer({ keyPolicy: 'snake_case' });
    expectRoundTrip(new Map([[Nutrient.VitaminA, 1]]), t.map(Nutrient, Number), '{"vitamin_a":1}', snake);
  });

  test('gives a renamed member one name as key and as value', () => {
    enum Status {
      Open,
      OnHold,
    }
    const status = t.enum(Status, { format: 'name', names: { OnHold: 'on-hold' } });
    expectRoundTrip(new Map([[Status.OnHold, Status.OnHold]]), t.map(status, status), '{"on-hold":"on-hold"}');
  });

  test('writes flags as a list, and reads them also as a number', () => {
    enum Access {
      Read = 1,
      Write = 2,
    }
    const type = t.map(t.enum(Access, { flags: true }), Number);
    expectRoundTrip(new Map([[3, 1]]), type, '{"Read, Write":1}');
    expect(serializer.fromJson('{"3":1}', type)).toEqual(new Map([[3, 1]]));
  });
});

describe('classes as keys', () => {
  test('uses one key converter in every dictionary, and leaves the value form alone', () => {
    class CreditRating {
      level1: string | null = null;
      level2: string | null = null;
      level3: string | null = null;
    }
    const converter = defineConverter({
      type: CreditRating,
      writeKey: (rating) => [rating.level1, rating.level2, rating.level3].join('~'),
      readKey(text) {
        const [level1, level2, level3] = text.split('~').map((level) => level || null);
        return make(CreditRating, { level1, level2, level3 });
      },
    });
    const rating = make(CreditRating, { level1: 'AA', level2: 'B' });
    class Book {
      @DictionaryKeys(CreditRating) limits = new ValueMap([[rating, 5]]);
      @DictionaryKeys(CreditRating) @DictionaryValues([String]) names = new ValueMap([[rating, ['x']]]);
      @JsonType(CreditRating) best = rating;
    }
    const json = '{"limits":{"AA~B~":5},"names":{"AA~B~":["x"]},"best":{"level1":"AA","level2":"B","level3":null}}';
    expectRoundTrip(new Book(), Book, json, new Serializer({ converters: [converter] }));
  });

  test('reads flyweight keys as the very same instances', () => {
    @JsonConverter(
      defineConverter({ writeKey: (currency: Currency) => currency.code, readKey: (code) => Currency.of(code) }),
    )
    class Currency {
      private static readonly all = new Map<string, Currency>();
      private constructor(readonly code: string) {}
      static of(code: string): Currency {
        if (!Currency.all.has(code)) Currency.all.set(code, new Currency(code));
        return Currency.all.get(code)!;
      }
    }
    const read = expectRoundTrip(new ValueMap([[Currency.of('EUR'), 1]]), t.map(Currency, Number), '{"EUR":1}');
    expect([...read.keys()][0]).toBe(Currency.of('EUR'));
  });

  test('writes a class without a converter as its compact JSON, at any depth', () => {
    @JsonObject({ constructorParams: ['id', 'tenant'] })
    class AccountKey {
      @JsonType(t.uuid) readonly id: string;
      readonly tenant: string;
      constructor(id: string, tenant: string) {
        this.id = id;
        this.tenant = tenant;
      }
    }
    class Summary {
      total = 0;
    }
    const id = '0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9';
    const accounts = new ValueMap([[new AccountKey(id, 'north'), make(Summary, { total: 3 })]]);
    const json = JSON.stringify({ [`{"id":"${id}","tenant":"north"}`]: { total: 3 } });
    const type = t.map(AccountKey, Summary);
    expect(expectRoundTrip(accounts, type, json).get(new AccountKey(id, 'north'))).toBeInstanceOf(Summary);
    const nested = expectRoundTrip(new Map([[Gender.Male, accounts]]), t.map(Gender, type), `{"Male":${json}}`);
    expect(nested.get(Gender.Male)!.get(new AccountKey(id, 'north'))!.total).toBe(3);
  });

  test('writes an id class as the same plain text as key and as value', () => {
    class Sku {
      constructor(readonly value: string) {}
    }
    class OrderId {
      constructor(readonly value: bigint) {}
    }
    const using = new Serializer({
      converters: [
        defineConverter({ type: Sku, via: String, write: (id) => id.value, read: (value) => new Sku(value) }),
        defineConverter({ type: OrderId, via: t.int64, write: (id) => id.value, read: (value) => new OrderId(value) }),
      ],
    });
    expectRoundTrip(new ValueMap([[new Sku('12'), new Sku('12')]]), t.map(Sku, Sku), '{"12":"12"}', using);
    const id = new OrderId(9007199254740993n);
    expectRoundTrip(new ValueMap([[id, id]]), t.map(OrderId, OrderId), '{"9007199254740993":9007199254740993}', using);
  });

  test('reads a tuple key back, and finds it by value', () => {
    const read = expectRoundTrip(
      new ValueMap([[['DEFAULT', 'a, b'], 1]]),
      t.map(t.tuple(String, String), Number),
      '{"[\\"DEFAULT\\",\\"a, b\\"]":1}',
    );
    expect(read.get(['DEFAULT', 'a, b'])).toBe(1);
  });

  test("folds a key's members into the value through one converter on the member", () => {
    class Customer {
      constructor(
        readonly id: number,
        readonly name: string,
      ) {
        Object.freeze(this);
      }
    }
    @JsonObject({ constructorParams: ['amount'] })
    class Invoice {
      constructor(readonly amount: number) {
        Object.freeze(this);
      }
    }
    class Folded {
      name = '';
      @JsonType([Invoice]) invoices: Invoice[] = [];
    }
    const folding = defineConverter({
      via: t.map(String, Folded),
      write: (map: Map<Customer, Invoice[]>) =>
        new Map([...map].map(([{ id, name }, invoices]) => [`Customer-${id}`, { name, invoices }])),
      read: (map) =>
        new Map([...map].map(([key, { name, invoices }]) => [new Customer(Number(key.slice(9)), name), invoices])),
    });
    class Ledger {
      @JsonConverter(folding) open = new Map<Customer, Invoice[]>();
    }
    const ledger = make(Ledger, { open: new Map([[new Customer(7, 'Acme'), [new Invoice(12)]]]) });
    const read = expectRoundTrip(ledger, Ledger, '{"open":{"Customer-7":{"name":"Acme","invoices":[{"amount":12}]}}}');
    expect([...read.open.values()][0][0]).toBeInstanceOf(Invoice);
  });

  test.each([
    ['a function', () => 1],
    ['a symbol', Symbol('s')],
    [
      'an instance with only private state',
      new (class {
        #state = 1;
        peek() {
          return this.#state;
        }
      })(),
    ],
  ])('refuses %s as a key, and says how to add a converter', (_, key) => {
    const error = failure(() =>
      serializer.toJson({
        totals: new Map([
          ['a', 1],
          [key as never, 2],
        ]),
      }),
    );
    expect(error).toBeInstanceOf(WriteError);
    expect(error).toMatchObject({
      code: 'unsupported_value',
      path: '$.totals',
      message: expect.stringContaining('@JsonConverter'),
    });
  });
});

describe('keys that other serializers lose', () => {
  test('keeps the order of integer keys', () => {
    const read = expectRoundTrip(
      new Map([
        [30, 1],
        [2, 2],
        [10, 3],
      ]),
      t.map(Number, Number),
      '{"30":1,"2":2,"10":3}',
    );
    expect([...read.keys()]).toEqual([30, 2, 10]);
  });

  test('tells neighbouring 64-bit keys apart', () => {
    const map = new Map([
      [9007199254740992n, 1],
      [9007199254740993n, 2],
    ]);
    expectRoundTrip(map, t.map(t.int64, Number), '{"9007199254740992":1,"9007199254740993":2}');
  });

  test('tells Dates 500 ms apart', () => {
    const map = new ValueMap([
      [new Date(0), 1],
      [new Date(500), 2],
    ]);
    expectRoundTrip(map, t.map(Date, Number), '{"1970-01-01T00:00:00.000Z":1,"1970-01-01T00:00:00.500Z":2}');
  });

  test('keeps string keys that mean something to JavaScript, in a Map and in a record', () => {
    const entries = ['size', 'get', 'constructor', 'toString', '__proto__', 'a.b', '$ref', ''].map(
      (key) => [key, { key }] as const,
    );
    const json = JSON.stringify(Object.fromEntries(entries));
    expectRoundTrip(new Map(entries), t.map(String, t.json), json);
    const type = t.record(String, t.json);
    expect(serializer.toJson(Object.fromEntries(entries), { type })).toBe(json);
    for (const record of [
      serializer.fromJson(json, type),
      serializer.fromPlain(serializer.toPlain(new Map(entries)), type),
    ]) {
      expect(Object.entries(record)).toEqual(entries);
      expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    }
  });

  test('names both keys that a policy brings together', () => {
    const totals = new Map([
      ['userID', 1],
      ['UserID', 2],
    ]);
    const error = failure(() => new Serializer({ keyPolicy: 'camelCase' }).toJson({ totals }));
    expect(String(error)).toBe(
      'WriteError at $.totals: The keys "userID" and "UserID" both become "userID" under the key policy camelCase.',
    );
    expect(error.code).toBe('key_collision');
  });
});

describe('layouts', () => {
  const items = new Map<string, unknown>([
    ['Item1', 'x'],
    ['Item2', 22],
  ]);
  const type = t.map(String, t.json, { layout: 'pairs' });

  test('names the parts of a pair by the naming policy, and leaves keys alone', () => {
    expectRoundTrip(
      items,
      type,
      '[{"key":"Item1","value":"x"},{"key":"Item2","value":22}]',
      new Serializer({ keyPolicy: 'camelCase' }),
    );
    expectRoundTrip(
      items,
      type,
      '[{"Key":"Item1","Value":"x"},{"Key":"Item2","Value":22}]',
      new Serializer({ namingPolicy: 'PascalCase' }),
    );
    expectRoundTrip(
      items,
      type,
      '[{"_key":"Item1","_value":"x"},{"_key":"Item2","_value":22}]',
      new Serializer({ namingPolicy: (name) => `_${name}` }),
    );
  });

  test('takes pair names and tuples for one member or for all', () => {
    class Both {
      @DictionaryKeys(String, { layout: 'pairs', pairNames: ['k', 'v'] }) pairs = new Map([['a', 1]]);
      @DictionaryKeys(String, { layout: 'tuples' }) tuples = new Map([['a', 1]]);
    }
    expectRoundTrip(new Both(), Both, '{"pairs":[{"k":"a","v":1}],"tuples":[["a",1]]}');
    const map = new Map([['a', 1]]);
    expectRoundTrip(
      map,
      t.map(String, Number),
      '[{"k":"a","v":1}]',
      new Serializer({ dictionaryLayout: 'pairs', pairNames: ['k', 'v'] }),
    );
    expectRoundTrip(map, t.map(String, Number), '[["a",1]]', new Serializer({ dictionaryLayout: 'tuples' }));
  });

  test.each(['[["a",1],["a",2]]', '[{"key":"a","value":1},{"key":"a","value":2}]'])(
    'reports a repeated key with its index: %s',
    (json) => {
      expect(failure(() => serializer.fromJson(json, type))).toMatchObject({ code: 'duplicate_key', path: '$[1]' });
    },
  );
});
