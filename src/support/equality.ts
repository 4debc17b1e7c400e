import { lengthOf, unitAt } from './text/units';
import { classOf, isTemporal, lineage, valueKind } from './value-kind';
import { cached, callMethod, get, isObject, prototypeOf, tagOf, type Class } from './values';

/** How the objects of one prototype are compared. Only objects of one `family` can be equal. */
type Strategy = { readonly family: unknown } & (
  | { readonly by: 'equals' | 'items' | 'properties' | 'visible' }
  | { readonly by: 'content'; content(value: object): unknown }
);

const PLAIN: Strategy = { by: 'properties', family: Object };
const BY_EQUALS: Strategy = { by: 'equals', family: 'equals' };
const ARRAY: Strategy = { by: 'items', family: Array };

const byClass = new WeakMap<Class, Strategy>();
let byPrototype = new WeakMap<object, Strategy>();

/** Makes the instances of a class equal when `content` gives equal values for them. */
export function compareBy(type: Class, content: (value: object) => unknown): void {
  byClass.set(type, { by: 'content', family: type, content });
  byPrototype = new WeakMap();
}

function strategyOf(value: object): Strategy {
  const prototype = prototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return PLAIN;
  if (prototype === Array.prototype) return ARRAY;
  // These may be an instance's own, and so say nothing of the next.
  const own: { readonly hashCode?: unknown; readonly equals?: unknown } = value;
  if (typeof own.hashCode === 'function' && typeof own.equals === 'function' && classOf(value)) return BY_EQUALS;
  return byPrototype.get(prototype) ?? cached(byPrototype, prototype, () => learnStrategy(value));
}

function learnStrategy(value: object): Strategy {
  const type = classOf(value);
  if (type === undefined) return PLAIN;
  const stated = lineage(type)
    .map((ancestor) => byClass.get(ancestor))
    .findLast(Boolean);
  if (stated !== undefined) return stated;
  const family = valueKind(value);
  if (family === 'array') return ARRAY;
  if (family === 'bytes') return { by: 'items', family };
  if (family === 'date') return { by: 'content', family, content: (date: Date) => date.getTime() };
  if (family === 'map' || family === 'set')
    return { by: 'content', family, content: (items: Iterable<unknown>) => [...items] };
  if (family === 'url' || isTemporal(value)) return { by: 'content', family: tagOf(value), content: String };
  return { by: 'visible', family: type };
}

/** For the strategy `'items'`, whose values are arrays or bytes. */
function itemsOf(value: object): ArrayLike<unknown> {
  return value as ArrayLike<unknown>;
}

// Random, so that input cannot be prepared to make its keys collide.
const SEED = (Math.random() * 2 ** 32) | 0;
const float = new DataView(new ArrayBuffer(8));
const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashText(text: string): number {
  let hash = SEED;
  for (let index = 0; index < lengthOf(text); index++) hash = mix(hash, unitAt(text, index));
  return hash;
}

/** A positive integer of 53 bits, which two texts are most unlikely to share. */
export function fingerprintOf(text: string): number {
  let [low, high] = [SEED, ~SEED];
  for (let index = 0; index < lengthOf(text); index++) {
    const unit = unitAt(text, index);
    low = mix(low, unit);
    high = Math.imul(high + low, 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0) || 1;
}

function hashIdentity(value: object): number {
  return mix(
    SEED,
    cached(identities, value, () => ++lastIdentity | 0),
  );
}

/** Equal values have equal hashes. `open` holds the enclosing objects, so that a cycle ends. */
export function hashOf(value: unknown, open?: object[]): number {
  if (typeof value === 'string') return hashText(value);
  if (typeof value === 'number') {
    if (value === (value | 0) || Number.isNaN(value)) return mix(mix(SEED, 1), value | 0);
    float.setFloat64(0, value);
    return mix(mix(SEED, float.getInt32(0)), float.getInt32(4));
  }
  if (typeof value === 'function') return hashIdentity(value);
  if (!isObject(value)) return ~hashText(String(value));
  if (open?.includes(value)) return 0;

  const strategy = strategyOf(value);
  if (strategy.by === 'equals') return hashOf(callMethod(value, 'hashCode'));
  if (strategy.by === 'content') return hashPart(strategy.content(value), value, open);
  let hash = SEED;
  if (strategy.by === 'items') {
    const items = itemsOf(value);
    for (let index = 0; index < items.length; index++) hash = mix(hash, hashPart(items[index], value, open));
    return mix(hash, 2);
  }
  let visible = strategy.by === 'properties';
  for (const name of Object.keys(value)) {
    const property = get(value, name);
    if (property === undefined) continue;
    // A sum, since the order of the properties does not count.
    hash = (hash + mix(mix(hashText(name), 3), hashPart(property, value, open))) | 0;
    visible = true;
  }
  return visible ? hash : hashIdentity(value);
}

function hashPart(part: unknown, whole: object, open: object[] | undefined): number {
  if (!isObject(part)) return hashOf(part);
  (open ??= []).push(whole);
  const hash = hashOf(part, open);
  open.pop();
  return hash;
}

/** Equality by value, as `ValueMap` describes it. */
export function areEqual(a: unknown, b: unknown, open: readonly (readonly [object, object])[] = []): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  const strategy = strategyOf(a);
  if (strategy.family !== strategyOf(b).family) return false;
  if (strategy.by === 'equals') {
    const related = a instanceof (classOf(b) ?? Object) || b instanceof (classOf(a) ?? Object);
    return related && Boolean(callMethod(a, 'equals', b));
  }
  if (open.some(([left, right]) => left === a && right === b)) return true;

  const same = (left: unknown, right: unknown): boolean =>
    areEqual(left, right, isObject(left) ? [...open, [a, b]] : open);
  if (strategy.by === 'content') return same(strategy.content(a), strategy.content(b));
  if (strategy.by === 'items') {
    const [left, right] = [itemsOf(a), itemsOf(b)];
    return left.length === right.length && Array.from(left).every((item, index) => same(item, right[index]));
  }
  const names = visibleNames(a);
  if (names.length !== visibleNames(b).length || (names.length === 0 && strategy.by === 'visible')) return false;
  return names.every((name) => Object.hasOwn(b, name) && same(get(a, name), get(b, name)));
}

function visibleNames(value: object): string[] {
  return Object.keys(value).filter((name) => get(value, name) !== undefined);
}
