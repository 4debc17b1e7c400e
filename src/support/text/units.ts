// V8 has a dozen inner kinds of string. A loop that has met more than four looks `length` and `charCodeAt` up anew at
// every step, which doubles its time. These forms need no look-up.

export function lengthOf(text: string): number {
  return typeof text === 'string' ? text.length : 0;
}

export function unitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/** Four units as the bytes of a little-endian word, or -1 if one is beyond ASCII. One test then serves all four. */
export function asciiWord(text: string, index: number): number {
  const first = unitAt(text, index);
  const second = unitAt(text, index + 1);
  const third = unitAt(text, index + 2);
  const fourth = unitAt(text, index + 3);
  return (first | second | third | fourth) > 0x7f ? -1 : first | (second << 8) | (third << 16) | (fourth << 24);
}
