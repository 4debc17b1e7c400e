import { type Serializer, type SerializationError, type Type } from 'keywise';
import { readEntries, readItems, writeEntries, writeItems } from 'keywise/stream';
import { all } from '../integrations/stream/support';

type Read = (serializer: Serializer, json: string, type: Type) => Promise<unknown>;
type Write = (serializer: Serializer, value: unknown, type: Type) => Promise<unknown>;

/** Each way to read one value. `depth` is how many containers the route puts around it. */
export const READS: [name: string, read: Read, depth: number][] = [
  ['text', async (s, json, type) => s.fromJson(json, type), 0],
  ['bytes', async (s, json, type) => s.fromJson(Buffer.from(json), type), 0],
  ['lenient text', async (s, json, type) => s.with({ syntax: 'lenient' }).fromJson(json, type), 0],
  ['text, collecting errors', async (s, json, type) => s.fromJson(json, type, { collectErrors: true }), 0],
  ['plain data', async (s, json, type) => s.fromPlain(JSON.parse(json), type), 0],
  ['a stream of items', async (s, json, type) => (await all(readItems(s, ['[', json, ']'], type)))[0], 1],
  ['a stream of lines', async (s, json, type) => (await all(readItems(s, json, type, { lines: true })))[0], 0],
  [
    'a stream of entries',
    async (s, json, type) => (await all(readEntries(s, ['{"":', json, '}'], String, type)))[0][1],
    1,
  ],
];

export const WRITES: [name: string, write: Write, depth: number][] = [
  ['text', async (s, value, type) => s.toJson(value, { type }), 0],
  ['bytes', async (s, value, type) => s.toJsonBytes(value, { type }), 0],
  ['plain data', async (s, value, type) => s.toPlain(value, { type }), 0],
  ['a stream of items', (s, value, type) => all(writeItems(s, [value], { type })), 1],
  ['a stream of lines', (s, value, type) => all(writeItems(s, [value], { type, lines: true })), 0],
  ['a stream of entries', (s, value, type) => all(writeEntries(s, [['', value as never]], String, type)), 1],
];

/** What `toMatchObject` should find in the error for a limit. */
export function pastLimit(name: 'ReadError' | 'WriteError', limit: string): Partial<SerializationError> {
  return { name, code: 'limit_exceeded', message: expect.stringContaining(`limits.${limit}`) };
}
