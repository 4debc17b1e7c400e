import { deserialize, serialize } from 'bson';
import { defineConverter, Serializer, t, ValueMap, type Type } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { expectRoundTrip, failure, Gender, mistake, read, readFailure, serializer, writeFailure } from '../support';

const WHEN = new Date('2024-02-29T13:05:09.120Z');
const coercing = new Serializer({ coerce: true });

describe('t.literal', () => {
  const type = t.literal('a', 1, true, null);

  it('reads and writes each of its values', () => {
    expectRoundTrip(['a', 1, true, null], [type], '["a",1,true,null]');
  });

  it.each([
    ['"b"', 'invalid_value', 'found "b"'],
    ['2', 'invalid_value', 'found 2'],
    ['"1"', 'invalid_value', 'found "1"'],
    ['[]', 'wrong_type', 'found an array'],
  ])('refuses %s', (json, code, found) => {
    const message = `Expected "a", 1, true or null, ${found}.`;
    expect(readFailure(json, type).issues).toEqual([{ code, path: '$', message }]);
    expect(writeFailure(JSON.parse(json), type).issues).toEqual([{ code, path: '$', message }]);
  });

  it('reads the text of a value under coerce', () => {
    expect(read('["1","true","a"]', [type], coercing)).toEqual([1, true, 'a']);
  });

  it('is a key of a Map and of a record, which no built-in policy changes', () => {
    const keys = t.literal('a_b', 1, false);
    const using = new Serializer({ keyPolicy: 'camelCase' });
    const map = new Map<unknown, number>([[1, 0]]).set('a_b', 1).set(false, 2);
    expectRoundTrip(map, t.map(keys, Number), '{"1":0,"a_b":1,"false":2}', using);
    expectRoundTrip({ 1: 0, false: 2 }, t.record(keys, Number), '{"1":0,"false":2}', using);
    expect(readFailure('{"c":1}', t.map(keys, Number))).toMatchObject({ code: 'invalid_value', path: '$.c' });
  });

  it('refuses a key that has the text of an earlier value', () => {
    expect(writeFailure(new Map([['1', 0]]), t.map(t.literal(1, '1'), Number)).code).toBe('key_collision');
  });

  it.each([[[]], [[NaN]], [[{}]], [[1n]]])('is a mistake with the values %p', (values) => {
    expect(mistake(() => serializer.fromJson('1', t.literal(...(values as number[]))))).toMatch(/t.literal takes/);
  });
});

describe('a union of scalars', () => {
  it.each<[string, Type, unknown[], string]>([
    ['the token', t.union(String, Number, Boolean), ['1', 1, true], '["1",1,true]'],
    ['the format', t.union(Date, URL, String), [WHEN, new URL('a:b'), 'c'], `["${WHEN.toISOString()}","a:b","c"]`],
    ['the range', t.union(t.int8, t.int32, Number), [1, 1000, 1.5], '[1,1000,1.5]'],
    ['the members of an enum', t.union(Gender, String), [Gender.Female, 'Female'], '[1,"Female"]'],
    ['null', t.union(t.nullable(String), t.nullable(Number)), [null, 'a', 1], '[null,"a",1]'],
    ['an inner union', t.union(t.union(t.literal('x'), Number), String), ['x', 1, 'y'], '["x",1,"y"]'],
  ])('chooses by %s', (_, type, values, json) => {
    expectRoundTrip(values, [type], json);
  });

  it('keeps digits', () => {
    expectRoundTrip([1, 2n ** 60n], [t.union(t.int32, t.int64)], '[1,1152921504606846976]');
    expectRoundTrip(['1.50', true], [t.union(t.decimal, Boolean)], '[1.50,true]');
  });

  it.each<[Type, string]>([
    [t.union(t.decimal, String), '[1.10,1.10,"x"]'],
    [t.union(String, t.decimal), '["1.10","1.10","x"]'],
    [t.union(Number, String), '["1.10",1.1,"x"]'],
    [t.union(String, t.raw), '["1.10",1.10,"x"]'],
  ])('writes a number and its text back apart only if they differ in memory (%#)', (type, json) => {
    expect(serializer.toJson(serializer.fromJson('["1.10",1.10,"x"]', [type]), { type: [type] })).toBe(json);
  });

  it('converts under coerce only what no alternative takes as it is', () => {
    expect(read('["1",1]', [t.union(Number, String)], coercing)).toEqual(['1', 1]);
    expect(read('["1","all"]', [t.union(t.int32, t.literal('all'))], coercing)).toEqual([1, 'all']);
  });

  it('goes on to the next alternative when a converter throws, and calls each once', () => {
    const calls: string[] = [];
    const parse = (text: string) => (calls.push(text), BigInt(text));
    const type = t.union(t.custom(defineConverter({ type: BigInt, via: String, write: String, read: parse })), String);
    expect(serializer.fromJson('["1","x"]', [type])).toEqual([1n, 'x']);
    expect(calls).toEqual(['1', 'x']);
    expect(serializer.toJson([1n, 'x'], { type: [type] })).toBe('["1","x"]');
  });

  it('lists why each alternative failed', () => {
    expect(readFailure('["x"]', [t.union(t.int32, t.literal('default'))]).issues).toEqual([
      {
        code: 'invalid_value',
        path: '$[0]',
        message:
          'The value fits no alternative. t.int32: Expected a number, found a string. t.literal("default"): Expected "default", found "x".',
      },
    ]);
    expect(writeFailure([true], [t.union(String, Number)]).message).toBe(
      '$[0]: Expected String or Number, found true.',
    );
  });

  it.each<[unknown, Type, string]>([
    [WHEN.toISOString(), t.union(Date, String), 'String would be read back as Date'],
    [['a'], t.union(String, t.oneOrMany(String, { collapse: true })), 'would be read back as String'],
    [WHEN.toISOString(), t.union(Date, t.json), 't.json would be read back as Date'],
  ])('refuses to write %p where it would come back as another alternative', (value, type, message) => {
    const error = writeFailure(value, type);
    expect(error).toMatchObject({ code: 'unsupported_value', message: expect.stringContaining(message) });
  });

  it('judges that in the format that is written', () => {
    expect(failure(() => serializer.toJson(5n, { type: t.union(t.int32, t.int64) })).code).toBe('unsupported_value');
    const digits = t.union(t.int64, String);
    expect(serializer.fromJson(serializer.toJson([5n, '5'], { type: [digits] }), [digits])).toEqual([5n, '5']);
    expect(failure(() => serializer.toPlain(5n, { type: digits })).code).toBe('unsupported_value');

    const quoting = new Serializer({ bigints: 'string' });
    const numbers = t.record(String, t.union(Number, BigInt));
    expect(quoting.toJson({ a: 5n }, { type: numbers })).toBe('{"a":"5"}');
    expect(failure(() => toDocument(quoting, { a: 5n }, { type: numbers })).code).toBe('unsupported_value');

    const type = t.record(String, t.union(Uint8Array, Date, Number));
    const value = { a: WHEN, b: Uint8Array.of(1), c: 1 };
    expect(fromDocument(serializer, deserialize(serialize(toDocument(serializer, value, { type }))), type)).toEqual(
      value,
    );
  });

  it.each<[Type, Type, string]>([
    [String, Date, 'Date can never win, since String'],
    [String, t.literal('a'), 't.literal("a") can never win, since String'],
    [Number, t.int32, 't.int32 can never win, since Number'],
    [t.int32, t.uint8, 't.uint8 can never win, since t.int32'],
    [BigInt, t.int32, 't.int32 can never win, since BigInt'],
    [t.literal(1, 2), t.literal(2), 't.literal(2) can never win, since t.literal(1, 2)'],
    [t.json, Boolean, 'Boolean can never win, since t.json'],
    [[String], t.set(Date), 't.set(Date) can never win, since [String]'],
    [Date, Date, 'Date can never win, since Date'],
  ])('names an alternative that can never win (%#)', (first, second, message) => {
    expect(mistake(() => serializer.fromJson('1', t.union(first, second)))).toContain(message);
    expect(mistake(() => serializer.toJson(1, { type: t.union(first, second) }))).toContain(message);
  });
});

