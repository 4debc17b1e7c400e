import {
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
  type ClassTransformOptions,
} from 'class-transformer';
import fc from 'fast-check';
import { Serializer } from 'keywise';
import { make } from '../support';

/** Each of class-transformer's options, and the serializer that stands for it. */
const STRATEGIES: [ClassTransformOptions, Serializer][] = [
  [{}, new Serializer()],
  [{ strategy: 'excludeAll' }, new Serializer({ members: 'declared' })],
  [{ excludeExtraneousValues: true }, new Serializer({ members: 'declared' })],
];
const CALLS = [
  {},
  { groups: ['a'] },
  { groups: ['b', 'c'] },
  { version: 1 },
  { version: 2 },
  { version: 3, groups: ['a'] },
];

/** Classes and values, without the properties that are undefined. */
function outline(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value).sort();
  return [
    value.constructor.name,
    entries.filter(([, item]) => item !== undefined).map(([key, item]) => [key, outline(item)]),
  ];
}

function expectSameReading(type, data: object, call = {}, [options, serializer] = STRATEGIES[0]) {
  const json = JSON.stringify(data);
  // Without this option class-transformer overwrites defaults with undefined.
  const theirs = outline(plainToInstance(type, JSON.parse(json), { ...options, ...call, exposeUnsetFields: false }));
  expect(outline(serializer.fromJson(json, type, call))).toEqual(theirs);
  expect(outline(serializer.fromPlain(data, type, call))).toEqual(theirs);
}

function expectSameWriting(instance: object, call = {}, [options, serializer] = STRATEGIES[0]) {
  // Ours goes first, since class-transformer writes tags into the instances.
  const [json, plain] = [serializer.toJson(instance, call), serializer.toPlain(instance, call)];
  const theirs = JSON.parse(JSON.stringify(instanceToPlain(instance, { ...options, ...call })));
  expect(JSON.parse(json)).toEqual(theirs);
  expect(plain).toEqual(theirs);
}

class Photo {
  @Expose() id = 0;
  @Exclude() path = '/srv';
}
class Portrait extends Photo {
  @Expose() person = '';
}
class Landscape extends Photo {
  @Expose() wide = false;
}
const subTypes = [
  { name: 'portrait', value: Portrait },
  { name: 'landscape', value: Landscape },
];

class Names {
  @Expose({ name: 'uid' }) id = 0;
  @Expose({ name: 'in', toClassOnly: true }) input = '';
  @Expose({ name: 'out', toPlainOnly: true }) output = '';
  @Expose() get label() {
    return `#${this.id}`;
  }
  @Expose({ name: 'twice' }) double() {
    return this.id * 2;
  }
  get unexposed() {
    return 1;
  }
}

class Hidden {
  @Exclude() never = 'n';
  @Exclude({ toPlainOnly: true }) password = 'p';
  @Exclude({ toClassOnly: true }) role = 'user';
  @Exclude({ toClassOnly: true, toPlainOnly: true }) both = 'b';
  @Expose() @Exclude() torn = 't';
}

class StillHidden extends Hidden {
  @Expose() never = 'again';
  @Exclude({ toClassOnly: true }) password = 'q';
}

@Exclude()
class Closed {
  @Expose() shown = 1;
  @Type(() => Number) typed = 2;
  other = 3;
}

class Staged {
  @Expose({ groups: ['a'] }) a = 0;
  @Expose({ groups: ['b', 'x'] }) b = 0;
  @Expose({ since: 2 }) later = 0;
  @Expose({ until: 2 }) earlier = 0;
  @Expose({ since: 1.5, until: 3, groups: ['a'] }) narrow = 0;
}

class Scalars {
  @Expose() @Type(() => Number) n?: number;
  @Expose() @Type(() => String) s?: string;
  @Expose() @Type(() => Boolean) b?: boolean;
  @Expose() @Type(() => Date) d?: Date;
  @Expose() @Type(() => Number) list?: number[];
  @Expose() @Type() emitted?: number;
}

class Album {
  @Expose() @Type(() => Photo) cover?: Photo;
  @Expose() @Type((_type) => Photo) photos?: Photo[];
  @Expose() @Type(() => Photo) grid?: Photo[][];
  @Expose() @Type(() => Photo) set?: Set<Photo>;
  @Expose() @Type(() => Photo) map?: Map<string, Photo>;
  @Expose() @Type(() => Photo) either?: Photo | Photo[] | null;
}

class Tagged {
  @Expose() @Type(() => Photo, { discriminator: { property: '__type', subTypes } }) one?: Photo;
  @Expose() @Type(() => Photo, { discriminator: { property: '__type', subTypes } }) many?: Photo[];
}

class KeptTag {
  @Type(() => Object, { discriminator: { property: 'kind', subTypes }, keepDiscriminatorProperty: true }) one: unknown;
}

class ByObject {
  @Expose() kind = '';
  @Expose() @Type((help) => (help?.object.kind === 'portrait' ? Portrait : Landscape)) photo: unknown;
}

