import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { t } from 'keywise';
import { readItems, writeItems, type Progress } from 'keywise/stream';
import { failure, serializer } from '../../support';
import { all, stalling, textOf, untilFailure, visit, Visit } from './support';

const visits = Array.from({ length: 5000 }, (_, id) => visit(id));

async function* oneByOne<T>(items: Iterable<T>): AsyncGenerator<T> {
  yield* items;
}

test.each([
  ['by default', {}, visits],
  ['with an indent', { indent: '\t' }, visits],
  ['with preserved references', { references: 'preserve', indent: 1 }, [...visits, visits[0]]],
  ['with preserved objects', { references: 'preserveObjects' }, [visits[0], visits[0]]],
  ['with no items', { indent: 2 }, []],
  ['with gaps', {}, [undefined, null, () => 1]],
] as const)('writes the bytes of toJson %s', async (_, options, items) => {
  const using = serializer.with(options);
  expect(await textOf(writeItems(using, items))).toBe(using.toJson(items));
  expect(await textOf(writeItems(using, oneByOne<unknown>(items)))).toBe(using.toJson(items));
});

test('writes each item as its stated type', async () => {
  expect(await textOf(writeItems(serializer, new Set([new Date(2000)]), { type: t.date('unixSeconds') }))).toBe('[2]');
});

test("writes JSON Lines whatever the serializer's indent", async () => {
  const indenting = serializer.with({ indent: 2 });
  expect(await textOf(writeItems(indenting, [{ a: 'x\ny' }, [1], 2], { lines: true }))).toBe('{"a":"x\\ny"}\n[1]\n2\n');
  expect(await all(writeItems(indenting, [], { lines: true }))).toEqual([]);
  expect(failure(() => writeItems(serializer, [], { lines: true, indent: 2 })).code).toBe('invalid_option');
});

test('keeps a raw value with line breaks on its one line', async () => {
  const raw = serializer.fromJson('{\r\n  "a": [1.50,\n2]\n}', t.raw);
  const text = await textOf(writeItems(serializer, [raw, raw], { lines: true }));
  expect(await all(readItems(serializer, text, t.json, { lines: true }))).toEqual([{ a: [1.5, 2] }, { a: [1.5, 2] }]);
  expect(text).toContain('1.50');
});

test.each([false, true])('can be read back as it is written, with lines: %s', async (lines) => {
  expect(await all(readItems(serializer, writeItems(serializer, visits, { lines }), Visit, { lines }))).toEqual(visits);
});

test.each([
  [false, '[1,2'],
  [true, '1\n2\n'],
])('hands on the items before an error, with lines: %s', async (lines, text) => {
  const { items, error } = await untilFailure(writeItems(serializer, [1, 2, { a: [NaN] }, 4], { lines }));
  expect(Buffer.concat(items).toString()).toBe(text);
  expect(error).toMatchObject({ name: 'WriteError', path: '$[2].a[0]' });
});

test.each([
  [false, '[1,3]'],
  [true, '1\n3\n'],
])('leaves out an item that onError skips, with lines: %s', async (lines, text) => {
  const options = { lines, type: Number, onError: () => 'skip' as const };
  expect(await textOf(writeItems(serializer, ['a', 1, 'b', 3], options))).toBe(text);
});

test('passes on the error of its source, and leaves the array open', async () => {
  const lost = new Error('connection lost');
  async function* rows() {
    yield 1;
    throw lost;
  }
  const { items, error } = await untilFailure(writeItems(serializer, rows()));
  expect(error).toBe(lost);
  expect(Buffer.concat(items).toString()).toBe('[1');
});

describe.each([
  ['an iterable', (items: Iterable<string>) => items],
  ['an async iterable', oneByOne],
])('with %s that never ends', (_, wrap) => {
  function endless() {
    const state = { taken: 0, closed: false };
    function* items() {
      try {
        for (; ; state.taken++) yield 'x'.repeat(97);
      } finally {
        state.closed = true;
      }
    }
    return { state, items: wrap(items()) };
  }

  test('takes no more than a blocked destination has room for', async () => {
    const { state, items } = endless();
    const blocked = new Writable({ highWaterMark: 1, write() {} });
    const piping = pipeline(writeItems(serializer, items), blocked);
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(state.taken).toBeGreaterThan(0);
    expect(state.taken).toBeLessThan(1000);
    blocked.destroy(new Error('gone'));
    await expect(piping).rejects.toThrow('gone');
  });

  test('closes it when the reader stops', async () => {
    const { state, items } = endless();
    for await (const _ of writeItems(serializer, items)) break;
    expect(state.closed).toBe(true);
  });

  test('stops at a signal, and closes it', async () => {
    const { state, items } = endless();
    const controller = new AbortController();
    const chunks = writeItems(serializer, items, { signal: controller.signal });
    await chunks.next();
    controller.abort('enough');
    await expect(chunks.next()).rejects.toBe('enough');
    await new Promise(setImmediate);
    expect(state.closed).toBe(true);
  });
});

test('does not hold items back while its source is silent, and can be aborted then', async () => {
  const controller = new AbortController();
  const chunks = writeItems(serializer, stalling(1), { lines: true, signal: controller.signal });
  expect(Buffer.from((await chunks.next()).value).toString()).toBe('1\n');
  const waiting = chunks.next();
  setTimeout(() => controller.abort('enough'));
  await expect(waiting).rejects.toBe('enough');
});

test('loses no item of a slow source', async () => {
  async function* slow() {
    for (let item = 0; item < 6; item++)
      yield await new Promise((resolve) => setTimeout(resolve, (item % 3) * 4, item));
  }
  expect(await textOf(writeItems(serializer, slow()))).toBe('[0,1,2,3,4,5]');
});

test('reports its progress for each chunk', async () => {
  const reports: Progress[] = [];
  const chunks = await all(writeItems(serializer, visits, { onProgress: (progress) => reports.push(progress) }));
  expect(chunks.length).toBeGreaterThan(2);
  expect(reports).toHaveLength(chunks.length);
  expect(reports.at(-1)).toEqual({ bytes: Buffer.concat(chunks).length, items: visits.length });
});

test.each([{ a: 1 }, 'text', null])('refuses %j as its items', (items) => {
  expect(failure(() => writeItems(serializer, items as never)).message).toContain(
    'Expected an iterable or a stream of items',
  );
});
