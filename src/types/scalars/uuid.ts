import { Fault } from '../../support/fault';
import { asciiWord, lengthOf } from '../../support/text/units';
import { TextType } from './text';

/** For each byte: 1 for a lower-case hexadecimal digit, 2 for a hyphen, and else 0. */
const KINDS = Uint8Array.from({ length: 256 }, (_, byte) => kindOf(String.fromCharCode(byte)));
/** The kinds of a UUID's characters, four to a number. */
const PATTERN = Int32Array.from({ length: 9 }, (_, word) =>
  kindsOf(asciiWord('00000000-0000-0000-0000-000000000000', word * 4)),
);

function kindOf(char: string): number {
  return char === '-' ? 2 : Number(/[\da-f]/.test(char));
}

function kindsOf(word: number): number {
  const kindAt = (shift: number): number => (KINDS[(word >> shift) & 0xff] ?? 0) << shift;
  return kindAt(0) | kindAt(8) | kindAt(16) | kindAt(24);
}

/** A regular expression would branch on each digit, and mostly guess wrong. */
function isUuid(text: string): boolean {
  if (lengthOf(text) !== 36) return false;
  for (let word = 0; word < 9; word++) if (kindsOf(asciiWord(text, word * 4)) !== PATTERN[word]) return false;
  return true;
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
