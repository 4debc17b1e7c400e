import {
  defineConverter,
  DictionaryKeys,
  DictionaryValues,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import type { NamingPolicy, Type } from 'keywise';
import { expectRoundTrip, make, mistake, read, readFailure, write, writeFailure } from '../../support';

enum Access {
  ReadOnly = 1,
  WriteBack = 2,
}
const prefix = { write: (name: string) => `x-${name}`, read: (name: string) => name.slice(2) };

test.each<[NamingPolicy, string, string]>([
  ['none', 'userID', 'ReadOnly, WriteBack'],
  ['camelCase', 'userID', 'readOnly, writeBack'],
  ['PascalCase', 'UserID', 'ReadOnly, WriteBack'],
  ['snake_case', 'user_id', 'read_only, write_back'],
  ['SNAKE_CASE', 'USER_ID', 'READ_ONLY, WRITE_BACK'],
  ['kebab-case', 'user-id', 'read-only, write-back'],
  ['KEBAB-CASE', 'USER-ID', 'READ-ONLY, WRITE-BACK'],
  [(name) => `${name}!`, 'userID!', 'ReadOnly!, WriteBack!'],
])('under %s spells names, string keys and each flag, and undoes it for all but the strings', (policy, name, flags) => {
  class User {
    userID = 1;
  }
  const using = new Serializer({ namingPolicy: policy, keyPolicy: policy, caseInsensitive: false });
  expectRoundTrip(make(User, { userID: 2 }), User, `{"${name}":2}`, using);
  expectRoundTrip(new Map([[3, 1]]), t.map(t.enum(Access, { flags: true }), Number), `{"${flags}":1}`, using);
  expect(write(new Map([['userID', 1]]), t.map(String, Number), using)).toBe(`{"${name}":1}`);
  expect(read(`{"${name}":1}`, t.record(String, Number), using)).toEqual({ [name]: 1 });
});

const OTHER_KEYS: [Type, unknown, string][] = [
  [Number, -1e21, '-1e+21'],
  [Number, Infinity, 'Infinity'],
  [Boolean, true, 'true'],
  [t.char, 'a', 'a'],
  [t.enum(Access, 'numeric'), 1, '1'],
  [Date, new Date(0), '1970-01-01T00:00:00.000Z'],
  [t.uuid, '0f8fad5b-d9cb-469f-a165-70867728950e', '0f8fad5b-d9cb-469f-a165-70867728950e'],
  [Uint8Array, Uint8Array.of(105, 183), 'abc='],
  [URL, new URL('https://example.com/aB'), 'https://example.com/aB'],
  [t.tuple(String), ['aB'], '["aB"]'],
  [t.custom(defineConverter({ type: Number, writeKey: (n) => `aB${n}`, readKey: (text) => +text.slice(2) })), 1, 'aB1'],
];

describe.each(OTHER_KEYS.map(([type, key, text]) => [text, type, key] as const))('the key %s', (text, type, key) => {
  const roundTrip = (keyPolicy: NamingPolicy, expected: string) => {
    const dictionary = t.map(type, Number, { keyPolicy });
    const json = write(new Map([[key, 1]]), dictionary);
    expect(json).toBe(`{${JSON.stringify(expected)}:1}`);
    expect([...read(json, dictionary).keys()]).toEqual([key]);
  };

  test('is left alone by a built-in policy', () => roundTrip('SNAKE_CASE', text));
  test("is handed to the user's own policy, and undone by its read", () => roundTrip(prefix, `x-${text}`));
  test("is left alone by the user's policy for names only", () => roundTrip({ ...prefix, namesOnly: true }, text));
});

test("lets a member's policies beat its class's, and those the serializer's", () => {
  const sample = () => new Map([['someKey', 1]]);
  class Inner {
    @DictionaryValues(Number) bySerializer = sample();
  }
  @JsonObject({ namingPolicy: 'snake_case', keyPolicy: 'kebab-case' })
  class Outer {
    @DictionaryValues(Number) byClass = sample();
    untypedMap = sample();
    @JsonProperty({ namingPolicy: 'KEBAB-CASE' }) @DictionaryKeys(String, { keyPolicy: 'SNAKE_CASE' }) byMember =
      sample();
    @JsonProperty('exactName') @DictionaryKeys(String, { keyPolicy: 'none' }) exempt = sample();
    @JsonType(Inner) innerObject = new Inner();
  }
  expect(
    JSON.parse(write(new Outer(), Outer, new Serializer({ namingPolicy: 'PascalCase', keyPolicy: 'PascalCase' }))),
  ).toEqual({
    by_class: { 'some-key': 1 },
    untyped_map: { 'some-key': 1 },
    'BY-MEMBER': { SOME_KEY: 1 },
    exactName: { someKey: 1 },
    inner_object: { BySerializer: { SomeKey: 1 } },
  });
});

test("keeps a dictionary's own policy from the dictionaries inside it", () => {
  const type = t.map(String, t.map(String, Number), { keyPolicy: 'snake_case' });
  expect(write(new Map([['aB', new Map([['aB', 1]])]]), type)).toBe('{"a_b":{"aB":1}}');
});

test('keeps each policy to its own kind of name, and both from untyped plain objects and enum values', () => {
  class Holder {
    someMap = new Map([['someKey', { someName: 1 }]]);
    @JsonType(t.enum(Access, 'name')) someEnum = Access.ReadOnly;
  }
  expect(write(new Holder(), Holder, new Serializer({ namingPolicy: 'snake_case' }))).toBe(
    '{"some_map":{"someKey":{"someName":1}},"some_enum":"ReadOnly"}',
  );
  expect(write(new Holder(), Holder, new Serializer({ keyPolicy: 'snake_case' }))).toBe(
    '{"someMap":{"some_key":{"someName":1}},"someEnum":"ReadOnly"}',
  );
});

test('finds a duplicate that only the undone policy shows', () => {
  const error = readFailure('{"x-a":1,"y-a":2}', t.map(String, Number, { keyPolicy: prefix }));
  expect(error).toMatchObject({ code: 'duplicate_key', path: '$["y-a"]', column: 10 });
});

test('refuses two enum members, or two class members, that a policy gives one name', () => {
  const using = new Serializer({ namingPolicy: 'snake_case', keyPolicy: 'snake_case' });
  class Twins {
    userId = 1;
    userID = 2;
  }
  expect(mistake(() => using.toJson(new Twins()))).toContain('Twins.userId and Twins.userID');
  expect(mistake(() => using.fromJson('{}', Twins))).toContain('"user_id"');
  expect(mistake(() => using.fromJson('{}', t.map({ UserId: 1, UserID: 2 }, Number)))).toContain('UserId and UserID');
});

test('reports a key policy that throws, or that gives no string', () => {
  const cause = new Error('No.');
  const throwing = () => {
    throw cause;
  };
  const map = new Map([['a', 1]]);
  expect(writeFailure([map], [t.map(String, Number, { keyPolicy: throwing })])).toMatchObject({ path: '$[0]', cause });
  expect(writeFailure(map, t.map(String, Number, { keyPolicy: () => 1 as never })).code).toBe('callback_failed');
  expect(readFailure('{"a":1}', t.map(String, Number, { keyPolicy: { write: String, read: throwing } }))).toMatchObject(
    {
      code: 'callback_failed',
      path: '$.a',
      cause,
    },
  );
});
