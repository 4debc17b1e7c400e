import type { ClassConstructor } from 'class-transformer';
import { Job, type ClassTransformOptions, type PlainObject } from './options';
import { Walker } from './walker';

/**
 * Turns an instance, or an array of them, into plain data.
 *
 * @example
 * ```ts
 * const data = instanceToPlain(user, { groups: ['owner'] });
 * ```
 *
 * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
 */
export function instanceToPlain<T>(object: T, options?: ClassTransformOptions): PlainObject;
export function instanceToPlain<T>(object: T[], options?: ClassTransformOptions): PlainObject[];
export function instanceToPlain(object: unknown, options?: ClassTransformOptions): unknown {
  return new Walker(Job.Write, options).walk(object);
}

/**
 * Turns plain data into an instance of a class, or an array into an array of instances.
 *
 * @example
 * ```ts
 * const user = plainToInstance(User, JSON.parse(text));
 * ```
 *
 * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
 */
export function plainToInstance<T, V>(cls: ClassConstructor<T>, plain: V[], options?: ClassTransformOptions): T[];
export function plainToInstance<T, V>(cls: ClassConstructor<T>, plain: V, options?: ClassTransformOptions): T;
export function plainToInstance(cls: unknown, plain: unknown, options?: ClassTransformOptions): unknown {
  return new Walker(Job.Read, options).walk(plain, cls);
}

/**
 * Makes a deep copy of an instance, by the rules of its decorators.
 *
 * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
 */
export function instanceToInstance<T>(object: T, options?: ClassTransformOptions): T;
export function instanceToInstance<T>(object: T[], options?: ClassTransformOptions): T[];
export function instanceToInstance(object: unknown, options?: ClassTransformOptions): unknown {
  return new Walker(Job.Copy, options).walk(object);
}

/**
 * Like `instanceToPlain`, but fills `plainObject` and returns it.
 *
 * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
 */
export function classToPlainFromExist<T>(
  object: T,
  plainObject: PlainObject,
  options?: ClassTransformOptions,
): PlainObject;
export function classToPlainFromExist<T>(
  object: T,
  plainObjects: PlainObject[],
  options?: ClassTransformOptions,
): PlainObject[];
export function classToPlainFromExist(object: unknown, existing: unknown, options?: ClassTransformOptions): unknown {
  return new Walker(Job.Write, options).walk(object, undefined, existing);
}

/**
 * Like `plainToInstance`, but fills `clsObject` and returns it.
 *
 * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
 */
export function plainToClassFromExist<T, V>(clsObject: T[], plain: V[], options?: ClassTransformOptions): T[];
export function plainToClassFromExist<T, V>(clsObject: T, plain: V, options?: ClassTransformOptions): T;
export function plainToClassFromExist(existing: unknown, plain: unknown, options?: ClassTransformOptions): unknown {
  return new Walker(Job.Read, options).walk(plain, undefined, existing);
}

/**
 * Like `instanceToInstance`, but fills `fromObject` and returns it.
 *
 * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
 */
export function classToClassFromExist<T>(object: T, fromObject: T, options?: ClassTransformOptions): T;
export function classToClassFromExist<T>(object: T, fromObjects: T[], options?: ClassTransformOptions): T[];
export function classToClassFromExist(object: unknown, existing: unknown, options?: ClassTransformOptions): unknown {
  return new Walker(Job.Copy, options).walk(object, undefined, existing);
}

/**
 * `JSON.stringify` of what `instanceToPlain` gives.
 *
 * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
 */
export function serialize<T>(object: T | T[], options?: ClassTransformOptions): string {
  return JSON.stringify(instanceToPlain(object, options));
}

/**
 * `plainToInstance` of what `JSON.parse` gives.
 *
 * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
 */
export function deserialize<T>(cls: ClassConstructor<T>, json: string, options?: ClassTransformOptions): T {
  return plainToInstance(cls, JSON.parse(json) as unknown, options);
}

/**
 * `deserialize` for the text of an array.
 *
 * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
 */
export function deserializeArray<T>(cls: ClassConstructor<T>, json: string, options?: ClassTransformOptions): T[] {
  return plainToInstance(cls, JSON.parse(json) as unknown[], options);
}

/** @deprecated The earlier name of `instanceToPlain`. */
export const classToPlain: typeof instanceToPlain = instanceToPlain;

/** @deprecated The earlier name of `plainToInstance`. */
export const plainToClass: typeof plainToInstance = plainToInstance;
