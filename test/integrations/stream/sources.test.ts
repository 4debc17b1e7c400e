import { getEventListeners, once } from 'node:events';
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { t } from 'keywise';
import { readItems, writeItems, type Progress } from 'keywise/stream';
import { failure, serializer } from '../../support';
import { all, stalling, untilFailure, visit, Visit } from './support';

const visits = Array.from({ length: 3000 }, (_, id) => visit(id));

test('goes through a compressed file', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'keywise-'));
  try {
    const file = join(folder, 'visits.json.gz');
    await pipeline(writeItems(serializer, Readable.from(visits)), createGzip(), createWriteStream(file));
    expect(await all(readItems(serializer, createReadStream(file).pipe(createGunzip()), Visit))).toEqual(visits);
    const { error } = await untilFailure(readItems(serializer, createReadStream(file), Visit));
    expect(error.message).toContain('gzip');
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test('goes from an HTTP response into the web stream of fetch', async () => {
  const server = createServer((_, response) => void pipeline(writeItems(serializer, visits), response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const { body } = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    expect(await all(readItems(serializer, body!, Visit))).toEqual(visits);
    expect(body!.locked).toBe(false);
  } finally {
    server.close().closeAllConnections();
  }
});

test('reads a source that fills one buffer again and again', async () => {
  const bytes = Buffer.from('["日本😀é","日本"]');
  function* reusing() {
    const buffer = Buffer.alloc(2);
    for (let at = 0; at < bytes.length; at += 2) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }
  expect(await all(readItems(serializer, reusing(), String))).toEqual(['日本😀é', '日本']);
});

test('reads ArrayBuffers, text and bytes in one source', async () => {
  const chunks = [Uint8Array.from(Buffer.from('[1')).buffer, '2,', Buffer.from('3]')];
  expect(await all(readItems(serializer, chunks, Number))).toEqual([12, 3]);
});

test('refuses what is no source, and chunks that are neither bytes nor text', async () => {
  expect(failure(() => readItems(serializer, null as never, Number)).code).toBe('invalid_option');
  const { error } = await untilFailure(readItems(serializer, Readable.from([{ id: 1 }]), Visit));
  expect(error.message).toBe('A source must give bytes or text, not an object.');
});

test('passes on the error of its source', async () => {
  const lost = new Error('connection lost');
  async function* failing() {
    yield '[1,';
    throw lost;
  }
  expect(await untilFailure(readItems(serializer, failing(), Number))).toEqual({ items: [1], error: lost });
});

test.each([
  ['[{"id":1}', {}],
  ['{"id":1}\r', { lines: true }],
])('gives the item in %j without waiting for more', async (text, options) => {
  expect((await readItems(serializer, stalling(text), Visit, options).next()).value.id).toBe(1);
});

test('takes a chunk only when its items are asked for', async () => {
  let taken = 0;
  function* chunks() {
    for (;;) yield `${++taken}\n`;
  }
  const stream = readItems(serializer, chunks(), Number, { lines: true });
  expect(taken).toBe(0);
  await stream.next();
  await stream.next();
  expect(taken).toBe(2);
});

test('answers overlapping calls of next in order', async () => {
  const stream = readItems(serializer, Readable.from(['[1,2', ',3,', '4]']), Number);
  const steps = await Promise.all(Array.from({ length: 6 }, () => stream.next()));
  expect(steps.map(({ value }) => value)).toEqual([1, 2, 3, 4, undefined, undefined]);
});

test('reports its progress for each chunk, and at the end', async () => {
  const reports: Progress[] = [];
  await all(readItems(serializer, ['["é",', '"b"', ']'], String, { onProgress: (progress) => reports.push(progress) }));
  expect(reports.slice(0, 2)).toEqual([
    { bytes: 6, items: 1 },
    { bytes: 9, items: 1 },
  ]);
  expect(reports.at(-1)).toEqual({ bytes: 10, items: 2 });
});

function nodeStream(text: string) {
  const source = new PassThrough();
  source.write(text);
  return { source, isClosed: () => source.destroyed };
}

function webStream(text: string) {
  let cancelled = false;
  const source = new ReadableStream<string>({
    start: (controller) => controller.enqueue(text),
    cancel: () => void (cancelled = true),
  });
  return { source, isClosed: () => cancelled };
}

describe.each([nodeStream, webStream])('closes a %p', (open) => {
  test('when the loop is left', async () => {
    const { source, isClosed } = open('[1,2,');
    for await (const _ of readItems(serializer, source, Number)) break;
    expect(isClosed()).toBe(true);
  });

  test('after an error', async () => {
    const { source, isClosed } = open('[1,x,');
    const stream = readItems(serializer, source, Number);
    await untilFailure(stream);
    expect(isClosed()).toBe(true);
    expect(await stream.next()).toEqual({ done: true, value: undefined });
  });

  test('that is silent, at a signal', async () => {
    const { source, isClosed } = open('[1,');
    const controller = new AbortController();
    const stream = readItems(serializer, source, Number, { signal: controller.signal });
    await stream.next();
    setTimeout(() => controller.abort('enough'));
    await expect(stream.next()).rejects.toBe('enough');
    expect(isClosed()).toBe(true);
  });

  test('for a signal that was aborted before', async () => {
    const { source, isClosed } = open('[1,');
    const stream = readItems(serializer, source, Number, { signal: AbortSignal.abort('early') });
    expect(await untilFailure(stream)).toEqual({ items: [], error: 'early' });
    expect(isClosed()).toBe(true);
  });
});

test('stops at a signal between the items of one chunk', async () => {
  const controller = new AbortController();
  const stream = readItems(serializer, '[1,2,3]', Number, { signal: controller.signal });
  await stream.next();
  controller.abort('enough');
  await expect(stream.next()).rejects.toBe('enough');
});

test('leaves no listener on a signal', async () => {
  const { signal } = new AbortController();
  await all(readItems(serializer, writeItems(serializer, [1], { signal }), t.json, { signal }));
  await untilFailure(readItems(serializer, '[', t.json, { signal }));
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});
