import {
  checkDecimal,
  checkNumberLength,
  checkRange,
  DECIMAL,
  defineConverter,
  engineOf,
  Fault,
  FLOAT32,
  FLOAT_RANGE,
  isNumberText,
  parseBoolean,
  parseExactly,
  toDouble,
  type CallContext,
  type Converter,
} from '../../internal';
import { decimalText, doubleText, floatText, shortestFloat } from './number-text';

/** In any letter case, since Json.NET's key policies reach these too. */
const NON_FINITE = new Map([NaN, Infinity, -Infinity].map((value) => [String(value).toLowerCase(), value]));

function readNumberKey(text: string, { serializer }: CallContext): number {
  if (isNumberText(checkNumberLength(text, engineOf(serializer).settings.limits))) {
    // Adding zero turns -0 into 0.
    return toDouble(parseExactly(text)) + 0;
  }
  const value = NON_FINITE.get(text.toLowerCase());
  if (value === undefined) throw new Fault('wrong_type', 'Expected a number.');
  return value;
}

function readBooleanKey(text: string): boolean {
  const value = parseBoolean(text);
  if (value === undefined) throw new Fault('wrong_type', 'Expected True or False.');
  return value;
}

/** The types whose text in .NET is not JavaScript's. */
export const SCALAR_CONVERTERS: readonly Converter[] = Object.freeze([
  defineConverter({ type: Boolean, writeKey: (key) => (key ? 'True' : 'False'), readKey: readBooleanKey }),
  defineConverter({ type: Number, writeKey: doubleText, readKey: readNumberKey }),
  defineConverter({
    type: FLOAT32,
    writeKey: (key) => floatText(checkRange(key, FLOAT_RANGE)),
    readKey: (text, call) => shortestFloat(checkRange(readNumberKey(text, call), FLOAT_RANGE)) + 0,
  }),
  defineConverter({
    type: DECIMAL,
    via: DECIMAL,
    write: (text, { serializer }) => decimalText(checkDecimal(text, engineOf(serializer).settings.limits)),
    read: decimalText,
  }),
]);
