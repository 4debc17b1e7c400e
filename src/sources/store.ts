import 'reflect-metadata';
import { cached, getOwn, isObject, type Class } from '../support/values';
import type { ClassRecord } from './records';

// Standard decorators get no `context.metadata` until this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** By class, or by the metadata object that standard member decorators get in its place. */
const records = new WeakMap<object, ClassRecord>();

export function recordFor(owner: object): ClassRecord {
  return cached(records, owner, () => ({ members: new Map(), hooks: [] }));
}

/** The records of this class itself. */
export function ownRecords(type: Class): ClassRecord[] {
  const metadata = getOwn(type, METADATA as unknown as string);
  return [isObject(metadata) ? records.get(metadata) : undefined, records.get(type)].filter(
    (record) => record !== undefined,
  );
}

/** What `emitDecoratorMetadata` says of a member. */
export function emittedType(type: Class, key: string): unknown {
  return Reflect.getMetadata('design:type', type.prototype as object, key);
}
