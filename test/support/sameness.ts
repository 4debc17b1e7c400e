export interface Sameness {
  /** Whether the order of a Map's entries counts. Plain data moves integer names to the front. */
  readonly order?: boolean;
  /** Whether the order of an object's properties counts. */
  readonly propertyOrder?: boolean;
  /** Whether it counts that two places hold one object. Needed where a value has cycles. */
  readonly identity?: boolean;
}

const tagOf = (value: unknown) => Object.prototype.toString.call(value).slice(8, -1);
const classNumbers = new Map<unknown, number>();

/** Two classes of one name get two labels. Built-in ones go by name, since Jest has two of each. */
function classLabel(value: object) {
  const type = Object.getPrototypeOf(value)?.constructor;
  if (type === undefined) return 'no prototype';
  if (Function.prototype.toString.call(type).includes('[native code]')) return type.name;
  if (!classNumbers.has(type)) classNumbers.set(type, classNumbers.size);
  return `${type.name}#${classNumbers.get(type)}`;
}

/**
 * A value as nested arrays of strings that show what `toEqual` does not see: the order of keys, the class of each Map,
 * and shared objects. Inside a key, neither the order of properties nor identity counts.
 */
export function outline(
  root: unknown,
  { order = true, propertyOrder = true, identity = false }: Sameness = {},
): unknown {
  const seen = new Map<object, number>();
  const byFirst = <T extends [unknown, unknown]>(entries: T[]) =>
    entries.sort(([a], [b]) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  const visit = (value: unknown, inKey: boolean): unknown => {
    if (typeof value !== 'object' || value === null)
      return `${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`;
    const label = classLabel(value);
    const tag = tagOf(value);
    if (tag === 'Date') return `${label} ${(value as Date).getTime()}`;
    if (tag === 'URL' || tag === 'Uint8Array') return `${label} ${String(value)}`;
    if (identity && !inKey) {
      if (seen.has(value)) return `object ${seen.get(value)} again`;
      seen.set(value, seen.size);
    }
    if (tag === 'Array' || tag === 'Set')
      return [label, ...Array.from(value as unknown[], (item) => visit(item, inKey))];
    const isMap = tag === 'Map';
    const entries = isMap
      ? [...(value as Map<unknown, unknown>)].map(([key, item]): [unknown, unknown] => [visit(key, true), item])
      : Object.entries(value);
    const ordered = (isMap ? order : propertyOrder && !inKey) ? entries : byFirst(entries);
    return [label, ...ordered.map(([key, item]) => [key, visit(item, inKey)])];
  };
  return visit(root, false);
}

/** Equality that also sees key order and classes. */
export function expectSame(actual: unknown, expected: unknown, sameness?: Sameness): void {
  expect(outline(actual, sameness)).toEqual(outline(expected, sameness));
}
