/** An element of `t.pairs`. Any object with `key` and `value` is written as one. */
export class KeyValuePair<K, V> {
  /** Makes one entry of the list. */
  constructor(
    /** It need not be unique in the list. */
    public key: K,
    /** What stands under the key. */
    public value: V,
  ) {}
}
