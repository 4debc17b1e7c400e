// V8 has a dozen inner kinds of string. A loop that has met more than four looks `length` and `charCodeAt` up anew at
// every step, which doubles its time. These forms need no look-up.

export function lengthOf(text: string): number {
  return typeof text === 'string' ? text.length : 0;
}

export function unitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}
