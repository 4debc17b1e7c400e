import type { Limits } from '../options/rules';
import { Fault, wrongType } from '../support/fault';
import { checkDate, type DateForm } from '../support/text/dates';
import {
  checkDecimal,
  checkNumberLength,
  checkRange,
  isNonFiniteText,
  isNumberText,
  parseBigInt,
  parseBoolean,
  parseDecimal,
  parseExactly,
  toDouble,
  type Range,
} from '../support/text/numbers';
import type { TextForm } from '../support/text/strings';
import type { KeyCodec } from './type';

export function textKey(form: TextForm, distinct: KeyCodec['distinct'], isName = false): KeyCodec {
  return { distinct, isName, format: (key) => form.format(key), parse: (text) => form.parse(text) };
}

export function numberKey(range: Range<number> | undefined, limits: Limits): KeyCodec {
  return {
    distinct: 'always',
    checkInteger: (key) => checkRange(key, range),
    format(key: unknown): string {
      if (typeof key !== 'number') throw wrongType('a number', key);
      return checkNumberLength(String(checkRange(key, range)), limits);
    },
    parse(text: string): number {
      if (isNonFiniteText(text)) return checkRange(Number(text), range);
      if (!isNumberText(text)) throw new Fault('wrong_type', 'Expected a number.');
      // Adding zero turns -0 into 0.
      return checkRange(toDouble(parseExactly(checkNumberLength(text, limits))) + 0, range);
    },
  };
}

export function bigintKey(range: Range<bigint> | undefined, limits: Limits): KeyCodec {
  return {
    distinct: 'always',
    format(key: unknown): string {
      if (typeof key !== 'bigint') throw wrongType('a bigint', key);
      return checkNumberLength(String(checkRange(key, range)), limits);
    },
    parse: (text) => checkRange(parseBigInt(text, limits), range),
  };
}

export function decimalKey(limits: Limits): KeyCodec {
  return {
    distinct: 'always',
    format: (key) => checkDecimal(key, limits),
    parse: (text) => parseDecimal(text, limits),
  };
}

export const BOOLEAN_KEY: KeyCodec = {
  distinct: 'always',
  format(key: unknown): string {
    if (typeof key !== 'boolean') throw wrongType('a boolean', key);
    return String(key);
  },
  parse(text: string): boolean {
    const value = parseBoolean(text);
    if (value === undefined) throw new Fault('wrong_type', 'Expected true or false.');
    return value;
  },
};

export function dateKey(form: DateForm): KeyCodec {
  return { distinct: 'never', format: (key) => form.format(checkDate(key)), parse: (text) => form.parse(text) };
}
