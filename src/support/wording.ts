import { classOf, isDate, isTemporal } from './value-kind';
import { isArray, isObject } from './values';

export type PathSegment = string | number;

/** JSON's escapes, and those of the characters that end a line or steer a terminal. */
function escaped(text: string): string {
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function shorten(text: string, most = 60): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** Text from outside, made fit for a message. */
export function quote(text: string, most?: number): string {
  return escaped(shorten(text, most));
}

/** The steps of a path, without its leading `$`. */
function formatSteps(segments: readonly PathSegment[]): string {
  let path = '';
  for (const segment of segments) {
    if (typeof segment === 'number') path += `[${segment}]`;
    else path += /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(segment) ? `.${segment}` : `[${escaped(segment)}]`;
  }
  return path;
}

export function formatPath(segments: readonly PathSegment[]): string {
  return `$${formatSteps(segments)}`;
}

/** Undoes `formatPath`. */
export function parsePath(path: string): PathSegment[] {
  const steps = [...path.matchAll(/\.([^.[]+)|\[(\d+|"(?:[^"\\]|\\.)*")\]/g)];
  return steps.map(([, name, literal = '']) => name ?? (JSON.parse(literal) as PathSegment));
}

/** `a, b or c`, cut after twenty. */
export function listChoices(choices: readonly string[]): string {
  if (choices.length > 20) return `${choices.slice(0, 20).join(', ')} or one of ${choices.length - 20} more`;
  return choices.length < 2 ? (choices[0] ?? 'nothing') : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}

/** What kind of value this is. A string's content is never shown, since it may be a secret. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined || typeof value === 'boolean') return String(value);
  if (typeof value === 'number' || typeof value === 'bigint') return `the ${typeof value} ${shorten(String(value))}`;
  if (!isObject(value)) return `a ${typeof value}`;
  if (isArray(value)) return 'an array';
  const type = classOf(value);
  return type === undefined ? 'an object' : `an instance of ${type.name}`;
}

/** A dictionary key, which unlike a value is shown. */
export function describeKey(key: unknown): string {
  if (typeof key === 'string') return quote(key);
  if (typeof key === 'number' || typeof key === 'bigint') return shorten(String(key));
  if (isTemporal(key)) return quote(String(key));
  return isDate(key) && !Number.isNaN(key.getTime()) ? key.toISOString() : describeValue(key);
}

/** ` Did you mean …?` with the nearest choice, or nothing when none is within so many edits. */
export function suggest(given: string, choices: readonly string[], mostEdits = Infinity): string {
  const wanted = given.slice(0, 64).toLowerCase();
  const ranked = choices.map((choice) => {
    const lower = choice.toLowerCase();
    // Of two that are equally far, the one that starts alike.
    return { choice, distance: editDistance(wanted, lower) - (lower.startsWith(wanted.slice(0, 2)) ? 0.5 : 0) };
  });
  const [nearest] = ranked.sort((a, b) => a.distance - b.distance);
  return nearest === undefined || nearest.distance > mostEdits ? '' : ` Did you mean '${nearest.choice}'?`;
}

function editDistance(a: string, b: string): number {
  // Each row has the distances from one start of `a` to every start of `b` but the empty one.
  let row = Array.from({ length: b.length }, (_, j) => j + 1);
  for (let i = 0; i < a.length; i++) {
    let [diagonal, left] = [i, i + 1];
    row = row.map((above, j) => {
      left = Math.min(diagonal + (a[i] === b[j] ? 0 : 1), above + 1, left + 1);
      diagonal = above;
      return left;
    });
  }
  return row.at(-1) ?? a.length;
}
