import { equal } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { OWN_NODE, table } from './processes';
import { median } from './timing';

const INTERCEPTORS = {
  nest: '`ClassSerializerInterceptor`',
  keywise: '`KeywiseModule`',
  wrapped: '`KeywiseModule` under another global interceptor',
};

async function requestsPerSecond(url: string): Promise<number> {
  const { requests, non2xx, errors, duration } = await autocannon({ url, connections: 10, duration: 3 });
  equal(non2xx + errors, 0);
  return requests.total / duration;
}

export async function nest(): Promise<string> {
  const servers = Object.keys(INTERCEPTORS).map((name) =>
    fork(join(__dirname, 'nest-server.js'), [name], { execPath: OWN_NODE }),
  );
  try {
    const urls = await Promise.all(servers.map(async (server) => String((await once(server, 'message'))[0])));
    const bodies = await Promise.all(urls.map(async (url) => (await fetch(url)).text()));
    for (const body of bodies) equal(body, bodies[0]);
    const samples = urls.map((): number[] => []);
    for (let round = 0; round < 6; round++) {
      for (const [index, url] of urls.entries()) samples[index].push(await requestsPerSecond(url));
    }
    // The first round warms the servers up.
    const rates = samples.map((rounds) => median(rounds.slice(1)));
    return table(
      ['100 orders a response', 'Requests a second', 'Ratio'],
      Object.values(INTERCEPTORS).map((label, index) => [
        label,
        rates[index].toFixed(0),
        `${(rates[index] / rates[0]).toFixed(1)}×`,
      ]),
    );
  } finally {
    for (const server of servers) server.kill();
  }
}
