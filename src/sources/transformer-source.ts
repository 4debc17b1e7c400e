import { usersEntry } from './mirror';
import type { MemberDescription, MemberSource } from './source';
import { appliesTo, type Table, type TransformerEntry, type TransformerStorage } from './transformer-storage';

/** The decorators of one copy of class-transformer. */
export function transformerSource(storage: TransformerStorage): MemberSource {
  const { _excludeMetadatas: excludes, _exposeMetadatas: exposes } = storage;
  let affected = { classCount: -1, keys: new Set<unknown>() };
  return {
    addLevel(description, level): void {
      const each = <T>(table: Table<T>, add: (member: MemberDescription, entry: T) => void): void => {
        for (const [key, entry] of table.get(level) ?? []) {
          description.decorated = true;
          if (typeof key === 'string') add(description.member(key), entry);
        }
      };
      each(exposes, (member, entry) => (member.expose = entry));
      each(storage._typeMetadatas, (member, entry) => (member.transformerType = entry));
      each(storage._transformMetadatas, (member, entries) => member.transforms.push(...usersOwn(entries).reverse()));
      each(excludes, (member, entry) => member.excludes.push(...usersOwn([entry])));

      const excludesAll = excludes.get(level)?.has(undefined) ?? false;
      const exposesAll = exposes.get(level)?.has(undefined) ?? false;
      if (excludesAll !== exposesAll)
        description.options = { ...description.options, members: excludesAll ? 'declared' : 'all' };
    },
    affectsAny(keys): boolean {
      const classCount = excludes.size + exposes.size + storage._transformMetadatas.size;
      if (classCount !== affected.classCount) affected = { classCount, keys: affectedIn(storage) };
      return affected.keys.has(undefined) || keys.some((key) => affected.keys.has(key));
    },
  };
}

/** Without the entries that only mirror our own decorators. */
function usersOwn<T extends TransformerEntry>(entries: readonly T[]): T[] {
  return entries.flatMap((entry) => usersEntry(entry) ?? []);
}

/** The properties that some class excludes, renames, masks or keeps for some calls. `undefined` stands for a whole class. */
function affectedIn(storage: TransformerStorage): Set<unknown> {
  const keysOf = <T>(table: Table<T>, affects: (entry: T) => unknown): unknown[] =>
    [...table.values()].flatMap((members) => [...members].filter(([, entry]) => affects(entry)).map(([key]) => key));
  return new Set([
    ...keysOf(storage._excludeMetadatas, () => true),
    ...keysOf(
      storage._exposeMetadatas,
      ({ options }) => options?.name ?? options?.groups ?? options?.since ?? options?.until,
    ),
    ...keysOf(storage._transformMetadatas, (entries) => usersOwn(entries).some((entry) => appliesTo(entry, 'write'))),
  ]);
}
