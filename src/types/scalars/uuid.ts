import { Fault } from '../../support/fault';
import { lengthOf, unitAt } from '../../support/text/units';
import { TextType } from './text';

const HYPHEN = 0x2d;
/** For each ASCII character, 1 if it is a lower-case hexadecimal digit. */
const HEX = Uint8Array.from({ length: 128 }, (_, unit) => Number(/[\da-f]/.test(String.fromCharCode(unit))));

/** It counts the digits. A regular expression would branch on each, and mostly guess wrong. */
function isUuid(text: string): boolean {
  if (lengthOf(text) !== 36) return false;
  for (let index = 8; index < 24; index += 5) if (unitAt(text, index) !== HYPHEN) return false;
  let digits = 0;
  let bits = 0;
  for (let index = 0; index < 36; index++) {
    const unit = unitAt(text, index);
    digits = (digits + (HEX[unit & 0x7f] ?? 0)) | 0;
    bits |= unit;
  }
  return digits === 32 && bits < 0x80;
}

function lowerCaseUuid(text: string): string {
  if (isUuid(text)) return text;
  const lower = text.length === 36 ? text.toLowerCase() : '';
  if (isUuid(lower)) return lower;
  throw new Fault('invalid_value', 'Expected a UUID such as 0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9, found other text.');
}

export const UUID_TYPE = new TextType({
  kind: 'uuid',
  expected: 'a UUID',
  distinct: 'unchanged',
  isPrimitive: true,
  shape: { format: 'uuid', native: 'uuid', pattern: '^[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$' },
  fits: (value) => typeof value === 'string',
  format: lowerCaseUuid,
  parse: lowerCaseUuid,
});
