import { DictionaryKeys, JsonExtensionData, JsonSubTypes, JsonType, RawJson, Serializer, t, type Type } from 'keywise';
import { readItems } from 'keywise/stream';
import { all, everyCut, untilFailure } from '../integrations/stream/support';
import { failure, make, serializer } from '../support';
import { pastLimit, READS, WRITES } from './routes';

class Link {
  @JsonType(() => Link) a: Link | null = null;
}

class Bare {
  @JsonType(Number) kept = 0;
}

class Extended {
  @JsonExtensionData() extras = new Map<string, unknown>();
}

@JsonSubTypes({ discriminator: 'kind', types: () => ({ not: Not }) })
abstract class Rule {}

class Not extends Rule {
  @JsonType(Rule) a: Rule | null = null;
}

const nested = (depth: number, end = '}') => `${'{"a":'.repeat(depth)}null${end.repeat(depth)}`;
const limited = (limits) => new Serializer({ limits });

function chain(depth: number, link: () => { a: unknown }): unknown {
  let value: unknown = null;
  for (let level = 0; level < depth; level++) value = Object.assign(link(), { a: value });
  return value;
}

const NESTING: [string, Type, string?][] = [
  ['untyped data', t.json],
  ['a class', Link],
  ['late discriminators', Rule, ',"kind":"not"}'],
  ['extension data', Extended],
  ['a dictionary', t.map(String, t.json)],
  ['a raw value', t.raw],
  ['t.dynamic', t.dynamic],
];

describe.each(READS)('reading %s', (route, read, around) => {
  test.each(NESTING)('takes %s to maxDepth and no further', async (_, type, end = '}') => {
    await expect(read(serializer, nested(512 - around, end), type)).resolves.toBeDefined();
    for (const depth of [513 - around, 50_000])
      await expect(read(serializer, nested(depth, end), type)).rejects.toMatchObject(
        pastLimit('ReadError', 'maxDepth'),
      );
  });

  test('holds arrays and preserved references to maxDepth', async () => {
    const json = '['.repeat(50_000) + ']'.repeat(50_000);
    for (const using of [serializer, serializer.with({ references: 'preserve' })])
      await expect(read(using, json, t.json)).rejects.toMatchObject(pastLimit('ReadError', 'maxDepth'));
  });

  test.each(NESTING)('gives an error for %s beyond the stack when maxDepth is lifted', async (_, type, end = '}') => {
    const reading = read(limited({ maxDepth: Infinity }), nested(50_000, end), type);
    await expect(reading).rejects.toMatchObject(pastLimit('ReadError', 'maxDepth'));
  });

  test.each([t.json, t.raw, t.dynamic, Extended, Bare, t.map(String, Number), t.record(String, Number)])(
    'takes a name to maxKeyLength and no further, as type %#',
    async (type) => {
      const json = (length: number) => `{"${'k'.repeat(length)}":1}`;
      await expect(read(serializer, json(8192), type)).resolves.toBeDefined();
      await expect(read(serializer, json(8193), type)).rejects.toMatchObject(pastLimit('ReadError', 'maxKeyLength'));
    },
  );

  test.each([
    ['a quoted bigint', BigInt, (digits) => `"${digits}"`],
    ['a quoted decimal', t.decimal, (digits) => `"${digits}"`],
    ['a bigint key', t.map(BigInt, Number), (digits) => `{"${digits}":1}`],
    ['a number inside a key', t.map(t.tuple(BigInt), Number), (digits) => `{"[${digits}]":1}`],
  ])('takes %s to maxNumberLength and no further', async (_, type, json) => {
    await expect(read(serializer, json('7'.repeat(4096)), type)).resolves.toBeDefined();
    const reading = read(serializer, json('7'.repeat(4097)), type);
    await expect(reading).rejects.toMatchObject(pastLimit('ReadError', 'maxNumberLength'));
  });

  test('does not work out an integer from a vast exponent', async () => {
    await expect(read(serializer, '"1e999999999"', BigInt)).rejects.toMatchObject({ name: 'ReadError' });
  });

  test('counts the JSON inside a key for maxDepth', async () => {
    const json = (depth: number) => `{"${'['.repeat(depth)}${']'.repeat(depth)}":1}`;
    const type = t.map(t.json, Number);
    await expect(read(serializer, json(511 - around), type)).resolves.toBeDefined();
    await expect(read(serializer, json(512 - around), type)).rejects.toMatchObject(pastLimit('ReadError', 'maxDepth'));
  });

  test('stops at maxBytes', async () => {
    const json = (length: number) => `["${'x'.repeat(length)}"]`;
    await expect(read(limited({ maxBytes: 100 }), json(90), t.json)).resolves.toBeDefined();
    const reading = read(limited({ maxBytes: 100 }), json(101), t.json);
    await expect(reading).rejects.toMatchObject(pastLimit('ReadError', 'maxBytes'));
  });

  // Plain data has no digits, and what is skipped in it is never visited.
  if (route === 'plain data') return;

  test.each([t.json, t.raw, Number, BigInt, t.decimal, Date])(
    'holds a bare number to maxNumberLength, as type %#',
    async (type) => {
      const reading = read(serializer.with({ coerce: true }), '7'.repeat(100_000), type);
      await expect(reading).rejects.toMatchObject(pastLimit('ReadError', 'maxNumberLength'));
    },
  );

  test.each([
    ['maxDepth', nested(50_000)],
    ['maxKeyLength', `{"${'k'.repeat(8193)}":1}`],
    ['maxNumberLength', '7'.repeat(4097)],
  ])('holds a skipped member to %s', async (limit, json) => {
    await expect(read(serializer, `{"other":${json}}`, Bare)).rejects.toMatchObject(pastLimit('ReadError', limit));
  });
});

