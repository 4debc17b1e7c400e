import { EnumNames, hasKeyForm, type KeyStyle, type Resolver, type TypeNode } from '../../internal';
import { enumOf, type JsonSchema } from './dialect';
import { enumKeySchema } from './enums';
import { BASE64, datePattern, integerPattern, matching, NUMBER, UUID } from './patterns';
import { CHAR_SCHEMA, URL_SCHEMA } from './scalars';

/** The names that a dictionary's keys become. It is empty where they may be any text. */
export function keySchema(resolver: Resolver, node: TypeNode | undefined, { format, policy }: KeyStyle): JsonSchema {
  if (node === undefined) return {};
  const { settings } = resolver;
  const changesAll = policy?.namesOnly === false;
  const [converter] = resolver.converters(node);
  if (converter === undefined && node.kind === 'enum')
    return enumKeySchema(new EnumNames(node, settings, settings.enumKeys, format, policy), changesAll);
  if (converter && hasKeyForm(converter)) return {};
  const via = converter && resolver.via(converter);
  const names = via ? keySchema(via.resolver, via.node, { format }) : builtInKeySchema(resolver, node);
  if (!changesAll) return names;
  const listed = names['enum'] as string[] | undefined;
  return listed ? enumOf([...new Set(listed.map((name) => policy.write(name)))]) : {};
}

function builtInKeySchema(resolver: Resolver, node: TypeNode): JsonSchema {
  const { dateFormat, tupleKeys, tupleValues } = resolver.settings;
  switch (node.kind) {
    case 'char':
      return CHAR_SCHEMA;
    case 'uuid':
      return matching(UUID);
    case 'url':
      return URL_SCHEMA;
    case 'bytes':
      return matching(BASE64);
    case 'number':
      return node.range?.integer ? matching(integerPattern(node.range)) : matching(NUMBER, 'NaN', '-?Infinity');
    case 'bigint':
      return matching(integerPattern(node.range));
    case 'decimal':
      return matching(NUMBER);
    case 'boolean':
      return enumOf(['true', 'false']);
    case 'date':
      return matching(datePattern(node.format ?? dateFormat));
    case 'tuple':
      return enclosed(tupleKeys === 'parentheses' ? '()' : tupleValues === 'items' ? '{}' : '[]');
    case 'array':
    case 'set':
    case 'pairs':
      return enclosed('[]');
    case 'class':
      return resolver.contract(node).usesToJson ? {} : enclosed('{}');
    default:
      return {};
  }
}

function enclosed([open, close]: string): JsonSchema {
  return matching(`\\${open}[\\s\\S]*\\${close}`);
}
