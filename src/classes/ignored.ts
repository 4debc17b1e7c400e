import { resolveType } from '../resolve';
import type { Input } from '../session/input';
import { classOf, isObject, isPlainObject } from '../support/values';
import type { Resolver } from '../types/type';

/** Call before data in memory is read as a dictionary or as another class. An instance keeps its ignored members. */
export function dropIgnored(held: unknown, input: Input, resolver: Resolver): void {
  const type = isObject(held) && !isPlainObject(held) && classOf(held);
  const node = type && resolveType(type);
  if (!node || node.kind !== 'class') return;
  const { members } = resolver.contract(node).declared;
  const ignored = members.filter(({ hidden }) => hidden.read && hidden.write).map(({ key }) => key);
  if (ignored.length > 0)
    input.reader.substitute(Object.fromEntries(Object.entries(held).filter(([key]) => !ignored.includes(key))));
}