describe.each(WRITES)('writing %s', (_, write, around) => {
  test.each([
    ['untyped data', t.json, (depth) => chain(depth, () => ({ a: null }))],
    ['a class', Link, (depth) => chain(depth, () => new Link())],
    ['subclasses', Rule, (depth) => chain(depth, () => new Not())],
    ['t.dynamic', t.dynamic, (depth) => chain(depth, () => ({ a: null }))],
    ['a raw value', t.raw, (depth) => new RawJson(nested(depth))],
  ])('takes %s to maxDepth and no further', async (_, type, value) => {
    await expect(write(serializer, value(512 - around), type)).resolves.toBeDefined();
    await expect(write(serializer, value(513 - around), type)).rejects.toMatchObject(
      pastLimit('WriteError', 'maxDepth'),
    );
    const writing = write(limited({ maxDepth: Infinity }), value(50_000), type);
    await expect(writing).rejects.toMatchObject(pastLimit('WriteError', 'maxDepth'));
  });

  test.each([
    ['maxDepth', 'a key', new Map([[chain(600, () => ({ a: null })), 1]])],
    [
      'maxDepth',
      'a toJSON that never ends',
      {
        toJSON: function next(): unknown {
          return { toJSON: () => next() };
        },
      },
    ],
    ['maxKeyLength', 'a key', new Map([['k'.repeat(8193), 1]])],
    ['maxKeyLength', "a key's JSON", new Map([[['k'.repeat(8193)], 1]])],
    ['maxKeyLength', 'a raw name', new RawJson(`{"${'k'.repeat(8193)}":1}`)],
    ['maxNumberLength', 'a bigint', 10n ** 4096n],
    ['maxNumberLength', 'a raw number', new RawJson('7'.repeat(4097))],
  ])('stops at %s in %s', async (limit, _, value) => {
    await expect(write(serializer, value, t.json)).rejects.toMatchObject(pastLimit('WriteError', limit));
  });

  test.each([
    ['a long string', 'x'.repeat(1_000_000)],
    ['one array that is held 2⁶⁰ times', doubled(60)],
    ['a vast sparse array', new Array(2 ** 32 - 1)],
  ])('stops at maxBytes in %s', async (_, value) => {
    const writing = write(limited({ maxBytes: 10_000 }), value, t.json);
    await expect(writing).rejects.toMatchObject(pastLimit('WriteError', 'maxBytes (10000)'));
  });
});

function doubled(times: number): unknown[] {
  let value: unknown[] = [];
  for (let time = 0; time < times; time++) value = [value, value];
  return value;
}

test.each([t.json, t.raw, t.dynamic])(
  'fromPlain stops in data that contains itself or repeats itself, as type %#',
  (type) => {
    const cycle: Record<string, unknown> = {};
    cycle.a = cycle;
    expect(failure(() => serializer.fromPlain(cycle, type))).toMatchObject({ code: 'cycle', path: '$.a' });
    for (const data of [doubled(60), new Array(2 ** 32 - 1)]) {
      const error = failure(() => limited({ maxBytes: 10_000 }).fromPlain(data, type));
      expect(error).toMatchObject(pastLimit('ReadError', 'maxBytes'));
    }
  },
);

