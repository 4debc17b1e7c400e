import { deserialize, type DBRef } from 'bson';
import { Fault, getOwn, isArray, limitFault, quote, setOwn, type Limits, type Properties } from '../../internal';
import { inOrder } from './ordered';
import { fieldsOf, kindOf } from './values';

const [DOCUMENT, ARRAY, REGEXP] = [0x03, 0x04, 0x0b];

/** The size of a value of each BSON type. */
const FIXED_SIZES: Readonly<Partial<Record<number, number>>> = {
  0x01: 8, // double
  0x06: 0, // undefined
  0x07: 12, // ObjectId
  0x08: 1, // boolean
  0x09: 8, // date
  0x0a: 0, // null
  0x10: 4, // int32
  0x11: 8, // timestamp
  0x12: 8, // int64
  0x13: 16, // Decimal128
  0x7f: 0, // MaxKey
  0xff: 0, // MinKey
};

/** Values of the other types begin with a length. By type, how many of the value's bytes that length does not count. */
const UNCOUNTED: Readonly<Partial<Record<number, number>>> = {
  0x02: 4, // string
  0x05: 5, // binary
  0x0c: 16, // DBPointer
  0x0d: 4, // code
  0x0e: 4, // symbol
};

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/**
 * The document in BSON bytes. The bson package checks and decodes them, into objects that cannot keep the order of
 * integer names. A second walk over the bytes looks only at the names, and restores it.
 */
export function parseBytes(bytes: Uint8Array, limits: Limits): unknown {
  if (bytes.length > limits.maxBytes) throw limitFault('maxBytes', limits);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const afterText = (start: number): number => bytes.indexOf(0, start) + 1;
  const afterValue = (type: number, start: number): number =>
    type === REGEXP
      ? afterText(afterText(start))
      : start + (FIXED_SIZES[type] ?? view.getInt32(start, true) + (UNCOUNTED[type] ?? 0));

  const restore = (decoded: unknown, start: number, depth: number): unknown => {
    if (depth > limits.maxDepth) throw limitFault('maxDepth', limits);
    const elements: { name: string; type: number; at: number }[] = [];
    for (let offset = start + 4; bytes[offset];) {
      const [type, at] = [bytes[offset]!, afterText(offset + 1)];
      const name = isArray(decoded) ? String(elements.length) : utf8.decode(bytes.subarray(offset + 1, at - 1));
      elements.push({ name, type, at });
      offset = afterValue(type, at);
    }
    const names = elements.map(({ name }) => name);
    const container = (kindOf(decoded) === 'DBRef' ? asStored(decoded as DBRef, names) : decoded) as Properties;
    if (!isArray(container)) requireDistinct(names);
    for (const { name, type, at } of elements) {
      if (type === DOCUMENT || type === ARRAY) setOwn(container, name, restore(getOwn(container, name), at, depth + 1));
    }
    return isArray(container) ? container : inOrder(container, names);
  };

  try {
    return restore(deserialize(bytes, { promoteValues: false, bsonRegExp: true }), 0, 1);
  } catch (error) {
    if (error instanceof Fault) throw error;
    throw new Fault('syntax', `The bytes are not one BSON document: ${quote((error as Error).message, 200)}.`, error);
  }
}

/** The package takes the part of a `$ref` before its dot for a `$db`. The names show whether there was one. */
function asStored(reference: DBRef, names: readonly string[]): Properties {
  if (reference.db === undefined || names.includes('$db')) return fieldsOf(reference);
  return { $ref: `${reference.db}.${reference.collection}`, $id: reference.oid, ...reference.fields };
}

/** The package has kept only the last of them, so no option can choose another. */
function requireDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice !== undefined)
    throw new Fault('duplicate_key', `The bytes have the name ${quote(twice)} twice in one object.`);
}
