// Every workload of the speed tables, with its contenders.
import { instanceToPlain, plainToInstance } from 'class-transformer';
import type { Type } from 'keywise';
import { classTransformer, job as transformerJob } from './contenders/class-transformer';
import { deepkit } from './contenders/deepkit';
import { fastJsonStringify } from './contenders/fast-json-stringify';
import { handWritten } from './contenders/hand-written';
import { jobOf, keywise, serializer, TYPES, uncompiled } from './contenders/keywise';
import { typiaContender } from './contenders/typia';
import { zod } from './contenders/zod';
import { catalogText, HAS_CATALOG, makeValues } from './data';
import { Article, makeArticles, makeMessages, makeRoutes, Message, Route } from './documents';
import { makeUsers, User } from './dtos';
import { throughText, type Job, type Workload } from './model';

export type JobName = Exclude<keyof Job<unknown>, 'own'>;

export interface Race {
  /** For choosing rows on the command line. */
  readonly name: string;
  readonly title: string;
  readonly hasOneRival: boolean;
  readonly value: unknown;
  readonly json: string;
  readonly timed: readonly JobName[];
  /** By contender, keywise first. */
  readonly jobs: ReadonlyMap<string, Job<unknown>>;
}

const CONTENDERS = [
  keywise,
  handWritten,
  typiaContender,
  deepkit,
  fastJsonStringify,
  zod,
  classTransformer,
  uncompiled,
];
const TITLES: Record<Workload, string> = {
  orders: '1,000 orders',
  order: 'One order',
  integers: '20,000 integer keys',
  uuids: '20,000 UUID keys',
  complex: '20,000 complex keys',
  catalog: 'citm_catalog.json',
};
const TEXT_JOBS: readonly JobName[] = ['write', 'toJson', 'read', 'readBytes'];

function againstAll([name, value]: [Workload, unknown]): Race {
  return {
    name,
    title: TITLES[name],
    hasOneRival: false,
    value,
    json: name === 'catalog' ? catalogText() : serializer.toJson(value, { type: TYPES[name] }),
    timed: name === 'orders' ? [...TEXT_JOBS, 'toPlain', 'fromPlain'] : ['write', 'read'],
    jobs: new Map(CONTENDERS.map((contender) => [contender.name, contender.jobs[name] as Job<unknown>])),
  };
}

/** The engine's own functions get and give plain data, and check nothing. */
function againstJson(name: string, title: string, value: unknown, type?: Type, json = JSON.stringify(value)): Race {
  const rival = { own: JSON.parse, ...throughText({ toJson: (data) => JSON.stringify(data), read: JSON.parse }) };
  const jobs = new Map<string, Job<unknown>>([
    [keywise.name, jobOf(type)],
    ['JSON', rival],
  ]);
  return { name, title, hasOneRival: true, value, json, timed: TEXT_JOBS, jobs };
}

function againstTransformer(): Race {
  const value = makeUsers();
  const jobs = new Map<string, Job<unknown>>([
    [keywise.name, jobOf([User])],
    [classTransformer.name, transformerJob<unknown>(instanceToPlain, (data: unknown[]) => plainToInstance(User, data))],
  ]);
  const json = serializer.toJson(value);
  return { name: 'dtos', title: '1,000 DTOs', hasOneRival: true, value, json, timed: ['write', 'read'], jobs };
}

export function makeRaces(): Race[] {
  const catalog = HAS_CATALOG ? [catalogText()] : [];
  return [
    ...(Object.entries(makeValues()) as [Workload, unknown][]).map(againstAll),
    ...catalog.map((json) => againstJson('untyped', 'Untyped data', JSON.parse(json), undefined, json)),
    againstJson('strings', '2 kB strings', makeArticles(), [Article]),
    againstJson('cjk', 'CJK text', makeMessages(), [Message]),
    againstJson('floats', 'Full-precision floats', makeRoutes(), [Route]),
    againstTransformer(),
  ];
}
