import type { Contract } from '../members/contract';
import type { Output } from '../session/output';
import { areEqual } from '../support/equality';
import { Fault } from '../support/fault';
import { isDate, isMap, isPlainObject, isSet } from '../support/value-kind';
import { isArray, isObject, type Properties } from '../support/values';
import type { Codec } from '../types/type';

/**
 * An object's names in input order. A nested object of a member's `path` maps to its own names, or to null if it was
 * null.
 */
export type InputNames = Map<string, InputNames | null | undefined>;

/** A member's own name is noted beside the one that it came by, so that it is written in that place. */
export function noteName(names: InputNames | undefined, name: string): void {
  if (names?.has(name) === false) names.set(name, undefined);
}

/** A default may contain itself, so its copy ends here. */
const DEEPEST_DEFAULT = 4;

/** What `order: 'source'` remembers of the object that an instance was read from. */
export class InputOrder {
  readonly names: InputNames;
  /** The members that came, by property name: true for one that came as null. */
  readonly members: Map<string, boolean>;
  /** For a class that is made from its members, and so shows its defaults in no other instance. */
  private defaults: Map<string, unknown> | undefined;

  /** Under `populate` the `former` order holds, and new names follow. */
  constructor(former: InputOrder | undefined) {
    this.names = new Map(former?.names);
    this.members = new Map(former?.members);
    this.defaults = former?.defaults;
  }

  /** Call when the constructor has run. */
  noteDefaults(instance: Properties): void {
    const absent = Object.entries(instance).filter(([key]) => !this.members.has(key));
    this.defaults = new Map(absent.map(([key, value]) => [key, snapshot(value)]));
  }

  /** Whether the member did not come, and would have this value again if it were left out. */
  staysAbsent(contract: Contract, key: string, value: unknown, codec: Codec, out: Output): boolean {
    if (this.members.has(key)) return false;
    if (this.defaults) return areEqual(this.defaults.get(key), snapshot(value));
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

/** A copy of data, to compare it with later. An instance may have private state, so its copy equals nothing. */
function snapshot(value: unknown, depth = 0): unknown {
  if (!isObject(value)) return value;
  if (isDate(value)) return [value.getTime()];
  const isCollection = isMap(value) || isSet(value) || isArray(value);
  if (depth > DEEPEST_DEFAULT || !(isCollection || isPlainObject(value))) return Symbol();
  return (isCollection ? [...value.entries()] : Object.entries(value)).flat().map((part) => snapshot(part, depth + 1));
}

/** By instance. Nothing is added to the instance itself. */
export const inputOrders = new WeakMap<object, InputOrder>();
