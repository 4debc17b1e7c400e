import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { isBytes } from '../../../internal';

// The platform's own parser reads the body, so its size limit and its answers stay as they are. We only listen in.

/** No copy is kept of a body that is larger. Only a parser with a raised limit reads that far. */
const MOST_BYTES = 2 ** 26;

/** Node's request, Express's, or Fastify's, which wraps Node's. */
export interface PlatformRequest {
  readonly headers: IncomingMessage['headers'];
  readonly raw?: IncomingMessage;
  /** Set under Nest's `rawBody` option. */
  readonly rawBody?: unknown;
}

const copies = new WeakMap<object, Buffer[]>();

function isJson({ headers }: PlatformRequest): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(headers['content-type'] ?? '');
}

export function isForm({ headers }: PlatformRequest): boolean {
  return /^\s*(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(headers['content-type'] ?? '');
}

/** Copies a JSON body while a parser reads it. A listener of our own would start the flow before the parser is there. */
function keepBody(request: IncomingMessage): void {
  if (!isJson(request) || copies.has(request)) return;
  const chunks: Buffer[] = [];
  const emit = request.emit.bind(request) as (event: string, ...args: unknown[]) => boolean;
  let size = 0;
  copies.set(request, chunks);
  request.emit = (event: string, ...args: unknown[]): boolean => {
    if (event === 'data' && size <= MOST_BYTES) {
      const chunk = typeof args[0] === 'string' ? Buffer.from(args[0]) : (args[0] as Buffer);
      // A parser that has refused the body no longer listens, and Express's parsers add `body` before they start.
      const isParsed = request.listenerCount('data') > 0 && (!('res' in request) || 'body' in request);
      size += isParsed ? chunk.length : Infinity;
      if (size <= MOST_BYTES) chunks.push(chunk);
      else chunks.length = 0;
    }
    return emit(event, ...args);
  };
}

interface Fastify {
  addHook(name: 'onRequest', hook: (request: { raw: IncomingMessage }, reply: unknown, done: () => void) => void): void;
}

/** Keeps the JSON bodies of one application. Call it before any parser is added. */
export function keepBodies(adapter: AbstractHttpAdapter): void {
  if (adapter.getType() === 'fastify') {
    adapter.getInstance<Fastify>().addHook('onRequest', ({ raw }, _, done) => {
      keepBody(raw);
      done();
    });
  } else if (adapter.getType() === 'express') {
    adapter.use((request: IncomingMessage, _: unknown, next: () => void) => {
      keepBody(request);
      next();
    });
  }
}

let served: AsyncLocalStorage<IncomingMessage> | undefined;

/** For a pipe without the module, which is told of no application: follows the requests that Node's servers announce. */
export function followRequests(): void {
  if (served !== undefined) return;
  const storage = (served = new AsyncLocalStorage<IncomingMessage>());
  subscribe('http.server.request.start', (message) => {
    const { request } = message as { request: IncomingMessage };
    keepBody(request);
    storage.enterWith(request);
  });
}

export function followedRequest(): PlatformRequest | undefined {
  return served?.getStore();
}

/** The bytes that the platform parsed as JSON, if they are known. */
export function bodyBytes(request: PlatformRequest): Uint8Array | undefined {
  if (!isJson(request) || /charset="?utf-(7|32)/i.test(request.headers['content-type']!)) return undefined;
  if (isBytes(request.rawBody)) return request.rawBody;
  const chunks = copies.get(request.raw ?? request);
  if (!chunks?.length) return undefined;
  const bytes = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') return bytes;
  try {
    return (encoding === 'br' ? brotliDecompressSync : unzipSync)(bytes, { maxOutputLength: MOST_BYTES });
  } catch {
    // A parser of the user's knows an encoding that we do not.
    return undefined;
  }
}