class Transforms {
  @Expose() @Transform(({ value }) => `${value}1`) @Transform(({ value }) => `${value}2`) ordered = '';
  @Expose()
  @Transform(({ value }) => value?.split(','), { toClassOnly: true })
  @Transform(({ value }) => value.join(), { toPlainOnly: true })
  list: string[] = [];
  @Expose() @Transform(({ key, type, obj }) => `${key} ${type} ${obj.ordered}`) params = '';
  @Expose()
  @Transform(({ value }) => `${value}a`, { groups: ['a'] })
  @Transform(({ value }) => `${value}2`, { since: 2 })
  staged = '';
  @Expose() @Type(() => Number) @Transform(({ value }) => (value ?? 10) + 1, { toClassOnly: true }) converted = 0;
  @Expose() @Type(() => Number) @Transform(({ value }) => [value ?? []].flat(), { toClassOnly: true }) ids: number[] =
    [];
}

class MoreTransforms extends Transforms {
  @Transform(({ value }) => `${value}3`) ordered = '';
}

const CASES: [string, new () => object, object[]][] = [
  ['names', Names, [{}, { uid: 7, in: 'i', label: 'x' }, { output: 'o' }, { out: 'o' }]],
  ['exclusions', Hidden, [{ never: 'x', password: 'x', role: 'x', both: 'x', torn: 'x' }]],
  ['inherited exclusions', StillHidden, [{ never: 'x', password: 'x', role: 'x' }]],
  ['an excluded class', Closed, [{ shown: 5, typed: 5, other: 5 }]],
  ['groups and versions', Staged, [{ a: 1, b: 1, later: 1, earlier: 1, narrow: 1 }]],
  [
    'scalar types',
    Scalars,
    [
      { n: '1.5', s: 12, b: 1, d: '2026-03-05T10:00:00Z', list: ['1', 2], emitted: '3' },
      { n: 2, s: true, b: 'true', d: 1772704800000, list: [null] },
      { n: null, s: null, b: 0, d: '2026-03-05', list: null },
    ],
  ],
  [
    'class types',
    Album,
    [
      {
        cover: { id: 1, path: 'x' },
        photos: [{ id: 2 }, null],
        grid: [[{ id: 3 }], []],
        set: [{ id: 4 }],
        either: { id: 5 },
      },
      { cover: null, either: [{ id: 6 }] },
    ],
  ],
  [
    'a type that depends on the object',
    ByObject,
    [
      { kind: 'portrait', photo: { person: 'p' } },
      { photo: { wide: true }, kind: '' },
    ],
  ],
  [
    'transforms',
    Transforms,
    [{}, { ordered: 'x', list: 'a,b', params: '', staged: 's', converted: '4', ids: '7' }, { ids: ['1', '2'] }],
  ],
  ['inherited transforms', MoreTransforms, [{ ordered: 'x' }]],
];

describe.each(CASES)('%s', (_, type, inputs) => {
  test.each(STRATEGIES)('agree under %j', (...strategy) => {
    for (const call of CALLS)
      for (const data of inputs) {
        expectSameReading(type, data, call, strategy);
        expectSameWriting(strategy[1].fromPlain(data, type, call), call, strategy);
      }
  });
});

describe('class-transformer and keywise agree on', () => {
  test('the values of a Map', () => {
    expectSameReading(Album, { map: { a: { id: 1, path: 'x' } } });
    expectSameWriting(make(Album, { map: new Map([['a', new Photo()]]) }));
  });

  test('discriminators', () => {
    expectSameReading(Tagged, {
      one: { person: 'p', __type: 'portrait' },
      many: [{ __type: 'landscape', wide: true }, { id: 1 }],
    });
    expectSameReading(Tagged, { one: { __type: 'other', id: 1 } });
    expectSameWriting(make(Tagged, { one: new Portrait(), many: [new Landscape(), new Portrait()] }));
  });

  test('a discriminator that is kept', () => {
    expectSameReading(KeptTag, { one: { kind: 'portrait', person: 'p' } });
    expectSameWriting(make(KeptTag, { one: new Landscape() }));
  });

  test('scalars that are converted on the way out', () => {
    expectSameWriting(make(Scalars, { n: '1', s: 1, b: 1, d: '2026-03-05T10:00:00Z', list: ['2'] } as never));
  });

  test('a plain object where @Type names a class', () => {
    expectSameWriting(make(Album, { cover: { ...new Photo() }, photos: [{ ...new Photo() }] }));
  });

  test('a @Transform that makes an instance from a scalar', () => {
    const photoOf = (value) => (typeof value === 'number' ? make(Photo, { id: value }) : value);
    class Post {
      @Type(() => Photo) @Transform(({ value }) => photoOf(value)) one?: Photo;
      @Type(() => Photo) @Transform(({ value }) => value.map(photoOf)) many?: Photo[];
    }
    expectSameReading(Post, { one: 1, many: [2, { id: 3, path: 'x' }] });
  });

  test.each<[string, (photo: Photo) => unknown]>([
    ['a spread copy', (photo) => ({ ...photo, extra: 1 })],
    ['a list of copies', (photo) => [{ ...photo }]],
    ['a scalar', (photo) => photo.id],
    ['null', () => null],
  ])('a @Transform that turns an instance into %s', (_, change) => {
    class Post {
      @Type(() => Photo) @Transform(({ value }) => change(value)) photo = new Photo();
    }
    expectSameWriting(new Post());
  });

  test('a @Transform that filters a list with tags', () => {
    class Post {
      @Type(() => Photo, { discriminator: { property: '__type', subTypes } })
      @Transform(({ value }) => value.slice(1))
      photos: Photo[] = [new Portrait(), new Landscape()];
    }
    expectSameWriting(new Post());
  });
});

