import {
  DictionaryKeys,
  DictionaryValues,
  JsonConverter,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { failure, mistake, places, read, readFailure, serializer, write, writeFailure } from '../support';

class User {
  @JsonProperty('login') name = 'ann';
  @JsonIgnore() password = 'hush';
  @JsonProperty({ groups: ['admin'] }) email = 'a@example.com';
}

describe('a spread copy in a member with an initializer', () => {
  class Home {
    user = new User();
  }

  test('hides what the class hides, and keeps its other properties', () => {
    const home = new Home();
    home.user = { ...home.user, seen: 1 } as User;
    expect(write(home)).toBe('{"user":{"login":"ann","seen":1}}');
  });

  test('does so at every depth of a deep copy', () => {
    class Street {
      home = new Home();
    }
    expect(write(Object.assign(new Street(), structuredClone(new Street())))).not.toContain('hush');
    expect(write(structuredClone(new Street()), Street)).not.toContain('hush');
  });

  test('is not sought in a list, whose elements reading leaves in wire form', () => {
    class Line {
      @JsonConverter({ write: (cents: number) => cents / 100, read: (price: number) => price * 100 }) price = 500;
    }
    class Order {
      lines = [new Line()];
    }
    expect(write(read(write(new Order()), Order))).toBe('{"lines":[{"price":5}]}');
  });

  test('runs no constructor for an object with nothing to hide', () => {
    let made = 0;
    class Job {
      id = ++made;
      options = { retries: 1 };
    }
    expect(write(new Job())).toBe('{"id":1,"options":{"retries":1}}');
    expect(made).toBe(1);
  });
});

describe('an immutable class', () => {
  test("merges into each instance's own pet, whatever the last one held", () => {
    class Dog {
      name = 'rex';
    }
    class Cat {
      name = 'tom';
      lives = 9;
    }
    @JsonObject({ constructorParams: ['pet'] })
    class Owner {
      constructor(public pet: Dog | Cat) {}
    }
    for (const pet of [new Dog(), new Cat(), new Dog()]) {
      expect(serializer.populate(new Owner(pet), '{"pet":{"name":"new"}}').pet).toBe(pet);
      expect(pet.name).toBe('new');
    }
  });

  test('keeps the entries of its dictionaries under populate, and the old instance stays as it was', () => {
    @JsonObject({ constructorParams: ['map', 'record'] })
    class Inner {
      @JsonType(t.map(String, t.map(String, Number))) readonly map;
      @JsonType(t.record(String, Number)) readonly record;
      later = new Map([['a', 1]]);
      @JsonExtensionData() extras: Record<string, unknown> = { a: 1 };
      constructor(map: Map<string, Map<string, number>>, record: Record<string, number>) {
        this.map = map;
        this.record = record;
      }
    }
    class Outer {
      @JsonType(Inner) inner = new Inner(new Map([['x', new Map([['a', 1]])]]), { a: 1 });
    }
    const outer = new Outer();
    const old = outer.inner;
    const before = write(old);
    serializer.populate(outer, '{"inner":{"map":{"x":{"b":2}},"record":{"b":2},"later":{"b":2},"b":2}}');
    const both = { a: 1, b: 2 };
    expect(serializer.toPlain(outer.inner)).toEqual({ map: { x: both }, record: both, later: both, ...both });
    expect(write(old)).toBe(before);
  });

  describe('whose subclass has a constructor of its own', () => {
    @JsonObject({ constructorParams: ['id'] })
    class Base {
      constructor(readonly id: number) {}
    }

    test.each([undefined, 0])('is a mistake where the arguments differ, with the default %p', (fallback) => {
      class Sub extends Base {
        constructor(
          readonly name: string,
          id = fallback,
        ) {
          super(id as number);
        }
      }
      expect(mistake(() => serializer.fromJson('{"name":"a","id":1}', Sub))).toContain('Give Sub its own @JsonObject');
    });

    test('is a mistake where a default takes the place of the value', () => {
      class Moved extends Base {
        constructor(_name: string, id = 0) {
          super(id);
        }
      }
      class Named extends Base {
        constructor({ id = 0 }) {
          super(id);
        }
      }
      for (const type of [Moved, Named])
        expect(mistake(() => serializer.fromJson('{"id":7}', type))).toContain('its own @JsonObject');
    });

    test('is read where the constructor changes the value', () => {
      class Sub extends Base {
        constructor(id = 0) {
          super(Math.max(id, 0));
        }
      }
      @JsonObject({ constructorParams: ['tags', 'name'] })
      class Tagged {
        constructor(
          readonly tags: unknown,
          readonly name: string,
        ) {}
      }
      class Listed extends Tagged {
        constructor(tags = ['a', 'b'], /** Trimmed. */ name: string) {
          super(tags, name.trim());
        }
      }
      class Picked extends Tagged {
        constructor({ a, b }, name: string) {
          super({ a, b }, name.trim());
        }
      }
      expect(read('{"id":-7}', Sub).id).toBe(0);
      for (const type of [Listed, Picked]) expect(read('{"tags":{"a":1},"name":" n "}', type).name).toBe('n');
    });

    test('is read where they agree', () => {
      class Sub extends Base {
        constructor(
          id: number,
          readonly name = 'none',
        ) {
          super(id);
        }
      }
      expect(read('{"name":"a","id":1}', Sub)).toEqual(new Sub(1, 'a'));
    });
  });

  test("has a stand-in's undecorated field written, and nothing else of it", () => {
    @JsonObject({ constructorParams: ['id'] })
    class Ticket {
      note = 'n';
      constructor(readonly id: number) {
        if (id < 0) throw new RangeError('no hash here');
      }
    }
    expect(write({ ...new Ticket(1), hash: 'hush' }, Ticket)).toBe('{"id":1,"note":"n"}');
    expect(mistake(() => serializer.toJson({ id: -1, note: 'n' }, { type: Ticket }))).toContain('@JsonProperty');
  });

  test("has a stand-in's field written that the constructor sets from elsewhere", () => {
    const defaults = { note: 'n' };
    @JsonObject({ constructorParams: ['id'] })
    class Ticket {
      constructor(readonly id: number) {
        if (id < 0) throw new RangeError('negative');
        Object.assign(this, defaults);
      }
    }
    expect(write({ ...new Ticket(1), hash: 'hush' }, Ticket)).toBe('{"id":1,"note":"n"}');
    expect(write({ id: -1, hash: 'hush' }, Ticket)).toBe('{"id":-1}');
  });
});

test("writes the decorated properties of an Error that aren't enumerable", () => {
  class Failure extends Error {
    code = 7;
  }
  for (const key of ['message', 'name', 'cause']) JsonProperty()(Failure.prototype, key);
  const json = '{"code":7,"message":"no","name":"Error","cause":1}';
  expect(write(new Failure('no', { cause: 1 }))).toBe(json);
  expect(write(serializer.fromJson(json, Failure))).toBe(json);
});

test.each([new RangeError('Invalid array length'), new Error('Maximum call stack size exceeded')])(
  "blames a plain object's getter that throws %p",
  (error) => {
    const data = {
      a: {
        get b(): never {
          throw error;
        },
      },
    };
    expect(writeFailure(data)).toMatchObject({ code: 'callback_failed', path: '$.a.b', cause: error });
    expect(failure(() => serializer.fromPlain(data))).toMatchObject({
      code: 'callback_failed',
      path: '$.a',
      cause: error,
    });
  },
);

describe('a promise', () => {
  class Query {
    model = 'User';
    then() {}
  }

  test.each([Promise.resolve({}), new Query(), { then() {} }])('is not read before it is awaited: %p', (promise) => {
    for (const type of [User, [User], t.map(String, Number)] as const) {
      const error = failure(() => serializer.fromPlain(promise, type));
      expect(error).toMatchObject({ name: 'ReadError', message: expect.stringMatching(/await/i) });
    }
  });

  test('is not written as the class that it will give', () => {
    expect(writeFailure(Promise.resolve(new User()), User).message).toContain('await');
  });
});

test('finds where data in memory contains itself', () => {
  class Link {
    @JsonType(() => [Link]) next: Link[] = [];
  }
  const data = { next: [{ next: [] as unknown[] }] };
  data.next[0].next.push(data.next[0]);
  const link = new Link();
  link.next.push(link);
  const unlimited = new Serializer({ limits: { maxDepth: Infinity } });
  for (const using of [serializer, unlimited]) {
    expect(places(failure(() => using.fromPlain(data, Link)))).toEqual(['cycle $.next[0].next[0]']);
    expect(places(failure(() => using.fromPlain(link, Link, { collectErrors: true })))).toEqual(['cycle $.next[0]']);
  }
});

test("keeps a class closed against the serializer's unknownMembers: 'keep', unless it says so itself", () => {
  @JsonObject({ members: 'declared' })
  class Closed {
    @JsonProperty() name = '';
  }
  @JsonObject({ unknownMembers: 'keep' })
  class Opened extends Closed {}
  const keeping = new Serializer({ unknownMembers: 'keep' });
  expect({ ...read('{"admin":true}', Closed, keeping) }).toEqual({ name: '' });
  expect({ ...read('{"admin":true}', Opened, keeping) }).toEqual({ name: '', admin: true });
});

describe('a Map subclass that folds its keys', () => {
  class Folded extends Map<string, string> {
    override set(key: string, value: string) {
      return super.set(key.toLowerCase(), value);
    }
    override get(key: string) {
      return super.get(key.toLowerCase());
    }
    override has(key: string) {
      return super.has(key.toLowerCase());
    }
  }
  class Message {
    @JsonType(Folded) headers = new Folded();
  }
  const json = '{"headers":{"Accept":"a","ACCEPT":"b"}}';

  test('finds the duplicate in its initializer', () => {
    expect(places(readFailure(json, Message))).toEqual(['duplicate_key $.headers.ACCEPT']);
  });

  test('finds it under populate', () => {
    const message = serializer.fromJson('{"headers":{"Accept":"old"}}', Message);
    expect(failure(() => serializer.populate(message, json)).code).toBe('duplicate_key');
    expect(write(serializer.populate(message, '{"headers":{"ACCEPT":"new"}}'))).toBe('{"headers":{"accept":"new"}}');
  });
});

test('finds the duplicate in a Map subclass that folds keys in set alone, but lets one filter, evict or append', () => {
  class Folded extends Map<string, number> {
    override set(key: string, value: number) {
      return super.set(key.toLowerCase(), value);
    }
  }
  class Filtered extends Map<string, number> {
    override set(key: string, value: number) {
      return value > 1 ? super.set(key, value) : this;
    }
  }
  class Latest extends Map<string, number> {
    override set(key: string, value: number) {
      this.clear();
      return super.set(key, value);
    }
  }
  class Bounded extends Map<string, number> {
    override set(key: string, value: number) {
      this.clear();
      return super.set(key.toLowerCase(), value);
    }
  }
  class Multi extends Map<string, unknown> {
    override set(key: string, value: unknown) {
      return super.set(key.toLowerCase(), [super.get(key.toLowerCase()) ?? [], value].flat());
    }
  }
  const json = '{"Accept":1,"ACCEPT":2}';
  expect([...read('{"A":1,"B":2}', Bounded), ...read(json, Multi)]).toEqual([
    ['b', 2],
    ['accept', [1, 2]],
  ]);
  expect(places(readFailure(json, Folded))).toEqual(['duplicate_key $.ACCEPT']);
  expect([...read(json, Folded, new Serializer({ duplicateKeys: 'last' }))]).toEqual([['accept', 2]]);
  for (const type of [Filtered, Latest]) expect([...read(json, type)]).toEqual([['ACCEPT', 2]]);
});

test.each(['instance', 'sorted', 'source'] as const)(
  'checks the keys of extension data under the order %s',
  (order) => {
    class Card {
      @JsonExtensionData() @DictionaryKeys(t.uuid) extras: Record<string, number> = {};
    }
    const id = '0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9';
    const faults = [{ [Symbol()]: 1 }, { [id]: 1, [id.toUpperCase()]: 2 }].flatMap((extras) =>
      places(writeFailure(Object.assign(new Card(), { extras }), Card, new Serializer({ order }))),
    );
    expect(faults).toEqual(['unsupported_value $', 'key_collision $']);
  },
);

test('refuses an instance as extension data', () => {
  class Card {
    @JsonExtensionData() contact: User = new User();
  }
  expect(mistake(() => serializer.fromJson('{"password":"x"}', Card))).toContain('this member is a User');
});

test('shows a line to paste for a dictionary without a container or keys', () => {
  class Totals {
    @DictionaryValues([t.int32]) byName?: Record<string, number[]>;
    @DictionaryKeys(Number) byId?: Record<number, number>;
  }
  const message = mistake(() => serializer.fromJson('{}', Totals));
  expect(message).toMatch(/byName.*@JsonType\(t\.record\(String, \[t\.int32\]\)\)/);
  expect(message).toMatch(/byId.*container: 'record'/);
});

test('writes a spread copy under the wire names of its class, so that it reads back', () => {
  class Person {
    firstName = 'a';
  }
  class Badge {
    @JsonProperty('nick') callSign = 'a';
  }
  class Desk {
    person = new Person();
    badge = new Badge();
  }
  const desk = Object.assign(new Desk(), { person: { firstName: 'b' }, badge: { callSign: 'c' } });
  expect(write(desk)).toBe('{"person":{"firstName":"b"},"badge":{"nick":"c"}}');
  const snake = new Serializer({ namingPolicy: 'snake_case' });
  expect(read(write(desk, undefined, snake), Desk, snake)).toEqual(desk);
});

describe('populate', () => {
  class Address {
    city = '';
    zip = '';
    tags: Record<string, number> = {};
  }
  const oslo = () => Object.assign(new Address(), { city: 'Oslo', tags: { a: 1 } });
  const json = '{"address":{"zip":"2","tags":{"b":2}}}';
  const merged = { city: 'Oslo', zip: '2', tags: { a: 1, b: 2 } };

  test.each([{ ...oslo() }, Object.freeze(oslo())])(
    'keeps the members of a spread copy or a frozen instance: %#',
    (old) => {
      class House {
        @JsonType(Address) address: Address = old;
      }
      expect(serializer.populate(new House(), json).address).toStrictEqual(Object.assign(new Address(), merged));
      expect(old).toEqual(oslo());
    },
  );

  test('leaves an instance inside an immutable one as it was', () => {
    @JsonObject({ constructorParams: ['address'] })
    class Deed {
      @JsonType(Address) readonly address;
      constructor(address: Address) {
        this.address = address;
      }
    }
    const old = new Deed(oslo());
    expect(serializer.populate({ deed: old }, `{"deed":${json}}`).deed.address).toEqual(merged);
    expect(old.address).toEqual(oslo());
  });

  test('leaves what a frozen object holds as it was', () => {
    const defaults = Object.freeze({ window: { width: 1, height: 1 } });
    const settings = serializer.populate({ view: defaults }, '{"view":{"window":{"width":2}}}');
    expect([settings.view.window, defaults.window]).toEqual([
      { width: 2, height: 1 },
      { width: 1, height: 1 },
    ]);
  });
});

test('passes over unknown members of a class that prints itself', () => {
  class Theme {
    name = 'light';
    toString() {
      return this.name;
    }
  }
  expect(read('{"newSetting":1}', Theme)).toEqual(new Theme());
});

test.each([
  new Headers({ a: '1' }),
  new (class Price {
    cents = 1;
    toJSON() {
      return '0.01';
    }
  })(),
])('refuses to write as a class an object that shows none of its members: %#', (value) => {
  expect(writeFailure(value, User).code).toBe('unsupported_value');
});

test('says how to write an Error', () => {
  expect(writeFailure(new (class Failure extends Error {})('no')).message).toContain('@JsonProperty() declare message');
});

test('writes a decorated member that a setter on the prototype has put on the instance', () => {
  class Row {
    @JsonProperty('n') name = 'a';
  }
  const row = new Row();
  Object.defineProperty(Row.prototype, 'name', { set() {} });
  expect([write(row), write({ name: 'a' }, Row)]).toEqual(['{"n":"a"}', '{"n":"a"}']);
});

test("writes nothing of a stand-in where a subclass's lone setter hides the field", () => {
  class Base {
    name = 'a';
  }
  JsonProperty()(Base.prototype, 'password');
  Reflect.defineMetadata('design:type', String, Base.prototype, 'password');
  class Hashing extends Base {
    set password(_: string) {}
  }
  expect(write({ name: 'a', password: 'clear' }, Hashing)).toBe('{"name":"a"}');
});

describe('a member that holds a function, as a signal is', () => {
  const signal = (value: number) => () => value;

  test('goes through its converter', () => {
    class Counter {
      @JsonConverter({ via: Number, write: (count: () => number) => count(), read: signal }) count = signal(3);
    }
    expect([write(new Counter()), write(new Counter(), Counter, new Serializer({ order: 'sorted' }))]).toEqual([
      '{"count":3}',
      '{"count":3}',
    ]);
    expect(serializer.fromJson('{"count":5}', Counter).count()).toBe(5);
  });

  test.each(['instance', 'sorted'] as const)('is not left out where it is required, under the order %s', (order) => {
    class Counter {
      @JsonProperty({ required: true }) count = signal(3);
    }
    expect(places(writeFailure(new Counter(), Counter, new Serializer({ order })))).toEqual(['missing_member $.count']);
  });
});

test('undoes a failed populate of a list that its setter changes in place, as in mobx-state-tree', () => {
  class Store {
    #tags = ['old'];
    #ids = new Set([1]);
    @JsonType(Number) count = 0;
    @JsonType(t.set(Number)) get ids() {
      return this.#ids;
    }
    set ids(ids) {
      this.#ids.clear();
      for (const id of ids) this.#ids.add(id);
    }
    @JsonType([String]) get tags() {
      return this.#tags;
    }
    set tags(tags) {
      this.#tags.splice(0, Infinity, ...tags);
    }
  }
  const store = new Store();
  failure(() => serializer.populate(store, '{"tags":["new"],"ids":[2],"count":"bad"}'));
  expect([...store.tags, ...store.ids]).toEqual(['old', 1]);
});
