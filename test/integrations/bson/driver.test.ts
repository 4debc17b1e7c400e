import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { deserialize, ObjectId, serialize } from 'bson';
import { DictionaryKeys, DictionaryValues, JsonProperty, JsonType, t } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { MongoClient } from 'mongodb';
import { make, serializer } from '../../support';
import { expectSame } from '../../support/sameness';

// The real driver, talking to a stand-in on loopback that returns the bytes of the last document inserted.
// It is no MongoDB server, and checks nothing that one would.

const OP_MSG = 2013;
const int32s = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
const withLength = (...parts: Uint8Array[]) =>
  Buffer.concat([int32s(parts.reduce((sum, part) => sum + part.length, 4)), ...parts]);
/** A document with one sub-document or array, whose bytes are kept as they are. */
const holding = (type: number, name: string, bytes: Uint8Array, rest = {}) =>
  withLength(Buffer.from([type, ...Buffer.from(`${name}\0`)]), bytes, serialize(rest).subarray(4));

let stored: Uint8Array;

function answer(bytes: Buffer) {
  const options = { allowObjectSmallerThanBufferSize: true };
  const command = deserialize(bytes, { ...options, fieldsAsRaw: { documents: true } });
  if (command.insert) stored = command.documents[0];
  if (!command.find) return serialize({ ok: 1, n: 1, ismaster: true, minWireVersion: 0, maxWireVersion: 21 });
  return holding(3, 'cursor', holding(4, 'firstBatch', holding(3, '0', stored), { id: 0n, ns: 'a.b' }), { ok: 1 });
}

const server = createServer((socket) => {
  let pending = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 4 && pending.length >= pending.readInt32LE(0)) {
      const message = pending.subarray(0, pending.readInt32LE(0));
      pending = pending.subarray(message.length);
      const id = message.readInt32LE(4);
      // The handshake is an OP_QUERY, and takes an OP_REPLY.
      socket.write(
        message.readInt32LE(12) === OP_MSG
          ? withLength(int32s(0, id, OP_MSG, 0), Buffer.of(0), answer(message.subarray(21)))
          : withLength(int32s(0, id, 1, 0, 0, 0, 0, 1), answer(message.subarray(message.indexOf(0, 20) + 9))),
      );
    }
  });
});
let client: MongoClient;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  client = await MongoClient.connect(`mongodb://127.0.0.1:${(server.address() as AddressInfo).port}`, {
    directConnection: true,
  });
});

afterAll(async () => {
  await client.close();
  await once(server.close(), 'close');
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
    const orders = client.db('a').collection('b');
    const { insertedId } = await orders.insertOne(toDocument(serializer, order));
    const read = fromDocument(serializer, await orders.findOne({}, options), Order);
    expect(read.id!.equals(insertedId)).toBe(true);
    expectSame(make(Order, { ...read, id: null }), order, { order: 'raw' in options });
  },
);

it('gets an _id from the driver when the document itself has integer keys', async () => {
  const collection = client.db('a').collection('b');
  const { insertedId } = await collection.insertOne(toDocument(serializer, new Map([30, 2].map((key) => [key, 1]))));
  const read = fromDocument(serializer, await collection.findOne({}, { raw: true }), t.map(String, t.json));
  expect([...read.keys()]).toEqual(['30', '2', '_id']);
  expect(insertedId.equals(read.get('_id') as ObjectId)).toBe(true);
});
