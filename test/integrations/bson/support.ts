import * as bson from 'bson';
import type { Type } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { serializer } from '../../support';

export const MAJOR_VERSION = new bson.ObjectId()[Symbol.for('@@mdb.bson.version')];

/** A second copy of the package, as the driver has when it is loaded by `require` and ours by `import`. */
export let driverBson: typeof bson;
jest.isolateModules(() => {
  driverBson = jest.requireActual(MAJOR_VERSION === 6 ? 'bson-6' : 'bson');
});

/** What `findOne` gives for stored bytes, under each of the driver's options that change it. */
export const FINDS: Record<string, (bytes: Uint8Array) => unknown> = {
  'the defaults': (bytes) => driverBson.deserialize(bytes),
  useBigInt64: (bytes) => driverBson.deserialize(bytes, { useBigInt64: true }),
  'promoteLongs: false': (bytes) => driverBson.deserialize(bytes, { promoteLongs: false }),
  'promoteValues: false': (bytes) => driverBson.deserialize(bytes, { promoteValues: false }),
  promoteBuffers: (bytes) => driverBson.deserialize(bytes, { promoteBuffers: true }),
  raw: (bytes) => bytes,
};

export const store = (value: unknown, type?: Type, using = serializer) =>
  driverBson.serialize(toDocument(using, value, { type }));

export function roundTrip<const T extends Type>(value: unknown, type: T, using = serializer) {
  return fromDocument(using, driverBson.deserialize(store(value, type, using)), type);
}

/** The stored bytes as canonical Extended JSON, which names each BSON type. */
export const typesIn = (bytes: Uint8Array) =>
  bson.EJSON.serialize(bson.deserialize(bytes, { promoteValues: false }), { relaxed: false });

/** The driver makes a DBRef of an object with these two names, which puts `$ref` first. */
export function holdsDbRef(data: unknown): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return ('$id' in data && '$ref' in data) || Object.values(data).some(holdsDbRef);
}
