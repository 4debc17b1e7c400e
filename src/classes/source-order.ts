import type { Contract } from '../members/contract';
import type { Output } from '../session/output';
import { Fault } from '../support/fault';
import { isMap, isPlainObject, isSet } from '../support/value-kind';
import { isArray, isObject, type Properties } from '../support/values';
import type { Codec } from '../types/type';

/** An object's names in the order in which they came. One that members' paths lead through has its own, or null. */
export type SourceNames = Map<string, SourceNames | null | undefined>;

/** A member's own name is noted beside the one that it came by, so that it is written in that place. */
export function noteName(names: SourceNames | undefined, name: string): void {
  if (names?.has(name) === false) names.set(name, undefined);
}

/** Among defaults, stands for a collection that was empty. The collection itself may be filled later. */
const EMPTY = Symbol('empty');

/** What `order: 'source'` remembers of the object that an instance was read from. */
export class Source {
  readonly names: SourceNames;
  /** The members that came, by property name: true for one that came as null. */
  readonly members: Map<string, boolean>;
  /** For a class that is made from its members, and so shows its defaults in no other instance. */
  private defaults: Map<string, unknown> | undefined;

  /** Under `populate` the `former` order holds, and new names follow. */
  constructor(former: Source | undefined) {
    this.names = new Map(former?.names);
    this.members = new Map(former?.members);
    this.defaults = former?.defaults;
  }

  /** Call when the constructor has run. */
  noteDefaults(instance: Properties): void {
    this.defaults = new Map(Object.entries(instance).map(([key, value]) => [key, snapshot(value)]));
  }

  /** Whether the member did not come, and would have this value again if it were left out. */
  staysAbsent(contract: Contract, key: string, value: unknown, codec: Codec, out: Output): boolean {
    if (this.members.has(key)) return false;
    if (this.defaults) return Object.is(this.defaults.get(key), isObject(value) ? (snapshot(value) ?? value) : value);
    const initial = contract.known.get(key)?.initial;
    if (!isObject(value) || !isObject(initial)) return Object.is(value, initial);
    // Their JSON shows private state too, which a comparison of properties would miss.
    try {
      return out.formatKey(value, codec) === out.formatKey(initial, codec);
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }
}

/** What can be compared later without being copied. */
function snapshot(value: unknown): unknown {
  if (!isObject(value)) return value;
  const size =
    isMap(value) || isSet(value) ? value.size : isArray(value) || isPlainObject(value) ? Object.keys(value).length : 1;
  return size === 0 ? EMPTY : undefined;
}

/** By instance. Nothing is added to the instance itself. */
export const sources = new WeakMap<object, Source>();
