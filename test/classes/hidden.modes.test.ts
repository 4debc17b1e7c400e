import {
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
  type SerializerOptions,
} from 'keywise';
import { make, places, serializer, write, writeFailure } from '../support';

class User {
  name = '';
  @JsonIgnore() @JsonProperty({ name: 'wireA', aliases: ['aliasA'] }) hiddenA = 'kept';
  @JsonProperty({ name: 'wireB', aliases: ['aliasB'], access: 'readOnly' }) hiddenB = 'kept';
  @JsonProperty({ name: 'wireC', aliases: ['aliasC'], groups: ['admin'] }) hiddenC = 'kept';
  @JsonProperty({ name: 'wireD', aliases: ['aliasD'], since: 2 }) hiddenD = 'kept';
  #hiddenE = 'kept';
  @JsonIgnore() get hiddenE() {
    return this.#hiddenE;
  }
  set hiddenE(value: string) {
    this.#hiddenE = value;
  }
}
class Subclass extends User {}
class Extended extends User {
  @JsonExtensionData() rest = {};
}
@JsonObject({ constructorParams: ['name', 'hiddenA'] })
class Constructed extends User {
  constructor(name = '', hiddenA = 'kept') {
    super();
    Object.assign(this, { name, hiddenA });
  }
}
@JsonObject({ create: (members) => Object.assign(new Created(), members) })
class Created extends User {}

const LETTERS = [...'ABCDE'];
const SPELLINGS = LETTERS.flatMap((letter) =>
  ['hidden', 'wire', 'alias'].flatMap((stem) => [stem + letter, `${stem}_${letter}`]),
).flatMap((name) => [name, name.toLowerCase(), name.toUpperCase(), `x-${name}`, `$${name}`]);
const prefix = { write: (name: string) => `x-${name}`, read: (name: string) => name.replace(/^x-/, '') };
const hiddenOf = (user: User) => LETTERS.map((letter) => user[`hidden${letter}`]);

describe.each([User, Subclass, Extended, Constructed, Created])('a hidden member of %p', (type) => {
  test.each<SerializerOptions>([
    {},
    { unknownMembers: 'keep' },
    { unknownMembers: 'keep', caseInsensitive: false },
    { unknownMembers: 'keep', namingPolicy: 'snake_case', references: 'preserve' },
    { unknownMembers: 'keep', namingPolicy: prefix },
  ])('cannot be set by any name or route under %j', (options) => {
    const using = new Serializer({ ...options, duplicateKeys: 'last', knownTypes: { type } });
    const data = Object.fromEntries(SPELLINGS.map((name) => [name, 'set']));
    const json = JSON.stringify(data);
    const call = { version: 1 };
    const users = [
      using.fromJson(json, type, call),
      using.fromPlain(data, type, call),
      using.fromPlain(new Map(Object.entries(data)), type, call),
      using.fromPlain(
        Object.assign(new type(), Object.fromEntries(LETTERS.map((letter) => [`hidden${letter}`, 'set']))),
        type,
        call,
      ),
      using.fromPlain({ $type: 'type', ...data }, t.dynamic, call) as User,
      ...using.fromPlain({ [json]: 1 }, t.map(type, Number), call).keys(),
      using.populate(new type(), json, call),
      using.populate({ user: new type() }, `{"user":${json}}`, call).user,
      using.populate(new Map([['user', new type()]]), `{"user":${json}}`, call).get('user')!,
    ];
    expect(users.map(hiddenOf)).toEqual(users.map(() => LETTERS.map(() => 'kept')));
  });
});

describe('an ignored member', () => {
  class Account {
    name = 'a';
    @JsonIgnore() password = 'secret';
    @JsonProperty({ access: 'writeOnly' }) pin = 'secret';
  }
  class Admin extends Account {
    @JsonProperty('pw') password = 'secret';
  }
  class Lookalike {
    name = 'a';
    password = 'secret';
  }
  class Holder {
    @JsonType(Account) stated: unknown;
    untyped: unknown;
  }
  const using = new Serializer({ knownTypes: { Account } });

  test.each<[string, unknown, Parameters<typeof write>[1]]>([
    ['at the top', new Account(), undefined],
    ['in a subclass that names it', new Admin(), Account],
    ['in an untyped member', make(Holder, { untyped: [{ deep: new Set([new Account()]) }] }), undefined],
    ['in a spread copy', make(Holder, { stated: { ...new Account() } }), undefined],
    ['in an instance of another class', new Lookalike(), Account],
    ['where a class that shows it is declared', new Account(), Lookalike],
    ['in a key', new Map([[new Account(), 1]]), undefined],
    ['under t.dynamic', new Account(), t.dynamic],
    ['in what toJSON gives', { toJSON: () => new Account() }, undefined],
  ])('never leaves %s', (_, value, type) => {
    const json = write(value, type, using);
    expect(json).toContain('name');
    expect(json).not.toContain('secret');
  });

  test('cannot be written through extension data', () => {
    const user = make(Extended, { rest: { WIREA: 1 } });
    expect(places(writeFailure(user))).toEqual(['key_collision $.WIREA']);
  });

  test('is hidden in one format where the decorator names it', () => {
    class Sample {
      @JsonIgnore({ format: 'json' }) stored = 1;
      @JsonIgnore({ format: 'bson' }) shown = 2;
    }
    expect(write(new Sample())).toBe('{"shown":2}');
  });

  test('stays hidden in a copy that names its subclass by a tag', () => {
    @JsonSubTypes({ discriminator: 'kind', types: () => ({ staff: Staff }) })
    class Person {}
    class Staff extends Person {
      name = 'a';
      @JsonIgnore() salary = 1;
    }
    expect(serializer.toJson({ kind: 'staff', ...new Staff() }, { type: Person })).toBe('{"kind":"staff","name":"a"}');
  });
});

test('takes input for a hidden member neither for unknown nor for an extra', () => {
  const json = '{"wireA":1,"aliasB":1,"WIREC":1,"hiddenE":1}';
  expect(new Serializer({ unknownMembers: 'error' }).fromJson(json, User)).toEqual(new User());
  expect(serializer.fromJson(json, Extended).rest).toEqual({});
});
