/** Memory that a reader or writer works in, with the views that they need. */
export class Scratch {
  readonly bytes: Uint8Array;
  readonly units: Uint16Array;
  readonly view: DataView;
  /** Node's view of it, which takes a string at the speed of a memory copy. */
  private readonly buffer: Buffer | undefined;

  constructor(size: number) {
    const memory = new ArrayBuffer(Math.ceil(size / 8) * 8);
    this.bytes = new Uint8Array(memory);
    this.units = new Uint16Array(memory);
    this.view = new DataView(memory);
    this.buffer = HAS_FAST_COPY ? Buffer.from(memory) : undefined;
  }

  /** Fills `units` with the text, and a zero after it that stops every scan. */
  load(text: string): void {
    const { units, buffer } = this;
    if (buffer !== undefined && text.length > 48) buffer.write(text, 0, 'utf16le');
    else for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
    units[text.length] = 0;
  }
}

const HAS_FAST_COPY = typeof Buffer === 'function' && new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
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
