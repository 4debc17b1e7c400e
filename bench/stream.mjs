// Streams a large document out to a file and in again, beside fromJson and toJsonBytes on the same items.
// Usage, after npm run build: node --max-old-space-size=128 bench/stream.mjs [MEGABYTES]
import assert from 'node:assert/strict';
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getHeapStatistics } from 'node:v8';
import { JsonType, Serializer, t } from '../dist/index.mjs';
import { readEntries, readItems, writeEntries, writeItems } from '../dist/stream.mjs';

const MB = 1e6;
const megabytes = Number(process.argv[2] ?? 1000);
if (!(megabytes >= 1)) throw new Error('Usage: node --max-old-space-size=128 bench/stream.mjs [MEGABYTES]');

class Reading {
  id = 0;
  sensor = '';
  at = null;
  value = 0;
  valid = true;
}
for (const [member, type] of Object.entries({ id: t.int32, sensor: String, at: Date, value: Number, valid: Boolean }))
  JsonType(type)(Reading.prototype, member);

const serializer = new Serializer();
// About 1 MB, which the whole-document calls handle without the collector's help. Streams go over it again and again.
const sample = Array.from({ length: 10_000 }, (_, index) =>
  Object.assign(new Reading(), {
    id: 100_000 + index,
    sensor: `hall-${index % 97}`,
    at: new Date(1_772_690_828_000 + index * 1001),
    value: (index % 4000) / 100,
  }),
);

function* repeated(count, make) {
  for (let index = 0; index < count; index++) yield make(index, sample[index % sample.length]);
}

const asItems = (options) => ({
  whole: sample,
  type: [Reading],
  write: (count) =>
    writeItems(
      serializer,
      repeated(count, (_, item) => item),
      { type: Reading, ...options },
    ),
  read: (source) => readItems(serializer, source, Reading, options),
  idOf: (item) => item.id,
});
const unchecked = { checkDuplicates: false };
const FORMS = {
  Array: asItems({}),
  'JSON Lines': asItems({ lines: true }),
  'Dictionary, no duplicate check': {
    whole: new Map(sample.map((item) => [item.id, item])),
    type: t.map(t.int32, Reading),
    write: (count) =>
      writeEntries(
        serializer,
        repeated(count, (key, item) => [key, item]),
        t.int32,
        Reading,
        unchecked,
      ),
    read: (source) => readEntries(serializer, source, t.int32, Reading, unchecked),
    idOf: ([, item]) => item.id,
  },
};

async function secondsOf(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** The median speed in MB/s, after as many rounds to warm up. */
async function speedOf(bytes, action) {
  const times = [];
  for (let round = 0; round < 42; round++) times.push(await secondsOf(action));
  return bytes / MB / times.slice(21).sort((a, b) => a - b)[10];
}

async function measure({ whole, type, write, read, idOf }, file) {
  const json = serializer.toJsonBytes(whole, { type });
  const fromJson = await speedOf(json.length, () => serializer.fromJson(json, type));
  const toJsonBytes = await speedOf(json.length, () => serializer.toJsonBytes(whole, { type }));

  const rounds = Math.ceil((megabytes * MB) / json.length);
  const writing = await secondsOf(() => pipeline(write(rounds * sample.length), createWriteStream(file)));
  let sum = 0;
  const reading = await secondsOf(async () => {
    for await (const item of read(createReadStream(file))) sum += idOf(item);
  });
  assert.equal(sum, rounds * sample.reduce((total, { id }) => total + id, 0));

  const size = statSync(file).size / MB;
  const beside = (speed, other) => [speed.toFixed(0), other.toFixed(0), (speed / other).toFixed(2)];
  return [size.toFixed(0), ...beside(size / reading, fromJson), ...beside(size / writing, toJsonBytes)];
}

const folder = mkdtempSync(join(tmpdir(), 'keywise-'));
try {
  console.log('| Form | MB | Read, MB/s | `fromJson` | Ratio | Write, MB/s | `toJsonBytes` | Ratio |');
  console.log('|---|--:|--:|--:|--:|--:|--:|--:|');
  for (const [name, form] of Object.entries(FORMS))
    console.log(`| ${[name, ...(await measure(form, join(folder, 'items.json')))].join(' | ')} |`);
} finally {
  rmSync(folder, { recursive: true });
}
const itemSize = Math.round(serializer.toJsonBytes(sample).length / sample.length);
const heapLimit = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
const peak = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(`\nItems of ${itemSize} bytes. The streams' times include the file's, and the others' do not.`);
console.log(
  `Heap limit ${heapLimit} MiB with the young generation, peak resident memory ${peak} MiB, Node ${process.version}.`,
);
