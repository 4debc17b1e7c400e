import type { Input } from '../session/input';
import { guarded, wrongType } from '../support/fault';
import { hasToJson, isIterable, isPlainObject } from '../support/value-kind';
import { get, isObject } from '../support/values';
import { ClassNode } from './class-node';
import { jsonFormOf } from './to-json';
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
  // The properties of a library's collection, such as Immutable's Map, are its internals.
  if (isIterable(held) && hasToJson(held) && !node.isDecorated(resolver)) {
    const entries = jsonFormOf(held, resolver, input.call);
    if (!isPlainObject(entries)) throw wrongType('an object', entries);
    return input.reader.substitute(entries);
  }
  const ignored = node.ignoredKeys(resolver);
  const getters = wanted?.() ?? [];
  if (ignored.length + getters.length === 0) return;
  const keys = [...Object.keys(held), ...getters].filter((key) => !ignored.includes(key));
  input.reader.substitute(Object.fromEntries(keys.map((key) => [key, guarded('A getter', () => get(held, key))])));
}
