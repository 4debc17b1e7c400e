// Times as `toISOString` spells them, by arithmetic. The engine's own conversions cost several times as much.
import { DAY_MILLIS, epochDay, isCalendarDay, packedDate } from '../../support/text/calendar';
import { Char } from './chars';
import { textOf } from './short-text';

export const ISO_LENGTH = 24;
const YEAR_1 = -62_135_596_800_000;
const YEAR_10000 = 253_402_300_800_000;

/** Prints a time of the years 1 to 9999. For any other it returns false and prints nothing. */
export function printIsoTime(bytes: Uint8Array, at: number, time: number): boolean {
  if (time < YEAR_1 || time >= YEAR_10000) return false;
  const day = Math.floor(time / DAY_MILLIS);
  const date = packedDate(day | 0);
  const millis = (time - day * DAY_MILLIS) | 0;
  const seconds = (millis / 1000) | 0;
  printTwoDigits(bytes, at, (date / 1_000_000) | 0);
  printTwoDigits(bytes, at + 2, ((date / 10_000) | 0) % 100);
  bytes[at + 4] = bytes[at + 7] = Char.Minus;
  printTwoDigits(bytes, at + 5, ((date / 100) | 0) % 100);
  printTwoDigits(bytes, at + 8, date % 100);
  bytes[at + 10] = Char.UpperT;
  printTwoDigits(bytes, at + 11, (seconds / 3600) | 0);
  bytes[at + 13] = bytes[at + 16] = Char.Colon;
  printTwoDigits(bytes, at + 14, ((seconds / 60) | 0) % 60);
  printTwoDigits(bytes, at + 17, seconds % 60);
  bytes[at + 19] = Char.Dot;
  bytes[at + 20] = Char.Zero + (((millis % 1000) / 100) | 0);
  printTwoDigits(bytes, at + 21, millis % 100);
  bytes[at + 23] = Char.UpperZ;
  return true;
}

/** The time that these `ISO_LENGTH` bytes spell, or NaN. */
export function scanIsoTime(bytes: Uint8Array, at: number): number {
  const shaped =
    bytes[at + 4] === Char.Minus &&
    bytes[at + 7] === Char.Minus &&
    bytes[at + 10] === Char.UpperT &&
    bytes[at + 13] === Char.Colon &&
    bytes[at + 16] === Char.Colon &&
    bytes[at + 19] === Char.Dot &&
    bytes[at + 23] === Char.UpperZ;
  if (!shaped) return NaN;
  const year = scanTwoDigits(bytes, at) * 100 + scanTwoDigits(bytes, at + 2);
  const month = scanTwoDigits(bytes, at + 5);
  const day = scanTwoDigits(bytes, at + 8);
  const hour = scanTwoDigits(bytes, at + 11);
  const minute = scanTwoDigits(bytes, at + 14);
  const second = scanTwoDigits(bytes, at + 17);
  const hundredths = scanTwoDigits(bytes, at + 20);
  const last = scanTwoDigits(bytes, at + 21);
  const valid = (year | hour | minute | second | hundredths | last) >= 0 && hour < 24 && minute < 60 && second < 60;
  if (!valid || !isCalendarDay(year, month, day)) return NaN;
  const millis = ((hour * 60 + minute) * 60 + second) * 1000 + hundredths * 10 + (last % 10);
  return epochDay(year, month, day) * DAY_MILLIS + millis;
}

const printed = new Uint8Array(ISO_LENGTH);
const scanned = new Uint8Array(ISO_LENGTH);

export function isoText(date: Date): string {
  return printIsoTime(printed, 0, date.getTime()) ? textOf(printed, 0, ISO_LENGTH) : date.toISOString();
}

/** The time of this text, or NaN if it is spelled in any other way. */
export function isoTimeOf(text: string): number {
  if (text.length !== ISO_LENGTH) return NaN;
  for (let index = 0; index < ISO_LENGTH; index++) scanned[index] = Math.min(text.charCodeAt(index), 0xff);
  return scanIsoTime(scanned, 0);
}

function printTwoDigits(bytes: Uint8Array, at: number, value: number): void {
  const tens = (value * 103) >> 10;
  bytes[at] = Char.Zero + tens;
  bytes[at + 1] = Char.Zero + value - tens * 10;
}

/** The number in two bytes, or a large negative one if either is no digit. */
function scanTwoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - Char.Zero;
  const ones = bytes[at + 1]! - Char.Zero;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : -100_000;
}
