// Doubles of 16 and 17 digits, to and from decimal. A product of two doubles is exactly its rounded value plus an error
// that is a double too, which gives 106 bits to work with. Where even those leave a doubt, the engine is asked instead.

/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** What rounding took from `a * b`, by Dekker's method: halves of 26 bits multiply exactly. */
function productError(a: number, b: number): number {
  const aHigh = a * 134_217_729 - (a * 134_217_729 - a);
  const bHigh = b * 134_217_729 - (b * 134_217_729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to `(high * 10 ** shift + low) / 10 ** decimals`, where `low` has at most `shift` digits.
 * NaN if that is in doubt, or is beyond the safe integers.
 */
export function nearestDouble(high: number, shift: number, low: number, decimals: number): number {
  if (decimals > 22 || high > Number.MAX_SAFE_INTEGER) return NaN;
  const scale = POWERS_OF_TEN[shift]!;
  const divisor = POWERS_OF_TEN[decimals]!;
  const top = high * scale;
  // Both sides are exact, so the one division rounds correctly.
  if (top + low <= Number.MAX_SAFE_INTEGER) return (top + low) / divisor;
  const quotient = top / divisor;
  const remainder = top - quotient * divisor - productError(quotient, divisor);
  const rest = (remainder + (productError(high, scale) + low)) / divisor;
  const value = quotient + rest * (1 - 2 ** -50);
  return value === quotient + rest * (1 + 2 ** -50) && value <= Number.MAX_SAFE_INTEGER ? value : NaN;
}

/** What `findShortest` found: the first nine of 17 digits, the other eight, and how many stand after the point. */
export const shortest = new Int32Array(3);

const bits = new DataView(new ArrayBuffer(8));
/** The sums below are off by less than a tenth of this. */
const DOUBT = 1e-6;

/** Finds the digits that `String` gives a number from 0.00001 to 10¹⁵, padded with zeros. False if it cannot. */
export function findShortest(value: number): boolean {
  if (!(value >= 1e-5 && value < 1e15)) return false;
  // The power of two at or below the value, by Rump's method. Right below one, the doubles are closer together.
  const spread = value * (2 ** 52 + 1);
  const power = spread - spread * (1 - 2 ** -53);
  if (power === value) return false;
  bits.setFloat64(0, value, true);
  // 1233 / 4096 is the decimal logarithm of 2.
  let decimals = 16 - ((((bits.getInt32(4, true) >> 20) - 1023) * 1233) >> 12);
  decimals -= Number(value * POWERS_OF_TEN[decimals]! >= 1e17);
  const scale = POWERS_OF_TEN[decimals]!;
  let high = (value * scale * 1e-8) | 0;
  const exact = value * scale - high * 1e8 + productError(value, scale);
  // Any decimal nearer than half the step to the next double reads back as this one. It is between 0.5 and 12.
  const reach = power * 2 ** -53 * scale;
  let low = Math.floor(exact * 0.01 + 0.5) * 100;
  if (Math.abs(low - exact) > reach + DOUBT) low = Math.floor(exact * 0.1 + 0.5) * 10;
  if (Math.abs(low - exact) > reach + DOUBT) low = Math.floor(exact + 0.5);
  const distance = Math.abs(low - exact);
  // At 5 or 0.5, two decimals of one length are equally near.
  if (distance > reach - DOUBT || Math.abs(distance - 5) < DOUBT || Math.abs(distance - 0.5) < DOUBT) return false;
  const carry = low < 0 ? -1 : low < 1e8 ? 0 : 1;
  shortest[0] = high += carry;
  shortest[1] = low - carry * 1e8;
  shortest[2] = decimals;
  return high >= 1e8 && high < 1e9;
}
