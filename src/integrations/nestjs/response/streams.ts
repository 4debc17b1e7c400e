import { ClassSerializerInterceptor, StreamableFile } from '@nestjs/common';
import { Readable, Stream } from 'node:stream';
import { isArrayBuffer, isObject, tagOf } from '../../../internal';

/** Whether this version of Nest streams an async iterable. Its own interceptor lets one pass exactly where it does. */
export const NEST_STREAMS = ((iterable: object): boolean =>
  ClassSerializerInterceptor.prototype.serialize.call({ transformToPlain: () => null }, iterable, {}) === iterable)({
  [Symbol.asyncIterator]: () => null,
});

export function isBinary(value: unknown): boolean {
  return ArrayBuffer.isView(value) || isArrayBuffer(value);
}

/** Whether Nest or Fastify sends the value piece by piece. Where neither does, it would be sent as JSON. */
export function isStream(value: unknown, isFastify: boolean): value is object {
  if (!isObject(value)) return false;
  if (value instanceof StreamableFile) return true;
  const isIterable = Symbol.asyncIterator in value;
  if (NEST_STREAMS && isIterable) return true;
  if (tagOf(value) === 'Response') return NEST_STREAMS || isFastify;
  return isFastify && (value instanceof Stream || (isIterable && ('pipe' in value || 'getReader' in value)));
}

/** Whether a stream's pieces may be objects. */
export function holdsObjects(stream: object): stream is AsyncIterable<unknown> {
  return Symbol.asyncIterator in stream && (stream as Partial<Readable>).readableObjectMode !== false;
}

/** A stream of the same kind with its objects converted. NestJS 12 sends each as a line of JSON. */
export function mapStream(stream: AsyncIterable<unknown>, convert: (item: object) => unknown): AsyncIterable<unknown> {
  const change = (chunk: unknown): unknown => (isObject(chunk) && !isBinary(chunk) ? convert(chunk) : chunk);
  const mapped: AsyncIterable<unknown> = {
    [Symbol.asyncIterator]: () => {
      const source = stream[Symbol.asyncIterator]();
      // Not a generator, whose `return` would wait for a pending `next` before it stopped the source.
      const stop = async (): Promise<IteratorResult<unknown>> => {
        await source.return?.();
        return { done: true, value: undefined };
      };
      const next = async (): Promise<IteratorResult<unknown>> => {
        const step = await source.next();
        try {
          return step.done ? step : { done: false, value: change(step.value) };
        } catch (error) {
          await stop();
          throw error;
        }
      };
      return { next, return: stop };
    },
  };
  if (stream instanceof Readable) return Readable.from(mapped).once('close', () => stream.destroy());
  if (tagOf(stream) !== 'ReadableStream') return mapped;
  return (stream as ReadableStream).pipeThrough(
    new TransformStream({ transform: (chunk, controller) => controller.enqueue(change(chunk)) }),
  );
}
