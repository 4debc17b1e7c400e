import { Decimal128 } from 'bson';

const MOST_DIGITS = 34;
const LEAST_EXPONENT = -6176;
const MOST_EXPONENT = 6111;
/** Beyond this many zeros after the point, a small number keeps its exponent. */
const MOST_ZEROS = 100;

/** A JSON number with every digit kept, trailing zeros too, or nothing. The package itself would drop those zeros. */
export function toDecimal128(text: string): Decimal128 | undefined {
  const [, sign, whole, fraction = '', power = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text)!;
  const digits = (whole! + fraction).replace(/^0+(?=\d)/, '');
  const exponent = Number(power) - fraction.length;
  const fits = digits.length <= MOST_DIGITS && exponent >= LEAST_EXPONENT && exponent <= MOST_EXPONENT;
  return fits ? Decimal128.fromString(`${sign}${digits}E${exponent}`) : undefined;
}

/** Its exact digits. The package prints `0.0000001` as `1E-7`, which is undone here. */
export function decimalText(value: Decimal128): string {
  return value
    .toString()
    .replace(/(\d)\.?(\d*)E-(\d+)$/, (text, first: string, rest: string, power: string) =>
      Number(power) > MOST_ZEROS ? text : `0.${'0'.repeat(Number(power) - 1)}${first}${rest}`,
    );
}
