import { Fault } from '../../support/fault';
import { fromBase64, toBase64 } from '../../support/text/base64';
import { isBytes } from '../../support/value-kind';
import { TextType } from './text';

/** Whole groups of four, and then a last group whose spare bits are zero, so that each value has one text. */
const PATTERN = '^(?:[\\w-]{4})*(?:[\\w-][AQgw]|[\\w-]{2}[AEIMQUYcgkosw048])?$';

function format(bytes: Uint8Array): string {
  return toBase64(bytes).replace(/[+/=]/g, (sign) => (sign === '+' ? '-' : sign === '/' ? '_' : ''));
}

function parse(text: string): Uint8Array {
  // Padding is read too, since many libraries write it.
  const unpadded = text.length % 4 === 0 ? text.replace(/==?$/, '') : text;
  if (/[^\w-]/.test(unpadded) || unpadded.length % 4 === 1)
    throw new Fault('invalid_value', 'Expected URL-safe Base64, with - and _ in place of + and /, found other text.');
  return fromBase64(unpadded.replace(/[-_]/g, (sign) => (sign === '-' ? '+' : '/')));
}

/** Bytes as unpadded URL-safe Base64 (RFC 4648, section 5). */
export const BASE64_URL_TYPE = new TextType({
  kind: 'base64Url',
  expected: 'URL-safe Base64 text',
  expectedValue: 'a Uint8Array',
  distinct: 'never',
  isPrimitive: false,
  shape: { pattern: PATTERN, native: 'bytes' },
  fits: isBytes,
  format,
  parse,
});
