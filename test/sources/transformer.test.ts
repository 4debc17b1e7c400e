import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import {
  ContractError,
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { expectRoundTrip, failure, Gender, make, serializer } from '../support';

class Item {
  n = 0;
}

class User {
  name = 'ann';
  @Exclude() password = 'secret';
}

describe('C1: @Type on a dictionary', () => {
  test('names the values of a Map', () => {
    class Shelf {
      @Type(() => Item) items!: Map<string, Item>;
    }
    const read = expectRoundTrip(
      make(Shelf, { items: new Map([['a', new Item()]]) }),
      Shelf,
      '{"items":{"a":{"n":0}}}',
    );
    expect(read.items.get('a')).toBeInstanceOf(Item);
  });

  test('names the values of a record beside @DictionaryKeys', () => {
    class Shelf {
      @DictionaryKeys(Gender) @Type(() => Item) items: Partial<Record<Gender, Item>> = {};
    }
    const read = expectRoundTrip(
      make(Shelf, { items: { [Gender.Male]: new Item() } }),
      Shelf,
      '{"items":{"Male":{"n":0}}}',
    );
    expect(read.items[Gender.Male]).toBeInstanceOf(Item);
  });

  test('reaches into lists of values, and converts scalars', () => {
    class Shelf {
      @DictionaryKeys(Number) @Type(() => Number) counts = new Map<number, number[]>();
    }
    expect(serializer.fromJson('{"counts":{"1":["2"]}}', Shelf).counts).toEqual(new Map([[1, [2]]]));
  });
});

describe('C2: an excluded member is never written', () => {
  class Admin extends User {}
  class Holder {
    anything: unknown;
  }
  class Emitted {
    @Expose() user!: User;
  }
  class Typed {
    @Type(() => User) user: unknown;
  }
  const transformed = (change: (user: User) => unknown) => {
    class Post {
      @Type(() => User) @Transform(({ value }) => change(value)) user = new User();
    }
    return new Post();
  };

  test.each<[string, unknown, object?]>([
    ['as a Map value', new Map([['a', new User()]])],
    ['as a Map key', new Map([[new User(), 1]])],
    ['in a Set', new Set([new User()])],
    ['in an untyped member', make(Holder, { anything: { deep: [new User()] } })],
    ['by a subclass', new Admin()],
    ['from a spread copy under its type', { ...new User() }, { type: User }],
    ['from spread copies in a dictionary', { a: { ...new User() } }, { type: t.record(String, User) }],
    ['from a spread copy in a member of its emitted type', make(Emitted, { user: { ...new User() } })],
    ['from a spread copy under @Type', make(Typed, { user: new Map([['a', [{ ...new User() }]]]) })],
    ['from a copy that a @Transform makes', transformed((user) => ({ ...user }))],
    ['from a Map of copies that a @Transform makes', transformed((user) => new Map([['a', { ...user }]]))],
    ['from what toJSON gives', { toJSON: () => new User() }],
    [
      'under another class’s type',
      new User(),
      {
        type: class {
          name = '';
          password = '';
        },
      },
    ],
  ])('%s', (_, value, call = {}) => {
    for (const text of [serializer.toJson(value, call), JSON.stringify(serializer.toPlain(value, call))]) {
      expect(text).toContain('ann');
      expect(text).not.toMatch(/secret|password/);
    }
  });
});

describe('an excluded member is never set', () => {
  class Account {
    @Expose({ name: 'is_admin' }) @Exclude({ toClassOnly: true }) admin = false;
  }
  class Open extends Account {
    @JsonExtensionData() rest: Record<string, unknown> = {};
  }
  const json = '{"is_admin":true,"IS_ADMIN":true,"admin":true}';

  test('by any spelling, though class-transformer sets it by its exposed name', () => {
    expect(plainToInstance(Account, JSON.parse(json) as object).admin).toBe(true);
    for (const using of [serializer, new Serializer({ unknownMembers: 'keep' })]) {
      expect(using.fromJson(json, Account)).toEqual({ admin: false });
      expect(using.populate(new Account(), json)).toEqual({ admin: false });
      expect(using.fromPlain(make(Account, { admin: true }), Account)).toEqual({ admin: false });
    }
    expect(serializer.fromJson(json, Open).admin).toBe(false);
  });
});

describe('class-transformer’s faults are not copied', () => {
  class Cat {
    lives = 9;
  }
  class Home {
    @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } }) pet: unknown;
  }

  test('input keeps its discriminator', () => {
    const data = { pet: { kind: 'cat' } };
    expect(serializer.fromPlain(data, Home).pet).toBeInstanceOf(Cat);
    expect(data).toEqual({ pet: { kind: 'cat' } });
    plainToInstance(Home, data);
    expect(data).toEqual({ pet: {} });
  });

  test('an instance gets no discriminator from being written', () => {
    const home = make(Home, { pet: new Cat() });
    expect(serializer.toJson(home)).toBe('{"pet":{"kind":"cat","lives":9}}');
    expect(home.pet).toEqual({ lives: 9 });
    instanceToPlain(home);
    expect(home.pet).toHaveProperty('kind');
  });

  test('a @Transform that edits its arguments edits copies', () => {
    class Sorted {
      @Transform(({ value, obj }) => (delete obj.other, value.sort())) list: number[] = [];
    }
    const data = { list: [2, 1], other: 1 };
    expect(serializer.fromPlain(data, Sorted).list).toEqual([1, 2]);
    expect(data).toEqual({ list: [2, 1], other: 1 });
  });

  test('an exposed member that is absent keeps its default', () => {
    class Paging {
      @Expose() limit = 20;
      @Expose() @Transform(({ value }) => value?.trim()) sort = 'id';
    }
    expect(serializer.fromJson('{}', Paging)).toEqual({ limit: 20, sort: 'id' });
    expect(plainToInstance(Paging, {}).limit).toBeUndefined();
  });

  class Query {
    @Type(() => Boolean) active?: boolean;
    @Type(() => Number) limit?: number;
    @Type(() => String) text?: string;
    @Type(() => Date) since?: Date;
    @Type(() => Item) item?: Item;
  }

  test.each(['false', 'False', '0'])('%j is false', (active) => {
    expect(serializer.fromPlain({ active }, Query).active).toBe(false);
    expect(serializer.toJson(make(Query, { active } as never))).toBe('{"active":false}');
    expect(plainToInstance(Query, { active }).active).toBe(true);
  });

  test.each([
    { active: 'no' },
    { limit: '' },
    { limit: 'abc' },
    { text: {} },
    { since: 'soon' },
    { item: 'x' },
    { item: [] },
  ])('%j is an error with its path', (data) => {
    expect(failure(() => serializer.fromPlain(data, Query))).toMatchObject({
      name: 'ReadError',
      path: `$.${Object.keys(data)[0]}`,
    });
  });

  test('a renamed member is read only in its groups', () => {
    class Account {
      @Expose({ name: 'Role', groups: ['admin'] }) role = 'user';
    }
    expect(serializer.fromJson('{"Role":"root"}', Account).role).toBe('user');
    expect(serializer.fromJson('{"Role":"root"}', Account, { groups: ['admin'] }).role).toBe('root');
    expect(plainToInstance(Account, { Role: 'root' }).role).toBe('root');
  });

  test('a subclass of an excluded class stays closed', () => {
    @Exclude()
    class Closed {
      @Expose() id = 1;
      hash = 'h';
    }
    class Sub extends Closed {}
    expect(serializer.toJson(new Sub())).toBe('{"id":1}');
    expect(instanceToPlain(new Sub())).toHaveProperty('hash');
  });

  test('exposing only declared members keeps the content of plain data', () => {
    class Settings {
      @Expose() values: object = { a: 1 };
    }
    expect(new Serializer({ members: 'declared' }).toJson(new Settings())).toBe('{"values":{"a":1}}');
    expect(instanceToPlain(new Settings(), { strategy: 'excludeAll' })).toEqual({ values: {} });
  });

  test('a function in a property is not called', () => {
    const holder = make(
      class {
        run = () => 'ran';
      },
    );
    expect(serializer.toJson(holder)).toBe('{}');
    expect(instanceToPlain(holder)).toEqual({ run: 'ran' });
  });
});

