/** The parts of a Node stream that closing it needs. */
export interface NodeStream {
  destroy(): unknown;
  on?(event: 'error', listener: () => void): unknown;
  /** Set on a request that an HTTP server has received, and on no response that a client has. */
  readonly method?: unknown;
  readonly socket?: unknown;
}

export function isNodeStream(value: object): value is NodeStream {
  return (
    'destroy' in value && typeof value.destroy === 'function' && 'pipe' in value && typeof value.pipe === 'function'
  );
}

/** Destroys a stream. A server's request leaves its connection open, since the response has yet to be sent on it. */
export function destroyStream(stream: NodeStream): void {
  // A stream that nobody has read has no listener, so a file that then fails to open would end the process.
  stream.on?.('error', () => undefined);
  const { method, socket } = stream;
  const isDetached = typeof method === 'string' && socket !== undefined && Reflect.set(stream, 'socket', null);
  try {
    stream.destroy();
  } finally {
    if (isDetached) Reflect.set(stream, 'socket', socket);
  }
}
