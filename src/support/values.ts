/** Any class, whether its constructor is public, private or abstract. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- no construct signature admits a private constructor
export type Class<T = unknown> = Function & {
  /** It has the type of the class's instances. */
  readonly prototype: T;
};

export type Properties = Record<string, unknown>;

/** The name in `[object Name]`. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isArray(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function prototypeOf(value: object): object | null {
  return Object.getPrototypeOf(value) as object | null;
}

/** An own or inherited property's descriptor. Finding it runs no getter. */
export function findProperty(target: unknown, key: string): PropertyDescriptor | undefined {
  for (let level = target; isObject(level); level = prototypeOf(level)) {
    const descriptor = Object.getOwnPropertyDescriptor(level, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

/** An own or inherited property of any object. */
export function get(target: object, key: PropertyKey): unknown {
  return (target as Record<PropertyKey, unknown>)[key];
}

/** `target[name](...args)`, for a method that the compiler does not know. */
export function callMethod(target: object, name: string, ...args: unknown[]): unknown {
  return Reflect.apply(get(target, name) as (...args: unknown[]) => unknown, target, args);
}

/** `new type(...args)`, for a class whose constructor the compiler does not know. */
export function construct<T = Properties>(type: Class, args: readonly unknown[] = []): T {
  return new (type as new (...args: readonly unknown[]) => T)(...args);
}

export function isSubclass(type: Class, base: Class): boolean {
  return type === base || type.prototype instanceof base;
}

/** Whether JSON has no place for the value. */
export function isLeftOut(value: unknown): boolean {
  return value === undefined || typeof value === 'function' || typeof value === 'symbol';
}

/** Assigns a property, also one named `__proto__`. Setters and proxies see it as any other assignment. */
export function assign(target: object, key: string, value: unknown): void {
  if (key !== '__proto__') (target as Properties)[key] = value;
  else Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

/** `assign` for an object that we have made ourselves, which keeps it small whatever its keys. */
export function setOwn(target: object, key: string, value: unknown): void {
  if (!isLoneIndex(target, key)) assign(target, key, value);
  else {
    // A read-only element makes V8 keep the object's elements in a hash table for good.
    Object.defineProperty(target, key, { value, writable: false, enumerable: true, configurable: true });
    Object.defineProperty(target, key, { writable: true });
  }
}

/** Assigning to a small index makes V8 allocate every place below it: 12 KB for `{"1000":1}`. */
function isLoneIndex(target: object, key: string): boolean {
  const first = key.charCodeAt(0);
  if (first > 0x39 || first < 0x31 || key.length > 4) return false;
  const index = Number(key);
  return index > 16 && !(key in target) && !(index - 1 in target && index - 2 in target) && !isArray(target);
}

export function getOwn(target: object, key: PropertyKey): unknown {
  return Object.hasOwn(target, key) ? get(target, key) : undefined;
}

/** The value under a key, made on first use. */
export function cached<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

/** `cached` for keys that input or data decides: the cache stops growing at `most` entries. */
export function cachedUpTo<K, V>(most: number, cache: Map<K, V>, key: K, make: () => V): V {
  const known = cache.get(key);
  return known !== undefined ? known : cache.size < most ? cached(cache, key, make) : make();
}

/** A copy without the properties that are `undefined`, fit to spread over defaults. */
export function defined<T extends object>(source: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)) as never;
}

/** A copy of an immutable object, of the same class, with these changes. */
export function derive<T extends object>(original: T, changes: Partial<T>): T {
  return Object.assign(Object.create(prototypeOf(original)) as T, original, changes);
}
