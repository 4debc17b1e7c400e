import fc from 'fast-check';
import { JsonProperty, JsonType, SerializationError, t, type CallOptions } from 'keywise';
import { failure, make, serializer } from '../support';
import { outline, samples, seeded } from '../support/arbitraries';

/** A call that might recover takes the general paths. This one never does recover, so it must end the same. */
const GENERAL: CallOptions = { onError: () => undefined };

function outcome(action: () => unknown) {
  try {
    return outline(action(), { identity: true });
  } catch (error) {
    if (!(error instanceof SerializationError)) throw error;
    return { error: String(error), code: error.code };
  }
}

function expectAlike(action: (call: CallOptions) => unknown) {
  const general = outcome(() => action(GENERAL));
  // Twice, since the first call teaches the reader what to expect.
  expect(outcome(() => action({}))).toEqual(general);
  expect(outcome(() => action({}))).toEqual(general);
  return general;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[^\s,:[\]{}"]+/g;
const SCALAR_MEMBER = /"(?:[^"\\]|\\.)*": ?(?:"(?:[^"\\]|\\.)*"|[^\s,:[\]{}"]+)/g;
const JUNK = ['null', '-0', '1.5', '1e400', '9007199254740993', '""', '"7"', 'true', '[]', '{}', '01', '"\\""'];

function replaceOne(json: string, pattern: RegExp, pick: number, change: (text: string) => string) {
  const matches = [...json.matchAll(pattern)];
  if (matches.length === 0) return json;
  const { index, 0: text } = matches[pick % matches.length];
  return json.slice(0, index) + change(text) + json.slice(index + text.length);
}

const damage = fc.oneof(
  fc.constant((json: string) => json),
  fc.tuple(fc.nat(), fc.constantFrom(...JUNK)).map(
    ([pick, junk]) =>
      (json: string) =>
        replaceOne(json, TOKEN, pick, () => junk),
  ),
  fc.nat().map((pick) => (json: string) => replaceOne(json, TOKEN, pick, (text) => text.toUpperCase())),
  fc.nat().map((pick) => (json: string) => replaceOne(json, SCALAR_MEMBER, pick, (text) => `${text},${text}`)),
);

/** Puts a value in one random place of an object graph. */
function spoil(root: unknown, pick: number, junk: unknown) {
  const objects = new Set([root]);
  const setters: (() => unknown)[] = [];
  for (const object of objects) {
    if (typeof object !== 'object' || object === null || ArrayBuffer.isView(object)) continue;
    for (const [key, value] of object instanceof Map ? object : Object.entries(object)) {
      objects.add(value);
      setters.push(() => (object instanceof Map ? object.set(key, junk) : Reflect.set(object, key, junk)));
    }
  }
  setters[pick % setters.length]?.();
}

test('reads whole and damaged documents as the general paths do', () => {
  fc.assert(
    fc.property(samples(), damage, ({ serializer, type, value }, change) => {
      const json = change(serializer.toJson(value, { type }));
      expectAlike((call) => serializer.fromJson(json, type, call));
      const data = serializer.toPlain(value, { type });
      expectAlike((call) => serializer.fromPlain(data, type, call));
    }),
    seeded(400),
  );
});

test('writes whole and spoilt values as the general paths do', () => {
  const junk = fc.constantFrom<unknown>(null, undefined, NaN, -0, 'text', true, 1n, Math.max, Symbol.iterator);
  fc.assert(
    fc.property(samples(), fc.option(fc.nat()), junk, ({ serializer, type, value }, pick, junk) => {
      if (pick !== null) spoil(value, pick, junk);
      expectAlike((call) => serializer.toJson(value, { ...call, type }));
      expectAlike((call) => serializer.toPlain(value, { ...call, type }));
    }),
    seeded(400),
  );
});

describe('a class with more members than the reader has bits', () => {
  class Wide {}
  const names = Array.from({ length: 40 }, (_, index) => `m${index}`);
  for (const name of names) (JsonProperty({ required: true }) as PropertyDecorator)(Wide.prototype, name);
  const read = (list: string[]) =>
    expectAlike((call) => serializer.fromJson(`{${list.map((name) => `"${name}":1`)}}`, Wide, call));

  test('is read in any order', () => {
    expect(read(names.toReversed())).not.toHaveProperty('error');
  });

  test.each(names)('misses %s, and refuses it twice', (name) => {
    expect(read(names.filter((other) => other !== name))).toMatchObject({ code: 'missing_member' });
    expect(read([...names, name])).toMatchObject({ code: 'duplicate_key' });
  });
});

test('writes each instance by its own properties, whatever the one before had', () => {
  class Point {
    @JsonType(t.int32) x = 1;
  }
  const inheriting = Object.setPrototypeOf(new Point(), Object.assign(Object.create(Point.prototype), { y: 3 }));
  const points = [make(Point), Object.assign(new Point(), { y: 2 }), inheriting, make(Point)];
  expect(serializer.toJson(points, { type: [Point] })).toBe('[{"x":1},{"x":1,"y":2},{"x":1},{"x":1}]');
});

describe('a dictionary so large that collisions are sought by fingerprint', () => {
  const type = t.map(t.tuple(Number), Number);
  const entries = Array.from({ length: 1000 }, (_, index): [number[], number] => [[index], index]);

  test('is written whole', () => {
    expectAlike((call) => serializer.toJson(new Map(entries), { ...call, type }));
    expect(serializer.fromJson(serializer.toJson(new Map(entries), { type }), type).size).toBe(1000);
  });

  test.each([0, 500, 999])('is refused with a second key [%d]', (index) => {
    const map = new Map([...entries, [[index], 0]]);
    expect(expectAlike((call) => serializer.toJson(map, { ...call, type }))).toMatchObject({ code: 'key_collision' });
  });

  test('is still checked when it grows on the way', () => {
    const map = new Map<unknown, unknown>(entries);
    const grow = () => [...entries.map(([[index]]) => [~index]), [-1]].forEach((key) => map.set(key, 0));
    map.set([0.5], { toJSON: () => (grow(), 0) });
    expect(failure(() => serializer.toJson(map, { type: t.map([Number], t.json) })).code).toBe('key_collision');
  });
});
