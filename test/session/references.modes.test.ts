import { DictionaryValues, JsonObject, JsonType, Serializer, t, type Type } from 'keywise';
import { failure, make, places, read, readFailure, write, writeFailure } from '../support';
import { expectSame } from '../support/sameness';

class Node {
  @JsonType(() => Node) next: Node | null = null;
  @JsonType([() => Node]) list: Node[] | null = null;
  @DictionaryValues(() => Node) map: Map<string, Node> | null = new Map();
}
const preserving = new Serializer({ references: 'preserve', omit: 'default' });
const ignoring = new Serializer({ references: 'ignoreCycles', omit: 'default' });

function closed<T>(value: T, close: (value: T) => unknown) {
  close(value);
  return value;
}

describe.each<[string, unknown, Type, string, string, string]>([
  [
    'a member',
    closed(new Node(), (node) => (node.next = node)),
    Node,
    '$.next',
    '{}',
    '{"$id":"1","next":{"$ref":"1"}}',
  ],
  [
    'an element',
    closed(new Node(), (node) => (node.list = [node])),
    Node,
    '$.list[0]',
    '{"list":[]}',
    '{"$id":"1","list":{"$id":"2","$values":[{"$ref":"1"}]}}',
  ],
  [
    'an entry',
    closed(new Node(), (node) => node.map!.set('a', node)),
    Node,
    '$.map.a',
    '{"map":{}}',
    '{"$id":"1","map":{"$id":"2","a":{"$ref":"1"}}}',
  ],
  [
    'an untyped object',
    closed<{ a?: unknown }>({}, (object) => (object.a = object)),
    t.json,
    '$.a',
    '{}',
    '{"$id":"1","a":{"$ref":"1"}}',
  ],
  [
    'an untyped array',
    closed<unknown[]>([], (list) => list.push(list)),
    t.json,
    '$[0]',
    '[]',
    '{"$id":"1","$values":[{"$ref":"1"}]}',
  ],
  [
    'a dynamic Set',
    closed(new Set(), (set) => set.add(set)),
    t.dynamic,
    '$.$values[0]',
    '{"$type":"Set","$values":[]}',
    '{"$id":"1","$type":"Set","$values":[{"$ref":"1"}]}',
  ],
])('a cycle through %s', (_, value, type, path, ignored, preserved) => {
  test('is an error with the path and the option', () => {
    expect(writeFailure(value, type)).toMatchObject({
      code: 'cycle',
      path,
      message: expect.stringContaining('references'),
    });
  });

  test('is left out under ignoreCycles', () => {
    expect(write(value, type, ignoring)).toBe(ignored);
  });

  test('comes back under preserve', () => {
    expect(write(value, type, preserving)).toBe(preserved);
    expectSame(read(preserved, type, preserving), value, { identity: true });
  });
});

test('writes an object twice where it is shared but closes no cycle', () => {
  const shared = { a: 1 };
  expect([write([shared, shared]), write([shared, shared], undefined, ignoring)]).toEqual(
    Array(2).fill('[{"a":1},{"a":1}]'),
  );
});

test('shares an object between a key and a value where keys are written as values', () => {
  const node = new Node();
  const type = t.map(Node, Node, { layout: 'pairs' });
  const [[key, value]] = read(write(new Map([[node, node]]), type, preserving), type, preserving);
  expect(key).toBe(value);
});

test('reads $id at any position, and a document without any', () => {
  const [first, second, third] = read('[{"next":{"$ref":"a"},"$id":"a"},{"$ref":"a"},{"list":[]}]', [Node], preserving);
  expect([first.next === first, second === first, third.list]).toEqual([true, true, []]);
});

test('keeps keys that are spelled like metadata', () => {
  const map = new Map(['$id', '$ref', '$values', '$$ref', '$type'].map((key) => [key, '1']));
  const json = '{"$id":"1","$$id":"1","$$ref":"1","$$values":"1","$$$ref":"1","$type":"1"}';
  expect(write(map, t.map(String, String), preserving)).toBe(json);
  expectSame(read(json, t.map(String, String), preserving), map);
});

test.each([
  ['[{"$ref":"9"}]', 'bad_reference $[0]'],
  ['[{"$ref":"1"},{"$id":"1"}]', 'bad_reference $[0]'],
  ['[{"$id":"1"},{"$id":"1"}]', 'bad_reference $[1]'],
  ['[{"$id":"1","list":{"$ref":"1"}}]', 'bad_reference $[0].list'],
  ['[{"$id":"1"},{"$ref":"1","next":null}]', 'unknown_member $[1].next'],
  ['[{"$ref":null}]', 'wrong_type $[0].$ref'],
])('refuses %s', (json, place) => {
  expect(places(readFailure(json, [Node], preserving))).toEqual([place]);
});

test('refuses a second $id in one object', () => {
  expect(failure(() => preserving.fromJson('{"$id":"1","$id":"2"}', Node)).code).toBe('duplicate_key');
});

test('shares an immutable object, and refuses one that contains itself', () => {
  @JsonObject({ constructorParams: ['parts'] })
  class Whole {
    @JsonType([() => Whole]) readonly parts: Whole[];
    constructor(parts: Whole[] = []) {
      this.parts = parts;
    }
  }
  const part = new Whole();
  const whole = new Whole([part, part]);
  expectSame(read(write(whole, Whole, preserving), Whole, preserving), whole, { identity: true });
  part.parts.push(whole);
  expect(places(writeFailure(whole, Whole, preserving))).toEqual(['cycle $.parts.$values[0].parts.$values[0]']);
});

test('refuses a reference from a typed member to what was read as plain JSON', () => {
  class Pair {
    untyped: unknown = null;
    @JsonType(Node) typed: Node | null = null;
  }
  const node = make(Node, { list: [] });
  const json = write(make(Pair, { untyped: node, typed: node }), Pair, preserving);
  expect(places(readFailure(json, Pair, preserving))).toEqual(['bad_reference $.typed']);
});

test('forgets the ids of a part that onError leaves out', () => {
  const shared = { a: 1 };
  class Holder {
    @JsonType(t.tuple(t.json, Number)) bad = [shared, 'x' as never] as [unknown, number];
    good = shared;
  }
  expect(preserving.with({ omit: 'never' }).toJson(new Holder(), { onError: () => 'skip' })).toBe(
    '{"$id":"1","good":{"$id":"2","a":1}}',
  );
});
