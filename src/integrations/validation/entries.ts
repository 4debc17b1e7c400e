import {
  describeKey,
  DictionaryForm,
  Fault,
  hasValueForm,
  isArray,
  isMap,
  isSet,
  JSON_NODE,
  Output,
  pairNamesOf,
  PlainWriter,
  type DictionaryNode,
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
  if (node.kind === 'nullable') return shapeOf(node.inner, engine);
  return engine.registry.converters(node).some(hasValueForm) ? JSON_NODE : node;
}

/** The entries of an array, a Set, a Map or a record, each at its place on the wire. */
export function entriesOf(part: Part, engine: Engine): Entry[] {
  const { value } = part;
  const node = shapeOf(part.node, engine);
  if (isArray(value) || isSet(value)) return elementsOf([...value], node, part.place, engine);
  if (node.kind === 'dictionary') return dictionaryEntries(part, node, engine);
  const keyPolicy = node.kind === 'json' ? node.keyPolicy : undefined;
  return dictionaryEntries(
    part,
    {
      kind: 'dictionary',
      key: undefined,
      value: node.kind === 'each' ? node : JSON_NODE,
      options: isMap(value) ? { keyPolicy } : { keyPolicy: 'none', layout: 'object' },
    },
    engine,
  );
}

function elementsOf(values: unknown[], node: TypeNode, place: Place, { settings }: Engine): Entry[] {
  return values.map((value, index): Entry => {
    if (node.kind === 'tuple') {
      const step = settings.tupleValues === 'items' ? `Item${index + 1}` : index;
      return { value, node: node.elements[index] ?? JSON_NODE, place: place.below(step) };
    }
    if (node.kind === 'pairs') {
      const pair = (value ?? {}) as Properties;
      return pairEntry([pair['key'], pair['value']], node, place.below(index), pairNamesOf(settings));
    }
    const element = 'element' in node ? node.element : node.kind === 'each' ? node : JSON_NODE;
    return { value, node: element, place: place.below(index) };
  });
}

function pairEntry(
  [key, value]: readonly [unknown, unknown],
  types: Pick<DictionaryNode, 'key' | 'value'>,
  place: Place,
  names: readonly [PathSegment, PathSegment],
): Entry {
  return {
    value,
    node: types.value,
    place: place.below(names[1]),
    key: { value: key, node: types.key ?? JSON_NODE, place: place.below(names[0]).asKey(false) },
  };
}

function dictionaryEntries({ value, place }: Part, node: DictionaryNode, engine: Engine): Entry[] {
  const { settings } = engine;
  const entries = isMap(value) ? [...value] : Object.entries(value as Properties);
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
      return form.keys.format(isMap(value) ? key : form.keyOfProperty(key as string), out);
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
      key: { value: key, node: node.key ?? JSON_NODE, place: at.asKey(true) },
    };
  });
}
