import * as cv from 'class-validator';
import { Expose, Type } from 'class-transformer';
import {
  ContractError,
  DictionaryKeys,
  DictionaryValues,
  JsonConverter,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  ReadError,
  Serializer,
  defineConverter,
  t,
  ValueMap,
  type Issue,
} from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { readValid, validate } from 'keywise/validation';
import { Gender, make, serializer } from '../../support';

const snake = new Serializer({ namingPolicy: 'snake_case' });
const paths = (issues: readonly Issue[]) => issues.map(({ path }) => path);

async function issuesOf(json: string, type, options?: cv.ValidatorOptions, using = serializer) {
  const error = await readValid(using, json, type, options).then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error === undefined) return [];
  expect(error).toBeInstanceOf(ReadError);
  return error.issues as Issue[];
}
const pathsOf = async (...args: Parameters<typeof issuesOf>) => paths(await issuesOf(...args));

class Item {
  @cv.Min(0) n!: number;
}
const bad = () => make(Item, { n: -1 });

@JsonObject({ constructorParams: ['id'] })
class Key {
  @cv.Min(1) readonly id: number;
  note = 'kept';
  constructor(id: number) {
    this.id = id;
  }
}

describe('the worked cases', () => {
  class Basket {
    @cv.ValidateNested() @DictionaryValues(Item) items: Record<string, Item> = {};
  }

  test('C3: a record with one bad value has one issue, and a good one keeps its entries', async () => {
    expect(await issuesOf('{"items":{"a":{"n":-1},"b":{"n":1}}}', Basket, { whitelist: true })).toEqual([
      { code: 'validation', path: '$.items.a.n', message: 'n must not be less than 0' },
    ]);
    const basket = await readValid(serializer, '{"items":{"a":{"n":1},"b":{"n":2}}}', Basket, { whitelist: true });
    expect(basket.items).toEqual({ a: { n: 1 }, b: { n: 2 } });
    expect(basket.items.a).toBeInstanceOf(Item);
  });

  test('C4: an issue says first_name, whether reading or validation finds it', async () => {
    class Person {
      @cv.MinLength(2) firstName!: string;
    }
    expect(await issuesOf('{"first_name":1}', Person, {}, snake)).toMatchObject([
      { code: 'wrong_type', path: '$.first_name' },
    ]);
    expect(await issuesOf('{"first_name":"a"}', Person, {}, snake)).toEqual([
      { code: 'validation', path: '$.first_name', message: 'first_name must be longer than or equal to 2 characters' },
    ]);
  });
});

