// The official driver and a real server, on loopback. `mongod` must be on the PATH, or named by MONGOD.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import os from 'node:os';
import { join } from 'node:path';
import { ObjectId } from 'bson';
import fc from 'fast-check';
import { DictionaryKeys, DictionaryValues, JsonProperty, JsonType, t, WriteError } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { MongoClient } from 'mongodb';
import { holdsDbRef } from '../integrations/bson/support';
import { make, serializer } from '../support';
import { expectSame, samples, seeded } from '../support/arbitraries';

const folder = mkdtempSync(join(os.tmpdir(), 'keywise-mongodb-'));
let server: ChildProcess;
let client: MongoClient | undefined;
let collections = 0;

const newCollection = () => client!.db('tests').collection(`c${collections++}`);

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

beforeAll(async () => {
  const port = await freePort();
  const flags = ['--dbpath', folder, '--bind_ip', '127.0.0.1', '--port', String(port), '--nounixsocket'];
  server = spawn(process.env.MONGOD ?? 'mongod', flags, { stdio: 'ignore' });
  await once(server, 'spawn');
  // The driver would load `os` by `import()`, which Jest refuses in CommonJS.
  client = await MongoClient.connect(`mongodb://127.0.0.1:${port}`, { runtimeAdapters: { os } });
});

afterAll(async () => {
  await client?.close();
  if (server.kill()) await once(server, 'exit');
  rmSync(folder, { recursive: true });
});

class Order {
  @JsonProperty({ formats: { bson: { name: '_id' } } }) @JsonType(ObjectId) id: ObjectId | null = null;
  @JsonType(t.int64) serial = 2n ** 53n + 1n;
  @JsonType(t.decimal) total = '19.90';
  @JsonType(t.uuid) customer = '0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9';
  placedAt = new Date(1);
  signature = Uint8Array.of(1, 2);
  @DictionaryKeys(t.int32) @DictionaryValues(Number) counts = new Map<number, number>();
  @JsonType(t.json) extra: unknown = null;
}

it.each([{}, { useBigInt64: true }, { promoteValues: false }, { raw: true }])(
  'goes through insertOne, and back through findOne with %j',
  async (options) => {
    const order = make(Order, { counts: new Map([30, 2].map((key) => [key, 1])), extra: { _bsontype: 'Long' } });
    const orders = newCollection();
    const { insertedId } = await orders.insertOne(toDocument(serializer, order));
    const read = fromDocument(serializer, await orders.findOne({}, options), Order);
    expect(read.id!.equals(insertedId)).toBe(true);
    expectSame(make(Order, { ...read, id: null }), order, { order: 'raw' in options });
  },
);

it('gets an _id from the driver when the document itself has integer keys', async () => {
  const collection = newCollection();
  const { insertedId } = await collection.insertOne(toDocument(serializer, new Map([30, 2].map((key) => [key, 1]))));
  const read = fromDocument(serializer, await collection.findOne({}, { raw: true }), t.map(String, t.json));
  expect([...read.keys()]).toEqual(['_id', '30', '2']);
  expect(insertedId.equals(read.get('_id') as ObjectId)).toBe(true);
});

it('gives random typed values back as they were stored', async () => {
  const collection = newCollection();
  const run = seeded(400, 27_017);
  let stored = 0;
  const law = fc.asyncProperty(samples(), async ({ serializer, value, type, identity }) => {
    const wrapper = t.record(String, type, { layout: 'object', keyPolicy: 'none' });
    let document;
    try {
      document = toDocument(serializer, { value }, { type: wrapper });
    } catch (error) {
      // What BSON itself cannot hold has tests of its own.
      return void expect(error).toBeInstanceOf(WriteError);
    }
    if (holdsDbRef(JSON.parse(serializer.toJson(value, { type })))) return;
    const { insertedId } = await collection.insertOne(document);
    const found = await collection.findOne({ _id: insertedId }, { raw: true, projection: { _id: 0 } });
    expectSame(fromDocument(serializer, found, wrapper).value, value, { identity, order: !identity });
    stored++;
  });
  await fc.assert(law, run);
  expect(stored).toBeGreaterThan(run.numRuns * 0.85);
});

describe.each(['example.com', '$price'])('the key %s', (key) => {
  class Counts {
    @DictionaryKeys(String) @DictionaryValues(Number) hosts = new Map<string, number>();
  }
  const counts = make(Counts, { hosts: new Map([[key, 1]]) });

  it('is stored as it is, and found by $getField', async () => {
    const collection = newCollection();
    await collection.insertOne(toDocument(serializer, counts));
    const entry = { $getField: { field: { $literal: key }, input: '$hosts' } };
    expectSame(fromDocument(serializer, await collection.findOne({ $expr: { $eq: [entry, 1] } }), Counts), counts);
  });

  it('is found by $elemMatch in the pairs layout', async () => {
    const pairs = serializer.with({ dictionaryLayout: 'pairs', pairNames: ['k', 'v'] });
    const collection = newCollection();
    await collection.insertOne(toDocument(pairs, counts));
    expectSame(fromDocument(pairs, await collection.findOne({ hosts: { $elemMatch: { k: key } } }), Counts), counts);
  });
});

it('misses a key with a dot in a filter by path', async () => {
  const collection = newCollection();
  await collection.insertOne(toDocument(serializer, { hosts: new Map(Object.entries({ 'a.b': 1, c: 1 })) }));
  expect(await collection.countDocuments({ 'hosts.c': 1 })).toBe(1);
  expect(await collection.countDocuments({ 'hosts.a.b': 1 })).toBe(0);
});

it('adds decimals and 64-bit integers on the server without losing a digit', async () => {
  class Sum {
    @JsonType(t.decimal) total = '0';
    @JsonType(t.int64) serial = 0n;
  }
  const orders = newCollection();
  await orders.insertMany(['0.10', '0.20'].map((total) => toDocument(serializer, make(Order, { total }))));
  const group = { _id: null, total: { $sum: '$total' }, serial: { $sum: '$serial' } };
  const sum = fromDocument(serializer, await orders.aggregate([{ $group: group }]).next(), Sum);
  expect({ ...sum }).toEqual({ total: '0.30', serial: 2n ** 54n + 2n });
});
