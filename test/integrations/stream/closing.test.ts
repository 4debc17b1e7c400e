import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import type { AddressInfo, Server } from 'node:net';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { readEntries, readItems, writeEntries, writeItems } from 'keywise/stream';
import { serializer } from '../../support';
import { all, stalling } from './support';

const DONE = { done: true, value: undefined };
const turn = () => new Promise((resolve) => setTimeout(resolve));

describe.each([
  ['writeItems', (source) => writeItems(serializer, source), 1],
  ['writeEntries', (source) => writeEntries(serializer, source, String, Number), ['a', 1]],
  ['readItems', (source) => readItems(serializer, source, Number), '[1,'],
  ['readEntries', (source) => readEntries(serializer, source, String, Number), '{"a":1,'],
] as [string, (source) => AsyncIterableIterator<unknown>, unknown][])('%s', (_, open, first) => {
  /** A Node stream that gives one value, and then stays silent. */
  function silent() {
    const source = new PassThrough({ objectMode: true });
    source.write(first);
    return source;
  }

  test('closes a Node stream before the first item', async () => {
    const source = silent();
    const stream = open(source);
    expect(await stream.return!()).toEqual(DONE);
    expect(source.destroyed).toBe(true);
    expect(await stream.next()).toEqual(DONE);
  });

  test('closes a web stream before the first item', async () => {
    const cancel = jest.fn();
    await open(new ReadableStream({ cancel })).return!();
    expect(cancel).toHaveBeenCalledTimes(1);
  });

  test('closes a generator that had started, before the first item', async () => {
    let closed = false;
    async function* values() {
      try {
        for (;;) yield first;
      } finally {
        closed = true;
      }
    }
    const source = values();
    await source.next();
    await open(source).return!();
    expect(closed).toBe(true);
  });

  test('closes a file that then fails to open, without an unhandled error', async () => {
    const source = createReadStream(join(__dirname, 'missing.json'));
    const closed = new Promise<void>((resolve) => source.on('close', resolve));
    await open(source).return!();
    await closed;
    expect(source.errored).toMatchObject({ code: 'ENOENT' });
  });

  test.each([silent, () => stalling(first)])('ends a call of next that waits for a silent source', async (source) => {
    const stream = open(source());
    await stream.next();
    const waiting = [stream.next(), stream.next()];
    await turn();
    await stream.return!();
    expect(await Promise.all(waiting)).toEqual([DONE, DONE]);
  });

  test("closes a silent source when a pipeline's sink is destroyed", async () => {
    const source = silent();
    const closed = new Promise((resolve) => source.on('close', resolve));
    const sink = new Writable({
      objectMode: true,
      write(_chunk, _encoding, done) {
        done();
        setTimeout(() => sink.destroy(new Error('gone')));
      },
    });
    await expect(pipeline(Readable.from(open(source)), sink)).rejects.toThrow('gone');
    await closed;
    expect(source.destroyed).toBe(true);
  });
});

test('a writer that is thrown into closes its source, and the source of that', async () => {
  const source = new PassThrough();
  await expect(writeItems(serializer, readItems(serializer, source, Number)).throw!('stop')).rejects.toBe('stop');
  expect(source.destroyed).toBe(true);
});

async function withServer(server: Server, action: (url: string) => Promise<void>) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await action(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close();
  }
}

describe.each([
  ['at a timeout', '[1,2,', () => AbortSignal.timeout(20)],
  ['for a signal that was aborted before', '[1,2,', () => AbortSignal.abort()],
  ['at bad input', '[1,x,', () => undefined],
])('a server that stops reading a request %s', (_, body, signal) => {
  function refuse(request, response) {
    all(readItems(serializer, request, Number, { signal: signal() })).catch(() => response.writeHead(408).end());
  }

  test('can still answer over HTTP/1', () =>
    withServer(http.createServer(refuse), async (url) => {
      const request = http.request(url, { method: 'POST', agent: false });
      request.write(body);
      const [response] = await once(request, 'response').finally(() => request.destroy());
      expect(response.statusCode).toBe(408);
    }));

  test('can still answer over HTTP/2', () =>
    withServer(http2.createServer(refuse), async (url) => {
      const session = http2.connect(url);
      const request = session.request({ ':method': 'POST' });
      request.write(body);
      const [headers] = await once(request, 'response').finally(() => session.destroy());
      expect(headers[':status']).toBe(408);
    }));
});

test('a client that stops reading a silent response closes its connection', () => {
  const server = http.createServer((_, response) => response.write('[1,'));
  return withServer(server, async (url) => {
    const [response] = await once(http.get(url, { agent: false }), 'response');
    const reading = all(readItems(serializer, response, Number, { signal: AbortSignal.timeout(20) }));
    await expect(reading).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(response.socket.destroyed).toBe(true);
  });
});