describe('paths', () => {
  class Page<T> {
    @JsonType([t.param(0)]) items: T[] = [];
  }
  const BAD = '{"n":-1}';

  test.each<[string, unknown, string, string]>([
    ['an array', [Item], `[{"n":0},${BAD}]`, '$[1].n'],
    ['a Set', t.set(Item), `[${BAD}]`, '$[0].n'],
    ['a tuple', t.tuple(String, Item), `["a",${BAD}]`, '$[1].n'],
    ['nullable elements', [t.nullable(Item)], `[null,${BAD}]`, '$[1].n'],
    ['enum names', t.map(Gender, Item), `{"Female":${BAD}}`, '$.Female.n'],
    ['enum numbers', t.map(Gender, Item, { format: 'numeric' }), `{"1":${BAD}}`, '$["1"].n'],
    ['an enum record', t.record(Gender, Item), `{"Female":${BAD}}`, '$.Female.n'],
    ['a key policy', t.map(Gender, Item, { keyPolicy: 'SNAKE_CASE' }), `{"FEMALE":${BAD}}`, '$.FEMALE.n'],
    ['date keys', t.map(t.date('unixSeconds'), Item), `{"60":${BAD}}`, '$["60"].n'],
    ['tuple keys', t.map(t.tuple(Number, Number), Item), `{"[1,2]":${BAD}}`, '$["[1,2]"].n'],
    ['a key with a dot', t.record(String, Item), `{"x.y":${BAD}}`, '$["x.y"].n'],
    ['the key constructor', t.record(String, Item), `{"constructor":${BAD}}`, '$.constructor.n'],
    ['the key __proto__', t.record(String, Item), `{"__proto__":${BAD}}`, '$.__proto__.n'],
    ['the pairs layout', t.map(String, Item, { layout: 'pairs' }), `[{"key":"a","value":${BAD}}]`, '$[0].value.n'],
    ['the tuples layout', t.map(String, Item, { layout: 'tuples' }), `[["a",${BAD}]]`, '$[0][1].n'],
    ['a list of pairs', t.pairs(String, Item), `[{"key":"a","value":${BAD}}]`, '$[0].value.n'],
    ['a key in a pair', t.map(Key, Number, { layout: 'pairs' }), '[{"key":{"id":0},"value":1}]', '$[0].key.id'],
    ['a generic class', t.generic(Page, Item), `{"items":[${BAD}]}`, '$.items[0].n'],
    [
      'nested generics',
      t.generic(Page, t.generic(Page, Item)),
      `{"items":[{"items":[${BAD}]}]}`,
      '$.items[0].items[0].n',
    ],
    [
      'three levels',
      t.record(String, t.map(Number, [t.record(String, Item)])),
      `{"a":{"7":[{"b":${BAD}}]}}`,
      '$.a["7"][0].b.n',
    ],
  ])('lead through %s, at the top and in a member', async (_, type, json, path) => {
    class Holder {
      @cv.ValidateNested() @JsonType(type as typeof t.json) theValue: unknown;
    }
    expect(await pathsOf(json, type, { whitelist: true })).toEqual([path]);
    expect(await pathsOf(`{"the_value":${json}}`, Holder, { whitelist: true }, snake)).toEqual([
      path.replace('$', '$.the_value'),
    ]);
    // Reading puts its own issues at the same place.
    if (json.includes(BAD)) expect(await pathsOf(json.replace(BAD, '{"n":"x"}'), type)).toEqual([path]);
  });

  test('stop at a key that is a class, and the message says the rest', async () => {
    class Ledger {
      @cv.ValidateNested() @DictionaryKeys(Key) totals = new ValueMap<Key, number>();
    }
    const ledger = new Ledger();
    ledger.totals.set(new Key(0), 1).set(new Key(1), 2);
    expect(await validate(serializer, ledger, { whitelist: true })).toEqual([
      {
        code: 'validation',
        path: `$.totals[${JSON.stringify('{"id":0,"note":"kept"}')}]`,
        message: 'id must not be less than 1 (at $.id in the key)',
      },
    ]);
    expect(ledger.totals.get(new Key(1))).toBe(2);
  });

  test('stop at a value that a converter stands in for', async () => {
    @JsonConverter(
      defineConverter({ via: String, write: (email: Email) => email.text, read: (text) => make(Email, { text }) }),
    )
    class Email {
      @cv.IsEmail() text = '';
      cache = 1;
    }
    expect(await pathsOf('["a"]', [Email])).toEqual(['$[0]']);
    expect(await readValid(serializer, '"a@example.com"', Email, { whitelist: true })).toHaveProperty('cache', 1);
  });

  test('use given names, a subtype’s own rules, and extension data inline', async () => {
    @JsonSubTypes({ discriminator: 'kind', types: () => ({ dog: Dog }) })
    class Pet {
      @cv.IsDefined() @Expose({ name: 'Name' }) name?: string;
    }
    class Dog extends Pet {
      @cv.Max(4) @JsonProperty('paws') legs = 4;
      @cv.IsInt({ each: true }) @JsonExtensionData() extra: Record<string, unknown> = {};
    }
    expect(await pathsOf('{"kind":"dog","paws":5,"Age":"x"}', Pet, {}, snake)).toEqual(['$.paws', '$.Age', '$.Name']);
  });

  test('follow class-transformer’s @Type into arrays and Maps', async () => {
    class Order {
      @cv.ValidateNested({ each: true }) @Type(() => Item) list!: Item[];
      @cv.ValidateNested({ each: true }) @Type(() => Item) map!: Map<string, Item>;
    }
    expect(await pathsOf(`{"list":[${BAD},null],"map":{"a":${BAD}}}`, Order)).toEqual([
      '$.list[0].n',
      '$.list[1]',
      '$.map.a.n',
    ]);
  });

  test('name a key that cannot be written as well as they can', async () => {
    class Poll {
      @cv.ValidateNested() @DictionaryKeys(Gender) votes = new Map([[7 as Gender, bad()]]);
    }
    expect(paths(await validate(serializer, new Poll()))).toEqual(['$.votes["7"].n']);
  });
});

