import { asClassNode, contractOf, isArray, type WireShape } from '../../internal';
import type { SchemaContext } from './context';
import { anyOf, enumOf, type JsonSchema } from './dialect';
import { enumKeySchema } from './enums';
import { datePattern, integerPattern, matching, NUMBER } from './patterns';
import { patternSchema } from './scalars';

/** The names that keys of this shape become. It is empty where they may be any text. */
export function keySchema(shape: WireShape, describer: SchemaContext): JsonSchema {
  switch (shape.kind) {
    case 'string':
      return shape.pattern === undefined && shape.length === undefined ? {} : patternSchema(shape);
    case 'integer':
      return matching(integerPattern(shape.range));
    case 'number':
      return shape.nonFinite ? matching(NUMBER, 'NaN', '-?Infinity') : matching(NUMBER);
    case 'boolean':
      return enumOf(['true', 'false']);
    case 'date':
      return matching(datePattern(shape.format));
    case 'enum':
      return enumKeySchema(shape.spelling, describer.writes);
    case 'literal':
      return enumOf([...new Set(shape.values.map(String))]);
    case 'anyOf': {
      const all = shape.alternatives.map((alternative) => keySchema(alternative, describer));
      const listed = all.map((names) => names['enum']);
      return listed.every(isArray) ? enumOf([...new Set(listed.flat().map(String))]) : anyOf(all);
    }
    case 'renamed': {
      const listed = keySchema(shape.keys, describer)['enum'];
      return isArray(listed) ? enumOf([...new Set(listed.map((name) => shape.rename(String(name))))]) : {};
    }
    case 'jsonText':
      return jsonTextSchema(shape.value, describer);
    default:
      return {};
  }
}

function jsonTextSchema(value: WireShape, describer: SchemaContext): JsonSchema {
  if (value.kind === 'list' || value.kind === 'tuple') return enclosed('[]');
  const isClass = value.kind === 'class' && !contractOf(asClassNode(value.type), describer.registry).usesToJson;
  return isClass || value.kind === 'object' ? enclosed('{}') : {};
}

function enclosed([open, close]: string): JsonSchema {
  return matching(`\\${open}[\\s\\S]*\\${close}`);
}
