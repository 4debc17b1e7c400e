import {
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
  type CallOptions,
  type SerializerOptions,
} from 'keywise';
import {
  expectRoundTrip,
  failure,
  Gender,
  make,
  places,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../support';
import { expectSame } from '../support/sameness';

class Point {
  x = 0;
}

describe('which members there are', () => {
  test("writes own properties in the instance's order, then decorated getters, and calls no function", () => {
    class Sample {
      @JsonProperty() get first() {
        return 1;
      }
      get undecorated() {
        return 2;
      }
      b = 3;
      @JsonProperty() a = 4;
      missing = undefined;
      symbol = Symbol();
      action = () => {
        throw new Error('Called.');
      };
    }
    expect(write(Object.assign(new Sample(), { added: 5 }))).toBe('{"b":3,"a":4,"added":5,"first":1}');
  });

  test("reads and writes only the decorated ones under members: 'declared'", () => {
    class Loose {
      @JsonProperty() shown = 1;
      other = 2;
    }
    @JsonObject({ members: 'declared' })
    class Strict extends Loose {}
    for (const [type, using] of [
      [Strict, serializer],
      [Loose, new Serializer({ members: 'declared' })],
    ] as const) {
      expect(write(new type(), type, using)).toBe('{"shown":1}');
      expect(read('{"shown":3,"other":4}', type, using)).toEqual({ shown: 3, other: 2 });
    }
  });

  test('reads and writes accessor fields, and a setter alone', () => {
    class Sample {
      @JsonType(Date) accessor at = new Date(0);
      heard = '';
      @JsonProperty() set word(value: string) {
        this.heard = value;
      }
    }
    const sample = read('{"at":"2026-03-05","word":"hi"}', Sample);
    expect(write(sample)).toBe('{"heard":"hi","at":"2026-03-05T00:00:00.000Z"}');
  });

  test('reads a member without a stated type as the class that its initializer makes', () => {
    class Sample {
      date = new Date(1);
      map = new Map<string, unknown>();
      set = new Set<unknown>();
      point = new Point();
      big = 0n;
      free: unknown = null;
    }
    const sample = make(Sample, {
      date: new Date(0),
      map: new Map([['a', 1]]),
      set: new Set([1]),
      point: make(Point, { x: 1 }),
      big: 5n,
      free: { a: [1] },
    });
    const json = '{"date":"1970-01-01T00:00:00.000Z","map":{"a":1},"set":[1],"point":{"x":1},"big":5,"free":{"a":[1]}}';
    expectSame(expectRoundTrip(sample, Sample, json), sample);
  });

  test('reads it else as its emitted type, and else as plain JSON', () => {
    class Sample {
      @JsonProperty() point!: Point;
    }
    const emitted = Reflect.hasMetadata('design:type', Sample.prototype, 'point');
    expectSame(read('{"point":{"x":1}}', Sample).point, emitted ? make(Point, { x: 1 }) : { x: 1 });
  });

  test('keeps the stated type of a member that is NaN', () => {
    class Sample {
      @JsonType(t.dynamic) value: unknown = NaN;
    }
    expectRoundTrip(new Sample(), Sample, '{"value":{"$type":"Number","$value":"NaN"}}');
  });

  test('runs no constructor to write', () => {
    let made = 0;
    class Sample {
      @JsonType(Number) n = ++made;
    }
    expect([write(new Sample(), Sample), made]).toEqual(['{"n":1}', 1]);
  });
});

describe('names', () => {
  class Sample {
    @JsonProperty({ name: 'full_name', aliases: ['name', 'n'] }) fullName = '';
    id = 0;
    ID = 0;
  }

  test.each(['full_name', 'FULL_NAME', 'name', 'N'])('reads a member as %s, and writes its own name', (name) => {
    expect(write(read(`{"${name}":"a"}`, Sample))).toBe('{"full_name":"a","id":0,"ID":0}');
  });

  test('does not read a renamed member by its property name', () => {
    expect(read('{"fullName":"a"}', Sample).fullName).toBe('');
  });

  test('lets an exact match win, and guesses nothing where two members fit', () => {
    expect(read('{"ID":1,"id":2,"Id":3}', Sample)).toMatchObject({ ID: 1, id: 2 });
  });

  test('names caseInsensitive where two letter cases make a duplicate', () => {
    expect(readFailure('{"name":"a","Name":"b"}', Sample).message).toContain('caseInsensitive: false');
  });

  test('reads only exact names under caseInsensitive: false', () => {
    expect(read('{"Name":"a"}', Sample, new Serializer({ caseInsensitive: false })).fullName).toBe('');
  });

  test.each(['name', 'NAME', 'n'])('takes a second %s for a duplicate', (name) => {
    const json = `{"name":"a","${name}":"b"}`;
    expect(failure(() => serializer.fromJson(json, Sample))).toMatchObject({
      code: 'duplicate_key',
      path: `$.${name}`,
      column: 13,
    });
    expect(new Serializer({ duplicateKeys: 'first' }).fromJson(json, Sample).fullName).toBe('a');
    expect(new Serializer({ duplicateKeys: 'last' }).fromJson(json, Sample).fullName).toBe('b');
  });
});

describe('required', () => {
  class Sample {
    @JsonProperty({ name: 'ID', required: true }) id: number | null | undefined = 1;
  }

  test.each([
    ['[ {}]', 3],
    ['[ {"ID":null}]', 9],
  ])('refuses %s, though there is a default', (json, column) => {
    expect(readFailure(json, [Sample])).toMatchObject({ code: 'missing_member', path: '$[0].ID', column });
  });

  test.each([null, undefined])('refuses to write %s', (id) => {
    expect(places(writeFailure([make(Sample, { id })]))).toEqual(['missing_member $[0].ID']);
  });

  test('is never omitted', () => {
    expect(write(new Sample(), Sample, new Serializer({ omit: 'default' }))).toBe('{"ID":1}');
  });
});

describe('omit', () => {
  class Sample {
    none: number | null = null;
    count: number | null = 6;
    zero = 0;
    @JsonType([Number]) list = [1];
    @JsonProperty({ omit: 'never' }) always = null;
  }

  test.each([
    ['never', {}, '{"none":null,"count":6,"zero":0,"list":[1],"always":null}'],
    ['null', {}, '{"count":6,"zero":0,"list":[1],"always":null}'],
    ['null', { count: null }, '{"count":null,"zero":0,"list":[1],"always":null}'],
    ['default', {}, '{"always":null}'],
    ['default', { count: 0, list: [] }, '{"count":0,"list":[],"always":null}'],
  ] as const)('%s with %j leaves out only what reading restores', (omit, changes, json) => {
    expectRoundTrip(make(Sample, changes as object), Sample, json, new Serializer({ omit }));
  });

  test("lets the class's rule beat the serializer's", () => {
    @JsonObject({ omit: 'default' })
    class Terse extends Sample {}
    expect(write(new Terse(), Terse, new Serializer({ omit: 'null' }))).toBe('{"always":null}');
  });
});

describe('groups, versions and access', () => {
  class Sample {
    plain = 0;
    @JsonProperty({ groups: ['admin', 'owner'] }) grouped = 0;
    @JsonProperty({ since: 2, until: 4 }) versioned = 0;
    @JsonProperty({ access: 'readOnly' }) outward = 0;
    @JsonProperty({ access: 'writeOnly' }) inward = 0;
  }
  const ones = '{"plain":1,"grouped":1,"versioned":1,"outward":1,"inward":1}';

  test.each<[CallOptions, string[]]>([
    [{}, ['versioned']],
    [{ groups: ['owner', 'other'], version: 1 }, ['grouped']],
    [{ groups: ['other'], version: 2 }, ['versioned']],
    [{ version: 3.9 }, ['versioned']],
    [{ groups: [], version: 4 }, []],
  ])('under %j adds %j', (call, added) => {
    expect(Object.keys(JSON.parse(write(new Sample(), Sample, serializer, call)))).toEqual([
      'plain',
      ...added,
      'outward',
    ]);
    const set = Object.entries(read(ones, Sample, serializer, call)).filter(([, value]) => value === 1);
    expect(set.map(([key]) => key)).toEqual(['plain', ...added, 'inward']);
  });

  test('does not miss a required member that takes no part', () => {
    class Strict {
      @JsonProperty({ required: true, groups: ['admin'] }) a = 0;
      @JsonProperty({ required: true, access: 'readOnly' }) b = 0;
    }
    expect(read('{}', Strict)).toEqual(new Strict());
  });
});

describe('unknown members', () => {
  class Sample {
    firstName = '';
    action = () => 1;
    method() {}
    get computed() {
      return 1;
    }
  }

  test.each<SerializerOptions>([{}, { unknownMembers: 'ignore' }])('are passed over under %j', (options) => {
    expect(Object.keys(read('{"other":{"a":[1]}}', Sample, new Serializer(options)))).toEqual(['firstName', 'action']);
  });

  test("are an error that suggests the nearest name under 'error', unless the class says otherwise", () => {
    const using = new Serializer({ unknownMembers: 'error' });
    const error = readFailure('{ "fristName":""}', Sample, using);
    expect(error).toMatchObject({ code: 'unknown_member', path: '$.fristName', column: 3 });
    expect(error.message).toContain("Did you mean 'firstName'?");
    expect(readFailure('{"remarks":""}', Sample, using).message).not.toContain('Did you mean');
    @JsonObject({ unknownMembers: 'ignore' })
    class Tolerant extends Sample {}
    expect(read('{"other":1}', Tolerant, using)).not.toHaveProperty('other');
  });

  test("are copied under 'keep' and written back as they came, but never over what the class has", () => {
    const using = new Serializer({ unknownMembers: 'keep', namingPolicy: 'snake_case' });
    const taken = ['firstName', 'action', 'method', 'computed', 'constructor', '__proto__', 'toString', 'toJSON'];
    const sample = using.fromJson(`{"someOther":[1],${taken.map((name) => `"${name}":{"a":1}`).join()}}`, Sample);
    expect(Object.getPrototypeOf(sample)).toBe(Sample.prototype);
    expect(Object.entries(sample)).toEqual([
      ['firstName', ''],
      ['action', expect.any(Function)],
      ['someOther', [1]],
    ]);
    expect(write(sample, Sample, using)).toBe('{"first_name":"","someOther":[1]}');
  });

  test('are an error that names the fixes where the build leaves no trace of a field', () => {
    class Bare {
      declare name: string;
    }
    expect(readFailure('{"name":"a"}', Bare).message).toMatch(/@JsonProperty\(\) or an initializer.*unknownMembers/);
    expect(read('{"name":"a"}', Bare, new Serializer({ unknownMembers: 'keep' })).name).toBe('a');
  });
});

describe('inheritance', () => {
  @JsonObject({ namingPolicy: 'SNAKE_CASE' })
  class Base {
    @JsonProperty('n') @JsonType(String) value: unknown = 'a';
    @JsonType(t.enum(Gender, 'name')) gender = Gender.Male;
    @JsonIgnore() secret = 's';
  }
  class Derived extends Base {
    @JsonType(Date) value: unknown = new Date(0);
    @JsonProperty('sex') gender = Gender.Female;
    @JsonProperty() secret = 't';
    ownField = 1;
  }
  const json = '{"n":"1970-01-01T00:00:00.000Z","sex":"Female","OWN_FIELD":1}';

  test('merges overrides with what the base says, keeps an ignored member ignored, and leaves the base alone', () => {
    expectRoundTrip(new Derived(), Derived, json);
    expectRoundTrip(new Base(), Base, '{"n":"a","GENDER":"Male"}');
  });

  test("writes an instance of a subclass by its own class's rules", () => {
    expect(write([new Derived()], [Base])).toBe(`[${json}]`);
  });

  test('writes any other object through the declared class, known members only', () => {
    class Row {
      value = 'b';
      internal = 1;
    }
    expect(write([{ ...new Base(), extra: 1 }, new Row()], [Base])).toBe('[{"n":"a","GENDER":"Male"},{"n":"b"}]');
  });
});

describe('toJSON', () => {
  class Money {
    cents = 150;
    toJSON() {
      return '1.50 EUR';
    }
  }

  test('writes a class without metadata, and no other', () => {
    class Decorated extends Money {
      @JsonProperty() currency = 'EUR';
    }
    expect(write([new Money(), new Decorated()])).toBe('["1.50 EUR",{"cents":150,"currency":"EUR"}]');
    expect(write(new Map([[new Money(), new Money()]]), t.map(Money, Money))).toBe('{"1.50 EUR":"1.50 EUR"}');
  });

  class Login {
    name = 'a';
    password = 'secret';
    toJSON = () => ({ name: this.name });
  }

  test.each([undefined, [Login]])('is used where it is a field, as the type %p', (type) => {
    const logins = [new Login(), new Login(), new Login()];
    expect(write(logins, type)).toBe(JSON.stringify(logins));
    expect(serializer.toPlain(logins, { type })).toEqual([{ name: 'a' }, { name: 'a' }, { name: 'a' }]);
  });

  test('is used where only one instance has it, also if it is not enumerable', () => {
    class Point {
      x = 1;
    }
    const points = [new Point(), new Point(), Object.defineProperty(new Point(), 'toJSON', { value: () => 'far' })];
    expect(write(points, [Point])).toBe('[{"x":1},{"x":1},"far"]');
  });

  test('is not used as a field of a decorated class', () => {
    class Decorated extends Login {
      @JsonIgnore() override password = 'secret';
      role = 'guest';
    }
    expect(write(new Decorated())).toBe('{"name":"a","role":"guest"}');
  });
});

test.each([/a/, Promise.resolve(), new WeakMap(), new Error('a'), new ArrayBuffer(1)])(
  'refuses %s, whose content is not in its properties',
  (value) => {
    expect(places(writeFailure({ value }))).toEqual(['unsupported_value $.value']);
  },
);