describe('each', () => {
  class Scores {
    @cv.Min(0, { each: true }) @DictionaryKeys(Gender) stated: Partial<Record<Gender, number>> = {};
    @cv.Min(0, { each: true }) untyped: Record<string, number> = {};
    @cv.Min(0, { each: true }) map = new Map<string, number>();
    @cv.Min(0, { each: true }) list: number[] = [];
  }

  test('names every entry that fails', async () => {
    const json = '{"stated":{"Male":1,"Female":-1},"untyped":{"a":-1,"b":0,"c":-2},"map":{"m":-1},"list":[0,-1]}';
    const issues = await issuesOf(json, Scores);
    expect(paths(issues)).toEqual(['$.stated.Female', '$.untyped.a', '$.untyped.c', '$.map.m', '$.list[1]']);
    expect(issues[0].message).toBe('each value in stated must not be less than 0');
  });

  test('passes empty collections, and checks a lone value as itself', async () => {
    expect(await pathsOf('{}', Scores)).toEqual([]);
    expect(await pathsOf('{"untyped":-1}', Scores)).toEqual(['$.untyped']);
  });

  test('leaves the record itself to the constraints without it', async () => {
    class Limits {
      @cv.IsNotEmptyObject() @cv.IsInt({ each: true }) @DictionaryValues(Number) byName: Record<string, number> = {};
    }
    expect(await pathsOf('{"byName":{"a":1}}', Limits)).toEqual([]);
    expect(await pathsOf('{"byName":{}}', Limits)).toEqual(['$.byName']);
  });
});

describe('custom constraints', () => {
  const seen: cv.ValidationArguments[] = [];

  @cv.ValidatorConstraint({ name: 'free', async: true })
  class Free implements cv.ValidatorConstraintInterface {
    readonly taken = 'taken';
    async validate(value: string, args: cv.ValidationArguments) {
      seen.push(args);
      await new Promise((resolve) => setImmediate(resolve));
      if (value === 'down') throw new Error('The database is down.');
      return value !== this.taken;
    }
    defaultMessage({ property }: cv.ValidationArguments) {
      return `${property} is ${this.taken}`;
    }
  }

  class Account {
    @cv.Validate(Free) userName = '';
    @cv.Validate(Free, { each: true }) nickNames: Record<string, string> = {};
    @cv.Min(18) age = 18;
  }

  test('may be asynchronous, and keep the members’ order', async () => {
    const json = '[{"user_name":"taken","nick_names":{"a":"ok","b":"taken"},"age":1}]';
    expect((await issuesOf(json, [Account], {}, snake)).map(({ path, message }) => `${path} ${message}`)).toEqual([
      '$[0].user_name user_name is taken',
      '$[0].nick_names.b nick_names is taken',
      '$[0].age age must not be less than 18',
    ]);
  });

  test('are handed the instance itself, its property’s name and the whole value', async () => {
    const account = make(Account, { nickNames: { a: 'ok' } });
    seen.length = 0;
    await validate(snake, account);
    expect(seen.map(({ property }) => property)).toEqual(['userName', 'nickNames']);
    expect(seen[1].object).toBe(account);
    expect(seen[1].value).toBe(account.nickNames);
  });

  test('pass on what they throw, which is no fault of the input', async () => {
    await expect(readValid(serializer, '[{"userName":"down"},{"userName":"down"}]', [Account])).rejects.toThrow(
      new Error('The database is down.'),
    );
  });

  test('get a message where they have none', async () => {
    class Odd {
      @cv.ValidateBy({ name: 'isOdd', validator: { validate: (n) => n % 2 === 1 } }) n = 2;
    }
    expect(await validate(serializer, new Odd())).toMatchObject([{ message: 'n fails the constraint isOdd' }]);
  });

  test('are awaited below a promised value', async () => {
    class Later {
      @cv.ValidatePromise() @cv.ValidateNested() account = Promise.resolve(make(Account, { userName: 'taken' }));
    }
    expect(paths(await validate(serializer, new Later()))).toEqual(['$.account.userName']);
  });
});

