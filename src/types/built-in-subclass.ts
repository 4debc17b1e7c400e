import { callbackFailure, guarded } from '../support/fault';
import { construct, isArray, type Class } from '../support/values';
import type { Codec } from './type';

// A user's subclass of Array, Set, Date or URL is read as an instance of that subclass.

export function extendsBuiltIn(source: Class | undefined): source is Class {
  return source !== undefined && source !== Date && source !== URL && source !== Array && source !== Set;
}

export function newInstance<T>(type: Class, ...args: unknown[]): T {
  return guarded(`The constructor of ${type.name}`, () => construct<T>(type, args));
}

/** A Date or a URL as an instance of the stated class, whose constructor must take what the base's does. */
export function asSubclass<T>(type: Class | undefined, value: T, contentOf: (value: T) => unknown): T {
  if (!extendsBuiltIn(type)) return value;
  const made = newInstance<T>(type, contentOf(value));
  if (contentOf(made) === contentOf(value)) return made;
  throw callbackFailure(`The constructor of ${type.name} makes another value. Give it a converter.`);
}

/** The codec of an array or a Set, made to read the stated class. */
export function fillingSubclass<T extends Iterable<unknown>>(type: Class | undefined, codec: Codec<T>): Codec<T> {
  if (!extendsBuiltIn(type)) return codec;
  return {
    write: (value, out, meta) => codec.write(value, out, meta),
    read(input, meta): T {
      const list = newInstance<T & (unknown[] | Set<unknown>)>(type);
      input.register(meta, list);
      const items = codec.read(input, meta && { ...meta, id: undefined });
      guarded(`Filling ${type.name}`, () => refill(list, items));
      return list;
    },
  };
}

function refill(list: unknown[] | Set<unknown>, items: Iterable<unknown>): void {
  if (isArray(list)) list.length = 0;
  else list.clear();
  for (const item of items) {
    if (isArray(list)) list.push(item);
    else list.add(item);
  }
}
