import { ReadError, WriteError, type ErrorCode } from './support/errors';
import { DEFAULT_LIMITS, limitFault, type Limits } from './support/limits';
import { isArrayIndex } from './support/text/numbers';
import { isPlainObject } from './support/value-kind';
import { get, getOwn, isArray, isObject, setOwn, type Properties } from './support/values';
import { describeValue, formatPath, quote, type PathSegment } from './support/wording';

const { maxDepth, maxBytes, maxKeyLength } = DEFAULT_LIMITS;
/** How many array places in all may be left empty, so that one short path cannot ask for a vast array. */
const MOST_HOLES = 1000;
const INDEX = /^(?:0|[1-9]\d*)$/;

type Branch = Properties | unknown[];

function encode(segment: PathSegment): string {
  if (typeof segment === 'number') return String(segment);
  return INDEX.test(segment) ? `\\${segment}` : segment.replace(/[.\\]/g, '\\$&');
}

/**
 * Nested plain data as one object of dotted paths. A backslash escapes a dot, a backslash, or a key that looks like
 * an index. Empty objects and arrays are values.
 *
 * @throws `WriteError` for data that is not plain, contains itself, or passes a default limit.
 *
 * @example
 * ```ts
 * flatten({ columns: [{ width: 80 }] }); // { 'columns.0.width': 80 }
 * ```
 */
export function flatten(data: object): Record<string, unknown> {
  const flat: Properties = {};
  const open: unknown[] = [];
  const path: PathSegment[] = [];
  const fail = (code: ErrorCode, message: string): WriteError =>
    new WriteError([{ code, path: formatPath(path), message }]);
  const pastLimit = (name: keyof Limits): WriteError =>
    fail('limit_exceeded', limitFault(name, DEFAULT_LIMITS).message);
  // The least that the result would take as JSON. Paths repeat their first steps, so it can be far larger than the data.
  let size = 0;
  const visit = (value: unknown, key: string): void => {
    const names = isArray(value)
      ? Object.keys(value).filter(isArrayIndex)
      : isPlainObject(value)
        ? Object.keys(value)
        : [];
    if (key.length > maxKeyLength) throw pastLimit('maxKeyLength');
    if (names.length === 0 && (size += key.length + 5) > maxBytes) throw pastLimit('maxBytes');
    if (names.length === 0 && path.length > 0) setOwn(flat, key, copyIfEmpty(value));
    if (names.length === 0) return;
    if (open.includes(value)) throw fail('cycle', 'This object contains itself.');
    if (open.push(value) > maxDepth) throw pastLimit('maxDepth');
    for (const name of names) {
      const segment = isArray(value) ? Number(name) : name;
      path.push(segment);
      visit(
        isObject(value) ? get(value, name) : undefined,
        path.length > 1 ? `${key}.${encode(segment)}` : encode(segment),
      );
      path.pop();
    }
    open.pop();
  };
  if (!isArray(data) && !isPlainObject(data))
    throw fail('wrong_type', `Expected plain data, as toPlain gives, found ${describeValue(data)}.`);
  visit(data, '');
  return flat;
}

/**
 * Undoes `flatten`. It refuses paths that conflict and indexes far beyond the data, and never touches a prototype.
 *
 * @throws `ReadError` for such a path.
 */
export function unflatten(data: Readonly<Record<string, unknown>>): unknown {
  if (!isPlainObject(data))
    throw new ReadError([
      { code: 'wrong_type', path: '$', message: `Expected a plain object, found ${describeValue(data)}.` },
    ]);
  const keys = Object.keys(data);
  const paths = keys.map(decode);
  // Every step of every path could be an element.
  let places = paths.reduce(
    (sum, path) => sum + path.filter((segment) => typeof segment === 'number').length,
    MOST_HOLES,
  );
  const top: Properties = {};
  const branches = new Set<unknown>([top]);
  paths.forEach((path, at) => {
    const key = keys[at] ?? '';
    let parent: Branch = top;
    const steps = ['', ...path];
    steps.forEach((segment, depth) => {
      const name = String(segment);
      if (isArray(parent) && (places -= Math.max(0, Number(segment) + 1 - parent.length)) < 0) {
        throw pathError('limit_exceeded', key, 'has an index far beyond the elements that the data holds');
      }
      const next = steps[depth + 1];
      if (!Object.hasOwn(parent, name)) {
        const value = next === undefined ? copyIfEmpty(data[key]) : typeof next === 'number' ? [] : {};
        setOwn(parent, name, value);
        if (next === undefined) return;
        branches.add(value);
      }
      const child = getOwn(parent, name);
      if (next === undefined || !branches.has(child) || isArray(child) !== (typeof next === 'number')) {
        throw pathError('duplicate_key', key, 'conflicts with an earlier one');
      }
      parent = child as Branch;
    });
  });
  return top[''] ?? {};
}

function decode(key: string): PathSegment[] {
  if (key.length > maxKeyLength)
    throw pathError('limit_exceeded', key, `is longer than limits.maxKeyLength (${maxKeyLength}) allows`);
  const segments: PathSegment[] = [];
  for (let start = 0, end = 0; end <= key.length; end++) {
    if (key[end] === '\\' && end + 1 < key.length) end++;
    else if (key[end] === '.' || end === key.length) {
      const text = key.slice(start, end);
      if (segments.push(INDEX.test(text) ? Number(text) : text.replace(/\\([^])/g, '$1')) > maxDepth) {
        throw pathError('limit_exceeded', key, `is deeper than limits.maxDepth (${maxDepth}) allows`);
      }
      start = end + 1;
    }
  }
  return segments;
}

function pathError(code: ErrorCode, key: string, problem: string): ReadError {
  return new ReadError([{ code, path: formatPath([key]), message: `The path ${quote(key)} ${problem}.` }]);
}

function copyIfEmpty(value: unknown): unknown {
  if (isArray(value)) return value.length === 0 ? [] : value;
  return isPlainObject(value) && Object.keys(value).length === 0 ? {} : value;
}