describe('whitelist', () => {
  class Profile {
    @cv.IsString() name = '';
    @DictionaryKeys(Gender) votes = new Map<Gender, number>();
    @JsonProperty() motto = '';
    @JsonIgnore() secret = 's';
    @cv.ValidateNested() @DictionaryValues(t.record(String, Item)) deep: Record<string, Record<string, Item>> = {};
    @Type(() => String) role = 'user';
    nickName?: string;
  }
  const json = '{"name":"a","votes":{"Male":1},"motto":"m","deep":{"a":{"b":{"n":1}}}';
  const forbid = { whitelist: true, forbidNonWhitelisted: true };

  test('drops only what neither class-validator nor keywise declares', async () => {
    const profile = await readValid(serializer, `${json},"role":"admin","nickName":"n"}`, Profile, { whitelist: true });
    expect({ ...profile }).toStrictEqual({
      name: 'a',
      votes: new Map([[Gender.Male, 1]]),
      motto: 'm',
      secret: 's',
      deep: { a: { b: make(Item, { n: 1 }) } },
    });
  });

  test('with forbidNonWhitelisted, refuses what was sent and not the defaults', async () => {
    expect(await pathsOf(`${json}}`, Profile, forbid)).toEqual([]);
    expect(await issuesOf(`${json},"nick_name":"n"}`, Profile, forbid, snake)).toEqual([
      { code: 'validation', path: '$.nick_name', message: 'property nick_name should not exist' },
    ]);
  });

  test('with forbidNonWhitelisted, refuses members that reading would drop', async () => {
    expect(await issuesOf('{"deep":{"a":{"b":{"n":1,"x":1}}},"y":1}', Profile, forbid)).toMatchObject([
      { code: 'unknown_member', path: '$.deep.a.b.x' },
      { code: 'unknown_member', path: '$.y' },
    ]);
  });

  test('strips a class with toJSON only if it has constraints', async () => {
    class Id {
      bytes = 1;
      toJSON() {
        return 'id';
      }
    }
    class Dto extends Id {
      @cv.ValidateNested() id = new Id();
    }
    const dto = new Dto();
    expect(await validate(serializer, dto, { whitelist: true })).toEqual([]);
    expect(Object.entries(dto)).toEqual([['id', new Id()]]);
  });

  test('drops kept members', async () => {
    const keeping = new Serializer({ unknownMembers: 'keep' });
    expect(await readValid(keeping, '{"n":1,"x":2}', Item, { whitelist: true })).toEqual({ n: 1 });
  });
});

