import type { Format } from '../options/rules';
import type { PathSegment } from '../support/wording';
import type { Name } from './name';

export enum Token {
  Null,
  Boolean,
  Number,
  String,
  Array,
  Object,
  /** A value in memory that JSON has no form for, such as a Date. See `Reader.inMemory`. */
  Other,
}

export interface Location {
  readonly line: number;
  readonly column: number;
}

/** A place to go back to. Only the reader that made it knows what it holds. */
export type ReadMark = object;

/**
 * A cursor over one document. It stands before a value, which the caller looks at with `peek` and then consumes
 * exactly once, with the method for that token or with `skip`.
 *
 * A reader checks syntax and limits, and throws a `Fault`. It never judges types. After any fault it still stands
 * where the fault arose, so `path` and `locate` describe that place.
 */
export interface Reader {
  readonly format: Format;
  /** How many containers are open. */
  readonly depth: number;
  /** Where the token last peeked at starts, for `locate`. */
  readonly position: number;

  peek(): Token;
  readBoolean(): boolean;
  readString(): string;
  /** A double, or a bigint for an integer whose digits a double would change. */
  readNumber(): number | bigint;
  /** The number's exact digits. */
  readNumberText(): string;
  /** Passes over a value of any kind. Skipping the same value again is cheap, so looking ahead stays linear. */
  skip(): void;

  beginArray(): void;
  /** Moves to the next element, or closes the array and returns false. */
  nextElement(): boolean;
  beginObject(): void;
  /** Moves to the next member's value, or closes the object and returns nothing. */
  nextName(): string | undefined;

  // Shortcuts. Each may decline at any time, and then has consumed nothing.

  /** `nextName`, if the next name is this one. */
  matchName(name: Name): boolean;
  /** `matchName` and then `peek` in one call, or nothing for another name. */
  peekMember(name: Name): Token | undefined;
  /** `nextName`, if the next name is a small integer in its shortest form; else -1. */
  nextIntegerName(): number;
  /** The number peeked at, if it is finite and needs no second look at its digits; else NaN. */
  readShortNumber(): number;
  /** The time of the string peeked at, if it is valid and as `toISOString` writes it; else NaN. */
  readIsoTime(): number;
  /** The array or object peeked at as plain data, in one go, if no digit or limit is at stake; else nothing. */
  readUntyped?(): unknown;
  /** The value's exact source, if the document is text. */
  readSource(): string | undefined;

  /** The value itself, without consuming it, if the document is in memory. */
  inMemory(): unknown;
  /** `inMemory`, after `peek`. It may give nothing for an object literal, which spares the caller from asking its class. */
  instanceInMemory(): unknown;
  /** Reads this value in place of the one that `inMemory` gave. */
  substitute(value: unknown): void;

  /** A mark holds while the container that it was made in, or that container's parent, is open. */
  mark(): ReadMark;
  reset(mark: ReadMark): void;
  /** For data in memory: goes back to where an open container first stands inside itself. False if none does. */
  rewindToCycle?(): boolean;
  /** Checks that nothing follows the top value. */
  end(): void;

  /** The steps through the first `depth` open containers. */
  path(depth: number): PathSegment[];
  /** The place of a `position`, or of the current member's name, if the document is text. */
  locate(position: number | 'name'): Location | undefined;
}
