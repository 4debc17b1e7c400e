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

/** `textOf` for whole, valid characters in UTF-8. */
export function decodeShortText(bytes: Uint8Array, start: number, end: number): string {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at]! >= 0xf0) return decodeText(bytes, start, end);
    if ((bytes[at]! & 0xc0) !== 0x80) count++;
  }
  const list = (lists[count] ??= Array.from({ length: count }, () => 0));
  for (let index = 0, at = start; index < count; index++) {
    let unit = bytes[at++]!;
    if (unit >= 0xe0) unit = ((unit & 0xf) << 12) | ((bytes[at++]! & 0x3f) << 6) | (bytes[at++]! & 0x3f);
    else if (unit >= 0x80) unit = ((unit & 0x1f) << 6) | (bytes[at++]! & 0x3f);
    list[index] = unit;
  }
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
