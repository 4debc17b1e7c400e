import { Token } from '../formats/reader';
import type { Codec } from '../session/codec';
import { VALUES, type ReadHead, type WriteHead } from '../session/head';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { Fault, wrongType } from '../support/fault';
import { isArray, isSet } from '../support/values';
import { readValue, writeValue } from './bare';
import { capacityFault, MOST_ELEMENTS } from './capacity';

/** An array has no place for metadata, so with any it goes inside an object. */
export function beginList(out: Output, head: WriteHead | undefined): void {
  if (head?.members.length) {
    out.beginObject(head);
    out.writer.name(VALUES);
  }
  out.writer.beginArray();
}

export function endList(out: Output, head: WriteHead | undefined): void {
  out.writer.endArray();
  if (head?.members.length) out.writer.endObject();
}

/** An array or a Set. */
export class ListCodec implements Codec {
  private readonly bareElements: number;

  constructor(
    private readonly element: Codec,
    private readonly kind: 'array' | 'set',
  ) {
    this.bareElements = element.bare ?? 0;
  }

  write(value: unknown, out: Output, head?: WriteHead): void {
    if (this.kind === 'array' ? !isArray(value) : !isSet(value))
      throw wrongType(this.kind === 'array' ? 'an array' : 'a Set', value);
    if (out.preserves && out.settings.identifiesLists && (head = out.identify(value as object, head)) === undefined)
      return;
    const items = isArray(value) ? value : [...(value as Set<unknown>)];
    const { writer } = out;
    out.enter(value as object);
    beginList(out, head);
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (out.skips(item)) continue;
      const checkpoint = out.checkpoint();
      try {
        writer.element(index);
        writeValue(this.element, this.bareElements, item, out);
      } catch (error) {
        out.recover(error, checkpoint);
      }
    }
    endList(out, head);
    out.leave();
  }

  read(input: Input, head?: ReadHead): unknown {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.Object && input.isWrapper(head)) return input.unwrap(VALUES, head!, this);
    const list = this.kind === 'array' ? [] : new Set();
    if (token !== Token.Array) {
      if (!input.call.wrapsSingles || token === Token.Null) throw input.mismatch('an array');
      this.readElement(list, input);
      return list;
    }
    input.register(head, list);
    reader.beginArray();
    while (reader.nextElement()) {
      const checkpoint = input.checkpoint();
      try {
        this.readElement(list, input);
      } catch (error) {
        input.recover(error, checkpoint);
      }
    }
    return list;
  }

  private readElement(list: unknown[] | Set<unknown>, input: Input): void {
    const item = readValue(this.element, this.bareElements, input.reader.peek(), input);
    if (isArray(list)) {
      if (list.push(item) > MOST_ELEMENTS) throw capacityFault(MOST_ELEMENTS, 'elements in an array');
    } else if (!list.has(item) || input.settings.duplicateKeys !== 'error') list.add(item);
    else throw new Fault('duplicate_key', "The Set has this element already. Set duplicateKeys: 'first' to allow it.");
  }
}
