import type { Format } from '../../options/rules';
import { callbackFault } from '../../support/fault';
import { DEFAULT_LIMITS, limitFault, type Limits } from '../../support/limits';
import { checkNumberLength } from '../../support/text/numbers';
import { isMap, isOpaque, isThenable, literalKind, valueKind } from '../../support/value-kind';
import { isArray, isLeftOut, prototypeOf, type Properties } from '../../support/values';
import type { PathSegment } from '../../support/wording';
import { ISO_LENGTH, isoTimeOf } from '../json/iso-time';
import type { Name } from '../name';
import { Token, type Reader, type ReadMark } from '../reader';

interface Frame {
  readonly parent: Frame | undefined;
  /** The object or array as the data has it. */
  readonly container: unknown;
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
  private frame: Frame = { parent: undefined, container: undefined, names: undefined, values: [], index: -1 };
  /** The least that the data read so far would take as JSON. It ends data that holds one object a billion times. */
  private size = 0;

  constructor(
    private readonly top: unknown,
    protected readonly limits: Limits,
  ) {
    this.current = top;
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
    // An `await` is forgotten at the top, so only there is an object literal asked whether it is a promise.
    if (
      prototypeOf(value) === Object.prototype &&
      literalKind(value) === 'plain' &&
      (this.depth > 0 || !isThenable(value))
    ) {
      this.literal = value;
      return Token.Object;
    }
    if (isMap(value)) return [...value.keys()].every((key) => typeof key === 'string') ? Token.Object : Token.Array;
    const kind = valueKind(value);
    if (kind === 'set') return Token.Array;
    const hasMembers = kind === 'plain' ? !isThenable(value) : kind === 'instance' && !isOpaque(value);
    return hasMembers ? Token.Object : Token.Other;
  }

  readBoolean(): boolean {
    return this.current === true;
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
    if (value !== this.literal && isMap(value)) this.open(Array.from(value.keys(), String), [...value.values()]);
    else this.open(Object.keys(value), valuesOf(value));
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

  peekMember(name: Name): Token | undefined {
    return this.matchName(name) ? this.peek() : undefined;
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

  rewindToCycle(): boolean {
    const cycle = this.findCycle();
    if (cycle !== undefined) ({ frame: this.frame, depth: this.depth } = cycle);
    return cycle !== undefined;
  }

  end(): void {
    // Data in memory has nothing after its top value.
  }

  path(depth: number): PathSegment[] {
    const segments: PathSegment[] = [];
    for (let { frame, depth: level } = this; frame.parent !== undefined; frame = frame.parent, level--) {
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
    // Under a higher limit, a cycle is not left to fill the stack.
    const isEndless = this.depth === DEFAULT_LIMITS.maxDepth && this.findCycle() !== undefined;
    if (isEndless || this.depth >= this.limits.maxDepth) throw limitFault('maxDepth', this.limits);
    this.count(1 + values.length * 2);
    const { frame: parent } = this;
    const container = this.depth === 0 ? this.top : parent.values[parent.index];
    this.frame = { parent, container, names, values, index: -1 };
    this.depth++;
  }

  /** The container around the first open one that stands inside itself. */
  private findCycle(): { readonly frame: Frame; readonly depth: number } | undefined {
    const open: Frame[] = [];
    for (let { frame } = this; frame.parent !== undefined; frame = frame.parent) open.push(frame);
    const seen = new Set<unknown>();
    const depth = open.reverse().findIndex(({ container }) => seen.size === seen.add(container).size);
    const frame = open[depth - 1];
    return frame && { frame, depth };
  }

  private close(): false {
    this.frame = this.frame.parent ?? this.frame;
    this.depth--;
    return false;
  }
}

function valuesOf(object: object): unknown[] {
  try {
    return Object.values(object);
  } catch (error) {
    throw callbackFault('A getter', error);
  }
}
