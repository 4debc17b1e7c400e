import { isObject, type Properties } from '../../../internal';
import { requireOfNest } from '../application';

type Send = (body: unknown) => unknown;

/** From this size on, making a string of a body for the platform to encode again costs a noticeable part of a request. */
const LARGE_BODY = 8192;

/** A large body on its way to Express. */
export class Written {
  constructor(readonly bytes: Buffer) {}

  /** For an HTTP adapter that does not call `res.json`. Digits and key order must not be lost there in silence. */
  toJSON(): unknown {
    const text = this.bytes.toString();
    const data: unknown = JSON.parse(text);
    const isExact = JSON.stringify(data).replace(/\s/g, '') === text.replace(/\s/g, '');
    requireOfNest(isExact, 'send exact JSON through this HTTP adapter');
    return data;
  }
}

/** What Express's response and Fastify's reply have in common. */
interface PlatformResponse {
  readonly statusCode: number;
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
}

interface ExpressResponse extends PlatformResponse {
  readonly app?: { get(setting: string): unknown };
  send: Send;
  json: Send;
}

interface FastifyReply extends PlatformResponse {
  readonly request: object;
  serializer(serialize: Send | null): unknown;
  serialize: Send;
  getSerializationFunction(status: string, contentType: string): Send | undefined;
}

/** Nothing for a platform that we do not know, which is then given plain data. */
export function senderOf(response: object): Sender | undefined {
  const has = (...methods: string[]): boolean =>
    methods.every((name) => typeof (response as Properties)[name] === 'function');
  if (has('header', 'serializer', 'serialize')) return new FastifySender(response as FastifyReply);
  return has('header', 'getHeader', 'send', 'json') ? new ExpressSender(response as ExpressResponse) : undefined;
}

/** The way from the last interceptor to the wire. The platform does the sending, so ETags, HEAD and compression stay its own. */
export abstract class Sender<R extends PlatformResponse = PlatformResponse> {
  constructor(protected readonly response: R) {}

  /** Whether the application has code that looks at a body's data after the interceptors, and may hide a part of it. */
  abstract readsData(): boolean;

  /** Has `finish` convert the next body, for want of an interceptor of ours outside all others. */
  onBody(finish: Send, isScalar: boolean): void {
    const { statusCode } = this.response;
    const isFromFilter = (): boolean => this.response.statusCode >= 400 && this.response.statusCode !== statusCode;
    this.replaceBody((body) => (isFromFilter() ? body : finish(body)), isScalar);
  }

  /** Has `rewrite` write the data of the platform's next JSON text anew, with what that text has lost. */
  onText(rewrite: (data: object) => string): void {
    this.replaceText((text) => {
      const data = typeof text === 'string' ? parsed(text) : undefined;
      return isObject(data) ? this.asJson(rewrite(data)) : text;
    });
  }

  /** Marks the response as JSON, and returns its text, which both platforms send as it is. */
  asJson(text: string): string {
    const type = this.response.getHeader('Content-Type') ?? 'application/json';
    if (typeof type === 'string' && !/charset=/i.test(type))
      this.response.header('Content-Type', `${type}; charset=utf-8`);
    return text;
  }

  /** What to hand Nest for finished JSON. */
  finished(bytes: Buffer): unknown {
    this.asJson('');
    return (bytes.length >= LARGE_BODY && this.asBytes(bytes)) || bytes.toString();
  }

  /** Nothing if the application has code that expects the text as a string. */
  protected abstract asBytes(bytes: Buffer): object | undefined;
  protected abstract replaceBody(change: Send, isScalar: boolean): void;
  protected abstract replaceText(change: Send): void;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The application sends another format.
    return undefined;
  }
}

/**
 * Express has no hook here, so a method of this one response is replaced until it is called. A wrapper of the
 * application's may stand on the response or on any of its prototypes. Express's own methods are known by the settings
 * that their source names.
 */
class ExpressSender extends Sender<ExpressResponse> {
  readsData(): boolean {
    const { json, app } = this.response;
    return !String(json).includes('json replacer') || app?.get('json replacer') !== undefined;
  }

  /** Nest gives every object to `json`, a Buffer too. */
  protected asBytes(bytes: Buffer): object | undefined {
    if (!String(this.response.send).includes('etag fn')) return undefined;
    const { response } = this;
    const { json } = response;
    response.json = (body) => {
      response.json = json;
      return body instanceof Written ? response.send(body.bytes) : response.json(body);
    };
    return new Written(bytes);
  }

  protected replaceBody(change: Send): void {
    const { response } = this;
    const { send, json } = response;
    response.send = response.json = (body) => {
      Object.assign(response, { send, json });
      const changed = change(body);
      return isObject(changed) && isObject(body) ? response.json(changed) : response.send(changed);
    };
  }

  protected replaceText(change: Send): void {
    const { response } = this;
    const { send } = response;
    response.send = (text) => {
      response.send = send;
      return response.send(change(text));
    };
  }
}

export class FastifySender extends Sender<FastifyReply> {
  /** Fastify does not tell a route's hooks. Where its record of them is not as we know it, the answer is yes. */
  readsData(): boolean {
    const { route } = this;
    if (route?.['preSerialization'] !== null || hidden(this.response, 'fastify.reply.serializer') !== null) return true;
    return Boolean(
      hidden(route, 'fastify.replySerializerDefault') ?? (route['schema'] as Properties | undefined)?.['response'],
    );
  }

  private get route(): Properties | undefined {
    return hidden(this.response.request, 'fastify.context') as Properties | undefined;
  }

  protected asBytes(bytes: Buffer): object | undefined {
    return this.route?.['onSend'] === null ? bytes : undefined;
  }

  protected replaceBody(change: Send, isScalar: boolean): void {
    // Fastify shows a serializer a string only once there is a content type.
    if (isScalar) this.asJson('');
    this.serializeOnce((body) => this.serialize(change(body)));
  }

  protected replaceText(change: Send): void {
    this.serializeOnce((body) => change(this.serialize(body)));
  }

  private serializeOnce(serialize: Send): void {
    const former = (hidden(this.response, 'fastify.reply.serializer') ?? null) as Send | null;
    this.response.serializer((body) => {
      this.response.serializer(former);
      return serialize(body);
    });
  }

  /** What Fastify would make of a body. Its `serialize` sets no content type, and finds no schema that is filed under one. */
  private serialize(body: unknown): unknown {
    if (typeof body === 'string' || Buffer.isBuffer(body)) return body;
    const { response } = this;
    this.asJson('');
    const [type = ''] = String(response.getHeader('Content-Type')).split(';');
    const status = String(response.statusCode);
    const bySchema = [status, `${status[0]}xx`, 'default']
      .map((key) => response.getSerializationFunction(key, type))
      .find(Boolean);
    return bySchema && !hidden(response, 'fastify.reply.serializer') ? bySchema(body) : response.serialize(body);
  }
}

/** What Fastify keeps under a private symbol. */
function hidden(owner: object, description: string): unknown {
  const key = Object.getOwnPropertySymbols(owner).find((symbol) => symbol.description === description);
  return key && Reflect.get(owner, key);
}
