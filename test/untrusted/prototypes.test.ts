import {
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
  unflatten,
  type Type,
} from 'keywise';
import { failure, serializer } from '../support';
import { READS } from './routes';

class Account {
  name = '';
  settings: unknown = {};
  @JsonIgnore() isAdmin = false;
  notify = () => 'own';
  greet() {
    return 'hello';
  }
  get label() {
    return 'label';
  }
}

class Extended extends Account {
  @JsonExtensionData() extras: Record<string, unknown> = {};
}

@JsonObject({ constructorParams: ['id'] })
class Built extends Account {
  @JsonType(Number) id: number;
  constructor(id: number) {
    super();
    this.id = id;
  }
}

@JsonObject({ create: (members) => Object.assign(new Created(), members) })
class Created extends Account {}

const PAYLOAD = '{"polluted":true,"prototype":{"polluted":true}}';
const NAMES = [
  '__proto__',
  '\\u005f_proto__',
  '__PROTO__',
  'constructor',
  'prototype',
  'toString',
  'toJSON',
  'greet',
  'notify',
  'label',
  'isAdmin',
  'IsAdmin',
  'hasOwnProperty',
  '__defineGetter__',
];
const SHARED = [Object, Array, Map, Function, Account, Extended, Built, Created].flatMap((type) => [
  type,
  type.prototype,
]);

const snapshot = () =>
  SHARED.flatMap((shared) =>
    Reflect.ownKeys(shared).flatMap((key) => [key, ...Object.values(Object.getOwnPropertyDescriptor(shared, key)!)]),
  );
const before = snapshot();
afterEach(() => expect(snapshot().filter((part, index) => part !== before[index])).toHaveLength(0));

function expectIntact(account: unknown, type: { prototype: Account }): void {
  const intact = account as Account;
  expect(Object.getPrototypeOf(account)).toBe(type.prototype);
  expect([intact.greet(), intact.notify(), intact.label, intact.isAdmin]).toEqual(['hello', 'own', 'label', false]);
  for (const name of ['constructor', 'toString', 'hasOwnProperty', '__defineGetter__'])
    expect(intact[name]).toBe(type.prototype[name]);
  expect('polluted' in intact || 'toJSON' in intact).toBe(false);
}

const OPTIONS = [{}, { unknownMembers: 'keep' }, { unknownMembers: 'keep', references: 'preserve' }] as const;

describe.each(READS)('reading %s', (_, read) => {
  test.each([Account, Extended, Built, Created])(
    'leaves the prototype, methods and ignored members of %p alone',
    async (type) => {
      for (const options of OPTIONS)
        for (const name of NAMES)
          expectIntact(await read(new Serializer(options), `{"${name}":${PAYLOAD}}`, type), type);
    },
  );

  test.each<[string, Type, string]>([
    ['untyped data', t.json, `{"__proto__":${PAYLOAD}}`],
    ['t.dynamic', t.dynamic, `{"__proto__":${PAYLOAD}}`],
    ['a record', t.record(String, t.json), `{"__proto__":${PAYLOAD}}`],
    ['a record in tuples', t.record(String, t.json), `[["__proto__",${PAYLOAD}]]`],
    [
      'a record through a key policy',
      t.record(String, t.json, { keyPolicy: { write: String, read: () => '__proto__' } }),
      `{"a":${PAYLOAD}}`,
    ],
  ])('keeps __proto__ as data in %s', async (_, type, json) => {
    const value = (await read(serializer, json, type)) as object;
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(value)).toEqual([['__proto__', JSON.parse(PAYLOAD)]]);
  });

  const BUILT_IN = ['constructor', '__proto__', 'toString', 'Function', 'Object.prototype', 'Account'];

  test.each(BUILT_IN)('makes nothing of the name %s', async (name) => {
    @JsonSubTypes({ discriminator: 'kind', types: () => ({ dog: Dog }) })
    class Pet {}
    class Dog extends Pet {}
    const knowing = new Serializer({ knownTypes: { Dog }, references: 'preserve' });
    const codeOf = (json: string, type: Type) => read(knowing, json, type).catch((error) => error.code);
    expect(await codeOf(`{"$type":"${name}"}`, t.dynamic)).toBe('unknown_type');
    expect(await codeOf(`{"kind":"${name}"}`, Pet)).toBe('unknown_type');
    expect(await codeOf(`{"$ref":"${name}"}`, t.json)).toBe('bad_reference');
    expect(await codeOf(`"${name}"`, t.enum({ A: 1 }))).toBe('unknown_enum_value');
  });

  test('makes no listed class where it is not declared', async () => {
    class Holder {
      @JsonType(Account) account: Account | null = null;
      @JsonType(() => Holder) holder: Holder | null = null;
    }
    const knowing = new Serializer({ knownTypes: { Account, Holder }, references: 'preserve' });
    expect(await read(knowing, '{"$type":"Account"}', t.json)).toStrictEqual({ $type: 'Account' });
    expect(await read(knowing, '{"$type":"Holder"}', Account)).toBeInstanceOf(Account);
    const json = '{"account":{"$id":"1"},"holder":{"$ref":"1"}}';
    await expect(read(knowing, json, Holder)).rejects.toMatchObject({ code: 'bad_reference' });
  });
});

test.each(NAMES)('populate does not merge %s into what an object inherits', (name) => {
  const member = `"${name}":${PAYLOAD}`;
  for (const options of OPTIONS) {
    const using = new Serializer(options);
    const account = using.populate(new Account(), `{${member},"settings":{${member}}}`);
    expectIntact(account, Account);
    for (const data of [account.settings, using.populate({}, `{${member}}`)]) {
      expect(Object.getPrototypeOf(data)).toBe(Object.prototype);
      expect(Object.values(data as object)).toEqual([JSON.parse(PAYLOAD)]);
    }
  }
});

test('toPlain keeps __proto__ as data', () => {
  const plain = serializer.toPlain(new Map([['__proto__', { polluted: true }]])) as object;
  expect(Object.getPrototypeOf(plain)).toBe(Object.prototype);
  expect(Object.keys(plain)).toEqual(['__proto__']);
});

test('data that was read is written as data, whatever its names', () => {
  const json = '{"toJSON":"x","constructor":{"name":"Date"},"__proto__":{"a":1}}';
  expect(serializer.toJson(serializer.fromJson(json))).toBe(json);
});

test.each(['__proto__.polluted', 'constructor.prototype.polluted', 'a.0.__proto__.polluted', 'toString.polluted'])(
  'unflatten keeps the path %s as data',
  (path) => {
    const data = unflatten({ [path]: true });
    expect(path.split('.').reduce((part, name) => Object.getOwnPropertyDescriptor(part, name)!.value, data)).toBe(true);
  },
);

test("unflatten does not reach into an array's own properties", () => {
  expect(failure(() => unflatten({ 'a.0': 1, 'a.length': 0 })).code).toBe('duplicate_key');
});
