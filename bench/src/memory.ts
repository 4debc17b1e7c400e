// Writes or reads a million-entry Map once, and prints the process's peak memory in MiB. Arguments: contender, job.
import { equal } from 'node:assert';
import { handWritten } from './contenders/hand-written';
import { keywise } from './contenders/keywise';
import { scatteredKey } from './data';
import type { Job } from './model';

const ENTRIES = 1_000_000;
const [name, job] = process.argv.slice(2);
const { write, read } = [keywise, handWritten].find((one) => one.name === name)!.jobs.integers as Job<unknown>;

if (job === 'write') {
  const map = new Map<number, number>();
  for (let index = 0; index < ENTRIES; index++) map.set(scatteredKey(index), index);
  equal(
    write!(map).reduce((colons, byte) => colons + Number(byte === 0x3a), 0),
    ENTRIES,
  );
} else {
  const bytes = Buffer.alloc(ENTRIES * 20);
  let length = 0;
  for (let index = 0; index < ENTRIES; index++)
    length += bytes.write(`${index ? ',' : '{'}"${scatteredKey(index)}":${index}`, length);
  length += bytes.write('}', length);
  equal((read!(bytes.toString('utf8', 0, length)) as Map<number, number>).size, ENTRIES);
}
console.log(Math.round(process.resourceUsage().maxRSS / 1024));
