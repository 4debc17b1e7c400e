import { limitFault, type Limits } from '../../options';
import { Fault, wrongType } from '../../support/fault';
import { isBytes, tagOf } from '../../support/values';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Needs the first four bytes, or all of a shorter document. JSON starts with ASCII, so UTF-16 shows without a mark too. */
export function detectEncoding([first, second, third, fourth]: Uint8Array): Encoding {
  const wide =
    (first === 0 && second === 0 && third !== undefined) || (second !== undefined && third === 0 && fourth === 0);
  if (wide) throw new Fault('encoding', 'The input looks like UTF-32 or binary data. Save it as UTF-8 or UTF-16.');
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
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

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** The text of a document. After a fault, `text` is the part before it. */
export function decodeDocument(input: unknown, limits: Limits): { text: string; fault?: Fault } {
  if (typeof input === 'string') {
    if (exceedsBytes(input, limits.maxBytes)) return { text: '', fault: limitFault('maxBytes', limits) };
    return { text: input.charCodeAt(0) === 0xfeff ? input.slice(1) : input };
  }
  const bytes = tagOf(input) === 'ArrayBuffer' ? new Uint8Array(input as ArrayBuffer) : input;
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
    if (tagOf(error) === 'Error' && (error as Error).name === 'TypeError')
      return { text: validPrefix(bytes, encoding), fault: encodingFault(encoding) };
    return {
      text: '',
      fault: new Fault('limit_exceeded', 'The document is longer than a string can be. Read it as a stream.', error),
    };
  }
}

/** The text before the first invalid sequence. */
export function validPrefix(bytes: Uint8Array, encoding: Encoding): string {
  const decodes = (end: number): string | undefined => {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, end), { stream: true });
    } catch {
      return undefined;
    }
  };
  let [good, bad] = [0, bytes.length + 1];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (decodes(middle) === undefined) bad = middle;
    else good = middle;
  }
  return decodes(good) ?? '';
}

/** Whether the text takes more than so many bytes in UTF-8. */
export function exceedsBytes(text: string, most: number): boolean {
  if (text.length * 3 <= most) return false;
  let bytes = text.length;
  for (let index = 0; index < text.length && bytes <= most; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes > most;
}
