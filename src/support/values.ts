/** Any class, whether its constructor is public, private or abstract. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- no construct signature admits a private constructor
export type Class<T = unknown> = Function & { readonly prototype: T };

export type Properties = Record<string, unknown>;

// The checks below fall back on the built-in tag, because `instanceof` fails across realms, and Jest runs in one.

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isArray(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || tagOf(value) === 'Date';
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || tagOf(value) === 'Map';
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || tagOf(value) === 'Set';
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || tagOf(value) === 'Uint8Array';
}

export function isUrl(value: unknown): value is URL {
  return value instanceof URL || tagOf(value) === 'URL';
}

export function isPlainObject(value: unknown): value is Properties {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || (classOf(value) === undefined && !isArray(value));
}

/** The class that made an object, or nothing for a plain object. An own `constructor` property is only data. */
export function classOf(value: object): Class | undefined {
  let prototype = Object.getPrototypeOf(value) as object | null;
  while (prototype !== null) {
    const parent = Object.getPrototypeOf(prototype) as object | null;
    if (parent === null) return undefined;
    const { constructor } = prototype;
    if (typeof constructor === 'function' && constructor.prototype === prototype) return constructor;
    prototype = parent;
  }
  return undefined;
}

/** A class and its ancestors, the base first. */
export function lineage(type: Class): Class[] {
  const parent = isObject(type.prototype) ? classOf(type.prototype) : undefined;
  return parent === undefined ? [type] : [...lineage(parent), type];
}

export function isSubclass(type: Class, base: Class): boolean {
  return type === base || type.prototype instanceof base;
}

/** Whether JSON has no place for the value. */
export function isLeftOut(value: unknown): boolean {
  return value === undefined || typeof value === 'function' || typeof value === 'symbol';
}

/** Sets an own data property, also one named `__proto__`. */
export function setOwn(target: Properties, key: string, value: unknown): void {
  if (key !== '__proto__' && !isLoneIndex(target, key)) target[key] = value;
  else {
    // A read-only element makes V8 keep the object's elements in a hash table for good.
    Object.defineProperty(target, key, { value, writable: false, enumerable: true, configurable: true });
    Object.defineProperty(target, key, { writable: true });
  }
}

/** Assigning to a small index makes V8 allocate every place below it: 12 KB for `{"1000":1}`. */
function isLoneIndex(target: Properties, key: string): boolean {
  const first = key.charCodeAt(0);
  if (first > 0x39 || first < 0x31 || key.length > 4) return false;
  const index = Number(key);
  return index > 16 && !(key in target) && !(index - 1 in target && index - 2 in target) && !isArray(target);
}

export function getOwn(target: object, key: string): unknown {
  return Object.hasOwn(target, key) ? (target as Properties)[key] : undefined;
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

/** A copy without the properties that are `undefined`, fit to spread over defaults. */
export function defined<T extends object>(source: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)) as never;
}