describe('random classes', () => {
  const maybe = <T>(arbitrary: fc.Arbitrary<T>, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
  const direction = fc.constantFrom(
    {},
    {},
    { toClassOnly: true },
    { toPlainOnly: true },
    { toClassOnly: true, toPlainOnly: true },
  );
  const staging = fc.constantFrom(
    {},
    {},
    {},
    { groups: ['a'] },
    { groups: ['b', 'x'] },
    { since: 2 },
    { until: 3 },
    { since: 2, groups: ['a'] },
  );
  const KINDS = {
    untyped: { type: undefined, data: fc.oneof(fc.string(), fc.integer(), fc.boolean(), fc.array(fc.nat())) },
    number: { type: Number, data: fc.oneof(fc.integer(), fc.integer().map(String)) },
    string: { type: String, data: fc.oneof(fc.string(), fc.integer(), fc.boolean()) },
    boolean: { type: Boolean, data: fc.constantFrom(true, false, 1, 0, 'true') },
    date: { type: Date, data: fc.nat().map((seconds) => new Date(seconds * 1000).toISOString()) },
  };

  const { shape } = fc.letrec<{ shape; member }>((tie) => ({
    member: fc.record({
      kind: fc.oneof(
        { maxDepth: 2 },
        { weight: 3, arbitrary: fc.constantFrom(KINDS.untyped, KINDS.untyped, ...Object.values(KINDS)) },
        { weight: 1, arbitrary: tie('shape') },
      ),
      isList: fc.boolean(),
      inBase: fc.boolean(),
      hasDefault: fc.boolean(),
      isGetter: fc.constantFrom(false, false, false, true),
      expose: maybe(fc.record({ renamed: fc.boolean(), direction, staging }), 4),
      exclude: fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: direction }),
      transforms: fc.array(fc.record({ direction, staging }), { maxLength: 2 }),
    }),
    shape: fc.record({ members: fc.array(tie('member'), { minLength: 1, maxLength: 5 }), excluded: fc.boolean() }),
  }));

  /** The class of a shape, and the input that it may be given. */
  function build({ members, excluded }): { type; data: fc.Arbitrary<object> } {
    class Base {
      id = 0;
      constructor() {
        for (const [index, { kind, hasDefault, isGetter }] of members.entries()) {
          if (kind !== KINDS.untyped) this[`p${index}`] = undefined;
          else if (!isGetter) this[`p${index}`] = hasDefault ? 'default' : undefined;
        }
      }
    }
    class Random extends Base {}
    if (excluded) Exclude()(Random);
    const fields = members.map(({ kind, isList, inBase, isGetter, expose, exclude, transforms }, index) => {
      const key = `p${index}`;
      if (isGetter && kind === KINDS.untyped) Object.defineProperty(Random.prototype, key, { get: () => 'computed' });
      const decorate = (decorator: PropertyDecorator) => decorator((inBase ? Base : Random).prototype, key);
      const { type, data } = 'members' in kind ? build(kind) : kind;
      // On reading, class-transformer ignores a renamed member's exclusion, groups and versions.
      const name = expose?.renamed && !exclude && Object.keys(expose.staging).length === 0 ? `wire${index}` : undefined;
      if (expose) decorate(Expose({ name, ...expose.direction, ...expose.staging }));
      if (exclude) decorate(Exclude(exclude));
      if (type) decorate(Type(() => type));
      transforms.forEach(({ direction, staging }, order) => {
        const mark = (value) =>
          type === undefined ? `${JSON.stringify(value)} ${order}` : Array.isArray(value) ? value.toReversed() : value;
        decorate(Transform(({ value }) => mark(value), { ...direction, ...staging }));
      });
      return [name ?? key, fc.option(isList ? fc.array(data, { maxLength: 3 }) : data)];
    });
    return { type: Random, data: fc.record(Object.fromEntries(fields), { requiredKeys: [], noNullPrototype: true }) };
  }

  test('are read and written alike', () => {
    const sample = shape.map(build).chain(({ type, data }) => fc.tuple(fc.constant(type), data));
    fc.assert(
      fc.property(sample, fc.constantFrom(...CALLS), fc.constantFrom(...STRATEGIES), ([type, data], call, strategy) => {
        expectSameReading(type, data, call, strategy);
        expectSameWriting(STRATEGIES[0][1].fromPlain(data, type, { groups: ['a', 'b'] }), call, strategy);
      }),
      { numRuns: 500 },
    );
  });
});
