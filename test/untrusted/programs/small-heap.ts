// Streams more than the heap could hold out and in again, and prints what came through.
import { Serializer, t } from 'keywise';
import { readEntries, readItems, writeEntries, writeItems } from 'keywise/stream';

const serializer = new Serializer();
const COUNT = Number(process.argv[2]);
const text = (index: number) => String(index).padEnd(2000, '.');

function* generate<T>(make: (index: number) => T): Generator<T> {
  for (let index = 0; index < COUNT; index++) yield make(index);
}

async function count(stream: AsyncIterable<unknown>): Promise<number> {
  let total = 0;
  for await (const _ of stream) total++;
  return total;
}

async function* between(before: string, chunks: AsyncIterable<Uint8Array>, after: string) {
  yield before;
  yield* chunks;
  yield after;
}

async function main(): Promise<void> {
  const { signal } = new AbortController();
  const items = (lines = false) => writeItems(serializer, generate(text), { lines, signal });
  const unchecked = { checkDuplicates: false };
  const longKeys = writeEntries(
    serializer,
    generate((index) => [text(index), 1] as const),
    String,
    t.json,
    unchecked,
  );
  const longValues = writeEntries(
    serializer,
    generate((index) => [index, text(index)] as const),
    Number,
    String,
  );
  const counts = {
    array: await count(readItems(serializer, items(), String, { signal })),
    lines: await count(readItems(serializer, items(true), String, { lines: true })),
    uncheckedKeys: await count(readEntries(serializer, longKeys, String, t.json, unchecked)),
    checkedKeys: await count(readEntries(serializer, longValues, Number, String)),
    afterSkipping: await count(
      readItems(serializer, between('{"a":{"b":[', items(), ']},"c":[1]}'), Number, { path: '$.c' }),
    ),
  };
  console.log(JSON.stringify(counts));
}

void main();
