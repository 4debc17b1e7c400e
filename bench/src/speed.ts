// Times the contenders in this process, and prints the rows as JSON. Arguments: [rows] [contenders], both patterns.
import { deepStrictEqual } from 'node:assert';
import { exerciseOtherClasses } from './other-classes';
import { makeRaces, type JobName, type Race } from './races';
import { race } from './timing';

export interface Row extends Pick<Race, 'title' | 'hasOneRival'> {
  readonly job: JobName;
  /** Milliseconds a call, by contender. */
  readonly times: Record<string, number>;
}

const ROUNDS = process.argv.length > 2 ? 7 : 13;
const [wantedRows, wantedContenders] = [process.argv[2], process.argv[3]].map((text) => new RegExp(text ?? ''));

/** What must agree in what was read: class names, typed keys and values. Most contenders lose the order of keys. */
function essence(value: unknown, namesClasses: boolean): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map((item) => essence(item, namesClasses));
  if (value instanceof Map) {
    const entries = [...value].map(([key, item]) => (item?.key ? [item.key, item.value] : [key, item]));
    return Object.fromEntries(entries.map(([key, item]) => [JSON.stringify(key), essence(item, namesClasses)]));
  }
  const members = Object.entries(value).map(([name, member]) => [name, essence(member, namesClasses)]);
  return [namesClasses && value.constructor.name, Object.fromEntries(members)];
}

/** V8 may give a string as a tree of pieces, and leave their joining to whoever first looks at it. */
function flattened(text: string): number {
  return text.charCodeAt(text.length >> 1);
}

/** Each contender's call for one job, after a check of its result. */
function actionsOf({ name: workload, value, json, jobs }: Race, job: JobName): Map<string, () => unknown> {
  const [bytes, data] = [Buffer.from(json), JSON.parse(json) as unknown];
  const actions = new Map<string, () => unknown>();
  for (const [name, { own, ...calls }] of jobs) {
    const call = calls[job] as ((input: unknown) => unknown) | undefined;
    if (call === undefined || (name !== 'keywise' && !wantedContenders.test(name))) continue;
    const read = { read: json, readBytes: bytes, fromPlain: data }[job as string];
    const input = read ?? own?.(json) ?? value;
    const result = call(input);
    const what = `${name}: ${workload} ${job}`;
    if (read !== undefined) deepStrictEqual(essence(result, name !== 'JSON'), essence(value, name !== 'JSON'), what);
    else {
      const text = job === 'toPlain' ? JSON.stringify(result) : Buffer.from(result as Uint8Array).toString();
      deepStrictEqual(JSON.parse(text), data, what);
    }
    actions.set(name, job === 'toJson' ? () => flattened(call(input) as string) : () => call(input));
  }
  return actions;
}

exerciseOtherClasses();
const rows: Row[] = [];
for (const one of makeRaces()) {
  const { name, title, hasOneRival } = one;
  for (const job of one.timed.filter((job) => wantedRows.test(`${name} ${job}`)))
    rows.push({ title, hasOneRival, job, times: race(actionsOf(one, job), ROUNDS) });
}
console.log(JSON.stringify(rows));
