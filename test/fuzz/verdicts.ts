import { inspect } from 'node:util';
import { ReadError } from 'keywise';

/** A value, or why there is none. */
export type Verdict<T = unknown> = { value: T; error?: undefined } | { value?: undefined; error: Error };

export function demand(holds: boolean, claim: string, ...evidence: unknown[]): asserts holds {
  if (holds) return;
  const shown = evidence.map((item) =>
    item instanceof Error ? String(item) : inspect(item, { depth: null, breakLength: Infinity, compact: true }),
  );
  throw new Error([`It is not true that ${claim}.`, ...shown].join('\n'));
}

export function byJsonParse(text: string): Verdict {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return { error: error as Error };
  }
}

/** No fuzzed type has code of its own that throws, so an error with a cause is a slip of ours in disguise. */
export function ownError(error: unknown): ReadError {
  demand(error instanceof ReadError && error.cause === undefined, 'the error is our own', error);
  return error;
}

export function byUs<T>(read: () => T): Verdict<T> {
  try {
    return { value: read() };
  } catch (error) {
    return { error: ownError(error) };
  }
}

/** Equal in value, prototype and order of names. A bigint stands for the double that `JSON.parse` rounds it to. */
export function isSame(ours: unknown, theirs: unknown): boolean {
  if (typeof ours === 'bigint') return !Number.isSafeInteger(theirs) && Number(ours) === theirs;
  if (typeof ours !== 'object' || typeof theirs !== 'object' || !ours || !theirs) return Object.is(ours, theirs);
  const [left, right] = [Object.entries(ours), Object.entries(theirs)];
  return (
    Object.getPrototypeOf(ours) === Object.getPrototypeOf(theirs) &&
    left.length === right.length &&
    left.every(([name, value], index) => name === right[index][0] && isSame(value, right[index][1]))
  );
}

export function demandAgreement(ours: Verdict, theirs: Verdict, same = isSame): void {
  const evidence = [ours.error ?? ours.value, theirs.error ?? theirs.value];
  demand(!ours.error === !theirs.error, 'the verdicts agree', ...evidence);
  demand(ours.error !== undefined || same(ours.value, theirs.value), 'the values agree', ...evidence);
}
