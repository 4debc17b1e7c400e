import { defineConverter, JsonType, t } from 'keywise';
import { readEntries, writeEntries } from 'keywise/stream';
import { failure, Gender, make, serializer } from '../../support';
import { all, everyCut, textOf, untilFailure } from './support';

class Seat {
  @JsonType(String) row = '';
  @JsonType(Number) place = 0;
}

class Code {
  readonly #text: string;
  constructor(text: string) {
    this.#text = text;
  }
  toString() {
    return this.#text;
  }
}
const code = t.custom(defineConverter({ writeKey: (key: Code) => String(key), readKey: (text) => new Code(text) }));

const LAYOUTS = ['object', 'pairs', 'tuples'] as const;
const seat = (place: number) => make(Seat, { row: 'A', place });

describe.each(LAYOUTS)('the layout %s', (layout) => {
  test.each([
    ['strings', String, ['__proto__', '', '$id', '10', '2']],
    ['enums', Gender, [Gender.Female, Gender.Male]],
    ['numbers', Number, [10, 2, -1.5]],
    ['int64', t.int64, [2n ** 62n, 1n]],
    ['dates', Date, [new Date(0), new Date(86_400_000)]],
    ['instances', Seat, [seat(2), seat(1)]],
    [
      'tuples',
      t.tuple(Number, String),
      [
        [1, 'a'],
        [1, 'b'],
      ],
    ],
  ] as const)('with %s as keys is written as by toJson, and read back in order', async (_, type, keys) => {
    const entries = keys.map((key, index) => [key, index]) as [never, number][];
    const options = { layout, indent: 2 };
    const json = await textOf(writeEntries(serializer, entries, type, Number, options));
    expect(json).toBe(serializer.toJson(new Map(entries), { type: t.map(type, Number, { layout }), indent: 2 }));
    for (const chunks of everyCut(json))
      expect(await all(readEntries(serializer, chunks, type, Number))).toStrictEqual(entries);
  });

  test('keeps preserved references, and keys that look like metadata', async () => {
    const preserving = serializer.with({ references: 'preserve', dictionaryLayout: layout });
    const shared = seat(1);
    const map = new Map([
      ['$id', shared],
      ['$values', shared],
    ]);
    const json = await textOf(writeEntries(preserving, map, String, Seat));
    expect(json).toBe(preserving.toJson(map, { type: t.map(String, Seat) }));
    const entries = await all(readEntries(preserving, json, String, Seat));
    expect(entries).toEqual([...map]);
    expect(entries[1][1]).toBe(entries[0][1]);
  });

  test.each([
    ['string', String, 'a', 'a'],
    ['number', Number, 0, -0],
    ['date', Date, new Date(5), new Date(5)],
    ['instance', Seat, seat(1), seat(1)],
  ] as const)('refuses a %s key that comes twice, unless the check is off', async (_, type, first, second) => {
    const entries = [
      [first, 1],
      [second, 2],
    ] as [never, number][];
    const { error } = await untilFailure(writeEntries(serializer, entries, type, Number, { layout }));
    expect(error).toMatchObject({ name: 'WriteError', code: 'key_collision', path: '$' });

    const json = await textOf(writeEntries(serializer, entries, type, Number, { layout, checkDuplicates: false }));
    const unchecked = await all(readEntries(serializer, json, type, Number, { checkDuplicates: false }));
    expect(unchecked.map(([, value]) => value)).toEqual([1, 2]);
    const whole = failure(() => serializer.fromJson(json, t.map(type, Number)));
    expect(whole.code).toBe('duplicate_key');
    expect((await untilFailure(readEntries(serializer, json, type, Number))).error.message).toBe(whole.message);
  });
});

test('judges duplicates on the parsed key, by the duplicateKeys option', async () => {
  const json = '{"Male":1,"Female":2,"0":3}';
  const read = (duplicateKeys) => readEntries(serializer, json, Gender, Number, { duplicateKeys });
  expect((await untilFailure(read('error'))).error).toMatchObject({ code: 'duplicate_key', line: 1, column: 22 });
  expect(await all(read('first'))).toEqual([
    [0, 1],
    [1, 2],
  ]);
  expect(await all(read('last'))).toEqual([
    [0, 1],
    [1, 2],
    [0, 3],
  ]);
});

test('tells keys that hide their state apart by their text', async () => {
  const entries = ['x', 'y', 'x'].map((text) => [new Code(text), 1] as const);
  expect((await untilFailure(writeEntries(serializer, entries, code, Number))).error.code).toBe('key_collision');
  const { items, error } = await untilFailure(readEntries(serializer, '{"x":1,"y":1,"x":1}', code, Number));
  expect([items.map(([key]) => String(key)), error.code]).toEqual([['x', 'y'], 'duplicate_key']);
});

