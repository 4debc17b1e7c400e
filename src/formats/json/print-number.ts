// Each function prints at an offset and returns where the number ends. It may touch `NUMBER_ROOM` bytes.
import { Char } from './chars';
import { findShortest, shortest } from './floats';

export const NUMBER_ROOM = 32;

/** A finite number, as `String` gives it, but for the sign of -0. */
export function printNumber(view: DataView, start: number, value: number): number {
  view.setUint8(start, Char.Minus);
  let at = start + Number(value < 0 || 1 / value < 0);
  const size = Math.abs(value);
  const scaled = Math.floor(size * 10_000 + 0.5);
  // A decimal of at most 14 digits that gives this double is also its shortest form.
  if (size <= 0x7fffffff && scaled / 10_000 === size) {
    at = printInteger(view, at, size | 0);
    const fraction = fourDigits((scaled - (size | 0) * 10_000) | 0);
    view.setUint8(at, Char.Dot);
    view.setInt32(at + 1, fraction, true);
    return fraction === ZEROS ? at : at + 5 - (Math.clz32(fraction ^ ZEROS) >> 3);
  }
  if (findShortest(size)) return printShortest(view, at);
  for (const char of String(size)) view.setUint8(at++, char.charCodeAt(0));
  return at;
}

/** An integer from 0 to 2³¹ - 1. */
export function printInteger(view: DataView, at: number, value: number): number {
  if (value < 10_000) return printFewDigits(view, at, value);
  const high = ((value | 0) / 10_000) | 0;
  if (high < 10_000)
    return printFourDigits(view, printFewDigits(view, at, high), (value - Math.imul(high, 10_000)) | 0);
  const top = (high / 10_000) | 0;
  return printEightDigits(view, printFewDigits(view, at, top), (value - Math.imul(top, 100_000_000)) | 0);
}

/** What `findShortest` found. The digits go one place to the right, and those before the point then move back. */
function printShortest(view: DataView, start: number): number {
  const whole = 17 - shortest[2]!;
  view.setInt32(start, ZEROS, true);
  view.setInt32(start + 4, ZEROS, true);
  let end = printEightDigits(view, printInteger(view, start + Math.max(2 - whole, 1), shortest[0]!), shortest[1]!);
  for (let at = start; at < start + whole; at++) view.setUint8(at, view.getUint8(at + 1));
  view.setUint8(start + Math.max(whole, 1), Char.Dot);
  while (view.getUint8(end - 1) === Char.Zero) end--;
  return view.getUint8(end - 1) === Char.Dot ? end - 1 : end;
}

/** A number below 10,000, without its leading zeros. */
function printFewDigits(view: DataView, at: number, value: number): number {
  const zeros = ((value - 10) >>> 31) + ((value - 100) >>> 31) + ((value - 1000) >>> 31);
  view.setInt32(at, fourDigits(value) >> (zeros * 8), true);
  return at + 4 - zeros;
}

function printFourDigits(view: DataView, at: number, value: number): number {
  view.setInt32(at, fourDigits(value), true);
  return at + 4;
}

function printEightDigits(view: DataView, at: number, value: number): number {
  const high = ((value | 0) / 10_000) | 0;
  return printFourDigits(view, printFourDigits(view, at, high), (value - Math.imul(high, 10_000)) | 0);
}

const ZEROS = 0x30303030;

/** The two ASCII digits of each number below 100. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, value) => 0x3030 + Math.floor(value / 10) + ((value % 10) << 8));

/** The digits of a number below 10,000, as a little-endian word. */
function fourDigits(value: number): number {
  const high = Math.imul(value, 5243) >> 19;
  return PAIRS[high]! | (PAIRS[(value - Math.imul(high, 100)) | 0]! << 16);
}
