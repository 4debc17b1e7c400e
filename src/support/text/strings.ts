import { Fault, wrongType } from '../fault';
import { isBytes, isUrl } from '../values';
import { fromBase64, toBase64 } from './base64';

/** A type whose value is the same text as a value and as a key. */
export interface TextForm {
  /** For messages: `a UUID`. */
  readonly expected: string;
  /** Checks the value's type too. */
  format(value: unknown): string;
  parse(text: string): unknown;
}

/** A string of some shape, which `parse` checks and makes canonical. */
function stringForm(expected: string, parse: (text: string) => string): TextForm {
  return {
    expected,
    parse,
    format(value: unknown): string {
      if (typeof value !== 'string') throw wrongType(expected, value);
      return parse(value);
    },
  };
}

export const STRING_FORM = stringForm('a string', (text) => text);

export const CHAR_FORM = stringForm('one character', (text) => {
  if (text.length === 1) return text;
  throw new Fault('invalid_value', `Expected one UTF-16 unit, found ${text.length}.`);
});

/** For each ASCII character, 1 if it is a lower-case hexadecimal digit. */
const HEX = Uint8Array.from({ length: 128 }, (_, unit) => Number(/[\da-f]/.test(String.fromCharCode(unit))));

/** It counts the digits. A regular expression would branch on each, and mostly guess wrong. */
function isUuid(text: string): boolean {
  if (text.length !== 36 || text[8] !== '-' || text[13] !== '-' || text[18] !== '-' || text[23] !== '-') return false;
  let digits = 0;
  let bits = 0;
  for (let index = 0; index < 36; index++) {
    const unit = text.charCodeAt(index);
    digits += HEX[unit & 0x7f]!;
    bits |= unit;
  }
  return digits === 32 && bits < 0x80;
}

export const UUID_FORM = stringForm('a UUID', (text) => {
  if (isUuid(text)) return text;
  const lower = text.length === 36 ? text.toLowerCase() : '';
  if (isUuid(lower)) return lower;
  throw new Fault('invalid_value', 'Expected a UUID such as 0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9, found other text.');
});

export const URL_FORM: TextForm = {
  expected: 'a URL',
  format(value: unknown): string {
    if (!isUrl(value)) throw wrongType('a URL', value);
    return value.href;
  },
  parse(text: string): URL {
    try {
      return new URL(text);
    } catch {
      throw new Fault('invalid_value', 'Expected an absolute URL, found other text.');
    }
  },
};

/** `type` is Uint8Array or a subclass, such as Buffer. */
export function bytesForm(type: { from(bytes: Uint8Array): Uint8Array }): TextForm {
  return {
    expected: 'Base64 text',
    format(value: unknown): string {
      if (!isBytes(value)) throw wrongType('a Uint8Array', value);
      return toBase64(value);
    },
    parse: (text) => (type === Uint8Array ? fromBase64(text) : type.from(fromBase64(text))),
  };
}
