import fc from 'fast-check';
import {
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  OnDeserialized,
  Serializer,
  t,
} from 'keywise';
import { failure, Gender, make, mistake, places, serializer } from '../support';
import { expectSame, outline, samples, seeded } from '../support/arbitraries';

class Point {
  x = 1;
  y = 2;
}
@JsonObject({ constructorParams: ['width', 'height'] })
class Size {
  constructor(
    readonly width: number,
    readonly height: number,
  ) {}
}
@JsonSubTypes({ discriminator: 'kind', types: () => ({ fill: Fill, blank: Blank }) })
abstract class Paint {}
class Fill extends Paint {
  color = 'red';
  alpha = 1;
}
class Blank extends Paint {}

class Window {
  @JsonProperty({ required: true }) title = 'old';
  origin = new Point();
  @JsonType([Point]) corners = [new Point(), new Point()];
  @DictionaryKeys(Gender) @DictionaryValues(Point) byGender = new Map([[Gender.Male, new Point()]]);
  @DictionaryKeys(Date) days = new Map([[new Date(0), 1]]);
  free: Record<string, unknown> = { a: { b: 1 } };
  size = new Size(3, 4);
  @JsonType(Paint) paint: Paint = make(Fill, { alpha: 0.5 });
  @JsonExtensionData() rest = new Map<string, unknown>([['old', 1]]);
  #zoom = 1;
  @JsonType(Number) get zoom() {
    return this.#zoom;
  }
  set zoom(value: number) {
    this.#zoom = value;
  }
  @OnDeserialized() check() {
    if (this.title === 'bad') throw new Error('Refused.');
  }
}

const CHANGES: [string, (window: Window) => unknown][] = [
  ['"origin":{"x":5}', ({ origin }) => (origin.x = 5)],
  ['"corners":[{"y":5}]', (window) => (window.corners = [make(Point, { y: 5 })])],
  [
    '"byGender":{"Female":{},"Male":{"x":5}}',
    ({ byGender }) => (byGender.set(Gender.Female, new Point()).get(Gender.Male)!.x = 5),
  ],
  ['"days":{"1970-01-01":5}', ({ days }) => days.set([...days.keys()][0], 5)],
  ['"free":{"a":{"c":2},"d":null}', (window) => (window.free = { a: { b: 1, c: 2 }, d: null })],
  ['"size":{"height":5}', (window) => (window.size = new Size(3, 5))],
  ['"paint":{"color":"blue"}', ({ paint }) => Object.assign(paint, { color: 'blue' })],
  ['"new":2', ({ rest }) => rest.set('new', 2)],
  ['"zoom":2', (window) => (window.zoom = 2)],
];

test.each([
  ...CHANGES,
  ['"origin":null', (window) => Object.assign(window, { origin: null })],
  ['"paint":{"kind":"blank"}', (window) => (window.paint = new Blank())],
  ['"byGender":[[1,{"x":5}]]', ({ byGender }) => byGender.set(Gender.Female, make(Point, { x: 5 }))],
] as typeof CHANGES)('sets %s, and nothing else', (members, change) => {
  const [target, expected] = [new Window(), new Window()];
  change(expected);
  expect(serializer.populate(target, `{${members}}`)).toBe(target);
  expectSame([target, target.zoom], [expected, expected.zoom]);
});

test('keeps the objects that it merges into', () => {
  const target = new Window();
  const before = { ...target };
  serializer.populate(target, `{${CHANGES.map(([members]) => members).join()}}`);
  expect(Object.keys(before).filter((key) => target[key] !== before[key])).toEqual(['corners', 'size']);
});

test.each([
  [',"title":null}', {}, 'missing_member $.title'],
  [',"title":null}', { collectErrors: true }, 'missing_member $.title'],
  [',"title":"bad"}', {}, 'callback_failed $'],
  ['} x', {}, 'syntax $'],
])('leaves the target as it was where the document ends in %s', (end, call, place) => {
  const target = new Window();
  const before = { ...target };
  const json = `{${CHANGES.map(([members]) => members).join()}${end}`;
  expect(places(failure(() => serializer.populate(target, json, call)))).toEqual([place]);
  expectSame([target, target.zoom], [new Window(), 1]);
  expect(Object.keys(before).filter((key) => target[key] !== before[key])).toEqual([]);
});

