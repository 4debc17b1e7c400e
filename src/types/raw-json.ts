/**
 * JSON that is checked but not converted: the value of `t.raw`.
 *
 * @example
 * ```ts
 * const parts = serializer.fromJson(json, t.map(String, t.raw));
 * serializer.fromJson(parts.get('order')!.text, Order);
 * ```
 */
export class RawJson {
  /** Wraps the text as it is. It is checked when it is written. */
  constructor(
    /** One JSON value. */
    readonly text: string,
  ) {}
}
