// Times the contenders in this process, and prints the rows as JSON. Arguments: [rows] [contenders], both patterns.
import { deepStrictEqual } from 'node:assert';
import { instanceToPlain, plainToInstance } from 'class-transformer';
import { classTransformer, Order as TransformerOrder } from './contenders/class-transformer';
import { deepkit } from './contenders/deepkit';
import { fastJsonStringify } from './contenders/fast-json-stringify';
import { handWritten } from './contenders/hand-written';
import { keywise, serializer, TYPES } from './contenders/keywise';
import { typiaContender } from './contenders/typia';
import { zod } from './contenders/zod';
import { catalogText, makeValues } from './data';
import type { Job, Workload } from './model';
import { exerciseOtherClasses } from './other-classes';
import { race } from './timing';

export interface Row {
  readonly workload: Workload;
  readonly job: 'write' | 'read' | 'toPlain' | 'fromPlain';
  /** Milliseconds a call, by contender. */
  readonly times: Record<string, number>;
}

type Actions = Map<string, () => unknown>;

const ROUNDS = 31;
const [wantedRows, wantedContenders] = [process.argv[2], process.argv[3]].map((text) => new RegExp(text ?? ''));
const contenders = [keywise, handWritten, typiaContender, deepkit, fastJsonStringify, zod, classTransformer].filter(
  ({ name }) => wantedContenders.test(name),
);

/** What must agree in what was read: class names, typed keys and values. Most contenders lose the order of keys. */
function essence(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(essence);
  if (value instanceof Map) {
    const entries = [...value].map(([key, item]) => (item?.key ? [item.key, item.value] : [key, item]));
    return Object.fromEntries(entries.map(([key, item]) => [JSON.stringify(key), essence(item)]));
  }
  const members = Object.entries(value).map(([name, member]) => [name, essence(member)]);
  return [value.constructor.name, Object.fromEntries(members)];
}

function textActions(workload: Workload, value: unknown): Record<'write' | 'read', Actions> {
  const json = workload === 'catalog' ? catalogText() : serializer.toJson(value, { type: TYPES[workload] });
  const actions = { write: new Map(), read: new Map() };
  for (const { name, jobs } of contenders) {
    const { own, write, read } = jobs[workload] as Job<unknown>;
    const source = own?.(json) ?? value;
    if (write) {
      deepStrictEqual(JSON.parse(Buffer.from(write(source)).toString()), JSON.parse(json), `${name} wrote ${workload}`);
      actions.write.set(name, () => write(source));
    }
    if (read) {
      deepStrictEqual(essence(read(json)), essence(value), `${name} read ${workload}`);
      actions.read.set(name, () => read(json));
    }
  }
  return actions;
}

function plainActions(orders: unknown): Record<'toPlain' | 'fromPlain', Actions> {
  const type = TYPES.orders;
  const plain = JSON.parse(serializer.toJson(orders)) as unknown[];
  const theirs = plainToInstance(TransformerOrder, plain);
  const actions = {
    toPlain: new Map([
      [keywise.name, () => serializer.toPlain(orders, { type })],
      [classTransformer.name, () => instanceToPlain(theirs)],
    ]),
    fromPlain: new Map([
      [keywise.name, () => serializer.fromPlain(plain, type)],
      [classTransformer.name, () => plainToInstance(TransformerOrder, plain)],
    ]),
  };
  for (const action of actions.toPlain.values()) deepStrictEqual(JSON.parse(JSON.stringify(action())), plain);
  for (const action of actions.fromPlain.values()) deepStrictEqual(essence(action()), essence(orders));
  return actions;
}

exerciseOtherClasses();
const rows: Row[] = [];
for (const [workload, value] of Object.entries(makeValues()) as [Workload, unknown][]) {
  const jobs = { ...textActions(workload, value), ...(workload === 'orders' && plainActions(value)) };
  for (const [job, actions] of Object.entries(jobs) as [Row['job'], Actions][]) {
    if (wantedRows.test(`${workload} ${job}`)) rows.push({ workload, job, times: race(actions, ROUNDS) });
  }
}
console.log(JSON.stringify(rows));
