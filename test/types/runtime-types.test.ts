import { JsonType, RawJson, Serializer, t, ValueMap } from 'keywise';
import { expectRoundTrip, make, places, read, readFailure, write, writeFailure } from '../support';
import { expectSame } from '../support/sameness';

class Item {
  name = '';
}
class Page<T> {
  @JsonType([t.param(0)]) items: T[] = [];
}
const using = new Serializer({ knownTypes: { Item, Page, DatePage: t.generic(Page, Date) } });
const ISO = '"1970-01-01T00:00:00.000Z"';

test.each<[string, unknown]>([
  ['{"a":[1,"b",true,null]}', { a: [1, 'b', true, null] }],
  ['{"$type":"Item","name":""}', new Item()],
  [`{"$type":"Date","$value":${ISO}}`, new Date(0)],
  ['{"$type":"BigInt","$value":1}', 1n],
  ['{"$type":"Number","$value":"Infinity"}', Infinity],
  ['{"$type":"URL","$value":"https://example.com/"}', new URL('https://example.com')],
  ['{"$type":"Uint8Array","$value":"AQ=="}', Uint8Array.of(1)],
  ['{"$type":"RawJson","$value":[1]}', new RawJson('[1]')],
  ['{"$type":"Set","$values":[1]}', new Set([1])],
  ['{"$type":"Map","$values":[[1,"a"],["1","b"]]}', new Map<unknown, string>().set(1, 'a').set('1', 'b')],
  ['{"$type":"ValueMap","$values":[[[1],"a"]]}', new ValueMap([[[1], 'a']])],
  [`{"$type":"DatePage","items":[${ISO}]}`, make(Page, { items: [new Date(0)] })],
  ['{"$type":"Page","items":[{"$type":"Item","name":""}]}', make(Page, { items: [new Item()] })],
  ['{"$$type":"Item","$$$type":1,"$id":2,"$value":3}', { $type: 'Item', $$type: 1, $id: 2, $value: 3 }],
])('writes %s under t.dynamic, and reads the same types back', (json, value) => {
  expectSame(expectRoundTrip(value, t.dynamic, json, using), value);
});

test('reads $type at any position', () => {
  expectSame(read('{"name":"a","$type":"Item"}', t.dynamic, using), make(Item, { name: 'a' }));
});

test.each([
  ['{"$type":"Function"}', 'unknown_type $.$type'],
  ['{"$type":"__proto__"}', 'unknown_type $.$type'],
  ['{"$type":"item"}', 'unknown_type $.$type'],
  ['{"$type":{}}', 'wrong_type $.$type'],
  ['{"$type":"Date"}', 'missing_member $.$value'],
  ['{"$type":"BigInt","$value":1,"other":2}', 'unknown_member $.other'],
])('refuses %s', (json, place) => {
  expect(places(readFailure(json, t.dynamic, using))).toEqual([place]);
});

test('refuses to write a class that is not listed, though its base is', () => {
  class Special extends Item {}
  expect(writeFailure({ a: new Special() }, t.dynamic, using)).toMatchObject({
    code: 'unknown_type',
    path: '$.a',
    message: expect.stringContaining('knownTypes'),
  });
});

test('takes $type for data wherever t.dynamic is not stated', () => {
  expect(read('{"$type":"Item"}', t.json, using)).toEqual({ $type: 'Item' });
  expect(write({ $type: 1 }, t.record(String, t.dynamic), using)).toBe('{"$type":1}');
});

test('binds the arguments of a generic class through other generic classes, and through itself', () => {
  class Index<K, V> {
    @JsonType(t.map(t.param(0), t.generic(Page, t.param(1)))) pages = new Map<K, Page<V>>();
    @JsonType(t.generic(() => Index, t.param(1), t.param(0))) inverse: unknown = null;
  }
  const inverse = make(Index, { pages: new ValueMap([[new Date(0), make(Page, { items: [true] })]]) });
  const index = make(Index, { pages: new Map([[true, make(Page, { items: [new Date(0)] })]]), inverse });
  const json = `{"pages":{"true":{"items":[${ISO}]}},"inverse":{"pages":{${ISO}:{"items":[true]}},"inverse":null}}`;
  expectSame(expectRoundTrip(index, t.generic(Index, Boolean, Date), json), index);
});

test('reads the places of a generic class without arguments as plain JSON', () => {
  expect(read(`{"items":[${ISO}]}`, Page).items).toEqual([JSON.parse(ISO)]);
});

test('writes a generic member without a stated type by what it holds', () => {
  expect(write(make(Page, { items: [new Date(0), new Item()] }))).toBe(`{"items":[${ISO},{"name":""}]}`);
});
