// Each function prints at an offset and returns where the number ends. It may touch `NUMBER_ROOM` bytes.
import { Char } from './chars';
import { findShortest, shortest } from './floats';

export const NUMBER_ROOM = 32;

const ZEROS = 0x30303030;
const DIGITS = digitTable();

/** The four ASCII digits of each number below 10,000, as a little-endian word. */
function digitTable(): Int32Array {
  const table = new Int32Array(10_000);
  table[0] = ZEROS;
  for (let value = 1; value < 10_000; value++)
    table[value] = (table[(value / 10) | 0]! >> 8) | ((Char.Zero + (value % 10)) << 24);
  return table;
}

/** A finite number, as `String` gives it, but for the sign of -0. */
export function printNumber(view: DataView, start: number, value: number): number {
  view.setUint8(start, Char.Minus);
  let at = start + Number(value < 0 || 1 / value < 0);
  const size = Math.abs(value);
  const scaled = Math.floor(size * 10_000 + 0.5);
  // A decimal of at most 14 digits that gives this double is also its shortest form.
  if (size <= 0x7fffffff && scaled / 10_000 === size) {
    at = printInteger(view, at, size | 0);
    const fraction = DIGITS[(scaled - (size | 0) * 10_000) | 0]!;
    view.setUint8(at, Char.Dot);
    view.setInt32(at + 1, fraction, true);
    return fraction === ZEROS ? at : at + 5 - (Math.clz32(fraction ^ ZEROS) >> 3);
  }
  if (findShortest(size)) return printShortest(view, at);
  for (const char of String(size)) view.setUint8(at++, char.charCodeAt(0));
  return at;
}

/** An integer from 0 to 2³¹ - 1, in up to three groups of four digits. */
export function printInteger(view: DataView, start: number, value: number): number {
  const high = ((value | 0) / 10_000) | 0;
  const top = (high / 10_000) | 0;
  const first = top > 0 ? top : high > 0 ? high : value | 0;
  const zeros = ((first - 10) >>> 31) + ((first - 100) >>> 31) + ((first - 1000) >>> 31);
  view.setInt32(start, DIGITS[first]! >> (zeros * 8), true);
  let at = start + 4 - zeros;
  if (high === 0) return at;
  if (top > 0) {
    view.setInt32(at, DIGITS[high - top * 10_000]!, true);
    at += 4;
  }
  view.setInt32(at, DIGITS[(value | 0) - high * 10_000]!, true);
  return at + 4;
}

/** What `findShortest` found. The digits go one place to the right, and those before the point then move back. */
function printShortest(view: DataView, start: number): number {
  const whole = 17 - shortest[2]!;
  view.setInt32(start, ZEROS, true);
  view.setInt32(start + 4, ZEROS, true);
  const first = start + Math.max(2 - whole, 1);
  // The 1 keeps the leading zeros of the last eight digits, and the first nine are printed over it.
  let end = printInteger(view, first + 8, shortest[1]! + 100_000_000);
  printInteger(view, first, shortest[0]!);
  for (let at = start; at < start + whole; at++) view.setUint8(at, view.getUint8(at + 1));
  view.setUint8(start + Math.max(whole, 1), Char.Dot);
  while (view.getUint8(end - 1) === Char.Zero) end--;
  return view.getUint8(end - 1) === Char.Dot ? end - 1 : end;
}
