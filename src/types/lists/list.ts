import { Token } from '../../formats/reader';
import type { Input } from '../../session/input';
import { VALUES, type ReadMeta, type WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { Fault, wrongType } from '../../support/fault';
import { isSet } from '../../support/value-kind';
import { isArray } from '../../support/values';
import { MOST_ELEMENTS, tooManyElements } from '../capacity';
import { readValue, writeValue } from '../pass-through';
import type { Codec } from '../type';

export type List = unknown[] | Set<unknown>;

/** An array has no place for metadata, so with any it goes inside an object. */
export function beginList(out: Output, meta: WriteMeta | undefined): void {
  if (meta?.members.length) {
    out.beginObject(meta);
    out.writer.name(VALUES);
  }
  out.writer.beginArray();
}

export function endList(out: Output, meta: WriteMeta | undefined): void {
  out.writer.endArray();
  if (meta?.members.length) out.writer.endObject();
}

/** An array or a Set. */
export class ListCodec implements Codec<List> {
  /** The `passThrough` flags of `element`. */
  private readonly elementFlags: number;

  constructor(
    readonly element: Codec,
    readonly kind: 'array' | 'set',
  ) {
    this.elementFlags = element.passThrough ?? 0;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    if (!this.holds(value)) throw wrongType(this.kind === 'array' ? 'an array' : 'a Set', value);
    if (out.preserves && out.settings.identifiesLists && (meta = out.identify(value, meta)) === undefined) return;
    const items = isArray(value) ? value : [...value];
    const { writer } = out;
    out.enter(value);
    beginList(out, meta);
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (out.skips(item)) continue;
      const checkpoint = out.checkpoint();
      try {
        writer.element(index);
        writeValue(this.element, this.elementFlags, item, out);
      } catch (error) {
        out.recover(error, checkpoint);
      }
    }
    endList(out, meta);
    out.leave();
  }

  read(input: Input, meta?: ReadMeta): List {
    const { reader } = input;
    const token = reader.peek();
    if (meta !== undefined && token === Token.Object && input.isWrapper(meta)) return input.unwrap(VALUES, meta, this);
    const list = this.kind === 'array' ? [] : new Set();
    if (token !== Token.Array) {
      if (!input.call.wrapsSingles || token === Token.Null) throw input.mismatch('an array');
      this.readElement(list, input);
      return list;
    }
    input.register(meta, list);
    reader.beginArray();
    while (reader.nextElement()) {
      const checkpoint = input.checkpoint();
      try {
        this.readElement(list, input);
      } catch (error) {
        input.recover(error, checkpoint);
        // The elements after it keep their places.
        if (input.call.onPartial && isArray(list)) list.length++;
      }
    }
    return list;
  }

  private holds(value: unknown): value is List {
    return this.kind === 'array' ? isArray(value) : isSet(value);
  }

  private readElement(list: List, input: Input): void {
    const item = readValue(this.element, this.elementFlags, input.reader.peek(), input);
    if (isArray(list)) {
      if (list.push(item) > MOST_ELEMENTS) throw tooManyElements();
    } else if (!list.has(item) || input.settings.duplicateKeys !== 'error') list.add(item);
    else
      throw new Fault('duplicate_key', 'The Set has this element already.').advise(
        "Set duplicateKeys: 'first' to allow it.",
      );
  }
}