describe('agreement with class-validator', () => {
  class Address {
    @cv.Length(2, 3, { groups: ['create'] }) @cv.IsAlpha() city: unknown;
  }
  class Base {
    @cv.IsDefined({ always: true }) id: unknown;
  }
  class User extends Base {
    @cv.IsEmail({}, { groups: ['create'] }) @cv.MaxLength(5) email: unknown;
    @cv.IsOptional() @cv.IsInt({ message: '$property of $target is $value' }) age: unknown;
    @cv.ValidateIf((user) => user.age === 1) @cv.IsNotEmpty() guardian: unknown;
    @cv.ValidateNested({ always: true }) @cv.IsObject() address: unknown;
    unchecked = bad();
  }
  const flatten = (errors: cv.ValidationError[], path = '$') =>
    errors.flatMap(({ property, constraints, children }) => [
      ...Object.values(constraints ?? {}).map((message) => `${path}.${property} ${message}`),
      ...flatten(children ?? [], `${path}.${property}`),
    ]);
  const users: Partial<User>[] = [
    {},
    { id: null, email: null, age: null, address: null },
    { id: 1, email: 'not an email', age: 1, address: make(Address, { city: '1234' }) },
    { id: 1, email: 'a@b.c', age: 'x', address: 'here' },
  ];

  test.each<cv.ValidatorOptions>([
    {},
    { groups: ['create'] },
    { groups: ['create'], always: true },
    { groups: ['other'] },
    { strictGroups: true },
    { skipMissingProperties: true },
    { skipNullProperties: true },
    { skipUndefinedProperties: true },
    { stopAtFirstError: true },
  ])('holds under %j', async (options) => {
    for (const properties of users) {
      const user = make(User, properties);
      const ours = (await validate(serializer, user, options)).map(({ path, message }) => `${path} ${message}`);
      expect(ours).toEqual(flatten(await cv.validate(user, { ...options, forbidUnknownValues: false })));
    }
  });
});

describe('validate', () => {
  const UNKNOWN = { message: 'an unknown value was passed to the validate function' };

  test('takes collections of instances', async () => {
    expect(paths(await validate(serializer, [new Map([['a', { b: bad() }]])]))).toEqual(['$[0].a.b.n']);
  });

  test.each([[{ n: -1 }], [{}], [{ item: { n: -1 } }], [null], ['text']])(
    'refuses %j, which is no instance',
    async (value) => {
      expect(await validate(serializer, value as object)).toMatchObject([{ path: '$', ...UNKNOWN }]);
    },
  );

  test('refuses plain data under @ValidateNested, which nothing would check', async () => {
    class Order {
      @cv.ValidateNested() items: Item[] = [];
    }
    expect(await issuesOf('{"items":[{"n":-1}]}', Order)).toMatchObject([{ path: '$.items[0]', ...UNKNOWN }]);
    expect(await issuesOf('{"items":[{"n":-1}]}', Order, { forbidUnknownValues: false })).toEqual([]);
  });

  test('passes a class without constraints, unless asked not to', async () => {
    class Free {
      n = 1;
    }
    expect(await validate(serializer, new Free())).toEqual([]);
    expect(await validate(serializer, new Free(), { forbidUnknownValues: true })).toMatchObject([UNKNOWN]);
  });

  test('checks an object in a cycle once', async () => {
    class Link {
      @cv.Min(0) n = 0;
      @cv.ValidateNested() @JsonType(() => Link) next?: unknown;
    }
    const preserving = new Serializer({ references: 'preserve' });
    expect(await pathsOf('{"$id":"1","n":-1,"next":{"$ref":"1"}}', Link, {}, preserving)).toEqual(['$.n']);
  });

  test('refuses a misspelt option', async () => {
    const result = validate(serializer, bad(), { whiteList: true } as never);
    await expect(result).rejects.toThrow(ContractError);
    await expect(result).rejects.toThrow("Did you mean 'whitelist'?");
  });
});

