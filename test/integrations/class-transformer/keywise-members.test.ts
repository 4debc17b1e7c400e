import 'reflect-metadata';
import {
  DictionaryKeys,
  DictionaryValues,
  JsonConverter,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  OnDeserialized,
  ReadError,
  Serializer,
  t,
} from 'keywise';
import {
  classToPlainFromExist,
  Exclude,
  Expose,
  instanceToInstance,
  instanceToPlain,
  plainToClassFromExist,
  plainToInstance,
  Transform,
  Type,
} from 'keywise/class-transformer';

enum Size {
  Small,
  Large,
}

class Price {
  @Type(() => Number) amount = 0;
  @Exclude({ toPlainOnly: true }) margin = 0.3;
  @Expose({ groups: ['staff'] }) cost = 1;
}

class Product {
  name = 'tea';
  @DictionaryKeys(Size) @Type(() => Price) prices = new Map<Size, Price>();
  @Type(() => Date) since = new Date(0);
}

const text = (value: unknown, options?) => JSON.stringify(instanceToPlain(value, options));

function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('It did not throw.');
}

describe('a member that keywise decorates', () => {
  test('has typed keys, and keeps its place among the others', () => {
    const product = plainToInstance(Product, { extra: '1', prices: { Large: { amount: '4' } }, name: 5 });
    expect(product.prices.get(Size.Large)).toStrictEqual(Object.assign(new Price(), { amount: 4 }));
    expect(text(product)).toBe(
      '{"name":5,"prices":{"Large":{"amount":4}},"since":"1970-01-01T00:00:00.000Z","extra":"1"}',
    );
    expect(instanceToPlain(product).since).toEqual(new Date(0));
  });

  test("hands a class inside it back to class-transformer's rules, with the call's options", () => {
    const data = { prices: { Small: { amount: 'many', note: 'kept', cost: 2 } } };
    expect({ ...plainToInstance(Product, data).prices.get(Size.Small) }).toEqual({
      amount: NaN,
      margin: 0.3,
      cost: 1,
      note: 'kept',
    });
    const product = plainToInstance(Product, data, { groups: ['staff'] });
    expect(instanceToPlain(product, { groups: ['staff'] }).prices).toEqual({
      Small: { amount: NaN, cost: 2, note: 'kept' },
    });
  });

  test('refuses bad input with its whole path', () => {
    class Shop {
      @Expose({ name: 'all' }) @DictionaryKeys(Number) @DictionaryValues([Product]) shelves = new Map();
    }
    const error = failure(() => plainToInstance(Shop, [{ all: { 7: [{ prices: { Huge: {} } }] } }]));
    expect(error).toBeInstanceOf(ReadError);
    expect(error).toMatchObject({ code: 'unknown_enum_value', path: '$[0].all["7"][0].prices.Huge' });
  });

  test('has its names, groups, versions and requirements', () => {
    class Row {
      @JsonProperty({ name: 'row_id', aliases: ['rid'], required: true }) @JsonType(t.int64) id = 0n;
      @JsonProperty({ groups: ['staff'], since: 2 }) note = 'n';
    }
    expect({ ...plainToInstance(Row, { rid: '9007199254740993', id: 'raw', note: 'x' }) }).toEqual({
      id: 9007199254740993n,
      note: 'n',
    });
    expect(text(new Row(), { groups: ['staff'], version: 2 })).toBe('{"row_id":"0","note":"n"}');
    expect(text(new Row(), { groups: ['staff'], version: 1 })).toBe('{"row_id":"0"}');
    expect(failure(() => plainToInstance(Row, {}))).toMatchObject({ code: 'missing_member', path: '$.row_id' });
  });

  test('takes its policies from the option serializer, which leaves the other members alone', () => {
    class Stock {
      shopName = 'a';
      @DictionaryKeys(Size) unitsSold = new Map([[Size.Large, 1]]);
    }
    const serializer = new Serializer({ namingPolicy: 'snake_case', keyPolicy: 'camelCase' });
    const plain = instanceToPlain(new Stock(), { serializer });
    expect(plain).toEqual({ shopName: 'a', units_sold: { large: 1 } });
    expect(plainToInstance(Stock, plain, { serializer })).toStrictEqual(new Stock());
  });

  test('runs a @Transform once, and lets its exception through as it is', () => {
    const refusal = new RangeError('no');
    const seen: unknown[] = [];
    class Inner {
      @Transform(() => {
        throw refusal;
      })
      part: unknown;
    }
    class Outer {
      @DictionaryKeys(Number)
      @Transform(({ value, obj, type, options }) => (seen.push([obj, type, options.version]), value))
      own = new Map();
      @DictionaryKeys(Number) @DictionaryValues(Inner) inner = new Map();
    }
    const data = { own: { 1: 'a' } };
    expect(plainToInstance(Outer, data, { version: 3 }).own).toEqual(new Map([[1, 'a']]));
    expect(seen).toEqual([[data, 0, 3]]);
    expect(failure(() => plainToInstance(Outer, { inner: { 1: { part: 1 } } }))).toBe(refusal);
  });

  test('is copied with its keys, and fills an existing object', () => {
    const product = plainToInstance(Product, { prices: { Large: { amount: 4 } } });
    const copy = instanceToInstance(product);
    expect(copy).toStrictEqual(product);
    expect(copy.prices.get(Size.Large)).not.toBe(product.prices.get(Size.Large));
    expect([...plainToClassFromExist(copy, { prices: { Small: {} } }).prices.keys()]).toEqual([Size.Small]);
    expect(classToPlainFromExist(product, { id: 1 })).toMatchObject({ id: 1, prices: { Large: { amount: 4 } } });
  });

  test("is read from an entity's Map, also one behind a getter", () => {
    class Entity {
      get prices() {
        return new Map([[Size.Large, { amount: '2' }]]);
      }
    }
    expect(plainToInstance(Product, new Entity()).prices.get(Size.Large)?.amount).toBe(2);
  });

  test('takes the unknown names as extension data', () => {
    class Open {
      @Expose({ name: 'n' }) name = '';
      @JsonExtensionData() rest: Record<string, unknown> = {};
    }
    const open = plainToInstance(Open, { n: 'a', other: 1 });
    expect({ ...open }).toEqual({ name: 'a', rest: { other: 1 } });
    expect(text(open)).toBe('{"n":"a","other":1}');
  });

  test('makes a cycle through it an error, or leaves it out under enableCircularCheck', () => {
    class Node {
      @DictionaryKeys(Number) links = new Map<number, Node>();
    }
    const [first, second] = [new Node(), new Node()];
    first.links.set(1, second);
    second.links.set(2, first);
    expect(failure(() => instanceToPlain(first))).toMatchObject({ code: 'cycle', path: '$.links["1"].links["2"]' });
    expect(text(first, { enableCircularCheck: true })).toBe('{"links":{"1":{"links":{}}}}');
  });
});

