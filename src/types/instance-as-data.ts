import type { Input } from '../session/input';
import { guarded, wrongType } from '../support/fault';
import { isLibraryCollection } from '../support/value-kind';
import { get, isObject } from '../support/values';
import { ClassNode } from './class-node';
import type { Resolver } from './type';

/**
 * Call before an instance in memory is read as a dictionary or as another class. The reader then shows only what the
 * instance's own class does not ignore. `wanted` are the properties to take also from its getters, behind which an ORM's
 * document keeps its values.
 */
export function substituteVisible(
  held: unknown,
  input: Input,
  resolver: Resolver,
  wanted?: () => readonly string[],
): void {
  const node = resolver.typeOf(held);
  if (!isObject(held) || !(node instanceof ClassNode)) return;
  const ignored = node.ignoredKeys(resolver);
  const getters = wanted?.() ?? [];
  if (getters.length === 0 && isLibraryCollection(held))
    throw wrongType('an object', held).advise('Its properties are not its entries. Convert it to plain data first.');
  if (ignored.length + getters.length === 0) return;
  const keys = [...Object.keys(held), ...getters].filter((key) => !ignored.includes(key));
  input.reader.substitute(Object.fromEntries(keys.map((key) => [key, guarded('A getter', () => get(held, key))])));
}
