/** An element of `t.pairs`. Any object with `key` and `value` is written as one. */
export class KeyValuePair<K, V> {
  constructor(
    public key: K,
    public value: V,
  ) {}
}
