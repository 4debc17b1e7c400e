import { areEqual, hashOf } from './equality';
import { isObject } from './values';

/** Several keys with one hash. */
class Bucket {
  constructor(readonly keys: object[]) {}
}

/**
 * A Map that finds a key by value, in constant time.
 *
 * Keys are equal by their class's `equals` with `hashCode`, else by what the class's own converter makes of them,
 * else by class and properties. Dates, bytes, URLs and Temporal objects go by content. An instance with nothing
 * visible to compare is equal only to itself. Do not change a key while it is in the map.
 *
 * @example
 * new ValueMap([[[1, 'a'], 'found']]).get([1, 'a']); // 'found'
 */
export class ValueMap<K, V> extends Map<K, V> {
  /** The object keys by hash. The entries themselves are the base class's, under the first of each equal key. */
  readonly #index = new Map<number, object>();

  constructor(entries?: Iterable<readonly [K, V]> | null) {
    super();
    for (const [key, value] of entries ?? []) this.set(key, value);
  }

  override get(key: K): V | undefined {
    return super.get(this.#stored(key));
  }

  override has(key: K): boolean {
    return super.has(this.#stored(key));
  }

  override set(key: K, value: V): this {
    if (!isObject(key) || super.has(key)) return super.set(key, value);
    const hash = slotOf(key);
    const held = this.#index.get(hash);
    const equal = this.#among(held, key);
    if (equal !== undefined) return super.set(equal, value);
    if (held instanceof Bucket) held.keys.push(key);
    else this.#index.set(hash, held === undefined ? key : new Bucket([held, key]));
    return super.set(key, value);
  }

  override delete(key: K): boolean {
    const stored = this.#stored(key);
    if (!super.delete(stored)) return false;
    if (!isObject(stored)) return true;
    const hash = slotOf(stored);
    const held = this.#index.get(hash);
    const rest = (held instanceof Bucket ? held.keys : [held!]).filter((other) => other !== stored && isObject(other));
    if (rest.length === 0) this.#index.delete(hash);
    else this.#index.set(hash, new Bucket(rest));
    return true;
  }

  override clear(): void {
    this.#index.clear();
    super.clear();
  }

  /** The value under the key, after setting it if there was none. */
  getOrInsert(key: K, value: V): V {
    return this.getOrInsertComputed(key, () => value);
  }

  /** The value under the key, after computing and setting it if there was none. */
  getOrInsertComputed(key: K, compute: (key: K) => V): V {
    if (!this.has(key)) this.set(key, compute(key));
    return this.get(key) as V;
  }

  #stored(key: K): K {
    if (!isObject(key) || super.has(key)) return key;
    return this.#among(this.#index.get(slotOf(key)), key) ?? key;
  }

  #among(held: object | undefined, key: object): K | undefined {
    if (held === undefined) return undefined;
    const candidates = (held instanceof Bucket ? held.keys : [held]) as K[];
    // A key that was changed and then deleted is still in the index, under its old hash.
    return candidates.find((candidate) => super.has(candidate) && areEqual(candidate, key));
  }
}

/** Thirty bits, which V8 keeps unboxed. */
function slotOf(key: object): number {
  return hashOf(key) & 0x3fffffff;
}
