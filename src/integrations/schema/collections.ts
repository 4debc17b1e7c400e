import {
  DictionaryForm,
  MOST_ITEMS,
  pairNamesOf,
  VALUES,
  type DictionaryNode,
  type ListNode,
  type PairsNode,
  type TypeNode,
} from '../../internal';
import type { Describer } from './describer';
import { anyOf, enumOf, objectOf, type JsonSchema } from './dialect';
import { keySchema } from './keys';
import { matching } from './patterns';

/** The kinds whose different values are sure to differ as JSON. Two decimals, dates or objects may not. */
const DISTINCT: readonly TypeNode['kind'][] = ['string', 'char', 'number', 'boolean', 'enum'];

export function listSchema({ kind, element }: ListNode, describer: Describer): JsonSchema {
  const unique = kind === 'set' && DISTINCT.includes(element.kind) && !describer.registry.converters(element).length;
  return bareOrIdentified(
    { ...arrayOf(describer.elementOf(element)), ...(unique && { uniqueItems: true }) },
    describer,
  );
}

export function pairsSchema({ key, value }: PairsNode, describer: Describer): JsonSchema {
  const [keyName, valueName] = pairNamesOf(describer.registry.settings);
  const pair = objectOf([
    [keyName, describer.schemaOf(key)],
    [valueName, describer.schemaOf(value)],
  ]);
  return bareOrIdentified(arrayOf(pair), describer);
}

export function tupleSchema(elements: readonly TypeNode[], describer: Describer): JsonSchema {
  const { tupleValues, namingPolicy } = describer.registry.settings;
  if (tupleValues === 'array') return describer.dialect.tuple(elements.map((element) => describer.schemaOf(element)));
  const items = elements
    .slice(0, MOST_ITEMS)
    .map((element, index): [string, JsonSchema] => [`Item${index + 1}`, describer.schemaOf(element)]);
  if (elements.length > MOST_ITEMS) items.push(['Rest', tupleSchema(elements.slice(MOST_ITEMS), describer)]);
  return objectOf(items.map(([name, schema]) => [namingPolicy?.write(name) ?? name, schema]));
}

export function dictionarySchema(node: DictionaryNode, describer: Describer): JsonSchema {
  const { registry, dialect } = describer;
  const { layout, keyType, policy } = new DictionaryForm(node, registry);
  const values = describer.elementOf(node.value);
  if (layout !== 'object') {
    const keys = describer.schemaOf(keyType);
    if (layout === 'tuples') return identified(arrayOf(dialect.tuple([keys, values])), describer);
    const [keyName, valueName] = pairNamesOf(registry.settings, node.options.pairNames);
    const pair = objectOf([
      [keyName, keys],
      [valueName, values],
    ]);
    return identified(arrayOf(pair), describer);
  }
  const names = keySchema(registry, node.key, { format: node.options.format, policy });
  return describer.referable({
    type: 'object',
    ...(describer.preserves && { properties: Object.fromEntries(describer.idProperty()) }),
    additionalProperties: values,
    ...dialect.propertyNames(withMetadata(names, describer)),
  });
}

/** The keys as they are escaped, and the `$id` that stands among them. */
function withMetadata(names: JsonSchema, describer: Describer): JsonSchema {
  const listed = names['enum'] as string[] | undefined;
  const id = describer.idProperty().map(([name]) => name);
  if (listed) return enumOf([...id, ...listed.map((name) => describer.wireName(name))]);
  return describer.preserves ? anyOf([names, matching('\\$+(?:id|ref|values)')]) : names;
}

function arrayOf(items: JsonSchema): JsonSchema {
  return { type: 'array', items };
}

/** Where references are preserved, an array is written inside an object that has its `$id`. */
function identified(array: JsonSchema, describer: Describer): JsonSchema {
  return describer.preserves ? describer.referable(objectOf([...describer.idProperty(), [VALUES, array]])) : array;
}

/** `references: 'preserveObjects'` leaves lists bare, but not dictionaries. */
function bareOrIdentified(array: JsonSchema, describer: Describer): JsonSchema {
  return describer.registry.settings.identifiesLists ? identified(array, describer) : array;
}
