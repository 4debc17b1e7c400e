import type { ValueWriter } from '../session/output';
import type { Call } from '../session/session';
import { guarded } from '../support/fault';
import { hasToJson, isIterable, isPlainObject } from '../support/value-kind';
import { assign, get, isArray, isObject, type Properties } from '../support/values';
import { ClassNode } from './class-node';
import type { Codec, Resolver } from './type';

// An ORM's `toJSON` goes on into the entities that an object holds, and calls theirs, which knows nothing of what their
// decorators hide. So its result is walked beside the objects that it was made from, and the hidden members are left out.

function callToJson(value: object): unknown {
  return (value as { toJSON(): unknown }).toJSON();
}

/** What an object's `toJSON` gives, without what the classes of the objects inside it hide in this call. */
export function jsonFormOf(value: object, resolver: Resolver, call: Call): unknown {
  const open: unknown[] = [];
  const hide = (result: unknown, original: unknown): unknown => {
    if (!isObject(result) || !isObject(original) || result === original || open.includes(result)) return result;
    open.push(result);
    const kept = isArray(result)
      ? inList(result, original)
      : isPlainObject(result)
        ? inObject(result, original)
        : result;
    open.pop();
    return kept;
  };
  // What has nothing to hide is not copied, so that it keeps its identity for `references`.
  const inList = (result: unknown[], original: object): unknown[] => {
    if (!result.some(isObject) || !isIterable(original)) return result;
    const items: unknown[] = [];
    for (const item of original) if (items.push(item) > result.length) break;
    // Where `toJSON` has filtered them, the first stands for all.
    const kept = result.map((item, index) => hide(item, items[items.length === result.length ? index : 0]));
    return kept.every((item, index) => Object.is(item, result[index])) ? result : kept;
  };
  const inObject = (result: Properties, original: object): object => {
    const holder = wrappedBy(original, result, resolver) ?? original;
    const node = hasToJson(holder) ? resolver.typeOf(holder) : undefined;
    let kept = result;
    for (const [key, part] of Object.entries(result)) {
      const isHidden = node instanceof ClassNode && node.hides(key, resolver, call);
      const shown = isHidden ? undefined : isObject(part) ? hide(part, get(holder, key)) : part;
      if (!Object.is(shown, part)) assign(kept === result ? (kept = { ...result }) : kept, key, shown);
    }
    return kept;
  };
  return guarded('toJSON', () => hide(callToJson(value), value));
}

/** The entity that a wrapper, such as MikroORM's `Reference`, holds and has answered for: its own form has the same names. */
function wrappedBy(wrapper: object, result: object, resolver: Resolver): object | undefined {
  const names = Object.keys(result);
  if (names.every((name) => name in wrapper)) return undefined;
  return Object.values(wrapper).find((inner: unknown): inner is object => {
    if (!isObject(inner) || !hasToJson(inner) || !(resolver.typeOf(inner) instanceof ClassNode)) return false;
    return names.every((name) => name in inner) && Object.keys(callToJson(inner) ?? {}).join() === names.join();
  });
}

/** Writes what an object's `toJSON` gives. */
export function toJsonWriter(untyped: Codec, resolver: Resolver): ValueWriter {
  return {
    write(value: object, out): void {
      const result = jsonFormOf(value, resolver, out.call);
      out.enter(value);
      // A copy without the method, or an object that returns itself would never end.
      const repeats = isObject(result) && get(result, 'toJSON') === get(value, 'toJSON');
      untyped.write(repeats ? { ...result, toJSON: undefined } : result, out);
      out.leave();
    },
  };
}
