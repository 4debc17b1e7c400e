import { DictionaryKeys, DictionaryValues, JsonType, t, type SerializationError } from 'keywise';
import { Gender, make } from '../../support';

export class Visit {
  @JsonType(t.int32) id = 0;
  @JsonType(String) place = '';
  @DictionaryKeys(Gender) @DictionaryValues(Number) guests = new Map<Gender, number>();
}

export function visit(id: number, place = 'Zürich 😀'): Visit {
  return make(Visit, { id, place, guests: new Map([[Gender.Female, id]]) });
}

export async function all<T>(stream: AsyncIterable<T>): Promise<T[]> {
  const items: T[] = [];
  for await (const item of stream) items.push(item);
  return items;
}

export async function textOf(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  return Buffer.concat(await all(chunks)).toString();
}

/** What a stream gave before it failed, and its error. */
export async function untilFailure<T>(stream: AsyncIterable<T>): Promise<{ items: T[]; error: SerializationError }> {
  const items: T[] = [];
  try {
    for await (const item of stream) items.push(item);
  } catch (error) {
    return { items, error: error as SerializationError };
  }
  throw new Error('Expected the stream to fail.');
}

/** The input whole, unit by unit, and cut in two at every place. */
export function everyCut<T extends string | Uint8Array>(input: T): T[][] {
  const places = Array.from({ length: input.length }, (_, index) => index);
  const part = (start: number, end?: number) => input.slice(start, end) as T;
  return [places.map((at) => part(at, at + 1)), ...places.map((at) => [part(0, at), part(at)])];
}

/** A source that gives these values, and then neither ends nor gives more. */
export async function* stalling<T>(...values: T[]): AsyncGenerator<T> {
  yield* values;
  await new Promise(() => {});
}
