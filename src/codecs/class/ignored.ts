import type { Resolver } from '../../session/codec';
import type { Input } from '../../session/input';
import { classOf, isObject, isPlainObject } from '../../support/values';
import { resolveType } from '../../types/resolve';

/** Call before data in memory is read as a dictionary or as another class. An instance keeps its ignored members. */
export function dropIgnored(live: unknown, input: Input, resolver: Resolver): void {
  const type = isObject(live) && !isPlainObject(live) && classOf(live);
  const node = type && resolveType(type);
  if (!node || node.kind !== 'class') return;
  const { members } = resolver.contract(node).declared;
  const ignored = members.filter(({ hidden }) => hidden.read && hidden.write).map(({ key }) => key);
  if (ignored.length > 0)
    input.reader.substitute(Object.fromEntries(Object.entries(live).filter(([key]) => !ignored.includes(key))));
}
