import {
  JsonExtensionData,
  JsonObject,
  JsonProperty,
  JsonType,
  OnDeserialized,
  OnDeserializing,
  OnSerialized,
  OnSerializing,
  Serializer,
  t,
} from 'keywise';
import type { CallContext } from 'keywise';
import { make, places, read, readFailure, serializer, write, writeFailure } from '../support';
import { expectSame } from '../support/sameness';

const cause = new Error('Refused.');

describe('constructorParams', () => {
  const calls: unknown[][] = [];
  @JsonObject({ constructorParams: ['id', 'issuedAt'] })
  class Ticket {
    @JsonType(t.int32) readonly id: number;
    @JsonType(Date) readonly issuedAt: Date;
    @JsonProperty({ required: true }) due = new Date(1);
    seen = new Date(1);
    constructor(id: number, issuedAt = new Date(7)) {
      calls.push([id, issuedAt]);
      if (id < 0) throw cause;
      this.id = id;
      this.issuedAt = issuedAt;
    }
  }
  beforeEach(() => calls.splice(0));

  test('passes typed members in order, sets the others afterwards, and makes no other instance', () => {
    const using = new Serializer({ namingPolicy: 'snake_case', omit: 'default' });
    const ticket = using.fromJson('{"seen":"1970-01-01","due":"1970-01-01","issued_at":"1970-01-01","id":1}', Ticket);
    using.toJson(ticket);
    expect(calls).toEqual([[1, new Date(0)]]);
    expect([ticket.due, ticket.seen]).toEqual([new Date(0), new Date(0)]);
  });

  test("lets an absent member take its parameter's default", () => {
    expect(read('{"id":1,"due":"1970-01-01"}', Ticket).issuedAt).toEqual(new Date(7));
  });

  test.each([
    ['{"id":1}', 'missing_member $[0].due', 2],
    ['{"id":"1","due":"1970-01-01"}', 'wrong_type $[0].id', 8],
    ['{"due":true,"id":1}', 'wrong_type $[0].due', 9],
    ['{"seen":true,"due":"1970-01-01","id":1}', 'wrong_type $[0].seen', 10],
    ['{"id":-1,"due":"1970-01-01"}', 'callback_failed $[0]', 2],
  ])('refuses %s', (json, place, column) => {
    const error = readFailure(`[${json}]`, [Ticket]);
    expect([...places(error), error.column]).toEqual([place, column]);
  });

  test('is inherited', () => {
    class Special extends Ticket {}
    expect(read('{"id":1,"due":"1970-01-01"}', Special)).toBeInstanceOf(Special);
  });

  test('reads back a class that freezes itself and derives a field', () => {
    @JsonObject({ constructorParams: ['x'] })
    class Frozen {
      readonly double: number;
      constructor(readonly x: number) {
        this.double = x * 2;
        Object.freeze(this);
      }
    }
    expectSame(read(write(new Frozen(1)), Frozen), new Frozen(1));
    expect(places(readFailure('{"x":1,"double":3}', Frozen))).toEqual(['callback_failed $.double']);
  });

  test("gives the extension data its initializer's container, and none of the fields", () => {
    @JsonObject({ constructorParams: ['id'] })
    class Open {
      count = 0;
      @JsonExtensionData() rest = new Map<string, unknown>();
      constructor(readonly id: number) {}
    }
    const expected = Object.assign(new Open(1), { count: 2, rest: new Map([['other', 3]]) });
    expectSame(read('{"other":3,"count":2,"id":1}', Open), expected);
  });
});

describe('create', () => {
  @JsonObject({ namingPolicy: 'PascalCase', create: ({ cents }: { cents: bigint }) => Money.of(cents) })
  class Money {
    #cents: bigint;
    private constructor(cents: bigint) {
      this.#cents = cents;
    }
    static of(cents: bigint) {
      if (cents < 0n) throw cause;
      return cents === 0n ? (undefined as never) : new Money(cents);
    }
    @JsonType(t.int64) get cents() {
      return this.#cents;
    }
  }

  test('is handed the typed members by their property names', () => {
    expect(serializer.toJson(read('{"Cents":5}', Money))).toBe('{"Cents":5}');
  });

  test("reports an exception with its cause and the object's place", () => {
    expect(readFailure('[ {"Cents":-1}]', [Money])).toMatchObject({
      code: 'callback_failed',
      path: '$[0]',
      column: 3,
      cause,
    });
  });

  test('must give an object', () => {
    expect(readFailure('{"Cents":0}', Money).message).toContain('The create function of Money returned undefined.');
  });

  test('is not inherited, since it makes the base class', () => {
    @JsonObject({ create: () => new Base() })
    class Base {
      n = 0;
    }
    class Derived extends Base {}
    expectSame(read('{"n":1}', Derived), make(Derived, { n: 1 }));
  });
});

