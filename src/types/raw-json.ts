/**
 * JSON that is checked but not converted: the value of `t.raw`.
 *
 * @example
 * const parts = serializer.fromJson(json, t.map(String, t.raw));
 * serializer.fromJson(parts.get('order')!.text, Order);
 */
export class RawJson {
  /** @param text One JSON value. It is checked when it is written. */
  constructor(readonly text: string) {}
}