describe('a union as a key', () => {
  const status = t.union(t.int32, t.literal('default'));

  it('gives each key its own type, and keeps their order', () => {
    const json = '{"default":1,"404":2,"200":3}';
    const map = serializer.fromJson(json, t.map(status, Number));
    expect([...map.keys()]).toEqual(['default', 404, 200]);
    expect(serializer.toJson(map, { type: t.map(status, Number) })).toBe(json);
  });

  it('finds the alternative of a property of a record', () => {
    const type = t.record(t.union(t.uint8, t.literal(true), String), Number);
    expectRoundTrip({ 1: 1, 300: 2, true: 3, '1.5': 4 }, type, '{"1":1,"300":2,"true":3,"1.5":4}');
  });

  it('finds keys that are objects by value', () => {
    const map = new ValueMap<unknown, number>([[WHEN, 1]]).set('a', 2);
    const type = t.map(t.union(Date, String), Number);
    expect(expectRoundTrip(map, type, `{"${WHEN.toISOString()}":1,"a":2}`).get(new Date(WHEN))).toBe(1);
  });

  it('refuses a key that would come back as another, a duplicate, and a key of no alternative', () => {
    const error = writeFailure(new Map([['200', 1]]), t.map(t.union(t.int32, String), Number));
    expect(error).toMatchObject({ code: 'key_collision', path: '$["200"]' });
    expect(failure(() => serializer.fromJson('{"200":1,"2e2":2}', t.map(status, Number))).code).toBe('duplicate_key');
    expect(readFailure('{"2XX":1}', t.map(status, Number)).message).toMatch(/t.int32: .* t.literal\("default"\): /);
    expect(writeFailure(new Map([[true, 1]]), t.map(status, Number)).code).toBe('wrong_type');
  });

  it('is a mistake after String, unless keys are written as values', () => {
    const keys = t.union(String, Number);
    expect(mistake(() => serializer.fromJson('{"1":1}', t.map(keys, Number)))).toContain('Number can never win');
    const map = new Map<unknown, number>([['1', 1]]).set(1, 2);
    expectRoundTrip(map, t.map(keys, Number, { layout: 'tuples' }), '[["1",1],[1,2]]');
  });
});

test("gives a record's key to the next alternative where it is out of a 64-bit range", () => {
  const record = { '-1': 1, '5': 2 };
  expect(new Serializer().toPlain(record, { type: t.record(t.union(t.uint64, t.int32), Number) })).toEqual(record);
});
