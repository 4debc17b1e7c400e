import 'reflect-metadata';
import { cached, findProperty, get, getOwn, isObject, type Class } from '../support/values';
import type { ClassRecord } from './records';

// Standard decorators get no `context.metadata` until this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** By class, or by the metadata object that standard member decorators get in its place. */
const records = new WeakMap<object, ClassRecord>();

/** In `affectedKeys`: some class hides or renames properties that it does not list. */
export const EVERY_KEY = Symbol('every key');

/** The property names that any class hides, renames or converts by our decorators. */
export const affectedKeys = new Set<string | typeof EVERY_KEY>();

export function recordFor(owner: object): ClassRecord {
  return cached(records, owner, () => ({ members: new Map(), hooks: [] }));
}

/** The records of this class itself. */
export function ownRecords(type: Class): ClassRecord[] {
  const metadata = getOwn(type, METADATA);
  return [isObject(metadata) ? records.get(metadata) : undefined, records.get(type)].filter(
    (record) => record !== undefined,
  );
}

/** What reflect-metadata holds for a class's instances, or for one of their members. */
export function prototypeMetadata(name: string, { prototype }: Class, key?: string): unknown {
  if (!isObject(prototype)) return undefined;
  return key === undefined ? Reflect.getMetadata(name, prototype) : Reflect.getMetadata(name, prototype, key);
}

/** What `emitDecoratorMetadata` says of a member. */
export function emittedType(type: Class, key: string): unknown {
  return prototypeMetadata('design:type', type, key);
}

/** True also where that type is `undefined`, as for a class that is imported in a circle. */
export function hasEmittedType(type: Class, key: string): boolean {
  return isObject(type.prototype) && Reflect.hasMetadata('design:type', type.prototype, key);
}

/** The source of a setter that defines a property in its own place, as MikroORM's does for each column and relation. */
const DEFINES_FIELD = /\benumerable:\s*(?:true|!0)|\bdefineReferenceProperty\b/;

/**
 * The getter, setter or method that a class's prototype has for a member. A lone setter that only puts the real
 * property on the instance is none, and the member is a field.
 */
export function accessorOf(type: Class, key: string, isOnInstance = false): PropertyDescriptor | undefined {
  const found = findProperty(type.prototype, key);
  if (found?.set === undefined || found.get !== undefined) return found;
  return isOnInstance || DEFINES_FIELD.test(String(get(found, 'set'))) ? undefined : found;
}
