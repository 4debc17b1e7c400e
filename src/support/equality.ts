import { classOf, isBytes, isDate, isMap, isSet, isUrl, lineage } from './value-kind';
import { cached, isArray, isObject, tagOf, type Class, type Properties } from './values';

interface Equatable {
  equals(other: unknown): unknown;
  hashCode(): unknown;
}

/** How the objects of one prototype are compared. */
type Strategy =
  | { readonly by: 'equals' | 'items' | 'properties' | 'visible'; readonly family: unknown }
  | { readonly by: 'content'; readonly family: unknown; readonly content: (value: never) => unknown };

const PLAIN: Strategy = { by: 'properties', family: Object };
const ARRAY: Strategy = { by: 'items', family: Array };

const contents = new WeakMap<Class, (value: never) => unknown>();
let strategies = new WeakMap<object, Strategy>();

/** Makes the instances of a class equal when `content` gives equal values for them. */
export function compareBy(type: Class, content: (value: never) => unknown): void {
  contents.set(type, content);
  strategies = new WeakMap();
}

function strategyOf(value: object): Strategy {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return PLAIN;
  if (prototype === Array.prototype) return ARRAY;
  return strategies.get(prototype) ?? learnStrategy(prototype, value);
}

function learnStrategy(prototype: object, value: object): Strategy {
  return cached(strategies, prototype, (): Strategy => {
    const type = classOf(value);
    if (type === undefined) return PLAIN;
    const { equals, hashCode } = value as Partial<Equatable>;
    if (typeof equals === 'function' && typeof hashCode === 'function') return { by: 'equals', family: 'equals' };
    const owner = lineage(type).findLast((ancestor) => contents.has(ancestor));
    if (owner !== undefined) return { by: 'content', family: owner, content: contents.get(owner)! };
    if (isArray(value)) return ARRAY;
    if (isBytes(value)) return { by: 'items', family: Uint8Array };
    if (isDate(value)) return { by: 'content', family: Date, content: (date: Date) => date.getTime() };
    const family = tagOf(value);
    if (isUrl(value) || family.startsWith('Temporal.')) return { by: 'content', family, content: String };
    if (isMap(value) || isSet(value))
      return { by: 'content', family, content: (items: Iterable<unknown>) => [...items] };
    return { by: 'visible', family: type };
  });
}

// Random, so that input cannot be prepared to make its keys collide.
const SEED = (Math.random() * 2 ** 32) | 0;
const float = new Float64Array(1);
const floatHalves = new Int32Array(float.buffer);
const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function hashText(text: string): number {
  let hash = SEED;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

/** A positive integer of 53 bits, which two texts are most unlikely to share. */
export function fingerprintOf(text: string): number {
  let [low, high] = [SEED, ~SEED];
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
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
    float[0] = value;
    return mix(mix(SEED, floatHalves[0]!), floatHalves[1]!);
  }
  if (typeof value === 'function') return hashIdentity(value);
  if (!isObject(value)) return ~hashText(String(value));
  if (open?.includes(value)) return 0;

  const strategy = strategyOf(value);
  if (strategy.by === 'equals') return hashOf((value as Equatable).hashCode());
  if (strategy.by === 'content') return hashPart(strategy.content(value as never), value, open);
  let hash = SEED;
  if (strategy.by === 'items') {
    for (const item of value as Iterable<unknown>) hash = mix(hash, hashPart(item, value, open));
    return mix(hash, 2);
  }
  let visible = strategy.by === 'properties';
  for (const name of Object.keys(value)) {
    const property = (value as Properties)[name];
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
    const related = a instanceof classOf(b)! || b instanceof classOf(a)!;
    return related && Boolean((a as Equatable).equals(b));
  }
  if (open.some(([left, right]) => left === a && right === b)) return true;

  const same = (left: unknown, right: unknown): boolean =>
    areEqual(left, right, isObject(left) ? [...open, [a, b]] : open);
  if (strategy.by === 'content') return same(strategy.content(a as never), strategy.content(b as never));
  if (strategy.by === 'items') {
    const [left, right] = [a as unknown[], b as unknown[]];
    return left.length === right.length && left.findIndex((item, index) => !same(item, right[index])) < 0;
  }
  const names = visibleNames(a);
  if (names.length !== visibleNames(b).length || (names.length === 0 && strategy.by === 'visible')) return false;
  return names.every((name) => Object.hasOwn(b, name) && same((a as Properties)[name], (b as Properties)[name]));
}

function visibleNames(value: object): string[] {
  return Object.keys(value).filter((name) => (value as Properties)[name] !== undefined);
}
