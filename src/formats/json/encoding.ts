import { Fault, wrongType } from '../../support/fault';
import { limitFault, type Limits } from '../../support/limits';
import { isArrayBuffer, isBytes, isError } from '../../support/value-kind';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Whether the start of a document is enough for `detectEncoding`. */
export function showsEncoding(start: Uint8Array): boolean {
  return start.length >= 4 || (start.length >= 2 && start[0] !== 0 && start[0] !== 0xff && start[1] !== 0);
}

/** Needs a start that `showsEncoding`, or all of a shorter document. JSON starts with ASCII, so UTF-16 shows without a mark too. */
export function detectEncoding([first, second, third, fourth]: Uint8Array): Encoding {
  if (first === 0x1f && second === 0x8b)
    throw new Fault('encoding', 'The input is compressed with gzip. Decompress it first.');
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const wide = isLittleEndian ? third === 0 && fourth === 0 : first === 0 && second === 0 && third !== undefined;
  if (wide) throw new Fault('encoding', 'The input looks like UTF-32 or binary data. Save it as UTF-8 or UTF-16.');
  if (isLittleEndian) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== undefined)) return 'utf-16be';
  return 'utf-8';
}

export function encodingFault(encoding: Encoding): Fault {
  const guess =
    encoding === 'utf-8' ? 'It may be in a legacy encoding such as Windows-1252, or cut short' : 'It may be cut short';
  return new Fault(
    'encoding',
    `The input is not valid ${encoding.toUpperCase()}. ${guess}. Save it as UTF-8, or decode it first.`,
  );
}

/** It throws for invalid bytes, and keeps a byte-order mark, which may be data in the middle of a document. */
export function strictDecoder(encoding: Encoding): { decode(bytes: Uint8Array, options?: { stream: true }): string } {
  return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
}

/** Whether a decoder threw because of the bytes, not because of their number. */
export function isInvalidText(error: unknown): boolean {
  return isError(error) && error.name === 'TypeError';
}

export function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** This one drops the mark itself, which would make the whole string one of two bytes a unit. */
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
const BLOCK = 1 << 16;

/** Node's own check, which makes no string. */
const isUtf8 = globalThis.process?.getBuiltinModule?.('node:buffer')?.isUtf8 as
  ((bytes: Uint8Array) => boolean) | undefined;

/** A document for a `JsonReader`: its own bytes where the reader can take them, and else `decodeDocument`'s text. */
export function sourceOf(
  input: unknown,
  limits: Limits,
  lenient: boolean,
): { text: string | Uint8Array; fault?: Fault } {
  const isDirect =
    typeof input !== 'string' && !lenient && isBytes(input) && input.length <= Math.min(limits.maxBytes, 2 ** 28);
  // A zero or a byte beyond ASCII at the start may be the sign of another encoding, or a mark.
  if (isDirect && input[0]! > 0 && input[0]! < 0x80 && input[1] !== 0 && isMostlyAscii(input) && isUtf8?.(input))
    return { text: input };
  return decodeDocument(input, limits);
}

/** Judges by a sample. Other text is faster decoded whole than string by string. */
function isMostlyAscii(bytes: Uint8Array): boolean {
  let others = 0;
  for (let sample = 0; sample < 16; sample++) others += bytes[(bytes.length >> 4) * sample]! >> 7;
  return others < 5;
}

/** The text of a document. After a fault, `text` is the part before it. */
export function decodeDocument(input: unknown, limits: Limits): { text: string; fault?: Fault } {
  if (typeof input === 'string') {
    if (exceedsBytes(input, limits.maxBytes)) return { text: '', fault: limitFault('maxBytes', limits) };
    return { text: withoutMark(input) };
  }
  const bytes = isArrayBuffer(input) ? new Uint8Array(input) : input;
  if (!isBytes(bytes))
    return {
      text: '',
      fault: wrongType('JSON as a string or bytes (fromPlain takes parsed data)', input ?? undefined),
    };
  if (bytes.length > limits.maxBytes) return { text: '', fault: limitFault('maxBytes', limits) };
  let encoding: Encoding = 'utf-8';
  try {
    encoding = detectEncoding(bytes);
    return { text: (encoding === 'utf-8' ? strictUtf8 : new TextDecoder(encoding, { fatal: true })).decode(bytes) };
  } catch (error) {
    if (error instanceof Fault) return { text: '', fault: error };
    if (isInvalidText(error))
      return { text: withoutMark(validPrefix(bytes, encoding)), fault: encodingFault(encoding) };
    return {
      text: '',
      fault: new Fault('limit_exceeded', 'The document is longer than a string can be. Read it as a stream.', error),
    };
  }
}

/** How many bytes come before an unfinished character at the end. */
export function wholeLength(bytes: Uint8Array, encoding: Encoding): number {
  const { length } = bytes;
  if (encoding !== 'utf-8') {
    const even = length & ~1;
    const high = bytes[encoding === 'utf-16le' ? even - 1 : even - 2] ?? 0;
    return (high & 0xfc) === 0xd8 ? even - 2 : even;
  }
  for (let back = 1; back <= 3 && back <= length; back++) {
    const byte = bytes[length - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? length - back : length;
  }
  return length;
}

/** The text before the first invalid sequence. It goes block by block, and then halves the block that fails. */
export function validPrefix(bytes: Uint8Array, encoding: Encoding): string {
  const decode = (start: number, end: number): string | undefined => {
    const part = bytes.subarray(start, end);
    try {
      return strictDecoder(encoding).decode(part.subarray(0, wholeLength(part, encoding)));
    } catch {
      return undefined;
    }
  };
  let text = '';
  let start = 0;
  for (let block; start + BLOCK < bytes.length && (block = decode(start, start + BLOCK)) !== undefined; text += block)
    start += wholeLength(bytes.subarray(start, start + BLOCK), encoding);
  let [good, bad] = [start, Math.min(start + BLOCK, bytes.length) + 1];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (decode(start, middle) === undefined) bad = middle;
    else good = middle;
  }
  return text + decode(start, good)!;
}

/** The size of the text in UTF-8. Each half of a surrogate pair counts two bytes. */
export function byteLength(text: string): number {
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}

/** Whether the text takes more than so many bytes in UTF-8. */
export function exceedsBytes(text: string, most: number): boolean {
  return text.length * 3 > most && (text.length > most || byteLength(text) > most);
}
