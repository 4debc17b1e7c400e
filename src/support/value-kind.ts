import {
  cached,
  findProperty,
  get,
  isArray,
  isObject,
  prototypeOf,
  tagOf,
  type Class,
  type Properties,
} from './values';

// The one place that says what a value is. It goes by the prototype chain, not by `instanceof` or an own property, so
// that its answers hold for objects of another realm (Jest runs tests in one) and for objects behind a Proxy.

/** `'plain'` is an object of no class. `'promise'` is an instance of any class with a `then` method. */
export type ValueKind =
  'primitive' | 'plain' | 'array' | 'map' | 'set' | 'date' | 'bytes' | 'url' | 'promise' | 'instance';

/** What all the objects of one prototype have in common. */
interface Traits {
  readonly kind: ValueKind;
  /** It descends from a class of the engine's, such as RegExp, whose content no property shows. */
  readonly isNative: boolean;
  /** It has a sign of state outside its properties: `#private` fields, an iterator or a tag of its own. */
  readonly hintsAtState: boolean;
}

const BY_NATIVE_CLASS = new Map<unknown, ValueKind>([
  ['Array', 'array'],
  ['Map', 'map'],
  ['Set', 'set'],
  ['Date', 'date'],
  ['Uint8Array', 'bytes'],
]);

/** Classes that act as a built-in one without extending it, such as MobX's maps, say so in their tag. */
const BY_TAG = new Map<string, ValueKind>([
  ['Map', 'map'],
  ['Set', 'set'],
  ['URL', 'url'],
]);

/** `#private` fields, what compilers make of them, and a WeakMap in their place. */
const PRIVATE_FIELD =
  /\bthis\.#[\p{L}_$]|[{;]\s*#[\p{L}_$][\p{L}\p{N}_$]*\s*[;=]|PrivateField(?:Get|Set)\b|\.set\(this,/u;

const traits = new WeakMap<object, Traits>();

export function sourceText(type: Class): string {
  return Function.prototype.toString.call(type);
}

/** Whether the engine itself defines this class, in any realm. */
export function isNativeClass(type: Class): boolean {
  return /\[native code\]\s*\}$/.test(sourceText(type));
}

function learnTraits(prototype: object): Traits {
  const type = classOf(Object.create(prototype) as object);
  const classes = type === undefined ? [] : lineage(type);
  const natives = classes.filter(isNativeClass);
  const tag = tagOf(prototype);
  const isThenable = typeof findProperty(prototype, 'then')?.value === 'function';
  // A generator has no class on some engines, and is still no plain object.
  const other = type === undefined && tag === 'Object' ? 'plain' : isThenable ? 'promise' : 'instance';
  return {
    kind: natives.map(({ name }) => BY_NATIVE_CLASS.get(name)).find(Boolean) ?? BY_TAG.get(tag) ?? other,
    isNative: natives.length > 0 || tag === 'Promise',
    hintsAtState:
      tag !== 'Object' || isIterable(prototype) || classes.some((one) => PRIVATE_FIELD.test(sourceText(one))),
  };
}

function traitsOf(prototype: object): Traits {
  return traits.get(prototype) ?? cached(traits, prototype, () => learnTraits(prototype));
}

/** The kind of an object of no class. Valtio makes its Map and Set as such objects, with a tag of their own. */
export function literalKind(value: object): ValueKind {
  if (!(Symbol.toStringTag in value)) return 'plain';
  const tag = value[Symbol.toStringTag];
  return tag === 'Map' ? 'map' : tag === 'Set' ? 'set' : 'plain';
}

export function valueKind(value: unknown): ValueKind {
  if (!isObject(value)) return 'primitive';
  if (isArray(value)) return 'array';
  const prototype = prototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return literalKind(value);
  const { kind } = traitsOf(prototype);
  return kind !== 'plain' ? kind : classOf(value) === undefined ? literalKind(value) : 'instance';
}

/** The kind of a class's instances. */
export function instanceKind({ prototype }: Class): ValueKind {
  return isObject(prototype) ? traitsOf(prototype).kind : 'instance';
}