describe('hooks', () => {
  class Base {
    n = 0;
    @OnSerializing() a({ context }: CallContext) {
      (context as string[]).push(`base serializing ${this.n++}`);
    }
    @OnSerialized() b({ context }: CallContext) {
      (context as string[]).push(`base serialized ${this.n++}`);
    }
    @OnDeserializing() c({ context }: CallContext) {
      (context as string[]).push(`base deserializing ${this.n}`);
    }
    @OnDeserialized() d({ context }: CallContext) {
      (context as string[]).push(`base deserialized ${this.n}`);
    }
  }
  class Derived extends Base {
    @OnSerializing() e({ context }: CallContext) {
      (context as string[]).push('derived serializing');
    }
    @OnDeserialized() d({ context }: CallContext) {
      (context as string[]).push(`override ${this.n}`);
    }
    @OnDeserialized() f({ context }: CallContext) {
      (context as string[]).push('derived deserialized');
    }
  }

  test("run around writing, the base class's first", () => {
    const context: string[] = [];
    expect(serializer.toJson(new Derived(), { context })).toBe('{"n":1}');
    expect(context).toEqual(['base serializing 0', 'derived serializing', 'base serialized 1']);
  });

  test('run around reading, an overridden one once', () => {
    const context: string[] = [];
    serializer.fromPlain({ n: 5 }, Derived, { context });
    expect(context).toEqual(['base deserializing 0', 'override 5', 'derived deserialized']);
  });

  test('run for a key', () => {
    const context: string[] = [];
    serializer.toJson(new Map([[new Base(), 1]]), { type: t.map(Base, Number), context });
    expect(context).toEqual(['base serializing 0', 'base serialized 1']);
  });

  test('run once for an object that is referred to again', () => {
    const [context, shared] = [[], new Base()];
    const using = new Serializer({ references: 'preserve' });
    using.fromJson(using.toJson([shared, shared], { context }), [Base], { context });
    expect(context).toHaveLength(4);
  });

  test('are handed the running serializer', () => {
    const seen: unknown[] = [];
    class Sample {
      @OnSerialized() note(call: CallContext) {
        seen.push(call.serializer);
      }
    }
    serializer.toJson(new Sample());
    expect(seen[0]).toBe(serializer);
  });

  test('keep a class from being written through toJSON, like any other metadata', () => {
    class Sample {
      n = 0;
      @OnSerializing() count() {
        this.n++;
      }
      toJSON() {
        return 'text';
      }
    }
    expect(serializer.toJson(new Sample())).toBe('{"n":1}');
  });
});

describe("an exception from the user's code", () => {
  let failing = '';
  const pass = (step: string) => {
    if (step === failing) throw cause;
  };
  class Sample {
    constructor() {
      pass('constructor');
    }
    @JsonType(Number) get n() {
      pass('getter');
      return 0;
    }
    set n(_: number) {
      pass('setter');
    }
    @OnSerializing() a() {
      pass('serializing');
    }
    @OnSerialized() b() {
      pass('serialized');
    }
    @OnDeserializing() c() {
      pass('deserializing');
    }
    @OnDeserialized() d() {
      pass('deserialized');
    }
  }
  beforeEach(() => {
    failing = '';
    serializer.fromJson('{}', Sample);
  });

  test.each([
    ['constructor', '$.a', 6],
    ['deserializing', '$.a', 6],
    ['setter', '$.a.n', 11],
    ['deserialized', '$.a', 6],
  ])('is a ReadError with the path and the cause: %s', (step, path, column) => {
    failing = step;
    expect(readFailure('{"a":{"n":1}}', t.map(String, Sample))).toMatchObject({
      code: 'callback_failed',
      path,
      column,
      cause,
    });
  });

  test.each([
    ['serializing', '$.a'],
    ['getter', '$.a.n'],
    ['serialized', '$.a'],
  ])('is a WriteError with the path and the cause: %s', (step, path) => {
    const value = { a: new Sample() };
    failing = step;
    expect(writeFailure(value)).toMatchObject({ code: 'callback_failed', path, cause });
  });
});

test("omit: 'null' keeps the null of an immutable class wherever a default could take its place", () => {
  @JsonObject({ constructorParams: ['code', 'currency'], omit: 'null' })
  class Price {
    @JsonType(String) note: string | null = 'none';
    constructor(
      readonly code: string | null,
      readonly currency: string | null = 'EUR',
    ) {}
  }
  const json = serializer.toJson(Object.assign(new Price(null, null), { note: null }));
  expect(JSON.parse(json)).toEqual({ currency: null, note: null });
  expect(read(json, Price)).toEqual({ currency: null, note: null });
});
