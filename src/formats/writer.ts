import type { Format } from '../options/rules';
import type { PathSegment } from '../support/wording';
import type { Name } from './name';
import type { Reader } from './reader';

/** The values that a format may have a type of its own for. `'instance'` is an object of any class. */
export type NativeKind = 'date' | 'bigint' | 'decimal' | 'bytes' | 'uuid' | 'nonFinite' | 'instance';

/** A place to go back to. Only the writer that made it knows what it holds. */
export type WriteMark = object;

/**
 * Builds one document. Inside an object every value follows a name, and inside an array it follows `element`.
 *
 * A writer checks limits, and throws a `Fault` for what its format cannot hold. It never judges types, and it trusts
 * the caller not to repeat a name. After any fault `path` still describes the place.
 */
export interface Writer {
  readonly format: Format;
  /** How many containers are open. */
  readonly depth: number;
  /** False where the result is a JavaScript object, which moves its integer names to the front. */
  readonly keepsOrder: boolean;

  null(): void;
  boolean(value: boolean): void;
  /** A finite number. */
  number(value: number): void;
  /** A valid JSON number whose digits must not change. */
  numberText(text: string): void;
  string(value: string): void;
  /** A valid date, as `toISOString` gives it. */
  isoDate(value: Date): void;
  /** Writes a checked value as the format's own type. If there is none, returns false and writes nothing. */
  native(kind: NativeKind, value: unknown): boolean;
  /** Writes valid JSON text as it stands. If the format is not text, returns false and writes nothing. */
  source(json: string): boolean;

  beginArray(): void;
  /** `index` is the element's place in the caller's data, for paths. */
  element(index: number): void;
  endArray(): void;
  beginObject(): void;
  name(text: string): void;
  knownName(name: Name): void;
  /** A name that is an integer from 0 to 2³¹ - 1. */
  integerName(value: number): void;
  endObject(): void;

  /** For data in memory: writes a value apart from the document, and gives a reader for it. */
  echo?(write: (writer: Writer) => void): Reader;

  /** Made between two members or elements. */
  mark(): WriteMark;
  /** Takes back the member or element begun since the mark. */
  rewind(mark: WriteMark): void;
  /** The steps through the first `depth` open containers. */
  path(depth: number): PathSegment[];
}
