import { resolveType } from '../resolve';
import { parseBoolean } from '../support/text/numbers';
import type { TypeNode } from './node';
import { enumMembers } from './scalars/enum-members';

/**
 * A record holds every key as a property name. This gives back the typed key, or the name itself where it is not
 * how JavaScript prints such a key, for the key codec to refuse.
 */
export function propertyParser(node: TypeNode | undefined): (name: string) => unknown {
  const toNumber = (name: string): unknown => (String(Number(name)) === name ? Number(name) : name);
  switch (node?.kind) {
    case 'number':
      return toNumber;
    case 'bigint':
      return (name) => (/^(?:0|-?[1-9]\d*)$/.test(name) ? BigInt(name) : name);
    case 'boolean':
      return (name) => (name === String(parseBoolean(name)) ? parseBoolean(name) : name);
    case 'enum': {
      const values = new Set(enumMembers(node.source).map(([, value]) => value));
      return (name) => (values.has(name) ? name : toNumber(name));
    }
    case 'custom':
      return propertyParser(node.converter.type && resolveType(node.converter.type));
    default:
      return (name) => name;
  }
}
