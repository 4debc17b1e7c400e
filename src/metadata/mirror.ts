import { Exclude, Transform, type ExcludeOptions, type TransformFnParams } from 'class-transformer';
import { isMap, type Class, type Properties } from '../support/values';
import type { MemberRecord } from './records';
import { transformerStorage, type TransformerEntry } from './transformer-storage';

/**
 * Marks the entries that we add to class-transformer's storage, and names the class that they were made for.
 * Nest's `PickType` and its kin copy those entries and nothing of ours, so this is how a copy finds its source.
 */
const SOURCE = Symbol('keywise source');

export function mirrorSource(entry: TransformerEntry): Class | undefined {
  return (entry.options as { [SOURCE]?: Class } | undefined)?.[SOURCE];
}

/** class-transformer rebuilds a Map with string keys and loses entries, so one that is already there is kept. */
function passThrough({ value, obj, key }: TransformFnParams): unknown {
  const original = (obj as Properties)[key];
  return isMap(original) ? original : value;
}

/** Leaves the trail for one member, or without a key for the class itself. */
export function mirrorTrail(type: Class, key?: string): void {
  if (transformerStorage()._transformMetadatas.get(type)?.get(key)?.some(mirrorSource)) return;
  const options = { toClassOnly: true, [SOURCE]: type };
  Transform(passThrough, options)(type.prototype as object, key!);
}

/** Makes class-transformer hide what we hide. An `@Exclude` of the user's own stays, unless we hide the member wholly. */
export function mirrorHiding(type: Class, key: string, { ignored, property }: MemberRecord): void {
  const wholly = ignored?.includes('json') ?? false;
  if (!wholly && (property?.access === undefined || transformerStorage()._excludeMetadatas.get(type)?.has(key))) return;
  const direction: ExcludeOptions = wholly
    ? {}
    : { [property?.access === 'readOnly' ? 'toClassOnly' : 'toPlainOnly']: true };
  const existing = transformerStorage()._excludeMetadatas.get(type)?.get(key);
  const isUsers = existing !== undefined && mirrorSource(existing) === undefined;
  if (isUsers && !existing.options?.toClassOnly === !existing.options?.toPlainOnly) return;
  Exclude(Object.assign(direction, { [SOURCE]: type }))(type.prototype as object, key);
}
