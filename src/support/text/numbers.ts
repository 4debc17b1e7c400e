import { Fault, wrongType } from '../fault';
import { limitFault, type Limits } from '../limits';
import { shorten } from '../wording';

/** The values of a sized number type. */
export interface Range<T extends number | bigint> {
  readonly name: string;
  readonly min: T;
  readonly max: T;
  readonly integer: boolean;
}

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** A number as people and other programs spell it inside a string: also `01`, `+1` and `.5`. */
const NUMBER_TEXT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export function isJsonNumber(text: string): boolean {
  return JSON_NUMBER.test(text);
}

export function isNumberText(text: string): boolean {
  return NUMBER_TEXT.test(text);
}

export function isNonFiniteText(text: string): boolean {
  return text === 'NaN' || text === 'Infinity' || text === '-Infinity';
}

/** Whether JavaScript moves a property of this name to the front of its object. */
export function isArrayIndex(name: string): boolean {
  return /^(?:0|[1-9]\d{0,9})$/.test(name) && Number(name) < 2 ** 32 - 1;
}

export function checkNumberLength(text: string, limits: Limits): string {
  if (text.length > limits.maxNumberLength) throw limitFault('maxNumberLength', limits);
  return text;
}

/** The double for this text, or a bigint for an integer whose double would print as another one. */
export function parseExactly(text: string): number | bigint {
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || !/^[+-]?\d+(?:\.0+)?$/.test(text)) return value;
  // Json.NET writes a whole decimal with `.0`.
  const exact = BigInt(text.replace(/\..*/, ''));
  return Number.isFinite(value) && parseInteger(String(value), Infinity) === exact ? value : exact;
}

/** Narrows what `parseExactly` gave to a finite double, without changing it. */
export function toDouble(value: number | bigint): number {
  const double = Number(value);
  if (!Number.isFinite(double)) throw new Fault('out_of_range', 'The number is too large for a double.');
  if (typeof value === 'number' || BigInt(double) === value) return double;
  throw new Fault('out_of_range', `A number cannot hold ${shorten(String(value))} exactly.`).advise(
    'Use BigInt, t.int64 or t.decimal.',
  );
}

/** The integer that number text stands for (`12`, `12.0`, `1.2e1`), or nothing if it has a fraction or too many digits. */
function parseInteger(text: string, maxDigits: number): bigint | undefined {
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  const [mantissa = '', exponent = '0'] = text.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  const shift = Number(exponent) - fraction.length;
  if (Math.abs(shift) > maxDigits) return undefined;
  const digits = BigInt(whole + fraction);
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : undefined;
}

export function parseBigInt(text: string, limits: Limits): bigint {
  if (!isNumberText(checkNumberLength(text, limits)))
    throw new Fault('wrong_type', 'Expected an integer, found other text.');
  const value = parseInteger(text, limits.maxNumberLength);
  if (value === undefined) throw new Fault('wrong_type', `Expected an integer, found ${shorten(text)}.`);
  return value;
}

/** Number text in JSON's spelling, with every significant digit kept. */
export function parseDecimal(text: string, limits: Limits): string {
  if (isJsonNumber(checkNumberLength(text, limits))) return text;
  if (!isNumberText(text)) throw new Fault('wrong_type', 'Expected a decimal number, found other text.');
  return text.replace(
    /^(?:\+|(-))?0*(\d*)(?:\.(?!\d))?/,
    (_, sign: string | undefined, whole: string) => (sign ?? '') + (whole || '0'),
  );
}

export function checkDecimal(value: unknown, limits: Limits): string {
  if (typeof value !== 'string') throw wrongType("a decimal as a string, such as '1.50'", value);
  if (!isJsonNumber(checkNumberLength(value, limits)))
    throw new Fault('invalid_value', "Expected a decimal such as '1.50', found other text.");
  return value;
}

function isWholeIfNeeded(value: number | bigint, range: Range<number | bigint>): boolean {
  return !range.integer || typeof value === 'bigint' || Number.isInteger(value);
}

export function isInRange(value: number | bigint, range: Range<number | bigint> | undefined): boolean {
  return range === undefined || (isWholeIfNeeded(value, range) && value >= range.min && value <= range.max);
}

export function checkRange<T extends number | bigint>(value: T, range: Range<T> | undefined): T {
  if (range === undefined || isInRange(value, range)) return value;
  if (!range.integer && !Number.isFinite(value)) return value;
  const expected = `${range.integer ? 'an integer' : 'a number'} from ${range.min} to ${range.max} (${range.name})`;
  const code = isWholeIfNeeded(value, range) ? 'out_of_range' : 'wrong_type';
  throw new Fault(code, `Expected ${expected}, found ${shorten(String(value))}.`);
}

/** Whether every value of `inner` is one of `outer`. No range stands for every number. */
export function isWithin(
  inner: Range<number | bigint> | undefined,
  outer: Range<number | bigint> | undefined,
): boolean {
  if (outer === undefined || inner === undefined) return outer === undefined;
  return (inner.integer || !outer.integer) && outer.min <= inner.min && outer.max >= inner.max;
}

export function parseBoolean(text: string): boolean | undefined {
  const lower = text.length <= 5 ? text.toLowerCase() : '';
  return lower === 'true' ? true : lower === 'false' ? false : undefined;
}
