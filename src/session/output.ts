import { JsonWriter } from '../formats/json/json-writer';
import type { WriteMark, Writer } from '../formats/writer';
import type { SerializerMethods } from '../options/serializer-types';
import type { Settings } from '../options/settings';
import { WriteError, type ErrorDetails, type Issues } from '../support/errors';
import { Fault } from '../support/fault';
import { NO_WRITE_META, REFERENCE_NAMES, type Tag, type WriteMeta } from './meta';
import { Session, type Call } from './session';

export interface Checkpoint {
  readonly mark: WriteMark;
  readonly open: number;
  readonly ids: number;
}

/** The writing half of a codec. */
export interface ValueWriter {
  write(value: unknown, out: Output, meta?: WriteMeta): void;
}

/** One call that writes. */
export class Output extends Session {
  readonly ignoresCycles: boolean;
  /** The call's `declaredOnly`, which is asked for every object. */
  readonly declaredOnly: boolean;
  /** Set inside an object that stands in for the call's `inputRulesOf`. */
  appliesInputRules = false;
  /** Under `references: 'preserve'`, the objects written so far. Their ids count from 1. */
  private readonly ids: { readonly list: object[]; readonly index: Map<object, number> } | undefined;
  /** The objects being written. It is seldom deep, so searching it beats keeping a Set. */
  private readonly open: unknown[] = [];
  private openCount = 0;

  constructor(
    public writer: Writer,
    serializer: SerializerMethods,
    settings: Settings,
    call: Call,
  ) {
    super(serializer, settings, call);
    this.ignoresCycles = settings.references === 'ignoreCycles';
    this.declaredOnly = call.declaredOnly === true;
    this.allowsFastPath &&= !this.ignoresCycles;
    this.ids = settings.references === 'preserve' ? { list: [], index: new Map() } : undefined;
  }

  get preserves(): boolean {
    return this.ids !== undefined && !this.inKey;
  }

  /** Never in a key, where different values would become one. */
  get writesNonFiniteAsNull(): boolean {
    return this.settings.nonFinite === 'null' && !this.inKey;
  }

  isOpen(value: unknown): boolean {
    const { open } = this;
    for (let index = this.openCount - 1; index >= 0; index--) if (open[index] === value) return true;
    return false;
  }

  /** Whether a member, element or entry is left out because it would close a cycle. */
  skips(value: unknown): boolean {
    return this.ignoresCycles && this.isOpen(value);
  }

  /** Call before an object's parts are written, and `leave` after them. */
  enter(value: object): void {
    if (this.isOpen(value)) {
      const advice =
        this.settings.references === 'error'
          ? "Set references: 'preserve' or 'ignoreCycles'."
          : 'No reference can stand in this place.';
      throw new Fault('cycle', `This object contains itself. ${advice}`);
    }
    this.open[this.openCount++] = value;
  }

  leave(): void {
    this.openCount--;
  }

  /** Where references are preserved: `meta` with the object's new `$id`, or nothing after writing its `$ref`. */
  identify(value: object, meta: WriteMeta = NO_WRITE_META): WriteMeta | undefined {
    if (this.ids === undefined) return meta;
    const { list, index } = this.ids;
    const known = index.get(value);
    if (known === undefined) {
      index.set(value, list.push(value));
      return {
        members: [['$id', String(list.length)], ...meta.members],
        reserved: [...REFERENCE_NAMES, ...meta.reserved],
      };
    }
    this.beginObject({ members: [['$ref', String(known)]], reserved: [] });
    this.writer.endObject();
    return undefined;
  }

  /** Opens an object, and writes its metadata. */
  beginObject(meta: WriteMeta | undefined): void {
    const { writer } = this;
    writer.beginObject();
    if (meta === undefined) return;
    for (const [name, value] of meta.members) {
      writer.name(name);
      this.tag(value);
    }
  }

  tag(value: Tag): void {
    if (typeof value === 'string') this.writer.string(value);
    else if (typeof value === 'number') this.writer.number(value);
    else this.writer.boolean(value);
  }

  /** Call before a member, element or entry that could be left out, and hand the result to `recover`. */
  checkpoint(): Checkpoint | undefined {
    return this.recovers
      ? { mark: this.writer.mark(), open: this.openCount, ids: this.ids?.list.length ?? 0 }
      : undefined;
  }

  /** Takes back the part that failed if the call goes on, and else throws. */
  recover(error: unknown, checkpoint: Checkpoint | undefined): void {
    this.report(error);
    if (checkpoint === undefined) throw error;
    const { mark, open, ids } = checkpoint;
    this.writer.rewind(mark);
    this.openCount = open;
    for (const value of this.ids?.list.splice(ids) ?? []) this.ids?.index.delete(value);
  }

  /** A key's own compact JSON. */
  formatKey(key: unknown, codec: ValueWriter): string {
    const outer = this.writer;
    const inner = new JsonWriter(this.settings.limits, { depth: outer.depth });
    this.writer = inner;
    try {
      return this.withinKey(() => {
        codec.write(key, this);
        return inner.toText();
      });
    } finally {
      this.writer = outer;
      inner.release();
    }
  }

  protected get cursor(): Writer {
    return this.writer;
  }

  protected locationOf(): undefined {
    return undefined;
  }

  protected createError(issues: Issues, details: ErrorDetails): WriteError {
    return new WriteError(issues, details);
  }
}
