import { Serializer, t, ValueMap, type SerializerOptions } from 'keywise';
import { toDocument } from 'keywise/bson';
import { writeEntries } from 'keywise/stream';
import { textOf } from '../../integrations/stream/support';
import { Gender, places, serializer, writeFailure } from '../../support';

const sorted = new Serializer({ order: 'sorted' });
const source = new Serializer({ order: 'source' });
const mapOf = <K>(...keys: K[]) => new Map(keys.map((key) => [key, 0]));

describe("order: 'sorted'", () => {
  test('goes by UTF-16 units, and leaves the Map as it is', () => {
    const map = mapOf('\ufb33', '😀', 'a', 'B', '9', '10', '');
    expect(sorted.toJson(map)).toBe('{"":0,"10":0,"9":0,"B":0,"a":0,"😀":0,"\ufb33":0}');
    expect([...map.keys()][0]).toBe('\ufb33');
  });

  test.each<[SerializerOptions, string]>([
    [{}, '{"Female":0,"Male":0}'],
    [{ enumKeys: 'numeric' }, '{"0":0,"1":0}'],
    [{ keyPolicy: (name) => name.slice(2) }, '{"le":0,"male":0}'],
    [{ dictionaryLayout: 'tuples' }, '[[1,0],[0,0]]'],
  ])("goes by the keys' text under %j", (options, json) => {
    for (const map of [mapOf(0, 1), mapOf(1, 0)])
      expect(sorted.with(options).toJson(map, { type: t.map(Gender, Number) })).toBe(json);
  });

  test('sorts records, keys that are objects, and BSON', () => {
    expect(sorted.toJson({ 9: 0, 10: 0 }, { type: t.record(Number, Number) })).toBe('{"10":0,"9":0}');
    expect(sorted.toJson(new ValueMap(mapOf([2], [1])))).toBe('{"[1]":0,"[2]":0}');
    const document = toDocument(sorted, mapOf('b', 'a'));
    expect(document instanceof Map ? [...document.keys()] : Object.keys(document)).toEqual(['a', 'b']);
  });

  test("is the dictionary's own to set or refuse", () => {
    const map = mapOf('b', 'a');
    expect(serializer.toJson(map, { type: t.map(String, Number, { order: 'sorted' }) })).toBe('{"a":0,"b":0}');
    expect(sorted.toJson(map, { type: t.map(String, Number, { order: 'instance' }) })).toBe('{"b":0,"a":0}');
  });

  test('writes an $id before its $ref, also in plain data', () => {
    const shared = {};
    const map = new Map(['b', '9', '10'].map((key) => [key, shared]));
    const using = sorted.with({ references: 'preserve' });
    expect(using.toJson(map)).toBe('{"$id":"1","10":{"$id":"2"},"9":{"$ref":"2"},"b":{"$ref":"2"}}');
    expect(using.toPlain(map)).toMatchObject({ 9: { $id: '2' }, 10: { $ref: '2' } });
  });

  test('still reports keys that collide or have no text', () => {
    expect(places(writeFailure(mapOf<unknown>('1', 'a', 1), undefined, sorted))).toEqual(['key_collision $']);
    expect(places(writeFailure(mapOf<unknown>('a', Symbol()), undefined, sorted))).toEqual(['unsupported_value $']);
  });

  test('sorts a Map or an array in a stream, and holds any other source to the order', async () => {
    const map = mapOf(9, 10);
    for (const entries of [map, [...map], mapOf(10, 9).entries()])
      expect(await textOf(writeEntries(sorted, entries, Number, Number))).toBe('{"10":0,"9":0}');
    await expect(textOf(writeEntries(sorted, map.entries(), Number, Number))).rejects.toMatchObject({
      name: 'WriteError',
      message: expect.stringMatching(/"10" comes after "9".*order: 'instance'/),
    });
    expect(await textOf(writeEntries(sorted, map.entries(), Number, Number, { order: 'instance' }))).toBe(
      '{"9":0,"10":0}',
    );
  });
});

describe("order: 'source'", () => {
  const type = t.record(String, Number);
  const JSON_TEXT = '{"b":0,"10":0,"2":0,"a":0}';

  test('gives a record its integer keys back in their places', () => {
    expect(source.toJson(source.fromJson(JSON_TEXT, type), { type })).toBe(JSON_TEXT);
    const pairs = t.record(Number, Number, { order: 'source', layout: 'tuples' });
    expect(serializer.toJson(serializer.fromJson('[[2,0],[1,0]]', pairs), { type: pairs })).toBe('[[2,0],[1,0]]');
  });

  test('puts new keys last, and forgets deleted ones', () => {
    const record = source.fromJson(JSON_TEXT, type);
    record[1] = 1;
    delete record[10];
    expect(source.toJson(record, { type })).toBe('{"b":0,"2":0,"a":0,"1":1}');
    source.populate(record, '{"7":7,"b":1,"0":0}', { type });
    expect(source.toJson(record, { type })).toBe('{"b":1,"2":0,"a":0,"1":1,"7":7,"0":0}');
  });

  test('is needed for reading and for writing', () => {
    const asProperties = '{"2":0,"10":0,"b":0,"a":0}';
    expect(source.toJson(serializer.fromJson(JSON_TEXT, type), { type })).toBe(asProperties);
    expect(serializer.toJson(source.fromJson(JSON_TEXT, type), { type })).toBe(asProperties);
  });
});
