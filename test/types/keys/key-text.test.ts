import { defineConverter, JsonConverter, JsonType, Serializer, t, ValueMap, type Type } from 'keywise';
import {
  expectRoundTrip,
  Gender,
  make,
  mistake,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../../support';
import { expectSame } from '../../support/sameness';

enum Status {
  Open = 'open',
  OnHold = 'on hold',
}
enum Access {
  None = 0,
  Read = 1,
  WriteBack = 2,
}
enum Answer {
  Yes = 1,
  Sure = Yes,
}
const Size = { Small: 1, Large: 2 } as const;
const access = t.enum(Access, { flags: true });
const UUID = '0f8fad5b-d9cb-469f-a165-70867728950e';

class Account {
  id = 7;
  tenant = 'north';
}

const documentOf = (...texts: string[]) => `{${texts.map((text) => `${JSON.stringify(text)}:1`).join()}}`;

const PRIMITIVES: [string, Type, unknown, string][] = [
  ['a string', String, 'a "b"\n', 'a "b"\n'],
  ['the empty string', String, '', ''],
  ['$type', String, '$type', '$type'],
  ['a char', t.char, 'é', 'é'],
  ['an integer', Number, 42, '42'],
  ['a negative fraction', Number, -1.5, '-1.5'],
  ['a large number', Number, 1e21, '1e+21'],
  ['NaN', Number, NaN, 'NaN'],
  ['minus infinity', Number, -Infinity, '-Infinity'],
  ['the least int32', t.int32, -(2 ** 31), '-2147483648'],
  ['the greatest uint32', t.uint32, 2 ** 32 - 1, '4294967295'],
  ['a bigint', BigInt, -(10n ** 30n), `-1${'0'.repeat(30)}`],
  ['the greatest uint64', t.uint64, 2n ** 64n - 1n, '18446744073709551615'],
  ['a decimal', t.decimal, '1.50', '1.50'],
  ['a boolean', Boolean, false, 'false'],
  ['a UUID', t.uuid, UUID, UUID],
  ['a numeric enum', Gender, Gender.Female, 'Female'],
  ['a numeric enum by number', t.enum(Gender, 'numeric'), Gender.Female, '1'],
  ['a string enum', Status, Status.OnHold, 'on hold'],
  ['a string enum by name', t.enum(Status, 'name'), Status.OnHold, 'OnHold'],
  ['a renamed member', t.enum(Gender, { names: { Male: 'm' } }), Gender.Male, 'm'],
  ['an alias', Answer, Answer.Sure, 'Yes'],
  ['a const object', Size, Size.Large, 'Large'],
  ['no flags', access, 0, 'None'],
  ['two flags', access, 3, 'Read, WriteBack'],
];

const OBJECTS: [string, Type, unknown, string][] = [
  ['a Date', Date, new Date(1500), '1970-01-01T00:00:01.500Z'],
  ['a Date in seconds', t.date('unixSeconds'), new Date(1500), '1.5'],
  ['a Date in a pattern', t.date({ pattern: 'dd.MM.yyyy' }), new Date('2026-03-05'), '05.03.2026'],
  ['bytes', Uint8Array, Uint8Array.of(251, 255), '+/8='],
  ['a URL', URL, new URL('https://example.com/A?b'), 'https://example.com/A?b'],
  ['a tuple', t.tuple(Number, String), [1, 'a'], '[1,"a"]'],
  ['an array', [Gender], [0, 1], '[0,1]'],
  ['a class', Account, new Account(), '{"id":7,"tenant":"north"}'],
  ['a plain object', t.json, { a: { b: 2, z: 1 }, c: 1 }, '{"a":{"b":2,"z":1},"c":1}'],
];

describe.each([...PRIMITIVES, ...OBJECTS])('%s as a key', (_, type, key, text) => {
  const container = typeof key === 'object' ? ValueMap : Map;
  const map = new container<unknown, number>([[key, 1]]);

  test('has its text, and reads back as the same key in a container that finds it', () => {
    const back = expectRoundTrip(map, t.map(type, Number), documentOf(text));
    expectSame(back, map);
    expect(back.get(key as never)).toBe(1);
  });

  test.each(['pairs', 'tuples'] as const)('reads back from the layout %s', (dictionaryLayout) => {
    const using = new Serializer({ dictionaryLayout, nonFinite: 'string' });
    expectSame(
      serializer
        .with({ nonFinite: 'string' })
        .fromJson(using.toJson(map, { type: t.map(type, Number) }), t.map(type, Number)),
      map,
    );
  });

  test('is read from a real Map in plain data', () => {
    expectSame(serializer.with({ nonFinite: 'string' }).fromPlain(map, t.map(type, Number)), map);
  });
});

test.each(PRIMITIVES)('writes %s alike as the key of a record', (_, type, key, text) => {
  expectRoundTrip({ [String(key)]: 1 }, t.record(type, Number), documentOf(text));
});

test.each(OBJECTS)('refuses a record whose keys are %s', (_, type) => {
  expect(mistake(() => serializer.fromJson('{}', t.record(type, Number)))).toContain('Use a Map or a ValueMap');
});

test.each<[string, Type, unknown]>([
  ['01', Number, 1],
  ['-0', Number, 0],
  ['1e3', t.int32, 1000],
  ['TRUE', Boolean, true],
  ['1', Gender, Gender.Female],
  ['FEMALE', Gender, Gender.Female],
  ['Female', t.enum(Gender, 'numeric'), Gender.Female],
  ['Sure', Answer, Answer.Yes],
  ['OnHold', Status, Status.OnHold],
  ['writeback,read', t.enum(Access, { flags: true, format: 'numeric' }), 3],
  [UUID.toUpperCase(), t.uuid, UUID],
  ['2026-03-05T06:00', Date, new Date('2026-03-05T06:00:00Z')],
  ['{ "tenant": "north", "id": 7 }', Account, new Account()],
])('also reads the spelling %s', (text, type, key) => {
  expectSame([...read(documentOf(text), t.map(type, Number)).keys()], [key]);
});

test.each<[string, Type, string]>([
  ['Other', Gender, 'unknown_enum_value'],
  ['2', Gender, 'unknown_enum_value'],
  ['Male, Female', Gender, 'unknown_enum_value'],
  ['Read, Run', access, 'unknown_enum_value'],
  ['4', access, 'unknown_enum_value'],
  ['256', t.uint8, 'out_of_range'],
  ['-1', t.uint32, 'out_of_range'],
  ['1.5', t.int32, 'wrong_type'],
  ['9223372036854775808', t.int64, 'out_of_range'],
  ['9007199254740993', Number, 'out_of_range'],
  ['', Number, 'wrong_type'],
  [' 1', Number, 'wrong_type'],
  ['0x10', Number, 'wrong_type'],
  ['1,5', t.decimal, 'wrong_type'],
  ['yes', Boolean, 'wrong_type'],
  ['ab', t.char, 'invalid_value'],
  ['0f8f', t.uuid, 'invalid_value'],
  ['2026-02-30', Date, 'invalid_value'],
  ['!', Uint8Array, 'invalid_value'],
  ['nowhere', URL, 'invalid_value'],
  ['[1]', t.tuple(Number, String), 'wrong_type'],
  ['{"id":', Account, 'invalid_value'],
])('refuses the key "%s", at its place', (text, type, code) => {
  const error = readFailure(`[\n  ${documentOf(text)}]`, [t.map(type, Number)]);
  const step = /^[a-z]+$/i.test(text) ? `.${text}` : `[${JSON.stringify(text)}]`;
  expect(error).toMatchObject({ code, path: `$[0]${step}`, line: 2, column: 4 });
});

test.each<[string, string, Type]>([
  ['1', '01', Number],
  ['0', '-0', Number],
  ['NaN', 'NaN', Number],
  ['1', '1.0', BigInt],
  ['Male', '0', Gender],
  ['Yes', 'Sure', Answer],
  ['3', 'Read, WriteBack', access],
  ['true', 'True', Boolean],
  [UUID, UUID.toUpperCase(), t.uuid],
  ['2026-03-05T01:00+01:00', '2026-03-05', Date],
  ['[1,"a"]', '[1, "a"]', t.tuple(Number, String)],
  ['{"id":7}', '{}', Account],
])('takes %s and %s for one key', (first, second, type) => {
  const json = `{${JSON.stringify(first)}:1,\n${JSON.stringify(second)}:2}`;
  expect(() => serializer.fromJson(json, t.map(type, Number))).toThrow(
    expect.objectContaining({ code: 'duplicate_key', line: 2, column: 1 }),
  );
  expect([...serializer.fromJson(json, t.map(type, Number, { duplicateKeys: 'first' })).values()]).toEqual([1]);
  expect([...serializer.with({ duplicateKeys: 'last' }).fromJson(json, t.map(type, Number)).values()]).toEqual([2]);
});

test.each<[string, Type, unknown, string]>([
  ['a number among strings', String, 1, 'wrong_type'],
  ['a string among numbers', Number, '1', 'wrong_type'],
  ['null', Date, null, 'wrong_type'],
  ['a number out of range', t.int8, 128, 'out_of_range'],
  ['a number that the enum lacks', Gender, 2, 'unknown_enum_value'],
  ['an invalid Date', Date, new Date(NaN), 'invalid_value'],
  ['undefined', String, undefined, 'unsupported_value'],
])("refuses to write %s as a key, at the dictionary's path", (_, type, key, code) => {
  expect(writeFailure([new Map([[key, 1]])], [t.map(type, Number)])).toMatchObject({ code, path: '$[0]' });
});

test.each<[string, Type, unknown[]]>([
  ['equal Dates', Date, [new Date(0), new Date(0)]],
  ['Dates that a pattern cuts alike', t.date({ pattern: 'yyyy' }), [new Date(0), new Date(1)]],
  ['UUIDs in two cases', t.uuid, [UUID, UUID.toUpperCase()]],
  ['equal instances', Account, [new Account(), new Account()]],
])('refuses to write %s in any layout', (_, type, keys) => {
  for (const layout of ['object', 'pairs', 'tuples'] as const) {
    for (const references of ['error', 'preserve', 'ignoreCycles'] as const) {
      const map = new Map(keys.map((key) => [key, 1]));
      const error = writeFailure(map, t.map(type, Number, { layout }), new Serializer({ references }));
      expect([layout, references, error.code]).toEqual([layout, references, 'key_collision']);
    }
  }
});

test('writes the keys of an untyped Map by their runtime types, and refuses two that meet', () => {
  const keys = ['a', 1, 2n, true, new Date(0), [1], new Account()];
  expect(Object.keys(JSON.parse(write(new Map(keys.map((key) => [key, 1])))))).toEqual([
    ...['1', '2', 'a', 'true', '1970-01-01T00:00:00.000Z', '[1]', '{"id":7,"tenant":"north"}'],
  ]);
  expect(writeFailure(new Map<unknown, number>().set('1', 1).set(1, 1)).message).toContain('"1" and 1 both become "1"');
});

test("sorts a plain object's names in a key", () => {
  expect(write(new Map([[{ b: 1, a: 2 }, 1]]), t.map(t.json, Number))).toBe(documentOf('{"a":2,"b":1}'));
});

test("writes a class key under the serializer's options, and never indented", () => {
  const using = new Serializer({ namingPolicy: 'PascalCase', indent: 1 });
  const json = `{\n ${JSON.stringify('{"Id":7,"Tenant":"north"}')}: 1\n}`;
  expectRoundTrip(new ValueMap([[new Account(), 1]]), t.map(Account, Number), json, using);
});

test('writes a class key whose members are all omitted', () => {
  const map = new ValueMap([[new Account(), 1]]);
  expectRoundTrip(map, t.map(Account, Number), '{"{}":1}', new Serializer({ omit: 'default' }));
});

test('refuses a key that keeps all of its state private', () => {
  class Secret {
    #code = 1;
    code = () => this.#code;
  }
  expect(writeFailure(new Map([[new Secret(), 1]]))).toMatchObject({ code: 'unsupported_value', path: '$' });
});

describe('the converter of a key', () => {
  const prefixed = (prefix: string) =>
    defineConverter({
      type: () => Code,
      writeKey: (code: Code) => `${prefix}${code.n}`,
      readKey: (text) => make(Code, { n: Number(text.slice(prefix.length)) }),
    });
  class Code {
    @JsonType(Number) n = 1;
  }
  JsonConverter(prefixed('class'))(Code);
  const listed = new Serializer({ converters: [prefixed('serializer')] });

  test.each([
    ['custom1', t.custom(prefixed('custom')), listed],
    ['serializer1', Code, listed],
    ['class1', Code, serializer],
  ])('gives %s where it is the first that applies', (text, type, using) => {
    expectRoundTrip(new ValueMap([[new Code(), 1]]), t.map(type, Number), documentOf(text), using);
  });
});

test.each([
  [undefined, '{"Female":1,"null":2}'],
  ['numeric', '{"1":1,"null":2}'],
] as const)("a nullable enum key takes the keys' format: %s", (format, json) => {
  const map = new Map([
    [Gender.Female, 1],
    [null, 2],
  ]);
  const type = t.map(t.nullable(Gender), Number, format);
  expect(write(map, type)).toBe(json);
  expect([...read(json, type)]).toEqual([...map]);
});

test('words a repeated key that is an object by its place', () => {
  expect(readFailure('{"[1]":1,"[ 1]":2}', t.map([Number], Number)).message).toContain('This key comes twice.');
  expect(readFailure('{"1":1,"01":2}', t.map(Number, Number)).message).toContain('The key 1 comes twice.');
});

test('does not describe two colliding keys in the same words', () => {
  expect(
    writeFailure(
      new Map([
        [[1], 1],
        [[1], 2],
      ]),
    ).message,
  ).toContain('Two keys both become "[1]".');
});
