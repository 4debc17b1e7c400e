import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { isObject, tagOf, type Properties } from '../../../internal';

export function isBinary(value: unknown): boolean {
  return ArrayBuffer.isView(value) || tagOf(value) === 'ArrayBuffer';
}

/** Whether the platform sends the value as bytes, and not as JSON. */
export function isFile(value: object): boolean {
  return (
    value instanceof StreamableFile ||
    tagOf(value) === 'Response' ||
    (typeof (value as Properties)['pipe'] === 'function' && !(value as Readable).readableObjectMode)
  );
}

export function isStream(value: object): value is AsyncIterable<unknown> {
  return Symbol.asyncIterator in value;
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
