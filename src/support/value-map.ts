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
 * ```ts
 * new ValueMap([[[1, 'a'], 'found']]).get([1, 'a']); // 'found'
 * ```
 */
export class ValueMap<K, V> extends Map<K, V> {
  /** The object keys by hash. The entries themselves are the base class's, under the first of each equal key. */
  readonly #index = new Map<number, object>();

  /** Of entries with equal keys, the first key and the last value stay. */
  constructor(entries?: Iterable<readonly [K, V]> | null) {
    super();
    for (const [key, value] of entries ?? []) this.set(key, value);
  }

  /** The value under the key that equals this one. */
  override get(key: K): V | undefined {
    return super.get(this.#stored(key));
  }

  /** Whether a key equals this one. */
  override has(key: K): boolean {
    return super.has(this.#stored(key));
  }

  /** Sets the value. Where an equal key is there already, that key stays. */
  override set(key: K, value: V): this {
    if (!isObject(key) || super.has(key)) return super.set(key, value);
    const hash = smallHashOf(key);
    const held = this.#index.get(hash);
    const equal = this.#among(held, key);
    if (equal !== undefined) return super.set(equal, value);
    if (held instanceof Bucket) held.keys.push(key);
    else this.#index.set(hash, held === undefined ? key : new Bucket([held, key]));
    return super.set(key, value);
  }

  /** Removes the entry whose key equals this one, and says whether there was one. */
  override delete(key: K): boolean {
    const stored = this.#stored(key);
    if (!super.delete(stored)) return false;
    if (!isObject(stored)) return true;
    const hash = smallHashOf(stored);
    const held = this.#index.get(hash);
    const rest = (held instanceof Bucket ? held.keys : [held]).filter(isObject).filter((other) => other !== stored);
    if (rest.length === 0) this.#index.delete(hash);
    else this.#index.set(hash, new Bucket(rest));
    return true;
  }

  /** Removes every entry. */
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
    return this.#among(this.#index.get(smallHashOf(key)), key) ?? key;
  }

  #among(held: object | undefined, key: object): K | undefined {
    if (held === undefined) return undefined;
    const candidates = (held instanceof Bucket ? held.keys : [held]) as K[];
    // A key that was changed and then deleted is still in the index, under its old hash.
    return candidates.find((candidate) => super.has(candidate) && areEqual(candidate, key));
  }
}

/** Thirty bits, which V8 keeps unboxed. */
function smallHashOf(key: object): number {
  return hashOf(key) & 0x3fffffff;
}
