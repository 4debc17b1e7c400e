import { limitFault, type Format, type Limits } from '../../options/rules';
import { checkNumberLength } from '../../support/text/numbers';
import { isArray, isBytes, isDate, isLeftOut, isMap, isSet, isUrl, type Properties } from '../../support/values';
import type { PathSegment } from '../../support/wording';
import { ISO_LENGTH, isoTimeOf } from '../json/iso-time';
import type { Name } from '../name';
import { Token, type Reader, type ReadMark } from '../reader';

interface Frame {
  readonly parent: Frame | undefined;
  /** Nothing for an array. */
  readonly names: readonly string[] | undefined;
  readonly values: readonly unknown[];
  index: number;
}

interface Mark {
  readonly frame: Frame;
  readonly index: number;
  readonly depth: number;
  readonly current: unknown;
  readonly size: number;
}

/**
 * Reads data that is in memory, and never changes it. A Set is an array. A Map is an object if its keys are strings,
 * and else an array of `[key, value]`. A skipped value is never visited.
 */
export class PlainReader implements Reader {
  readonly format: Format = 'json';
  readonly position = 0;
  depth = 0;
  protected current: unknown;
  /** The last value that `peek` found to be an object literal. Asking for a prototype is slow. */
  private literal: object | undefined;
  private frame: Frame = { parent: undefined, names: undefined, values: [], index: -1 };
  /** The least that the data read so far would take as JSON. It ends data that holds one object a billion times. */
  private size = 0;

  constructor(
    data: unknown,
    protected readonly limits: Limits,
  ) {
    this.current = data;
  }

  peek(): Token {
    const value = this.current;
    if (typeof value === 'string') return Token.String;
    if (typeof value === 'number' || typeof value === 'bigint') return Token.Number;
    if (typeof value === 'boolean') return Token.Boolean;
    if (value === null || value === undefined) return Token.Null;
    if (typeof value !== 'object') return Token.Other;
    if (isArray(value)) return Token.Array;
    if (value === this.literal) return Token.Object;
    if (Object.getPrototypeOf(value) === Object.prototype) {
      this.literal = value;
      return Token.Object;
    }
    if (isMap(value)) return [...value.keys()].every((key) => typeof key === 'string') ? Token.Object : Token.Array;
    if (isSet(value)) return Token.Array;
    return isDate(value) || isBytes(value) || isUrl(value) ? Token.Other : Token.Object;
  }

  readBoolean(): boolean {
    return this.current as boolean;
  }

  readString(): string {
    const text = this.current as string;
    this.count(text.length);
    return text;
  }

  readNumber(): number | bigint {
    if (typeof this.current === 'bigint') this.readNumberText();
    return this.current as number | bigint;
  }

  readNumberText(): string {
    return checkNumberLength(String(this.current), this.limits);
  }

  skip(): void {
    // The next call of nextElement or nextName moves on.
  }

  beginArray(): void {
    const value = this.current;
    this.open(undefined, isArray(value) ? value : [...(value as Iterable<unknown>)]);
  }

  nextElement(): boolean {
    const { frame } = this;
    if (++frame.index >= frame.values.length) return this.close();
    this.current = frame.values[frame.index];
    return true;
  }

  beginObject(): void {
    const value = this.current as Properties;
    if (value !== this.literal && isMap(value)) this.open([...value.keys()] as string[], [...value.values()]);
    else this.open(Object.keys(value), Object.values(value));
  }

  nextName(): string | undefined {
    const { frame } = this;
    while (++frame.index < frame.values.length) {
      if (isLeftOut((this.current = frame.values[frame.index]))) continue;
      const name = frame.names![frame.index]!;
      if (name.length > this.limits.maxKeyLength) throw limitFault('maxKeyLength', this.limits).ofContainer();
      this.count(name.length);
      return name;
    }
    this.close();
    return undefined;
  }

  matchName({ text }: Name): boolean {
    const { frame } = this;
    const index = frame.index + 1;
    if (index >= frame.values.length || frame.names![index] !== text || text.length > this.limits.maxKeyLength)
      return false;
    if (isLeftOut(frame.values[index])) return false;
    this.current = frame.values[(frame.index = index)];
    this.count(text.length);
    return true;
  }

  nextIntegerName(): number {
    return -1;
  }

  readShortNumber(): number {
    const value = this.current;
    return typeof value === 'number' && Number.isFinite(value) ? value : NaN;
  }

  readIsoTime(): number {
    const time = isoTimeOf(this.current as string);
    if (!Number.isNaN(time)) this.count(ISO_LENGTH);
    return time;
  }

  readSource(): undefined {
    return undefined;
  }

  inMemory(): unknown {
    return this.current;
  }

  instanceInMemory(): unknown {
    return this.current === this.literal ? undefined : this.inMemory();
  }

  substitute(value: unknown): void {
    this.current = value;
  }

  mark(): ReadMark {
    return {
      frame: this.frame,
      index: this.frame.index,
      depth: this.depth,
      current: this.current,
      size: this.size,
    } satisfies Mark;
  }

  reset(mark: ReadMark): void {
    ({ frame: this.frame, depth: this.depth, current: this.current, size: this.size } = mark as Mark);
    this.frame.index = (mark as Mark).index;
  }

  end(): void {
    // Data in memory has nothing after its top value.
  }

  path(depth: number): PathSegment[] {
    const segments: PathSegment[] = [];
    for (let { frame, depth: level } = this; level > 0; frame = frame.parent!, level--) {
      if (level <= depth && frame.index >= 0) segments.push(frame.names?.[frame.index] ?? frame.index);
    }
    return segments.reverse();
  }

  locate(): undefined {
    return undefined;
  }

  /** Adds to the size that `limits.maxBytes` bounds. */
  protected count(size: number): void {
    if ((this.size += size) > this.limits.maxBytes) throw limitFault('maxBytes', this.limits);
  }

  private open(names: readonly string[] | undefined, values: readonly unknown[]): void {
    if (this.depth >= this.limits.maxDepth) throw limitFault('maxDepth', this.limits);
    this.count(1 + values.length * 2);
    this.frame = { parent: this.frame, names, values, index: -1 };
    this.depth++;
  }

  private close(): false {
    this.frame = this.frame.parent!;
    this.depth--;
    return false;
  }
}
