import { Serializer, t, WriteError } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { failure, Gender, serializer } from '../../support';
import { driverBson, FINDS, roundTrip, store } from './support';

const texts = t.map(String, String);
const nested = t.record(String, texts);
const asPairs = new Serializer({ dictionaryLayout: 'pairs', pairNames: ['k', 'v'] });
const inside = t.record(String, texts, { layout: 'object' });

it('stores a dictionary as a sub-document, or as an array of k and v', () => {
  const type = t.record(String, t.map(Gender, Number, 'name'), { layout: 'object' });
  const value = { scores: new Map([[Gender.Female, 2]]) };
  expect(toDocument(serializer, value, { type })).toEqual({ scores: { Female: 2 } });
  expect(toDocument(asPairs, value, { type })).toEqual({ scores: [{ k: 'Female', v: 2 }] });
  expect(fromDocument(asPairs, { scores: { Female: 2 } }, type)).toEqual(value);
  expect(roundTrip(value, type, asPairs)).toEqual(value);
});

describe('integer keys', () => {
  const type = t.map(t.int32, Number);
  const value = new Map([30, 2, 10].map((key) => [key, 0]));
  const keysOf = (map: Map<number, number>) => [...map.keys()];

  it('are stored in order, which the bytes give back and a decoded document cannot', () => {
    const bytes = store({ v: [value] }, t.record(String, [type]));
    const found = (how: string) => fromDocument(serializer, FINDS[how](bytes), t.record(String, [type])).v[0];
    expect(bytes).toEqual(driverBson.serialize({ v: [new Map([...value].map(([key]) => [String(key), 0]))] }));
    expect(keysOf(found('raw'))).toEqual([30, 2, 10]);
    expect(keysOf(found('the defaults'))).toEqual([2, 10, 30]);
  });

  it('leave the document an object that can be indexed and changed', () => {
    const document = toDocument(serializer, value, { type });
    document._id = 1;
    delete document[2];
    expect(JSON.stringify(document)).toBe('{"30":0,"10":0,"_id":1}');
    expect(document[30]).toBe(0);
  });

  it('keep their order in the pairs layout', () => {
    expect(keysOf(roundTrip({ value }, t.record(String, type, { layout: 'object' }), asPairs).value)).toEqual([
      30, 2, 10,
    ]);
  });

  it('never bring a $ref before its $id', () => {
    const using = new Serializer({ references: 'preserve' });
    const shared = [1];
    const read = roundTrip(new Map([30, 2].map((key) => [key, shared])), t.map(Number, [Number]), using);
    expect(read.get(30)).toEqual([1]);
    expect(read.get(30)).toBe(read.get(2));
  });
});

describe.each(Object.entries(FINDS))('found under %s', (_, find) => {
  it.each([
    [['_bsontype', 'a']],
    [['toBSON', 'toJSON']],
    [['__proto__', 'constructor']],
    [['', 'a.b', '$set', '\ufeffé😀']],
    [['$ref', '$id']],
    [['$ref', '$id', '$db', 'a']],
  ])('keeps the keys %j', (keys) => {
    const value = { v: new Map(keys.map((key) => [key, 'ObjectId'])) };
    expect([...fromDocument(serializer, find(store(value, nested)), nested).v]).toEqual([...value.v]);
    const free = { v: Object.fromEntries(value.v) };
    const read = fromDocument(serializer, find(store(free)), t.json) as typeof free;
    expect(Object.entries(read.v)).toEqual([...value.v]);
    expect(Object.getPrototypeOf(read.v)).toBe(Object.prototype);
  });
});

it.each([
  [{ 'a\0b': '' }, /"a\\u0000b".*NUL.*layout: 'pairs'/],
  [{ $ref: 'shop.users', $id: '1' }, /DBRef.*layout: 'pairs'/],
])('refuses %j and suggests the pairs layout, which holds it', (entries, message) => {
  const value = { v: new Map(Object.entries(entries)) };
  const error = failure(() => store(value, nested));
  expect(error).toBeInstanceOf(WriteError);
  expect(error).toMatchObject({ code: 'unsupported_value', path: '$.v', message: expect.stringMatching(message) });
  expect(roundTrip(value, inside, asPairs)).toEqual(value);
});

it('stores a dotted $ref that the driver leaves alone', () => {
  for (const v of [{ $ref: 'a.b' }, { $ref: 'a.b.c', $id: '1' }, { $ref: 'a.b', $id: '1', $other: '' }])
    expect(roundTrip({ v }, t.json)).toEqual({ v });
});

it("reads another program's dotted $ref whole from the bytes", () => {
  const stored = { v: { $id: '1', $ref: 'shop.users' } };
  expect(JSON.stringify(fromDocument(serializer, driverBson.serialize(stored), t.json))).toBe(JSON.stringify(stored));
});

it.each([
  [{ v: { '\ud800': '' } }, '$.v'],
  [{ v: { a: 'secret\udc00' } }, '$.v.a'],
])('refuses a lone surrogate, which would become U+FFFD (%#)', (value, path) => {
  const error = failure(() => store(value, nested));
  expect(error).toMatchObject({ code: 'unsupported_value', path, message: expect.stringContaining('surrogate') });
  expect(error.message).not.toContain('secret');
});

it('refuses a NUL in the name of an enum member', () => {
  const type = t.map(t.enum(Gender, { names: { Male: '\0' } }), Number);
  expect(failure(() => store(new Map([[Gender.Male, 1]]), type)).message).toContain('NUL');
});

it('refuses _bsontype at the top, where the package would', () => {
  expect(failure(() => store({ _bsontype: 'a' }))).toMatchObject({ code: 'unsupported_value', path: '$' });
});

it('leaves out the entries that onError skips', () => {
  const value = new Map(Object.entries({ z: 'a', 'b\0': 'b', c: '\ud800' })).set('1', 'd');
  const document = toDocument(serializer, value, { type: texts, onError: () => 'skip' });
  expect(JSON.stringify(document)).toBe('{"z":"a","1":"d"}');
});
