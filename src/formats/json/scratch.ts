import { asciiWord, lengthOf, unitAt } from '../../support/text/units';

/** Memory that a reader or writer works in, with the views that they need. */
export class Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private readonly clamped: Uint8ClampedArray;

  constructor(size: number) {
    const memory = new ArrayBuffer(size);
    this.bytes = new Uint8Array(memory);
    this.view = new DataView(memory);
    this.clamped = new Uint8ClampedArray(memory);
  }

  /**
   * Copies a document in, with two zeros after it that stop every scan. Text takes one byte for each UTF-16 unit, and a
   * unit beyond 0xff becomes 0xff. JSON's syntax is all ASCII, so it still shows, and at the text's own offsets.
   */
  load(source: string | Uint8Array): void {
    const { bytes } = this;
    const { length } = source;
    if (typeof source !== 'string') bytes.set(source);
    else if (length <= SHORT) this.narrowByLoop(source, 0);
    else {
      let isAscii = length > 1024;
      for (let start = 0; start < length; start += PIECE) {
        const piece = source.slice(start, start + PIECE);
        isAscii &&= encoder.encodeInto(piece, bytes.subarray(start, start + piece.length)).read === piece.length;
        if (!isAscii) this.narrow(piece, start);
      }
    }
    bytes[length] = bytes[length + 1] = 0;
  }

  /** Node's search takes many bytes at a time. */
  indexOf(byte: number, from: number): number {
    return (unitBuffer ?? this.bytes).indexOf.call(this.bytes, byte, from);
  }

  private narrow(text: string, start: number): void {
    const length = lengthOf(text);
    if (unitBuffer === undefined || length <= SHORT) return this.narrowByLoop(text, start);
    unitBuffer.write(text, 0, 'utf16le');
    this.clamped.set(new Uint16Array(unitMemory, 0, length), start);
  }

  private narrowByLoop(text: string, start: number): void {
    const { clamped, view } = this;
    const length = lengthOf(text);
    let index = 0;
    for (let word: number; index + 4 <= length && (word = asciiWord(text, index)) >= 0; index += 4)
      view.setInt32(start + index, word, true);
    for (; index < length; index++) clamped[start + index] = unitAt(text, index);
  }
}

/** The room that `load` needs beyond the document. It lets a look at several bytes run past the end. */
export const SLACK = 32;

export const encoder = new TextEncoder();

/** Up to so many units, a loop is faster than a call into the engine. */
const SHORT = 64;
/** So many units are copied at a time, which stay in the processor's cache. */
const PIECE = 8192;
const unitMemory = new ArrayBuffer(PIECE * 2);
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
/** Node's view of it, which takes a string at the speed of a memory copy. */
const unitBuffer = typeof Buffer === 'function' && IS_LITTLE_ENDIAN ? Buffer.from(unitMemory) : undefined;

const SMALL = 1 << 16;

// A call owns its scratch until it gives it back, so a converter that calls the serializer again gets another.
const small: Scratch[] = [];
/** Fresh pages cost about as much as filling them, so the last large one is kept until the collector wants it. */
let large: WeakRef<Scratch> | undefined;

export function takeScratch(size: number): Scratch {
  if (size <= SMALL) return small.pop() ?? new Scratch(SMALL);
  const kept = large?.deref();
  if (kept === undefined || kept.bytes.length < size) return new Scratch(size);
  large = undefined;
  return kept;
}

export function returnScratch(scratch: Scratch): void {
  if (scratch.bytes.length > SMALL) large = new WeakRef(scratch);
  else if (small.length < 4) small.push(scratch);
}
