import fc from 'fast-check';
import {
  JsonType,
  type TypeDescriptor,
  KeyValuePair,
  Serializer,
  t,
  ValueMap,
  type DictionaryOptions,
  type NamingPolicy,
} from 'keywise';
import { entries, scalars } from './scalars';
import { BUILT_IN_POLICIES, few, maybeOf, oneOf, policies, show, type Place, type Shape } from './shape';

const BY_POLICY = new Map<unknown, Serializer>(
  BUILT_IN_POLICIES.map((keyPolicy) => [keyPolicy, new Serializer({ keyPolicy })]),
);

/** A built-in policy cannot be undone for strings, so these keys are ones that it leaves as they are. */
function keysUnder(policy: NamingPolicy | undefined, key: Shape) {
  const using = BY_POLICY.get(policy);
  if (using === undefined || key.type !== String) return key.values;
  const rename = (text: unknown) => Object.keys(using.toPlain(new Map([[text, 0]])) as object)[0];
  return key.values.map(rename).filter((text) => rename(text) === text);
}

export interface Dictionary extends Shape {
  readonly key: Shape;
  readonly value: Shape;
  readonly options: DictionaryOptions;
  readonly container: 'map' | 'record';
}

function keyShapes(place: Place) {
  const inKey = { ...place, inKey: true };
  return oneOf<Shape>(
    () => scalars(inKey),
    () => scalars(inKey),
    place.has('objectKeys') && (() => place.below({ ...inKey, depth: Math.min(place.depth, 2) })),
  );
}

export function dictionaries(place: Place): fc.Arbitrary<Dictionary> {
  const own = fc.record({
    format: maybeOf('name', 'numeric'),
    keyPolicy: policies(place.has),
    ...(place.has('layouts') && {
      layout: maybeOf('object', 'pairs', 'tuples'),
      pairNames: maybeOf(['k', 'v'] as const),
    }),
  });
  return fc.tuple(keyShapes(place), place.below(place), own, fc.boolean()).map(([key, value, options, asRecord]) => {
    const container = asRecord && key.primitive ? 'record' : 'map';
    const values = entries(keysUnder(options.keyPolicy ?? place.keyPolicy, key), value.values).map((all) =>
      container === 'record'
        ? Object.fromEntries(all.map(([name, item]) => [String(name), item]))
        : key.primitive
          ? new Map(all)
          : new ValueMap(all),
    );
    const label = `t.${container}(${key.label}, ${value.label}, ${show(options)})`;
    return {
      label,
      type: t[container](key.type, value.type, options),
      values,
      referable: true,
      key,
      value,
      options,
      container,
    };
  });
}

/** A dictionary as a list of instances that carry their key. */
export function keyedLists(place: Place): fc.Arbitrary<Shape> {
  return fc.tuple(keyShapes(place), place.below(place), fc.boolean()).map(([key, item, asRecord]) => {
    class Row {
      item: unknown = null;
      rowId: unknown = null;
    }
    JsonType(item.type as TypeDescriptor<never>)(Row.prototype, 'item');
    JsonType(key.type as TypeDescriptor<never>)(Row.prototype, 'rowId');
    const container = asRecord && key.primitive ? 'record' : 'map';
    // A member may be null or -0, which no key is.
    const keys = key.values.filter((one) => one !== null && !Object.is(one, -0));
    const values = entries(keys, item.values).map((all) => {
      const rows = all.map(([rowId, one]) => [rowId, Object.assign(new Row(), { item: one, rowId })] as const);
      if (container === 'record') return Object.fromEntries(rows.map(([rowId, row]) => [String(rowId), row]));
      return key.primitive ? new Map(rows) : new ValueMap(rows);
    });
    const label = `t.${container}(${key.label}, { item: ${item.label} }, { keyMember })`;
    return { label, type: t[container](key.type, Row, { keyMember: 'rowId' }), values, referable: true };
  });
}

function tuple(parts: Shape[]): Shape {
  return {
    label: `t.tuple(${parts.map(({ label }) => label).join(', ')})`,
    type: t.tuple(...parts.map(({ type }) => type)),
    values: fc.tuple(...parts.map(({ values }) => values)).map((items) => [...items]),
  };
}

/** Arrays, Sets, tuples, pairs and nullables. An array may hold one object twice. */
export function lists(place: Place): fc.Arbitrary<Shape> {
  const inner = place.below(place);
  const shares = ({ referable }: Shape) => referable && !place.inKey;
  return oneOf<Shape>(
    () =>
      inner.map((element) => ({
        label: `[${element.label}]`,
        type: [element.type],
        values: fc
          .tuple(few(element.values), fc.boolean())
          .map(([items, twice]) => [...items, ...(twice && shares(element) ? items.slice(0, 1) : [])]),
        referable: true,
      })),
    () =>
      inner.map(({ label, type, values }) => ({
        label: `t.set(${label})`,
        type: t.set(type),
        values: few(values).map((items) => new Set(items)),
        referable: true,
      })),
    () => fc.array(inner, { minLength: 1, maxLength: 3 }).map(tuple),
    () =>
      inner.map(({ label, type, values, referable }) => ({
        label: `t.nullable(${label})`,
        type: t.nullable(type),
        values: fc.option(values),
        referable,
      })),
    () =>
      fc.tuple(inner, inner).map(([key, value]) => ({
        label: `t.pairs(${key.label}, ${value.label})`,
        type: t.pairs(key.type, value.type),
        values: few(fc.tuple(key.values, value.values).map(([first, second]) => new KeyValuePair(first, second))),
        referable: true,
      })),
  );
}
