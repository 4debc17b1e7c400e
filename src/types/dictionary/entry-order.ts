import { escapeName, type WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { compareNames } from '../../support/order';
import { isArrayIndex } from '../../support/text/numbers';
import { isDate } from '../../support/value-kind';
import { isObject } from '../../support/values';
import type { DictionaryForm } from './form';

export type Entry = readonly [key: unknown, value: unknown];

/** Under `order: 'source'`, each record's names as they were read. JavaScript moves the integers among them to the front. */
export const namesAsRead = new WeakMap<object, string[]>();

/** A record's names as they were read, and then those that it has gained since. */
export function namesInSourceOrder(record: object): string[] {
  const names = Object.keys(record);
  const read = namesAsRead.get(record);
  if (read === undefined) return names;
  const present = new Set(names);
  return [...read.filter((name) => present.delete(name)), ...present];
}

/** The name that an entry is sorted by, in every layout. A key without one is reported when its turn comes. */
export function sortName(key: unknown, form: DictionaryForm, out: Output, meta?: WriteMeta): string {
  // Such a key may hold references, and even itself, which no text can.
  if (form.layout !== 'object' && out.preserves && isObject(key) && !isDate(key)) return '';
  try {
    const text = form.keys.format(key, out);
    return form.layout === 'object' ? escapeName(text, meta) : text;
  } catch {
    return '';
  }
}

/** In the order of RFC 8785, or by another comparison of their names. */
export function sortEntries<T>(entries: Iterable<T>, nameOf: (entry: T) => string, compare = compareNames): T[] {
  return Array.from(entries, (entry) => ({ entry, name: nameOf(entry) }))
    .sort((first, second) => compare(first.name, second.name))
    .map(({ entry }) => entry);
}

/** The order in which a JavaScript object shows its names. */
export function compareAsProperties(first: string, second: string): number {
  return propertyRank(first) - propertyRank(second);
}

function propertyRank(name: string): number {
  return isArrayIndex(name) ? Number(name) : 2 ** 32;
}
