/** The longest text for which `textOf` beats the engine's decoders, which cost much to enter. */
export const SHORT_TEXT = 64;

/** An argument list of each length, made on first use. */
const lists: (number[] | undefined)[] = Array.from({ length: SHORT_TEXT + 1 });

/** A new flat string of at most `SHORT_TEXT` ASCII bytes. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  const count = end - start;
  const list = (lists[count] ??= Array.from({ length: count }, () => 0));
  for (let index = 0; index < count; index++) list[index] = bytes[start + index]!;
  return String.fromCharCode.apply(null, list);
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A new flat string of any UTF-8. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bytes[at]!;
    if (bits < 0x80) return textOf(bytes, start, end);
  }
  return utf8.decode(bytes.subarray(start, end));
}
