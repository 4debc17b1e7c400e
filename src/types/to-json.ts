import type { Output, ValueWriter } from '../session/output';
import { areEqual } from '../support/equality';
import { guarded } from '../support/fault';
import { hasToJson, isCollection, isPlainObject } from '../support/value-kind';
import { assign, cached, callMethod, get, getOwn, isArray, isObject } from '../support/values';
import { ClassNode } from './class-node';
import type { Codec, Resolver } from './type';

// An ORM's `toJSON` goes on into the entities that an object holds, and calls theirs, which knows nothing of what their
// decorators hide. So its result is walked beside the objects that it was made from, and the hidden members are left out.
// Only own properties and built-in collections are followed: an inherited getter or an iterator may load or consume.

/** The objects that one place in a result may have been made from. All the elements of a list share one. */
class Origins {
  private readonly below = new Map<string | undefined, Origins>();
  private readonly tests = new Map<string, (value: unknown) => boolean>();

  constructor(
    readonly objects: ReadonlySet<object>,
    /** Whether an object is an entity whose class hides this property. */
    private readonly hides: (object: object, key: string) => boolean,
  ) {}

  /** Those of a property, or without a key those of a list's elements. A wrapper's are found in what it holds. */
  at(key?: string): Origins {
    const partsOf = (object: object): unknown[] => {
      if (key === undefined)
        return (isCollection(object) ? [object] : heldBy(object).filter(isCollection)).flatMap((list) => [
          ...list.values(),
        ]);
      if (Object.hasOwn(object, key)) return [ownValue(object, key)];
      return heldBy(object).flatMap((inner) => [inner, ownValue(inner, key)]);
    };
    return cached(
      this.below,
      key,
      () => new Origins(new Set([...this.objects].flatMap(partsOf).filter(isObject)), this.hides),
    );
  }

  /**
   * Whether a property of a result is an entity's hidden member. A list may have been sorted or filtered, so a primitive
   * is known by its value. An object may have been converted, and counts where every origin hides it.
   */
  isHidden(result: object, key: string, part: unknown): boolean {
    return cached(this.tests, key, () => {
      const owners = [...this.objects].map((object) =>
        key in object ? object : heldBy(object).find((inner) => this.hides(inner, key) && answersFor(inner, result)),
      );
      const values = owners.flatMap((owner) => (owner && this.hides(owner, key) ? [get(owner, key)] : []));
      const known = new Set(values);
      const isAlwaysHidden = values.length === owners.length && values.some(isObject);
      return (value) => isAlwaysHidden || known.has(value);
    })(part);
  }
}

/** MikroORM's relations are own getters. One that throws is one that `toJSON` has not used. */
function ownValue(object: object, key: string): unknown {
  try {
    return getOwn(object, key);
  } catch {
    return undefined;
  }
}

function heldBy(object: object): object[] {
  return Object.keys(object)
    .map((key) => ownValue(object, key))
    .filter(isObject);
}

/** Whether a wrapper, such as MikroORM's `Reference`, has given the whole form of this entity, and not picked from it. */
function answersFor(entity: object, result: object): boolean {
  return areEqual(Object.keys(callMethod(entity, 'toJSON') ?? {}), Object.keys(result));
}

function isData(value: unknown): value is object {
  return isArray(value) || isPlainObject(value);
}

/** What an object's `toJSON` gives, without what the entities inside it hide in this call. */
function formOf(value: object, resolver: Resolver, { call }: Output): unknown {
  const form = callMethod(value, 'toJSON');
  if (!isData(form)) return form;
  const hides = (object: object, key: string): boolean => {
    const node = hasToJson(object) && resolver.typeOf(object);
    return node instanceof ClassNode && node.withholds(key, resolver, call);
  };
  /** The hidden keys of each part that was walked. */
  const walked = new Map<object, string[]>();
  const walk = (result: object, origins: Origins): void => {
    if (walked.has(result) || origins.objects.size === 0 || origins.objects.has(result)) return;
    const hidden: string[] = [];
    walked.set(result, hidden);
    if (isArray(result)) {
      for (const item of result) if (isData(item)) walk(item, origins.at());
      return;
    }
    for (const [key, part] of Object.entries(result)) {
      if (origins.isHidden(result, key, part)) hidden.push(key);
      else if (isData(part)) walk(part, origins.at(key));
    }
  };
  walk(form, new Origins(new Set([value]), hides));
  if ([...walked.values()].every(({ length }) => length === 0)) return form;
  // All are made before any is filled, so that shared parts stay shared and a cycle stays one.
  const copies = new Map<unknown, object>(Array.from(walked.keys(), (part) => [part, isArray(part) ? [] : {}]));
  for (const [part, hidden] of walked) {
    for (const [key, item] of Object.entries(part))
      if (!hidden.includes(key)) assign(copies.get(part) ?? {}, key, copies.get(item) ?? item);
  }
  return copies.get(form);
}

/** Writes what an object's `toJSON` gives. */
export function toJsonWriter(untyped: Codec, resolver: Resolver): ValueWriter {
  return {
    write(value: object, out): void {
      const result = guarded('toJSON', () => formOf(value, resolver, out));
      out.enter(value);
      // A copy without the method, or an object that returns itself would never end.
      const repeats = isObject(result) && get(result, 'toJSON') === get(value, 'toJSON');
      untyped.write(repeats ? { ...result, toJSON: undefined } : result, out);
      out.leave();
    },
  };
}
