import { Exclude, Transform, type TransformFnParams } from 'class-transformer';
import { isMap } from '../support/value-kind';
import { cached, get, isObject, isSubclass, type Class } from '../support/values';
import type { MemberRecord } from './records';
import { appliesTo, transformerStorage, type TransformEntry, type TransformerEntry } from './transformer-storage';

/** Marks the options of the entries that we add to class-transformer's storage. */
const MIRROR = Symbol('keywise mirror');

interface Mark {
  /** The class that the entry was made for. */
  readonly source: Class;
  /** The user's own `@Exclude`, whose place it took. */
  readonly replaced?: TransformerEntry | undefined;
}

function markOf(entry: TransformerEntry): Mark | undefined {
  return (entry.options as { [MIRROR]?: Mark } | undefined)?.[MIRROR];
}

/** The entry that the user made, if this is one or stands for one. */
export function usersEntry<T extends TransformerEntry>(entry: T): T | undefined {
  const mark = markOf(entry);
  return mark === undefined ? entry : (mark.replaced as T | undefined);
}

/** class-transformer rebuilds a Map with string keys and loses entries, so one that is already there is kept. */
function passThrough({ value, obj, key }: TransformFnParams): unknown {
  const original = isObject(obj) ? get(obj, key) : undefined;
  return isMap(original) ? original : value;
}

/**
 * Registers a marker `@Transform` for one member, or without a key for the class itself. Nest's `PickType` and its kin
 * copy class-transformer's entries and nothing of ours, so the marker is how a copy finds its original class.
 */
export function mirrorTrail(type: Class, key?: string): void {
  const entriesOf = (): TransformEntry[] | undefined => transformerStorage()._transformMetadatas.get(type)?.get(key);
  if (entriesOf()?.some(markOf)) return;
  const options = { toClassOnly: true, [MIRROR]: { source: type } };
  Transform(passThrough, options)(type.prototype as object, key!);
  noteCopies(entriesOf() ?? [], type, key);
}

/** By mapped type and member, the classes that it was copied from. */
const copiedFrom = new WeakMap<Class, Map<string | undefined, Class[]>>();

/**
 * A copied entry names only the first class of a chain such as `PickType(PartialType(X))`, and `IntersectionType`
 * lets one copy overwrite another. But each copy is made by mapping the list, so the list can note every step.
 */
function noteCopies(entries: TransformEntry[], owner: Class, key: string | undefined): void {
  function map(change: (entry: TransformEntry, index: number, all: TransformEntry[]) => unknown): unknown[] {
    const copies = [...entries].map(change);
    const { target, transformFn } = (copies[0] ?? {}) as Partial<TransformEntry>;
    if (transformFn !== undefined && typeof target === 'function' && target !== owner) {
      const members = cached(copiedFrom, target, () => new Map<string | undefined, Class[]>());
      cached(members, key, (): Class[] => []).push(owner);
      noteCopies(copies as TransformEntry[], target, key);
    }
    return copies;
  }
  Object.defineProperty(entries, 'map', { value: map, configurable: true, writable: true });
}

/** By member, the classes that a mapped type took it from. A class stands for its ancestors too. */
export function trailsOf(type: Class): Map<string | undefined, Class[]> {
  const trails = new Map<string | undefined, Class[]>();
  for (const [key, entries] of transformerStorage()._transformMetadatas.get(type) ?? []) {
    if (typeof key === 'symbol') continue;
    const noted = copiedFrom.get(type)?.get(key) ?? entries.flatMap((entry) => markOf(entry)?.source ?? []);
    const sources = mostDerived(noted.filter((source) => !isSubclass(type, source)));
    if (sources.length > 0) trails.set(key, sources);
  }
  return trails;
}

export function mostDerived(types: readonly Class[]): Class[] {
  const distinct = [...new Set(types)];
  return distinct.filter((type) => !distinct.some((other) => other.prototype instanceof type));
}

/** Makes class-transformer hide what we hide. It keeps one `@Exclude` a member, so ours also does the user's work. */
export function mirrorHiding(type: Class, key: string, { ignored, property }: MemberRecord): void {
  const wholly = ignored?.includes('json') ?? false;
  if (!wholly && property?.access === undefined) return;
  const existing = transformerStorage()._excludeMetadatas.get(type)?.get(key);
  const replaced = existing && usersEntry(existing);
  const hides = (direction: 'read' | 'write', access: string): boolean =>
    wholly || property?.access === access || (replaced !== undefined && appliesTo(replaced, direction));
  const options = {
    toClassOnly: hides('read', 'readOnly'),
    toPlainOnly: hides('write', 'writeOnly'),
    [MIRROR]: { source: type, replaced },
  };
  Exclude(options)(type.prototype as object, key);
}