describe('readValid', () => {
  test('gives values that hold no instances', async () => {
    expect(await readValid(serializer, '{"a":{"b":1}}', t.json, { whitelist: true })).toEqual({ a: { b: 1 } });
    expect(await readValid(serializer, '[1]', [Number])).toEqual([1]);
  });

  test('validates as deep as reading goes', async () => {
    class Link {
      @cv.Min(0) n = 0;
      @cv.ValidateNested() @JsonType(() => Link) next?: unknown;
    }
    const json = `${'{"next":'.repeat(511)}{"n":-1}${'}'.repeat(511)}`;
    expect(await pathsOf(json, Link)).toEqual([`$${'.next'.repeat(511)}.n`]);
  });

  test('reports 100 issues at most', async () => {
    expect(await issuesOf(JSON.stringify(Array(150).fill({ n: -1 })), [Item])).toHaveLength(100);
  });
});

describe('a constraint that only a string passes', () => {
  class ObjectId {
    hex = '';
  }

  class Booking {
    @cv.IsDateString() at!: Date;
    @cv.IsISO8601() until: Date = new Date(0);
    @cv.IsNumberString() amount!: number;
    @cv.IsBooleanString() paid!: boolean;
    @cv.IsMongoId() guest!: ObjectId;
    @cv.IsDate() made!: Date;
  }

  const texts = { at: '2026-03-05', until: '2026-03-06', amount: '1.50', paid: 'true', guest: 'a'.repeat(24) };
  const json = (changes = {}) => JSON.stringify({ ...texts, made: '2026-03-01', ...changes });

  it.each([false, true])('keeps the text, whatever type is emitted, with coerce %s', async (coerce) => {
    const booking = await readValid(new Serializer({ coerce }), json(), Booking);
    expect({ ...booking }).toEqual({ ...texts, made: new Date('2026-03-01') });
  });

  it('is the one to refuse another value', async () => {
    expect(paths(await issuesOf(json({ at: 'soon', guest: {} }), Booking))).toEqual(['$.at', '$.guest']);
  });

  it('makes the member a string in the schema', () => {
    const text = { type: ['string', 'null'] };
    expect(toJsonSchema(serializer, Booking, { direction: 'input' })).toMatchObject({
      properties: { at: text, amount: text },
    });
    expect(JSON.stringify(toJsonSchema(serializer, Booking, { direction: 'output' }))).toMatch(
      /"at":\{[^}]*"date-time"/,
    );
  });

  it('gives way to a stated type', () => {
    class Stated {
      @cv.IsDateString() @JsonType(Date) at!: Date;
    }
    expect(serializer.fromJson('{"at":"2026-03-05"}', Stated).at).toEqual(new Date('2026-03-05'));
  });
});

describe.each([undefined, ''])('a constraint on the class itself, with the property name %p', (propertyName) => {
  function rangeWith(validator: cv.ValidatorConstraintInterface) {
    class Range {
      @cv.Min(0) lowEnd = 0;
      highEnd = 0;
    }
    cv.registerDecorator({ name: 'ordered', target: Range, propertyName: propertyName!, validator });
    return Range;
  }
  const isOrdered = (_, args) => args.object.lowEnd <= args.object.highEnd;
  const defaultMessage = () => 'the ends are swapped';

  test.each([isOrdered, async (_, args) => isOrdered(_, args)])("fails at the object's own path", async (check) => {
    const Range = rangeWith({ validate: check, defaultMessage });
    for (const using of [serializer, snake]) {
      expect(await validate(using, new Range())).toEqual([]);
      expect(await validate(using, make(Range, { lowEnd: 2 }))).toEqual([
        { code: 'validation', path: '$', message: 'the ends are swapped' },
      ]);
    }
    const json = '{"a":{"low_end":2},"b":{"low_end":-1}}';
    expect(await pathsOf(json, t.map(String, Range), {}, snake)).toEqual(['$.a', '$.b.low_end']);
  });

  test('is named if it has no message', async () => {
    const [{ message }] = await validate(snake, make(rangeWith({ validate: isOrdered }), { lowEnd: 2 }));
    expect(message).toBe('the object fails the constraint ordered');
  });
});
