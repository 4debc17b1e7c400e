import type { Format } from '../../options/rules';
import { limitFault, type Limits } from '../../support/limits';
import { checkNumberLength } from '../../support/text/numbers';
import { setOwn, type Properties } from '../../support/values';
import type { PathSegment } from '../../support/wording';
import { isoText } from '../json/iso-time';
import type { Name } from '../name';
import type { Reader } from '../reader';
import type { NativeKind, WriteMark, Writer } from '../writer';
import { PlainReader } from './plain-reader';

interface Frame {
  readonly parent: Frame | undefined;
  readonly depth: number;
  readonly container: Properties | unknown[];
  /** The current name or index. */
  step: PathSegment | undefined;
}

/** Builds data that `JSON.stringify` accepts. A container joins its parent when it is closed, so rewinding only drops frames. */
export class PlainWriter implements Writer {
  readonly format: Format = 'json';
  readonly keepsOrder: boolean = false;
  private readonly top: unknown[] = [];
  private frame: Frame = { parent: undefined, depth: 0, container: this.top, step: 0 };
  /** The least that the data would take as JSON. */
  private size = 0;

  constructor(protected readonly limits: Limits) {}

  get depth(): number {
    return this.frame.depth;
  }

  result(): unknown {
    return this.top[0];
  }

  null(): void {
    this.put(null);
  }

  boolean(value: boolean): void {
    this.put(value);
  }

  number(value: number): void {
    this.put(value);
  }

  numberText(text: string): void {
    this.string(checkNumberLength(text, this.limits));
  }

  string(value: string): void {
    this.count(value.length);
    this.put(value);
  }

  isoDate(value: Date): void {
    this.string(isoText(value));
  }

  native(_kind: NativeKind, _value: unknown): boolean {
    return false;
  }

  source(): boolean {
    return false;
  }

  beginArray(): void {
    this.open([]);
  }

  element(index: number): void {
    this.frame.step = index;
  }

  endArray(): void {
    this.close();
  }

  beginObject(): void {
    this.open({});
  }

  name(text: string): void {
    if (text.length > this.limits.maxKeyLength) throw limitFault('maxKeyLength', this.limits).ofContainer();
    this.count(text.length);
    this.frame.step = text;
  }

  knownName(name: Name): void {
    this.name(name.text);
  }

  integerName(value: number): void {
    this.name(String(value));
  }

  endObject(): void {
    this.close();
  }

  echo(write: (writer: Writer) => void): Reader {
    const writer = new PlainWriter(this.limits);
    write(writer);
    return new PlainReader(writer.result(), this.limits);
  }

  mark(): WriteMark {
    return this.frame;
  }

  rewind(mark: WriteMark): void {
    this.frame = mark as Frame;
  }

  path(depth: number): PathSegment[] {
    const segments: PathSegment[] = [];
    for (let { frame } = this; frame.parent !== undefined; frame = frame.parent) {
      if (frame.depth <= depth && frame.step !== undefined) segments.push(frame.step);
    }
    return segments.reverse();
  }

  /** Adds to the size that `limits.maxBytes` bounds. The next `put` checks it. */
  protected count(size: number): void {
    this.size += size;
  }

  /** Adds a finished value to the open container. */
  protected put(value: unknown): void {
    if (++this.size > this.limits.maxBytes) throw limitFault('maxBytes', this.limits);
    const { container, step } = this.frame;
    if (typeof step === 'string') setOwn(container, step, value);
    else (container as unknown[]).push(value);
  }

  /** The value that stands for a finished container. */
  protected finish(container: Properties | unknown[]): unknown {
    return container;
  }

  private open(container: Properties | unknown[]): void {
    const { frame } = this;
    if (frame.depth >= this.limits.maxDepth) throw limitFault('maxDepth', this.limits);
    this.frame = { parent: frame, depth: frame.depth + 1, container, step: undefined };
  }

  private close(): void {
    const { container, parent } = this.frame;
    this.frame = parent!;
    this.put(this.finish(container));
  }
}
