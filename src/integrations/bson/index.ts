import type { Document } from 'bson';
import {
  cached,
  checkCall,
  engineOf,
  isBytes,
  NO_READ_META,
  nodeOf,
  type CallOptions,
  type Engine,
  type Infer,
  type Input,
  type ReadMeta,
  type Serializer,
  type Type,
} from '../../internal';
import { BsonReader } from './bson-reader';
import { BsonWriter } from './bson-writer';
import { parseBytes } from './bytes';
import { BsonRegistry } from './registry';

/** The driver adds an `_id` to every document, so at the top that is no unknown member, whatever the options. */
const TOP: ReadMeta = { ...NO_READ_META, unknownTag: '_id' };

const registries = new WeakMap<Engine, BsonRegistry>();

function registryOf(engine: Engine): BsonRegistry {
  return cached(registries, engine, () => new BsonRegistry(engine.settings));
}

/**
 * The value as a MongoDB document, with BSON's own types for dates, 64-bit integers, decimals, bytes and UUIDs.
 *
 * @throws `WriteError` with the path of a value that does not fit its type, or that BSON cannot hold.
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * await orders.insertOne(toDocument(serializer, order));
 * ```
 */
export function toDocument(serializer: Serializer, value: unknown, call?: CallOptions): Document {
  const engine = engineOf(serializer);
  const options = checkCall(call);
  const codec = registryOf(engine).codec(nodeOf(options.type));
  return engine.write(new BsonWriter(engine.settings.limits), value, options, (writer) => writer.document(), codec);
}

/**
 * Reads what the driver's `findOne` returns: a document, or under its option `raw` the document's bytes, which alone
 * keep the order of integer keys. The document is never changed.
 *
 * @throws `ReadError` with the path of a value that does not fit its type.
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * const order = fromDocument(serializer, await orders.findOne({ _id }), t.nullable(Order));
 * ```
 */
export function fromDocument<const T extends Type>(
  serializer: Serializer,
  document: unknown,
  type: T,
  call?: CallOptions,
): Infer<T> {
  const engine = engineOf(serializer);
  const { limits } = engine.settings;
  const codec = registryOf(engine).codec(nodeOf(type));
  const read = (input: Input): unknown => {
    if (isBytes(document)) input.reader.substitute(parseBytes(document, limits));
    return codec.read(input, TOP);
  };
  return engine.read(new BsonReader(document, limits), { read }, checkCall(call)) as Infer<T>;
}