/** Whether no property shows the content of a class's instances, as with RegExp, Promise or WeakMap. */
export function hasNativeState({ prototype }: Class): boolean {
  return isObject(prototype) && traitsOf(prototype).isNative;
}

/** Whether a class's instances may have content that no property shows. See `isOpaque`. */
export function mayBeOpaque({ prototype }: Class): boolean {
  return isObject(prototype) && (traitsOf(prototype).isNative || traitsOf(prototype).hintsAtState);
}

/** Whether an instance has no property to show, and signs of content elsewhere, as `Headers` and `RegExp` do. */
export function isOpaque(value: object): boolean {
  if (Object.keys(value).length > 0) return false;
  const prototype = prototypeOf(value);
  if (prototype === null || isPlainObject(value)) return false;
  const { isNative, hintsAtState } = traitsOf(prototype);
  return isNative || hintsAtState;
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || valueKind(value) === 'date';
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || valueKind(value) === 'map';
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || valueKind(value) === 'set';
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || valueKind(value) === 'bytes';
}

export function isCollection(value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  const kind = valueKind(value);
  return kind === 'array' || kind === 'set' || kind === 'map';
}

export function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

/** Whether an instance that is no Map has a Map's methods and a form of its own, as Immutable's collections have. */
export function isLibraryCollection(value: object): boolean {
  return isIterable(value) && ['get', 'entries', 'toJSON'].every((name) => typeof get(value, name) === 'function');
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return tagOf(value) === 'ArrayBuffer';
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || tagOf(value) === 'Error';
}

/** Whether it is a value of one of Temporal's types, the engine's or a polyfill's. */
export function isTemporal(value: unknown): boolean {
  return tagOf(value).startsWith('Temporal.');
}

export function hasToJson(value: object): boolean {
  return typeof get(value, 'toJSON') === 'function';
}

/** Whether a class has `toJSON` as a method. Asking runs no getter. */
export function definesToJson({ prototype }: Class): boolean {
  return typeof findProperty(prototype, 'toJSON')?.value === 'function';
}

export function isUrl(value: unknown): value is URL {
  return valueKind(value) === 'url';
}

export function isPlainObject(value: unknown): value is Properties {
  return valueKind(value) === 'plain';
}

/** Whether a value is something to await: a promise, or a query builder that acts as one. */
export function isThenable(value: unknown): boolean {
  return valueKind(value) === 'promise' || (isPlainObject(value) && typeof value['then'] === 'function');
}

/** The class that made an object, or nothing for a plain object. */
export function classOf(value: object): Class | undefined {
  let holder = value;
  for (let prototype = prototypeOf(value); prototype !== null; prototype = prototypeOf((holder = prototype))) {
    if (prototypeOf(prototype) === null) return undefined;
    // big.js and decimal.js put `constructor` on each instance. Either one counts only if it leads back here.
    const type = constructorFor(prototype, prototype) ?? constructorFor(prototype, holder);
    // Node makes `process.env`, which is plain data, with a nameless constructor of its own.
    if (type !== undefined && (type.name !== '' || !isNativeClass(type))) return type;
  }
  return undefined;
}

function constructorFor(prototype: object, { constructor }: object): Class | undefined {
  return typeof constructor === 'function' && constructor.prototype === prototype ? constructor : undefined;
}

/** A class and its ancestors, the base first. */
export function lineage(type: Class): Class[] {
  const parent = isObject(type.prototype) ? classOf(type.prototype) : undefined;
  return parent === undefined ? [type] : [...lineage(parent), type];
}

/** Whether `String(value)` would give more than `[object Object]`. */
export function hasOwnText(value: object): value is { toString(): string } {
  let holder: object | null = value;
  while (holder !== null && !Object.hasOwn(holder, 'toString')) holder = prototypeOf(holder);
  // Only `Object.prototype`, of any realm, has nothing above it.
  return holder !== null && prototypeOf(holder) !== null && typeof value.toString === 'function';
}
