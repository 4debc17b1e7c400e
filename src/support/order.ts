/** Compares two names as RFC 8785 does: by their UTF-16 code units, whatever the locale. */
export function compareNames(first: string, second: string): number {
  return first < second ? -1 : first > second ? 1 : 0;
}
