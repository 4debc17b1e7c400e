import fc from 'fast-check';
import { defineConverter, JsonConverter, ValueMap } from 'keywise';
import { seeded } from './support/arbitraries';

class Point {
  constructor(
    public x: unknown,
    public y: unknown,
  ) {}
}
class Vector extends Point {}

/** Every hash is one of two, so most keys collide. */
class Name {
  constructor(readonly text: string) {}
  equals(other: Name) {
    return this.text.toLowerCase() === other.text.toLowerCase();
  }
  hashCode() {
    return this.text.length % 2;
  }
}

@JsonConverter(defineConverter({ writeKey: (code: Code) => code.text }))
class Code {
  #text: string;
  constructor(
    text: string,
    readonly note = '',
  ) {
    this.#text = text;
  }
  get text() {
    return this.#text;
  }
}

class Opaque {}

const ring = () => {
  const point = new Point(1, null);
  return Object.assign(point, { y: point });
};

test.each<[string, unknown, unknown]>([
  ['instances', new Point(1, [2]), new Point(1, [2])],
  ['properties in another order', { a: 1, b: 2 }, { b: 2, a: 1 }],
  ['NaN and zeros inside', [NaN, 0], [NaN, -0]],
  ['Dates', new Date(5), new Date(5)],
  ['bytes and a Buffer', Uint8Array.of(1), Buffer.of(1)],
  ['URLs', new URL('https://example.com'), new URL('https://example.com/')],
  ['instances that say so by equals', new Name('ab'), new Name('AB')],
  ["instances with one converter's text", new Code('a', 'first'), new Code('a', 'second')],
  ['objects that contain themselves', ring(), ring()],
])('takes %s for equal', (_, first, second) => {
  expect([...new ValueMap<unknown, number>([[first, 1]]).set(second, 2)]).toEqual([[first, 2]]);
});

test.each<[string, unknown, unknown]>([
  ['a class and its subclass', new Point(1, 2), new Vector(1, 2)],
  ['an instance and a plain object', new Point(1, 2), { x: 1, y: 2 }],
  ['a number and its text', [1], ['1']],
  ['a number and a bigint', [1], [1n]],
  ['an array and bytes', [1], Uint8Array.of(1)],
  ['a Date and its time', new Date(5), 5],
  ['swapped values', { a: 1, b: 2 }, { a: 2, b: 1 }],
  ['instances with only a hash in common', new Name('ab'), new Name('cd')],
  ['instances with private state that their converter shows', new Code('a'), new Code('b')],
  ['instances with nothing visible', new Opaque(), new Opaque()],
  ['regular expressions', /a/, /a/],
])('tells apart %s', (_, first, second) => {
  const map = new ValueMap<unknown, number>([[first, 1]]).set(second, 2);
  expect([map.size, map.get(first), map.get(second)]).toEqual([2, 1, 2]);
});

test('is a Map', () => {
  expect(new ValueMap()).toBeInstanceOf(Map);
});

test('compares a key with one other, however many there are', () => {
  let comparisons = 0;
  class Counted {
    constructor(readonly n: number) {}
    equals(other: Counted) {
      comparisons++;
      return this.n === other.n;
    }
    hashCode() {
      return this.n;
    }
  }
  const map = new ValueMap(Array.from({ length: 10_000 }, (_, n) => [new Counted(n), n]));
  comparisons = 0;
  expect(map.get(new Counted(9_000))).toBe(9_000);
  // The hash is seeded at random, so another key may share it.
  expect(comparisons).toBeLessThan(4);
});

test('agrees with a Map that is keyed by a text for each value', () => {
  const small = fc.nat(2);
  /** A key, and a text that equal keys share. */
  const { key: keys } = fc.letrec<{ key: [unknown, string] }>((tie) => ({
    key: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom<unknown>(0, 1, '0', '', 1n, NaN, null, true).map((key) => [key, `${typeof key} ${key}`]),
      small.map((time) => [new Date(time), `date ${time}`]),
      small.map((byte) => [Uint8Array.of(byte), `bytes ${byte}`]),
      fc.stringMatching(/^[aAb]{1,3}$/).map((text) => [new Name(text), `name ${text.toLowerCase()}`]),
      fc.tuple(small, fc.string()).map(([n, note]) => [new Code(String(n), note), `code ${n}`]),
      fc
        .array(tie('key'), { maxLength: 2 })
        .map((all) => [all.map(([key]) => key), `[${all.map(([, text]) => text)}]`]),
      fc.tuple(tie('key'), small, fc.nat(3)).map(([[x, text], y, form]) => {
        const key = [new Point(x, y), new Vector(x, y), { x, y }, { y, x }][form];
        return [key, `${Math.min(form, 2)}(${text}, ${y})`];
      }),
    ) as fc.Arbitrary<[unknown, string]>,
  }));
  const actions = fc.constantFrom('set', 'set', 'set', 'get', 'has', 'delete', 'delete', 'getOrInsert');
  const steps = fc.array(fc.tuple(fc.oneof({ arbitrary: actions, weight: 50 }, fc.constant('clear')), keys), {
    maxLength: 150,
    size: 'max',
  });

  const law = fc.property(steps, (all) => {
    const map = new ValueMap<unknown, number>();
    const model = new Map<string, [key: unknown, value: number]>();
    all.forEach(([action, [key, text]], step) => {
      const entry = model.get(text);
      if (action === 'set' || (action === 'getOrInsert' && !entry)) model.set(text, [entry ? entry[0] : key, step]);
      if (action === 'clear') model.clear();
      const expected = {
        set: () => map,
        get: () => entry?.[1],
        has: () => entry !== undefined,
        delete: () => model.delete(text),
        getOrInsert: () => entry?.[1] ?? step,
        clear: () => undefined,
      }[action]!();
      expect(map[action](key, step)).toBe(expected);
    });
    const entries = [...model.values()];
    expect([...map.values()]).toEqual(entries.map(([, value]) => value));
    expect([...map.keys()].every((key, index) => Object.is(key, entries[index][0]))).toBe(true);
  });
  fc.assert(law, seeded(200));
});

test.each([true, false])('asks each key whether it has equals and hashCode, the first having them: %s', (firstHas) => {
  class Id {
    constructor(readonly text: string) {}
  }
  const folding = (text: string) =>
    Object.assign(new Id(text), { hashCode: () => 1, equals: (other: Id) => other.text.toLowerCase() === 'a' });
  const keys = [folding('a'), new Id('b')];
  const map = new ValueMap((firstHas ? keys : keys.reverse()).map((key) => [key, key.text]));
  expect([map.get(folding('A')), map.get(new Id('b'))]).toEqual(['a', 'b']);
});
