import { Fault, guarded } from '../support/fault';
import { isArray, isDate, lineage, type Class } from '../support/values';
import type { TypeNode } from './node';
import type { Codec, KeyCodec } from './type';

/** The user's subclass of Array, Set, Date or URL that a type states. */
function subclassOf({ kind, source }: TypeNode): Class | undefined {
  const isExtended = ['array', 'set', 'date', 'url'].includes(kind) && typeof source === 'function';
  return isExtended && lineage(source).length > 1 ? source : undefined;
}

function construct(type: Class, ...args: unknown[]): object {
  return guarded(`The constructor of ${type.name}`, () => new (type as new (...args: unknown[]) => object)(...args));
}

/** A Date or a URL as an instance of the subclass, whose constructor must take what the base's does. */
function remake(type: Class, value: unknown): object {
  const contentOf = (of: unknown): unknown => (isDate(of) ? of.getTime() : (of as URL).href);
  const made = construct(type, contentOf(value));
  if (contentOf(made) === contentOf(value)) return made;
  throw new Fault('callback_failed', `The constructor of ${type.name} makes another value. Give it a converter.`);
}

/** The codec of a built-in type, made to read the subclass that is stated, if one is. */
export function withSubclass(codec: Codec, node: TypeNode): Codec {
  const type = subclassOf(node);
  if (type === undefined) return codec;
  return {
    write: (value, out, meta) => codec.write(value, out, meta),
    read(input, meta): object {
      if (!('element' in node)) return remake(type, codec.read(input, meta));
      const list = construct(type) as unknown[] | Set<unknown>;
      input.register(meta, list);
      const items = codec.read(input, meta && { ...meta, id: undefined }) as Iterable<unknown>;
      guarded(`Filling ${type.name}`, () => {
        if (isArray(list)) list.length = 0;
        else list.clear();
        for (const item of items) {
          if (isArray(list)) list.push(item);
          else list.add(item);
        }
      });
      return list;
    },
  };
}

/** The same for a key that is a Date or a URL. */
export function withSubclassKey(codec: KeyCodec, node: TypeNode): KeyCodec {
  const type = subclassOf(node);
  return type === undefined ? codec : { ...codec, parse: (text, input) => remake(type, codec.parse(text, input)) };
}
