import { DictionaryForm } from '../../codecs/dictionary/form';
import { pairNamesOf } from '../../contract/settings';
import { VALUES } from '../../session/head';
import type { DictionaryNode, ListNode, PairsNode, TypeNode } from '../../types/node';
import type { Describer } from './describer';
import { anyOf, enumOf, objectOf, type JsonSchema } from './dialect';
import { keySchema } from './keys';

/** The kinds whose different values are sure to differ as JSON. Two decimals, dates or objects may not. */
const DISTINCT: readonly TypeNode['kind'][] = ['string', 'char', 'number', 'boolean', 'enum'];

/** A .NET tuple holds seven items, and the others in a tuple of their own. */
const MOST_ITEMS = 7;

export function listSchema({ kind, element }: ListNode, describer: Describer): JsonSchema {
  const unique = kind === 'set' && DISTINCT.includes(element.kind) && !describer.registry.converters(element).length;
  return arraySchema(describer.elementOf(element), describer, unique);
}

export function pairsSchema({ key, value }: PairsNode, describer: Describer): JsonSchema {
  const [keyName, valueName] = pairNamesOf(describer.registry.settings);
  const pair = objectOf([
    [keyName, describer.schemaOf(key)],
    [valueName, describer.schemaOf(value)],
  ]);
  return arraySchema(pair, describer);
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
    if (layout === 'tuples') return arraySchema(dialect.tuple([keys, values]), describer);
    const [keyName, valueName] = pairNamesOf(registry.settings, node.options.pairNames);
    const pair = objectOf([
      [keyName, keys],
      [valueName, values],
    ]);
    return arraySchema(pair, describer);
  }
  const names = keySchema(registry, node.key, { format: node.options.format, policy });
  return describer.referable({
    type: 'object',
    ...(describer.preserves && { properties: Object.fromEntries(describer.idProperty()) }),
    additionalProperties: values,
    ...dialect.propertyNames(describer.preserves ? besideId(names, describer) : names),
  });
}

function besideId(names: JsonSchema, describer: Describer): JsonSchema {
  const listed = names['enum'] as string[] | undefined;
  if (listed) return enumOf(['$id', ...listed.map((name) => describer.wireName(name))]);
  return anyOf([names, { type: 'string', pattern: '^\\$+(?:id|ref|values)$' }]);
}

/** Where references are preserved, an array is written inside an object that has its `$id`. */
function arraySchema(items: JsonSchema, describer: Describer, unique = false): JsonSchema {
  const array = { type: 'array', items, ...(unique && { uniqueItems: true }) };
  if (!describer.preserves) return array;
  return describer.referable(objectOf([...describer.idProperty(), [VALUES, array]]));
}
