import {
  describeKey,
  DictionaryForm,
  DictionaryType,
  EachType,
  Fault,
  isArray,
  isConverted,
  isMap,
  isSet,
  JSON_TYPE,
  ListType,
  nonNullable,
  NullableType,
  OneOrManyType,
  Output,
  pairNamesOf,
  PairsType,
  PlainWriter,
  readFromOne,
  RecursiveType,
  TupleType,
  UnionCodec,
  UntypedType,
  type DictionaryFacts,
  type Engine,
  type PathSegment,
  type Properties,
  type TypeNode,
} from '../../internal';
import type { Place } from './place';

/** A value, what is stated of its type, and where it stands. */
export interface Part {
  readonly value: unknown;
  readonly node: TypeNode;
  readonly place: Place;
}

/** An element of a list, or the value of a dictionary's entry. */
export interface Entry extends Part {
  readonly key?: Part;
}

/** The type that is left when nullability and converters are set aside. */
export function shapeOf(node: TypeNode, engine: Engine): TypeNode {
  if (node instanceof NullableType) return shapeOf(node.inner, engine);
  return isConverted(node, engine.registry) ? JSON_TYPE : node;
}

/** The part with the alternative that its value is, where its type is a union or a `t.byMember`. */
export function narrowed(part: Part, engine: Engine): Part {
  const { registry, serializer, settings } = engine;
  const inner = nonNullable(part.node);
  if (inner.kind === 'byMember')
    return narrowed({ ...part, node: inner.children().find((one) => one.fits(part.value)) ?? JSON_TYPE }, engine);
  const node = inner instanceof RecursiveType ? inner.target() : inner;
  const codec = node.kind === 'union' ? registry.codec(node) : undefined;
  if (!(codec instanceof UnionCodec) || part.value === undefined) return part;
  try {
    const out = new Output(new PlainWriter(settings.limits), serializer, settings, {});
    return { ...part, node: codec.writer.choose(part.value, out).node };
  } catch (error) {
    if (error instanceof Fault) return { ...part, node: JSON_TYPE };
    throw error;
  }
}

/** The entries of an array, a Set, a Map or a record, each at its place on the wire. */
export function entriesOf(part: Part, engine: Engine): Entry[] {
  const { value } = part;
  const node = shapeOf(part.node, engine);
  if (node instanceof OneOrManyType && isArray(value)) {
    const isOne = value.length === 1 && readFromOne.has(value);
    return isOne ? [{ ...part, value: value[0], node: node.element }] : entriesOf({ ...part, node: node.list }, engine);
  }
  if (isArray(value) || isSet(value)) return elementsOf([...value], node, part.place, engine);
  if (node instanceof DictionaryType) return dictionaryEntries(part, node, engine);
  const keyPolicy = node instanceof UntypedType ? node.hints.keyPolicy : undefined;
  return dictionaryEntries(
    part,
    {
      key: undefined,
      value: node instanceof EachType ? node : JSON_TYPE,
      options: isMap(value) ? { keyPolicy } : { keyPolicy: 'none', layout: 'object' },
    },
    engine,
  );
}

function elementsOf(values: unknown[], node: TypeNode, place: Place, { settings }: Engine): Entry[] {
  return values.map((value, index): Entry => {
    if (node instanceof TupleType) {
      const step = node.hasNames(settings) ? `Item${index + 1}` : index;
      return { value, node: node.elements[index] ?? node.rest ?? JSON_TYPE, place: place.below(step) };
    }
    if (node instanceof PairsType) {
      const pair = (value ?? {}) as Properties;
      return pairEntry([pair['key'], pair['value']], node, place.below(index), pairNamesOf(settings));
    }
    const element = node instanceof ListType ? node.element : node instanceof EachType ? node : JSON_TYPE;
    return { value, node: element, place: place.below(index) };
  });
}

function pairEntry(
  [key, value]: readonly [unknown, unknown],
  types: Pick<DictionaryFacts, 'key' | 'value'>,
  place: Place,
  names: readonly [PathSegment, PathSegment],
): Entry {
  return {
    value,
    node: types.value,
    place: place.below(names[1]),
    key: { value: key, node: types.key ?? JSON_TYPE, place: place.below(names[0]).asKey(false) },
  };
}

function dictionaryEntries({ value, place }: Part, node: DictionaryFacts, engine: Engine): Entry[] {
  const { settings } = engine;
  const entries = isMap(value) ? [...value] : Object.entries(value as Properties);
  if (node.options.keyMember !== undefined) {
    return entries.map(([key, item], index) => {
      const at = place.below(index);
      return {
        value: item,
        node: node.value,
        place: at,
        key: { value: key, node: node.key ?? JSON_TYPE, place: at.asKey(true) },
      };
    });
  }
  const layout = node.options.layout ?? settings.dictionaryLayout;
  if (layout !== 'object') {
    const names = layout === 'pairs' ? pairNamesOf(settings, node.options.pairNames) : ([0, 1] as const);
    return entries.map((entry, index) => pairEntry(entry, node, place.below(index), names));
  }
  let form: DictionaryForm | undefined;
  const textOf = (key: unknown): string => {
    form ??= new DictionaryForm(node, engine.registry);
    const out = new Output(new PlainWriter(settings.limits), engine.serializer, settings, {});
    try {
      return form.keys.format(isMap(value) ? key : form.keyType.keyOfProperty(String(key)), out);
    } catch (error) {
      // A key that cannot be written must not hide the issue below it.
      if (error instanceof Fault) return typeof key === 'string' ? key : describeKey(key);
      throw error;
    }
  };
  return entries.map(([key, item]) => {
    const at = place.below(() => [textOf(key)]);
    return {
      value: item,
      node: node.value,
      place: at,
      key: { value: key, node: node.key ?? JSON_TYPE, place: at.asKey(true) },
    };
  });
}
