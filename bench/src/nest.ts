import { equal } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { serializer } from './contenders/keywise';
import { makeOrders } from './data';
import { OWN_NODE, table } from './processes';
import { median } from './timing';

const SERVERS = ['nest', 'keywise', 'wrapped'];

interface Load {
  readonly title: string;
  /** One for each of the first so many `SERVERS`. */
  readonly labels: readonly string[];
  readonly request: { method?: 'POST'; headers?: Record<string, string>; body?: string };
}

function loads(): Load[] {
  const orders = (serializer.toPlain(makeOrders(100)) as object[]).map((order) => ({ ...order, totals: undefined }));
  return [
    {
      title: '100 orders a response',
      labels: ['`ClassSerializerInterceptor`', '`KeywiseModule`', '`KeywiseModule` under another global interceptor'],
      request: {},
    },
    {
      title: '100 validated orders a request',
      labels: ['`ValidationPipe`', '`KeywiseModule`'],
      request: { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ orders }) },
    },
  ];
}

async function requestsPerSecond(url: string, { request }: Load): Promise<number> {
  const { requests, non2xx, errors, duration } = await autocannon({ url, connections: 10, duration: 2, ...request });
  equal(non2xx + errors, 0);
  return requests.total / duration;
}

async function measure(load: Load, urls: readonly string[]): Promise<string> {
  const bodies = await Promise.all(urls.map(async (url) => (await fetch(url, load.request)).text()));
  for (const body of bodies) equal(body, bodies[0]);
  const samples = urls.map((): number[] => []);
  for (let round = 0; round < 4; round++) {
    for (const [index, url] of urls.entries()) samples[index].push(await requestsPerSecond(url, load));
  }
  // The first round warms the servers up.
  const rates = samples.map((rounds) => median(rounds.slice(1)));
  return table(
    [load.title, 'Requests a second', 'Ratio'],
    load.labels.map((label, index) => [label, rates[index].toFixed(0), `${(rates[index] / rates[0]).toFixed(1)}×`]),
  );
}

export async function nest(): Promise<string> {
  const servers = SERVERS.map((name) => fork(join(__dirname, 'nest-server.js'), [name], { execPath: OWN_NODE }));
  try {
    const urls = await Promise.all(servers.map(async (server) => String((await once(server, 'message'))[0])));
    const tables: string[] = [];
    for (const load of loads()) tables.push(await measure(load, urls.slice(0, load.labels.length)));
    return tables.join('\n\n');
  } finally {
    for (const server of servers) server.kill();
  }
}