describe('hiding', () => {
  class Account {
    @Expose() id = 1;
    @DictionaryKeys(Number) scores = new Map([[1, 2]]);
    @JsonProperty() listed = 'l';
    @JsonIgnore() hash = 'h';
    @JsonProperty({ access: 'writeOnly' }) password = 'p';
    @JsonProperty({ access: 'readOnly' }) role = 'user';
    @Exclude() @DictionaryKeys(Number) excluded = new Map();
  }

  test.each([{ excludeExtraneousValues: true }, { strategy: 'excludeAll' as const }])(
    'a type decorator exposes nothing under %j',
    (options) => {
      expect(instanceToPlain(new Account(), options)).toEqual({ id: 1, listed: 'l', role: 'user' });
      expect(plainToInstance(Account, { scores: { 5: 5 } }, options).scores).toEqual(new Account().scores);
    },
  );

  test('a type decorator exposes nothing in a class with @Exclude()', () => {
    @Exclude()
    class Closed {
      @Expose() @DictionaryKeys(Size) shown = new Map([[Size.Small, 1]]);
      @DictionaryKeys(Size) hidden = new Map([[Size.Small, 1]]);
    }
    expect(instanceToPlain(new Closed())).toEqual({ shown: { Small: 1 } });
  });

  test('@JsonIgnore and access hold under ignoreDecorators, and @Exclude does not', () => {
    const options = { ignoreDecorators: true };
    expect(Object.keys(instanceToPlain(new Account(), options))).toEqual([
      'id',
      'scores',
      'listed',
      'role',
      'excluded',
    ]);
    expect(plainToInstance(Account, { hash: 'x', role: 'admin', password: 'x' }, options)).toMatchObject({
      hash: 'h',
      role: 'user',
      password: 'x',
    });
  });

  test('an ignored member stays hidden whatever class is stated for its object', () => {
    class View {}
    class Holder {
      @Type(() => View) asView = new Account();
      @Type(() => Object) asObject = new Account();
      inMap = new Map([['a', new Account()]]);
    }
    expect(text(new Holder())).not.toMatch(/hash|password/);
    expect(plainToInstance(View, new Account())).not.toHaveProperty('hash');
  });

  test("a stated class that lists its members shows none of a subclass's", () => {
    @Exclude()
    class Base {
      @Expose() id = 1;
    }
    class Sub extends Base {
      @JsonProperty() more = 2;
    }
    class Holder {
      @Type(() => Base) item = new Sub();
    }
    expect(text(new Holder())).toBe('{"item":{"id":1}}');
  });
});

describe("a class that is wholly keywise's", () => {
  @JsonConverter({ write: (point: Point) => [point.x, point.y], read: ([x, y]: number[]) => new Point(x, y) })
  class Point {
    constructor(
      readonly x: number,
      readonly y: number,
    ) {}
  }

  @JsonSubTypes({ discriminator: 'kind', types: () => ({ circle: Circle }) })
  abstract class Shape {}
  class Circle extends Shape {
    @Type(() => Point) centre: Point = new Point(0, 0);
  }

  test('has its subtypes and its converter', () => {
    class Drawing {
      @Type(() => Shape) shapes: Shape[] = [];
      @Type(() => Point) origin: Point = new Point(0, 0);
      @Type(() => Point) path: Point[] = [];
    }
    const data = { shapes: [{ kind: 'circle', centre: [1, 2] }], origin: [3, 4], path: [[5, 6]] };
    const drawing = plainToInstance(Drawing, data);
    expect(drawing.shapes[0]).toBeInstanceOf(Circle);
    expect([drawing.origin, drawing.path]).toStrictEqual([new Point(3, 4), [new Point(5, 6)]]);
    expect(instanceToPlain(drawing)).toEqual(data);
  });

  test('has its options and its hooks', () => {
    @JsonObject({ namingPolicy: 'snake_case' })
    class Person {
      firstName = '';
      @DictionaryKeys(Number) unlisted = new Map();
      @Expose() loads = 0;
      @OnDeserialized() loaded() {
        this.loads++;
      }
    }
    const person = plainToInstance(Person, { first_name: 'Ann', other: 1 });
    expect(text(person)).toBe('{"first_name":"Ann","unlisted":{},"loads":1}');
    expect(text(person, { excludeExtraneousValues: true })).toBe('{"loads":1}');
    expect(plainToClassFromExist(person, { first_name: 'Bo' })).toBe(person);
    expect(person.firstName).toBe('Bo');
  });
});