describe('beside our decorators', () => {
  test('our name, groups and versions win', () => {
    class Both {
      @JsonProperty({ name: 'ours', groups: ['a'], since: 2 })
      @Expose({ name: 'theirs', groups: ['b'], since: 5, until: 4, toPlainOnly: true })
      value = 1;
    }
    const written = [
      ['a', 2],
      ['b', 2],
      ['a', 4],
    ].map(([group, version]) =>
      serializer.toJson(new Both(), { groups: [group as string], version: version as number }),
    );
    expect(written).toEqual(['{"ours":1}', '{}', '{}']);
    expect(serializer.fromJson('{"theirs":2,"value":3}', Both, { groups: ['a'] }).value).toBe(1);
  });

  test('our type wins', () => {
    class Both {
      @JsonType(t.int64) @Type(() => Number) id = 0n;
      @DictionaryValues(Date) @Type(() => Item) days = new Map<string, Date>();
    }
    expect(serializer.fromJson('{"id":1,"days":{"a":"1970-01-01"}}', Both)).toEqual({
      id: 1n,
      days: new Map([['a', new Date(0)]]),
    });
  });

  test('our members rule wins', () => {
    @JsonObject({ members: 'all' })
    @Exclude()
    class Both {
      a = 1;
    }
    expect(serializer.toJson(new Both())).toBe('{"a":1}');
  });

  test('@Exclude and @JsonIgnore hide whatever stands beside them', () => {
    class Both {
      @JsonProperty() @Exclude() a = 1;
      @JsonIgnore() @Expose() b = 1;
      @JsonProperty({ access: 'readOnly' }) @Exclude({ toPlainOnly: true }) c = 1;
      @Exclude({ toPlainOnly: true }) @JsonProperty({ access: 'readOnly' }) d = 1;
    }
    expect(serializer.toJson(new Both())).toBe('{}');
    expect(serializer.fromJson('{"a":2,"b":2,"c":2,"d":2}', Both)).toEqual(new Both());
  });

  test('an exposed name is exact, and other members follow the naming policy', () => {
    class Person {
      @Expose({ name: 'lastName' }) family = 'a';
      @Expose() firstName = 'b';
    }
    expectRoundTrip(
      new Person(),
      Person,
      '{"lastName":"a","first_name":"b"}',
      new Serializer({ namingPolicy: 'snake_case' }),
    );
  });

  test('a dictionary that a @Transform changes keeps its key format', () => {
    const percent = ({ value }) => new Map([...value].map(([key, share]) => [key, `${share * 100}%`]));
    class Poll {
      @DictionaryKeys(Gender) @DictionaryValues(Number) @Transform(percent, { toPlainOnly: true }) map = new Map([
        [Gender.Male, 0.5],
      ]);
      @DictionaryKeys(Gender) @Transform(({ value }) => ({ ...value })) record = { [Gender.Female]: 1 };
      @DictionaryKeys(Gender) @Transform(() => new Map([[true, 1]])) other = new Map<Gender, number>();
    }
    expect(serializer.toJson(new Poll())).toBe('{"map":{"Male":"50%"},"record":{"Female":1},"other":{"true":1}}');
  });
});

