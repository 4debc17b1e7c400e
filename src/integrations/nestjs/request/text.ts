import type { IncomingMessage, Server } from 'node:http';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import type { AbstractHttpAdapter, HttpAdapterHost } from '@nestjs/core';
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

/** Copies a JSON body while a parser reads it. We listen only once a parser does, since a listener starts the flow. */
function keepBody(request: IncomingMessage): void {
  if (!isJson(request) || copies.has(request)) return;
  const chunks: Buffer[] = [];
  let size = 0;
  const copy = (data: Buffer | string): void => {
    const chunk = typeof data === 'string' ? Buffer.from(data) : data;
    // A parser that has refused the body no longer listens, and Express's parsers add `body` before they start.
    const isParsed = request.listenerCount('data') > 1 && (!('res' in request) || 'body' in request);
    size += isParsed ? chunk.length : Infinity;
    if (size <= MOST_BYTES) chunks.push(chunk);
    else chunks.length = 0;
  };
  copies.set(request, chunks);
  request.on('newListener', function join(event) {
    if (event === 'data') request.off('newListener', join).prependListener('data', copy);
  });
}

interface Fastify {
  addHook(name: 'onRequest', hook: (request: { raw: IncomingMessage }, reply: unknown, done: () => void) => void): void;
}

/** The adapters and servers whose bodies are kept. */
const joined = new WeakSet<object>();

/** Keeps one application's JSON bodies. Call it as early as can be, and again once the application has its server. */
export function keepBodies(host: HttpAdapterHost): void {
  const adapter = host.httpAdapter as AbstractHttpAdapter | undefined;
  // A testing module gets its adapter later, and says so from NestJS 11.1.4 on.
  if (!adapter)
    return void (host as Partial<HttpAdapterHost>).init$?.subscribe(() => host.httpAdapter && keepBodies(host));
  const server = adapter.getHttpServer() as Server | undefined;
  // Middleware that is added this late may stand behind a parser.
  if (server && !joined.has(server)) joined.add(server.prependListener('request', keepBody));
  if (joined.has(adapter)) return;
  joined.add(adapter);
  const keep = (request: IncomingMessage, _: unknown, next: () => void): void => {
    keepBody(request);
    next();
  };
  if (adapter.getType() === 'express') adapter.use(keep);
  else if (adapter.getType() === 'fastify' && !server?.listening)
    adapter.getInstance<Fastify>().addHook('onRequest', ({ raw }, reply, done) => keep(raw, reply, done));
}

/** The bytes that the platform parsed as JSON, if they are known. */
export function bodyBytes(request: PlatformRequest): Uint8Array | undefined {
  if (!isJson(request)) return undefined;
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
