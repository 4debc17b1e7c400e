// Values as class-transformer sees them. It asks `instanceof` and `constructor`, where the core looks across realms.
import { classOf, isoTimeOf, setOwn, type Class, type Properties } from '../../internal';
import type { Tag } from './discriminator';
import { Job, type ClassTransformOptions } from './options';

/** A browser has none. */
export const BUFFER = (globalThis as { Buffer?: typeof Buffer }).Buffer;

/** An instance's setters are called, and plain data gets an own property whatever its name. */
export function put(result: Properties, key: string, value: unknown, job: Job): void {
  if (job === Job.Write || key === '__proto__') setOwn(result, key, value);
  else result[key] = value;
}

/** Whether a stated class says nothing against the data's own. A Map states its own class for its values. */
export function mayStandFor(data: object, stated: unknown): boolean {
  return stated === Map || (isClass(stated) && data instanceof stated);
}

/** What `new Date(value)` gives. The engine's parser is slow for the usual form. */
export function toDate(value: unknown): Date {
  const time = typeof value === 'string' ? isoTimeOf(value) : NaN;
  return new Date(Number.isNaN(time) ? (value as string) : time);
}

/** Whether converting a primitive to this type would leave it as it is. */
export function isAlready(value: unknown, type: unknown): boolean {
  return typeof value === 'number' ? type === Number : typeof value === 'string' && type === String;
}

export function isFunction(value: unknown): value is () => unknown {
  return typeof value === 'function' && value instanceof Function;
}

export function isThenable(value: object): value is PromiseLike<unknown> {
  return typeof (value as Properties)['then'] === 'function';
}

export function isClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined;
}

/** An own `constructor` counts only if it is a function. Otherwise it is data. */
export function constructorOf(value: NonNullable<unknown>): Class | undefined {
  const { constructor } = value;
  return typeof constructor === 'function' ? constructor : classOf(value);
}

/** The data's own class, or else that of the object to fill. What merely inherits from an array is not made one. */
export function guessType(data: object, existing: object | undefined): Class | undefined {
  const own = constructorOf(data);
  return own !== undefined && own !== Object && own !== Array ? own : existing && constructorOf(existing);
}

export function keysOfMap(map: object): string[] {
  return [...(map as Map<string, unknown>).keys()];
}

export function keysWith({ property }: Tag): (data: object) => string[] {
  return (data) => {
    const keys = data instanceof Map ? keysOfMap(data) : Object.keys(data);
    return property in data && (keys.includes(property) || isAccessor(data, property)) ? keys : [...keys, property];
  };
}

/** Setting such a property adds no key. */
function isAccessor(data: object | null, property: string): boolean {
  if (data === null) return false;
  const descriptor = Object.getOwnPropertyDescriptor(data, property);
  return descriptor ? !('value' in descriptor) : isAccessor(Object.getPrototypeOf(data) as object | null, property);
}

export function entryOf(data: object, key: string, job: Job): unknown {
  const map = data as Map<unknown, unknown>;
  return job === Job.Read && !map.has(key) ? (data as Properties)[key] : map.get(key);
}

/** What a `FromExist` target holds under a key. Never a function or a prototype, which other objects share. */
export function partOf(existing: NonNullable<unknown>, key: string): unknown {
  const part = key === '__proto__' ? undefined : (existing as Properties)[key];
  return typeof part === 'function' ? undefined : part;
}

export function emptyList(type: unknown): unknown[] | Set<unknown> {
  const list = new (type as new () => object)();
  return list instanceof Set || 'push' in list ? (list as unknown[] | Set<unknown>) : [];
}

export function mappedType(
  maps: NonNullable<ClassTransformOptions['targetMaps']>,
  owner: Class,
  property: string,
): unknown {
  return maps.findLast(({ target, properties }) => target === owner && properties[property])?.properties[property];
}
