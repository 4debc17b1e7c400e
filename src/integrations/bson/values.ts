import type { Binary, DBRef, Decimal128, Long } from 'bson';
import { isMap, isObject, type Properties } from '../../internal';
import { decimalText } from './decimals';
import { inOrder } from './ordered';

const UUID_SUBTYPE = 4;

/** The kind of bson value that objects with this prototype are. */
export function kindOfPrototype(prototype: unknown): string | undefined {
  const kind = (prototype as { _bsontype?: unknown } | null)?._bsontype;
  return typeof kind === 'string' ? kind : undefined;
}

/**
 * The kind of a value of the bson package. The driver may hold another copy of that package, so `instanceof` cannot
 * tell. An own `_bsontype` is only data.
 */
export function kindOf(value: unknown): string | undefined {
  return isObject(value) ? kindOfPrototype(Object.getPrototypeOf(value)) : undefined;
}

export function isUuid(value: unknown): value is Binary {
  return kindOf(value) === 'Binary' && (value as Binary).sub_type === UUID_SUBTYPE && (value as Binary).position === 16;
}

export function bytesOf({ buffer, position }: Binary): Uint8Array {
  return buffer.subarray(0, position);
}

export function uuidText(bytes: Uint8Array): string {
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The sub-document that the driver made a DBRef of. */
export function fieldsOf({ collection, oid, db, fields }: DBRef): Properties {
  return { $ref: collection, $id: oid, ...(db !== undefined && db !== null && { $db: db }), ...fields };
}

/** A 64-bit integer is the same here whether the driver gave a number, a bigint or a Long. */
function integer(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** A document's value as the plain data that the codecs know. A finite Decimal128, an ObjectId and their like stay. */
export function unwrapped(value: unknown): unknown {
  if (typeof value === 'bigint') return integer(value);
  if (!isObject(value) || Object.getPrototypeOf(value) === Object.prototype) return value;
  switch (kindOf(value)) {
    case 'Int32':
    case 'Double':
    case 'BSONSymbol':
      return value.valueOf();
    case 'Long':
      return integer(BigInt((value as Long).toString()));
    case 'Decimal128': {
      const text = decimalText(value as Decimal128);
      return /\d/.test(text) ? value : Number(text);
    }
    case 'Binary':
      return isUuid(value) ? uuidText(bytesOf(value)) : bytesOf(value as Binary);
    case 'DBRef':
      return fieldsOf(value as DBRef);
    default:
      // To the bson package a Map is a sub-document.
      return isMap(value) && [...value.keys()].every((key) => typeof key === 'string')
        ? inOrder(Object.fromEntries(value as Map<string, unknown>), [...value.keys()] as string[])
        : value;
  }
}