describe('callbacks', () => {
  test('a part of an instance that a @Transform picks gains no getters', () => {
    class Author {
      id = 1;
      @Expose() get label() {
        return 'label';
      }
    }
    class Post {
      @Type(() => Author) @Transform(({ value }) => ({ id: value.id })) author = new Author();
    }
    expect(serializer.toJson(new Post())).toBe('{"author":{"id":1}}');
  });

  test('what a @Transform throws has a path and a cause', () => {
    const cause = new Error('no');
    class Broken {
      @Transform(() => {
        throw cause;
      })
      a = 1;
    }
    const expected = { code: 'callback_failed', path: '$[0].a', cause };
    expect(failure(() => serializer.fromJson('[{"a":1}]', [Broken]))).toMatchObject(expected);
    expect(failure(() => serializer.toJson([new Broken()]))).toMatchObject(expected);
  });

  test('@Type is called once where it does not look at the object', () => {
    let calls = 0;
    class Box {
      @Type((_type) => (calls++, Item)) item?: Item;
    }
    const read = () => serializer.fromJson('[{"item":{}},{"item":{}}]', [Box]);
    expect(read()[1].item).toBeInstanceOf(Item);
    calls = 0;
    read();
    expect(calls).toBe(0);
  });

  test('a class that is imported in a circle is named as the likely cause', () => {
    class Box {
      @Type(() => undefined as never) a: unknown;
      @Type(() => Item, { discriminator: { property: 'k', subTypes: [{ name: 'x', value: undefined as never }] } })
      b: unknown;
    }
    const error = failure(() => serializer.fromJson('{}', Box));
    expect(error).toBeInstanceOf(ContractError);
    expect(error.issues.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Box\.a: .*circle/),
      expect.stringMatching(/^Box\.b: .*circle/),
    ]);
  });

  test('a discriminator needs no base class, and then an unknown tag is an error', () => {
    class Box {
      @Type(undefined, { discriminator: { property: 'k', subTypes: [{ name: 'item', value: Item }] } }) all: Item[] =
        [];
    }
    expect(serializer.fromJson('{"all":[{"k":"item"}]}', Box).all[0]).toBeInstanceOf(Item);
    expect(failure(() => serializer.fromJson('{"all":[{"k":"x"}]}', Box))).toMatchObject({
      code: 'unknown_type',
      path: '$.all[0].k',
    });
  });

  test('a decorated symbol is passed over', () => {
    const key = Symbol('key');
    class Box {
      @Exclude() [key] = 1;
      a = 1;
    }
    expectRoundTrip(new Box(), Box, '{"a":1}');
  });
});

describe('an entity through a class of exposed members', () => {
  class Entity {
    id = 1;
    hash = 'h';
    get name() {
      return 'ann';
    }
  }
  class View {
    @Expose() id!: number;
    @Expose() name!: string;
  }

  test('is written as excludeExtraneousValues would give it', () => {
    const theirs = instanceToPlain(plainToInstance(View, new Entity(), { excludeExtraneousValues: true }));
    expect(serializer.toPlain(new Entity(), { type: View })).toEqual(theirs);
    expect(theirs).toEqual({ id: 1, name: 'ann' });
  });
});
