import { Fault, Input, JsonReader, type Call, type Engine, type Limits } from '../../internal';

/** In place of an item: there is none here, or none until more text comes. */
export const NONE = Symbol('none');

/** What a stream holds: items, or a dictionary's entries. Each method gives one, or `NONE` for one that is left out. */
export interface Content {
  /** For messages. */
  readonly expected: string;
  /** Whether an object in its place only wraps it, under `$values`, to give it an `$id` or a `$type`. */
  readonly isWrapped: boolean;
  readElement(input: Input): unknown;
  /** Set if it can be an object. */
  readonly readMember?: (name: string, input: Input) => unknown;
}

/** Finds the items in text that comes piece by piece. */
export interface Parser {
  /** Call only when `next` has given `NONE`. */
  push(text: string): void;
  /** There is no more text, perhaps because of this fault. */
  end(fault?: Fault): void;
  next(): unknown;
}

export function itemTooLarge({ maxBytes }: Limits): Fault {
  return new Fault('limit_exceeded', `An item is larger than limits.maxBytes (${maxBytes}) allows.`);
}

/** Reads one item, or passes over it if `onError` says so. An item with collected issues ends the stream. */
export function readItem(content: Content, input: Input, name?: string): unknown {
  const checkpoint = input.checkpoint();
  let item: unknown = NONE;
  try {
    item = name === undefined ? content.readElement(input) : content.readMember!(name, input);
  } catch (error) {
    input.recover(error, checkpoint);
  }
  input.finish();
  return item;
}

/** The error for a fault that no reader met. It stands at the call's origin. */
export function failureAt({ serializer, settings }: Engine, fault: Fault, call: Call): unknown {
  const reader = new JsonReader('', settings.limits, false);
  try {
    return new Input(reader, serializer, settings, call).failure(fault);
  } finally {
    reader.release();
  }
}
