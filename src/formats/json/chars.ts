export enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Apostrophe = 0x27,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  UpperT = 0x54,
  UpperZ = 0x5a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerE = 0x65,
  LowerT = 0x74,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

/** Four letters as a little-endian word. */
export enum Word {
  Null = 0x6c6c756e,
  True = 0x65757274,
  Fals = 0x736c6166,
}

/** The top bit of each of four bytes. */
export const TOP_BITS = 0x80808080 | 0;

/**
 * Looks at four bytes of a string at once, as a little-endian word. The lowest bit of the result is the top bit of the
 * first that is a quote, a backslash or a control character, and without one the result is 0.
 */
export function specialBytes(word: number): number {
  // Flipping one bit swaps the quote with the space, and so puts it right above the control characters.
  const below = ((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  return below & ~word & TOP_BITS;
}

/** Where the next quote, backslash or control character is. One must come. */
export function nextSpecial(view: DataView, start: number): number {
  for (let at = start; ; at = (at + 4) | 0) {
    const special = specialBytes(view.getInt32(at, true));
    if (special !== 0) return (at + ((31 - Math.clz32(special & -special)) >> 3)) | 0;
  }
}

const EIGHT_SPACES = new Float64Array(new Uint8Array(8).fill(Char.Space).buffer)[0]!;

/** Passes spaces by eights and fours, and leaves up to three. */
export function afterIndent(view: DataView, start: number): number {
  let at = start;
  while (view.getFloat64(at, true) === EIGHT_SPACES) at = (at + 8) | 0;
  return view.getInt32(at, true) === 0x20202020 ? (at + 4) | 0 : at;
}

/** The number that four bytes spell, as a little-endian word, or -1 if one of them is no digit. */
export function fourDigits(word: number): number {
  const digits = word ^ 0x30303030;
  if (((digits | (digits + 0x76767676)) & TOP_BITS) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}