test('maxBytes counts text as UTF-8', () => {
  const json = '"é€😀"';
  expect(limited({ maxBytes: 11 }).fromJson(json)).toBe('é€😀');
  expect(limited({ maxBytes: 11 }).toJson('é€😀')).toBe(json);
  expect(failure(() => limited({ maxBytes: 10 }).fromJson(json))).toMatchObject(pastLimit('ReadError', 'maxBytes'));
  expect(failure(() => limited({ maxBytes: 10 }).toJson('é€😀'))).toMatchObject(pastLimit('WriteError', 'maxBytes'));
});

test('populate stops at a limit, and leaves its target as it was', () => {
  const target = make(Link, { a: new Link() });
  expect(failure(() => serializer.populate(target, nested(50_000)))).toMatchObject(pastLimit('ReadError', 'maxDepth'));
  expect(target).toEqual(make(Link, { a: new Link() }));
});

test('onError cannot skip a limit', () => {
  const error = failure(() => serializer.fromJson(`[${nested(600)}]`, [Number], { onError: () => 'skip' }));
  expect(error).toMatchObject(pastLimit('ReadError', 'maxDepth'));
});

test('keys inside keys share one depth', () => {
  class Box {
    @DictionaryKeys(() => Box) inner = new Map<Box, number>();
  }
  let json = '{}';
  for (let level = 0; level < 4; level++) json = `{"inner":{${JSON.stringify(json)}:1}}`;
  expect(limited({ maxDepth: 9 }).fromJson(json, Box).inner.size).toBe(1);
  expect(failure(() => limited({ maxDepth: 8 }).fromJson(json, Box))).toMatchObject(pastLimit('ReadError', 'maxDepth'));
});

test('an error stays short however long the input, and collects at most 100 issues', () => {
  const key = 'k'.repeat(8000);
  const deep = `${`{"${key}":`.repeat(100)}x`;
  expect(failure(() => serializer.fromJson(deep)).message.length).toBeLessThan(600);
  expect(
    failure(() => serializer.fromJson(`[${'"x",'.repeat(5000)}1]`, [Number], { collectErrors: true })).issues,
  ).toHaveLength(100);
});

describe('a stream', () => {
  function* endless(start: string, filler: string) {
    yield start;
    for (;;) yield filler.repeat(1000);
  }

  test.each([
    ['maxBytes', 'a string', '["', 'x', {}],
    ['maxBytes', 'a number', '[', '1', {}],
    ['maxBytes', 'white space', '[1', ' ', {}],
    ['maxBytes', 'an item', '[[', '1,', {}],
    ['maxBytes', 'a name', '{"', 'x', { path: '$.a' }],
    ['maxBytes', 'a line', '[', '1,', { lines: true }],
    ['maxDepth', 'nesting', '[', '[', {}],
    ['maxDepth', 'nesting that is passed over', '{"b":', '[', { path: '$.a' }],
  ])('stops at %s in %s that never ends', async (limit, _, start, filler, options) => {
    const stream = readItems(limited({ maxBytes: 100_000 }), endless(start, filler), t.json, options);
    expect((await untilFailure(stream)).error).toMatchObject(pastLimit('ReadError', limit));
  });

  test('holds each item to maxBytes, not the document or what is passed over', async () => {
    const items = Array.from({ length: 100 }, () => 'é'.repeat(9));
    const other = Array.from({ length: 100 }, (_, index) => index);
    const json = JSON.stringify({ before: { deep: [[other]] }, items, after: [{ other }] });
    expect(await all(readItems(limited({ maxBytes: 20 }), json, String, { path: '$.items' }))).toEqual(items);
  });

  test.each([
    ['["a","ééééééééé!","b"]', {}, { line: 1, column: 6 }],
    ['"a"\n"ééééééééé!"\n"b"', { lines: true }, { line: 2, column: 1 }],
  ])('places an item that is too large in %j wherever it is cut', async (json, options, place) => {
    for (const chunks of everyCut(Buffer.from(json))) {
      const { items, error } = await untilFailure(readItems(limited({ maxBytes: 20 }), chunks, String, options));
      expect(items).toEqual(['a']);
      expect(error).toMatchObject({ ...pastLimit('ReadError', 'maxBytes'), path: '$[1]', ...place });
    }
  });
});