test('never changes a target when it fails, whatever the types', () => {
  const law = fc.property(samples({ onlyClasses: true }), fc.nat(), ({ serializer, value, type, identity }, seed) => {
    const json = serializer.toJson(value, { type });
    const target = serializer.fromJson(json, type) as object;
    const other = json
      .replace(/:\s*(true|false)/g, (_, word) => `:${word === 'false'}`)
      .replace(/(?<=:\s*)[1-8]\b/g, '0');
    const before = outline(target, { identity });
    expect(() => serializer.populate(target, other.slice(0, -1 - (seed % 3)), { type })).toThrow();
    expect(outline(target, { identity })).toEqual(before);
  });
  fc.assert(law, seeded(150));
});

test('merges into a dictionary at the top, by the type of the call', () => {
  const map = new Map([[Gender.Male, 1]]);
  expect([...serializer.populate(map, '{"Female":2}', { type: t.map(Gender, Number) })]).toEqual([
    [0, 1],
    [1, 2],
  ]);
  expect(serializer.populate({ a: 1 }, '{"b":2}')).toEqual({ a: 1, b: 2 });
});

test('judges duplicates within the document only', () => {
  expect(places(failure(() => serializer.populate(new Window(), '{"byGender":{"Male":{},"0":{}}}')))).toEqual([
    'duplicate_key $.byGender["0"]',
  ]);
});

test.each(['null', '[]', '1', '{"kind":"blank"}'])(
  "refuses the document %s, which is not of the target's class",
  (json) => {
    expect(failure(() => serializer.populate(new Fill(), json)).code).toMatch(/wrong_type|unknown_type/);
  },
);

test('refuses a target that cannot be merged into', () => {
  expect(mistake(() => serializer.populate([], '[]'))).toContain('an instance or a dictionary');
});

test('touches no prototype', () => {
  const json = '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}';
  for (const target of [{}, new Point(), new Window()]) {
    new Serializer({ unknownMembers: 'keep' }).populate(target, json);
    expect('polluted' in target).toBe(false);
  }
});

test('lets a $ref lead to the target', () => {
  const target: { self?: unknown } = {};
  new Serializer({ references: 'preserve' }).populate(target, '{"$id":"1","self":{"$ref":"1"}}');
  expect(target.self).toBe(target);
});

test('puts back what a Map subclass holds beside its entries', () => {
  class Tally extends Map<string, number> {
    writes = 0;
    set(key: string, value: number) {
      this.writes++;
      return super.set(key, value);
    }
  }
  const tally = new Tally().set('a', 1);
  expect(() => serializer.populate(tally, '{"b":2,')).toThrow();
  expect([[...tally], tally.writes]).toEqual([[['a', 1]], 1]);
});

test('restores a member whose setter keeps its state in another object', () => {
  class Backed {
    state = { count: 1 };
    @JsonType(Number) get count() {
      return this.state.count;
    }
    set count(value: number) {
      this.state.count = value;
    }
  }
  const target = new Backed();
  expect(() => serializer.populate(target, '{"count":2,')).toThrow();
  expect(target.count).toBe(1);
});

test('replaces a frozen object inside the target with a merged copy', () => {
  const defaults = Object.freeze({ width: 80, height: 24 });
  expect(serializer.populate({ window: defaults }, '{"window":{"width":120}}')).toEqual({
    window: { width: 120, height: 24 },
  });
});

test('refuses to put string keys beside the other keys of a Map without a type', () => {
  const target = { names: new Map([[1, 'a']]) };
  const error = failure(() => serializer.populate(target, '{"names":{"1":"b"}}'));
  expect(places(error)).toEqual(['wrong_type $.names']);
  expect(error.message).toContain('@DictionaryKeys');
  expect([...target.names]).toEqual([[1, 'a']]);
});

test.each(['[["a",{"y":5}],["b",{}]]', '[{"value":{"y":5},"key":"a"},{"key":"b","value":{}}]'])(
  'merges the values of %s',
  (json) => {
    const point = make(Point, { x: 9 });
    const target = serializer.populate(new Map([['a', point]]), json, { type: t.map(String, Point) });
    expect(target.get('a')).toBe(point);
    expect([...target.values()]).toEqual([{ x: 9, y: 5 }, new Point()]);
  },
);