test('takes the options of a dictionary', async () => {
  const entries = new Map([[Gender.Female, 1]]);
  const write = (options) => textOf(writeEntries(serializer, entries, Gender, Number, options));
  expect(await write({ format: 'numeric' })).toBe('{"1":1}');
  expect(await write({ keyPolicy: 'SNAKE_CASE' })).toBe('{"FEMALE":1}');
  expect(await write({ layout: 'pairs', pairNames: ['k', 'v'] })).toBe('[{"k":1,"v":1}]');
  expect(await all(readEntries(serializer, '[{"k":1,"v":1}]', Gender, Number, { pairNames: ['k', 'v'] }))).toEqual([
    ...entries,
  ]);
});

test('refuses two keys that a policy makes one', async () => {
  const entries = new Map([
    ['userID', 1],
    ['UserID', 2],
  ]);
  const { error } = await untilFailure(writeEntries(serializer, entries, String, Number, { keyPolicy: 'camelCase' }));
  expect(error.message).toContain('"userID" and "UserID" both become "userID" under the key policy camelCase');
});

test('places an error in the JSON of a key at that key', async () => {
  const json = '{"seats":{\n"{\\"place\\":1}":1,\n"{\\"place\\":true}":2}}';
  for (const chunks of everyCut(json)) {
    const { error } = await untilFailure(readEntries(serializer, chunks, Seat, Number, { path: '$.seats' }));
    expect(error).toMatchObject({ path: '$.seats["{\\"place\\":true}"]', line: 3, column: 1 });
    expect(error.message).toContain('This is at $.place in the key.');
  }
});

test.each([
  ['object', '{"key":"a","value":1}\n{"key":"b","value":2}\n'],
  ['tuples', '["a",1]\n["b",2]\n'],
] as const)('in JSON Lines the layout %s has an entry on each line', async (layout, text) => {
  const entries = Object.entries({ a: 1, b: 2 });
  expect(await textOf(writeEntries(serializer, entries, String, Number, { lines: true, layout }))).toBe(text);
  const { items, error } = await untilFailure(readEntries(serializer, text + text, String, Number, { lines: true }));
  expect(items).toEqual(entries);
  expect(error).toMatchObject({ code: 'duplicate_key', path: '$[2]', line: 3 });
});

test('leaves out an entry whose value is undefined, as toJson does', async () => {
  const entries = [
    ['a', undefined],
    ['b', 1],
  ] as const;
  expect(await textOf(writeEntries(serializer, entries, String, t.json))).toBe('{"b":1}');
});

test.each([
  ['what is no entry', [['a', 1], 'b'], '$', 'Expected an entry as [key, value]'],
  [
    'a key of another type',
    [
      ['a', 1],
      [2, 2],
    ],
    '$',
    "not of the dictionary's key type",
  ],
  [
    'a value of another type',
    [
      ['a', 1],
      ['b', 'x'],
    ],
    '$.b',
    'Expected a number',
  ],
])('refuses to write %s', async (_, entries, path, message) => {
  const { error } = await untilFailure(writeEntries(serializer, entries as never[], String, Number));
  expect(error).toMatchObject({ name: 'WriteError', path, message: expect.stringContaining(message) });
});

test('names the option for entries that preserved references have wrapped', async () => {
  const preserving = serializer.with({ references: 'preserve' });
  const { error } = await untilFailure(readEntries(preserving, '{"$id":"1","$values":[["a",1]]}', String, t.json));
  expect(error.message).toContain("layout: 'pairs'");
});

test("under typeNames: 'auto' passes over a leading $type, and keeps a key that is spelled so", async () => {
  const naming = serializer.with({ typeNames: 'auto', knownTypes: { Seat } });
  const type = t.map(String, String);
  const map = new Map([['$type', 'data']]);
  const written = await textOf(writeEntries(naming, map, String, String));
  expect(written).toBe(naming.toJson(map, { type }));
  for (const json of [written, '{"$type":"Dictionary","a":"b"}', '{"a":"b","$type":"data"}'])
    expect(await all(readEntries(naming, json, String, String))).toEqual([...naming.fromJson(json, type)]);
});

test('does not take a reference to a dictionary for an entry', async () => {
  const preserving = serializer.with({ references: 'preserve' });
  const stream = readEntries(preserving, '{"a":{"$id":"1"},"b":{"$ref":"1"}}', String, String, { path: '$.b' });
  expect((await untilFailure(stream)).error).toMatchObject({ code: 'wrong_type', path: '$.b.$ref' });
});
