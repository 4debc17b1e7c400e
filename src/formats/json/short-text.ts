/** The longest text for which `textOf` beats the engine's decoders, which cost much to enter. */
export const SHORT_TEXT = 64;

/** An argument list of each length, made on first use. */
const lists: (number[] | undefined)[] = Array.from({ length: SHORT_TEXT + 1 });

/** A new flat string of at most `SHORT_TEXT` code units. */
export function textOf(units: Uint8Array | Uint16Array, start: number, end: number): string {
  const count = end - start;
  const list = (lists[count] ??= Array.from({ length: count }, () => 0));
  for (let index = 0; index < count; index++) list[index] = units[start + index]!;
  return String.fromCharCode.apply(null, list);
}
