import vm from 'node:vm';
import { reactive } from '@vue/reactivity';
import fc from 'fast-check';
import { defineConverter, RawJson, Serializer, t, ValueMap } from 'keywise';
import { failure, serializer, write } from '../support';
import { expectSame, samples, seeded } from '../support/arbitraries';

const realm = vm.runInNewContext('({ Object, Array, Map, Set, Date, Uint8Array })') as typeof globalThis;

/** A deep copy whose built-in objects are another realm's. Instances keep their classes, and shared objects stay shared. */
function abroad(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const keep = <T>(copy: T) => (copies.set(value, copy), copy);
  const move = (part: unknown) => abroad(part, copies);
  if (value instanceof Date) return keep(new realm.Date(value.getTime()));
  if (value instanceof Uint8Array) return keep(realm.Uint8Array.from(value));
  if (value instanceof Map) {
    const map = keep(value instanceof ValueMap ? new ValueMap() : new realm.Map());
    for (const [key, item] of value) map.set(move(key), move(item));
    return map;
  }
  if (value instanceof Set) {
    const set = keep(new realm.Set());
    for (const item of value) set.add(move(item));
    return set;
  }
  if (value instanceof URL || value instanceof RawJson || Object.keys(value).length + +Array.isArray(value) === 0)
    return Object.getPrototypeOf(value) === Object.prototype ? keep(new realm.Object()) : value;
  const prototype = Object.getPrototypeOf(value);
  const copy = keep(
    Array.isArray(value)
      ? new realm.Array()
      : Object.create(prototype === Object.prototype ? realm.Object.prototype : prototype),
  );
  for (const [key, item] of Object.entries(value))
    Object.defineProperty(copy, key, { value: move(item), enumerable: true, writable: true, configurable: true });
  return copy;
}

/** Every object at any depth behind a Proxy, with methods and getters run on the real object, as libraries do it. */
function proxied(
  value: unknown,
  proxies = new WeakMap<object, object>(),
  targets = new WeakMap<object, object>(),
): unknown {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  const wrap = (part: unknown) => proxied(part, proxies, targets);
  if (!proxies.has(value)) {
    const proxy = new Proxy(value, {
      get(target, key) {
        const found = Reflect.get(target, key);
        if (typeof found !== 'function' || key === 'constructor') return wrap(found);
        if (Array.isArray(target)) return found;
        return (...args: object[]) => {
          const result = found.apply(
            target,
            args.map((arg) => targets.get(arg) ?? arg),
          );
          return typeof result?.next === 'function' ? Array.from(result, wrap).values() : result;
        };
      },
    });
    proxies.set(value, proxy);
    targets.set(proxy, value);
  }
  return proxies.get(value);
}

describe.each([
  ['from another realm', abroad],
  ['behind a Proxy', proxied],
])('a random value %s', (_, change) => {
  test('is written like the original, and reads back', () => {
    const law = fc.property(samples(), ({ serializer, value, type, identity }) => {
      const json = serializer.toJson(change(value), { type });
      expect(json).toBe(serializer.toJson(value, { type }));
      expect(serializer.toPlain(change(value), { type })).toEqual(serializer.toPlain(value, { type }));
      expectSame(serializer.fromJson(json, type), value, { identity });
    });
    fc.assert(law, seeded(300, 21));
  });

  test('is read as plain data like the original', () => {
    const law = fc.property(samples(), ({ serializer, value, type, identity }) => {
      const data = change(serializer.toPlain(value, { type }));
      expectSame(serializer.fromPlain(data, type), value, { identity, order: false });
    });
    fc.assert(law, seeded(300, 22));
  });

  test('is written and copied without a type', () => {
    const value = { a: [1, { b: new Date(5) }], map: new Map([[1, new Set([2])]]), bytes: Uint8Array.of(1) };
    expect(write(change(value))).toBe('{"a":[1,{"b":"1970-01-01T00:00:00.005Z"}],"map":{"1":[2]},"bytes":"AQ=="}');
    expect(write(serializer.fromPlain(change(value)))).toBe(write(value));
  });

  test('is found in a ValueMap by an equal key', () => {
    const key = () => ({ at: new Date(5), path: [1, 'a'], bytes: Uint8Array.of(1) });
    expect(new ValueMap([[key(), 1]]).get(change(key()) as never)).toBe(1);
  });

  test('meets the converter of its built-in class', () => {
    const converters = [defineConverter({ type: Set, via: Number, write: (set) => set.size })];
    expect(new Serializer({ converters }).toJson(change([new Set([7, 8])]))).toBe('[2]');
  });
});

test("writes what Node's own functions return", () => {
  expect(write(structuredClone({ a: 1, b: new Map([[2, new Date(0)]]) }))).toBe(
    '{"a":1,"b":{"2":"1970-01-01T00:00:00.000Z"}}',
  );
  expect(write(vm.runInNewContext('({ a: new Uint8Array([1]), b: new (class P { x = 1 })() })'))).toBe(
    '{"a":"AQ==","b":{"x":1}}',
  );
});

test("reads JSON from another realm's bytes", () => {
  const bytes = realm.Uint8Array.from(Buffer.from('[1]'));
  expect([serializer.fromJson(bytes), serializer.fromJson(bytes.buffer)]).toEqual([[1], [1]]);
});

test('takes a serializer, its options and its types from a reactive store', () => {
  const store = reactive({ serializer: new Serializer(reactive({ indent: 1 })), type: t.map(Number, t.int32) });
  expect(store.serializer.toJson(new Map([[1, 2]]), reactive({ type: store.type }))).toBe('{\n "1": 2\n}');
});

test('takes an own constructor property for data', () => {
  class Secret {
    hidden = 1;
  }
  expect(write({ constructor: Map, a: 1 })).toBe('{"a":1}');
  expect(write({ constructor: Secret, hidden: 2, other: 3 }, Secret)).toBe('{"hidden":2}');
});

test('says so when a Proxy breaks the Map behind it', () => {
  expect(failure(() => serializer.toJson({ map: new Proxy(new Map([[1, 2]]), {}) }))).toMatchObject({
    code: 'callback_failed',
    path: '$.map',
    message: expect.stringMatching(/incompatible receiver.*behind a Proxy/),
  });
});

test.each([
  [Date, new realm.Date(5)],
  [Uint8Array, realm.Uint8Array.of(5)],
  [Set, new realm.Set([5])],
])("takes another realm's %p for what its converter makes", (type, value) => {
  const using = new Serializer({ converters: [{ type, via: Number, write: () => 5, read: () => null }] });
  expect(using.fromPlain(value, type)).toBe(value);
});

test("writes the process's own environment object as a record", () => {
  const env = vm.runInThisContext('process').env;
  expect(serializer.toPlain(env, { type: t.record(String, String) })).toEqual({ ...env });
});
