import { Fault, shorten } from '../../internal';

/** The shortest text that gives this double back, as .NET prints it. */
export function doubleText(value: number): string {
  return numberText(value, 17);
}

/** The shortest text that gives the nearest float back, as .NET prints it. */
export function floatText(value: number): string {
  return numberText(shortestFloat(value), 9);
}

function numberText(value: number, mostWholeDigits: number): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, power] = value.toExponential().split('e') as [string, string];
  const exponent = Number(power);
  if (exponent >= -4 && exponent < mostWholeDigits) return String(value);
  return `${mantissa}E${power.charAt(0)}${power.slice(1).padStart(2, '0')}`;
}

/** The number with the fewest digits that rounds to the same float: 0.1 for 0.10000000149011612. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  if (!Number.isFinite(float)) return value;
  const [mantissa, exponent] = Math.abs(float).toExponential(60).split('e') as [string, string];
  const exact = mantissa.replace('.', '');
  for (let count = 1; ; count++) {
    const below = Number(exact.slice(0, count));
    const rest = exact.slice(count).replace(/0+$/, '');
    // The nearer first, and of two that are as near the even one. `toPrecision` would round a tie up.
    const upFirst = rest === '5' ? below % 2 === 1 : rest > '5';
    for (const digits of upFirst ? [below + 1, below] : [below, below + 1]) {
      const candidate = Math.sign(float) * Number(`${digits}e${Number(exponent) - count + 1}`);
      if (Math.fround(candidate) === float) return candidate;
    }
  }
}

const MOST_SCALE = 28;
const MOST_DIGITS = 29;
const COEFFICIENT_LIMIT = 2n ** 96n;

/** A JSON number as a .NET decimal prints it: without an exponent, and with its scale. It must fit without rounding. */
export function decimalText(text: string): string {
  const [mantissa = '', exponent = '0'] = text.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.replace('-', '').split('.');
  let digits = (whole + fraction).replace(/^0+/, '');
  let scale = fraction.length - Number(exponent);
  if (digits === '') scale = Math.min(Math.max(scale, 0), MOST_SCALE);
  else if (scale < 0 && scale >= -MOST_DIGITS) [digits, scale] = [digits + '0'.repeat(-scale), 0];
  const fits = (): boolean =>
    scale >= 0 && scale <= MOST_SCALE && digits.length <= MOST_DIGITS && BigInt(digits) < COEFFICIENT_LIMIT;
  while (!fits()) {
    if (scale <= 0 || !digits.endsWith('0')) {
      throw new Fault(
        'out_of_range',
        `A .NET decimal cannot hold ${shorten(text)} exactly. It has 28 or 29 digits, and at most 28 after the point.`,
      );
    }
    [digits, scale] = [digits.slice(0, -1), scale - 1];
  }
  const sign = mantissa.startsWith('-') && digits !== '' ? '-' : '';
  const padded = digits.padStart(scale + 1, '0');
  return sign + (scale === 0 ? padded : `${padded.slice(0, -scale)}.${padded.slice(-scale)}`);
}
