/** A finished body, on its way from the interceptor to the platform. */
export class Written {
  readonly bytes: Buffer;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** For an HTTP adapter that sends in a way of its own. */
  toJSON(): unknown {
    return JSON.parse(this.bytes.toString());
  }
}

type Send = (body: unknown) => unknown;

/** What Express's response and Fastify's reply have in common, and Express's `json`. */
interface PlatformResponse {
  readonly statusCode: number;
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
  send: Send;
  json?: Send;
}

export function canSend(response: object): response is PlatformResponse {
  const { send, header, getHeader } = response as Partial<Record<string, unknown>>;
  return [send, header, getHeader].every((method) => typeof method === 'function');
}

/**
 * Offers `finish` the next body that is sent on this response, in place of the platform's `JSON.stringify`. Nest has no
 * hook after the last interceptor. The platform still does the sending, so ETags, HEAD and compression stay its own.
 */
export function beforeSending(response: PlatformResponse, finish: (body: unknown) => unknown): void {
  const { send, json, statusCode } = response;
  const replace =
    (original: Send): Send =>
    (body) => {
      response.send = send;
      if (json) response.json = json;
      const isFromFilter = response.statusCode >= 400 && response.statusCode !== statusCode;
      const finished = isFromFilter ? body : finish(body);
      if (!(finished instanceof Written)) return original.call(response, body);
      const type = response.getHeader('Content-Type') ?? 'application/json';
      if (typeof type === 'string' && !/charset=/i.test(type))
        response.header('Content-Type', `${type}; charset=utf-8`);
      return response.send(finished.bytes);
    };
  response.send = replace(send);
  if (json) response.json = replace(json);
}
