import { JsonReader } from '../formats/json/json-reader';
import { Token, type Location, type Reader, type ReadMark } from '../formats/reader';
import type { SerializerMethods } from '../options/serializer-types';
import type { Settings } from '../options/settings';
import { ReadError, type ErrorDetails, type Issues } from '../support/errors';
import { Fault, wrongType } from '../support/fault';
import { limitFault } from '../support/limits';
import { quote } from '../support/wording';
import type { Journal } from './journal';
import { mergingInto, VALUES, type ReadMeta } from './meta';
import { Session, type Call } from './session';

const FOUND: Record<Token, string> = {
  [Token.Null]: 'null',
  [Token.Boolean]: 'a boolean',
  [Token.Number]: 'a number',
  [Token.String]: 'a string',
  [Token.Array]: 'an array',
  [Token.Object]: 'an object',
  [Token.Other]: 'something else',
};

/** A member that `Input.find` came upon. */
export interface Found<T> {
  /** As the document spells it. */
  readonly name: string;
  readonly value: T;
}

/** The reading half of a codec. */
export interface ValueReader<T = unknown> {
  read(input: Input, meta?: ReadMeta): T;
}

/** One call that reads. */
export class Input extends Session {
  /** Set while `populate` runs. */
  journal: Journal | undefined;
  /** Inside an instance in memory, what stands is the program's own value, and no converter or policy reads it again. */
  inInstance = false;
  private open: Map<string, (() => void)[]> | undefined;
  private ids: Map<string, object> | undefined;

  constructor(
    public reader: Reader,
    serializer: SerializerMethods,
    settings: Settings,
    call: Call,
  ) {
    super(serializer, settings, call);
  }

  /** The `$id`s of the objects that are being read, each with what is to be done once it is whole. */
  get openIds(): Map<string, (() => void)[]> {
    return (this.open ??= new Map());
  }

  /** The fault for a value that is of another kind. `advice` names the option that would allow it. */
  mismatch(expected: string, advice = ''): Fault {
    const token = this.reader.peek();
    const fault =
      token === Token.Other || token === Token.Null
        ? wrongType(expected, this.reader.inMemory() ?? null)
        : wrongType(expected, undefined, FOUND[token]);
    return fault.advise(advice);
  }

  /** Call before a value that could be left out, and hand the result to `recover`. */
  checkpoint(): ReadMark | undefined {
    return this.recovers ? this.reader.mark() : undefined;
  }

  /** Passes over the value that failed if the call goes on, and else throws. */
  recover(error: unknown, checkpoint: ReadMark | undefined): void {
    this.report(error);
    if (checkpoint === undefined) throw error;
    this.reader.reset(checkpoint);
    this.reader.skip();
  }

  /** Looks ahead in the object just peeked at for a member, and consumes nothing. An exact name wins. */
  find<T>(name: string, read: (input: Input) => T, anyCase = false): Found<T> | undefined {
    const { reader } = this;
    const start = reader.mark();
    let near: Found<ReadMark> | undefined;
    reader.beginObject();
    for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
      if (next === name) {
        near = { name, value: reader.mark() };
        break;
      }
      if (anyCase && next.length === name.length && next.toLowerCase() === name.toLowerCase())
        near ??= { name: next, value: reader.mark() };
      reader.skip();
    }
    if (near !== undefined) reader.reset(near.value);
    const found = near && { name: near.name, value: read(this) };
    reader.reset(start);
    return found;
  }

  /** Whether the object just peeked at only wraps a collection, to give it an `$id` or a `$type`. */
  isWrapper(meta: ReadMeta | undefined): boolean {
    return meta !== undefined && meta.reserved.includes(VALUES) && this.find(VALUES, () => true) !== undefined;
  }

  /** Reads the one member of a wrapper object that holds its value. */
  unwrap<T>(name: string, meta: ReadMeta, codec: ValueReader<T>): T {
    const { reader } = this;
    const { position } = reader;
    let result: { value: T } | undefined;
    reader.beginObject();
    for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
      // Json.NET may name a collection's type, which the type that it is read as makes needless.
      if (meta.claimed.includes(next) || (name === VALUES && next === '$type')) reader.skip();
      else if (next === name && !result)
        result = {
          value: codec.read(this, {
            reserved: [],
            claimed: [],
            id: meta.id,
            ...mergingInto(meta.target, meta.copiesTarget),
          }),
        };
      else
        throw new Fault('unknown_member', `Expected only one ${quote(name)} in this object, found ${quote(next)}.`).at(
          'name',
        );
    }
    if (result === undefined)
      throw new Fault('missing_member', `Expected ${name} in this object.`).below(name).at(position);
    return result.value;
  }

  /** Files a new value under its `$id`, before its parts are read. */
  register(meta: ReadMeta | undefined, value: object): void {
    if (meta?.id === undefined) return;
    if (meta.id.length > this.settings.limits.maxKeyLength) throw limitFault('maxKeyLength', this.settings.limits);
    if ((this.ids ??= new Map()).has(meta.id))
      throw new Fault('bad_reference', `The $id ${quote(meta.id)} is used twice.`);
    this.ids.set(meta.id, value);
  }

  referenced(id: string): object | undefined {
    return this.ids?.get(id);
  }

  /** Reads the value at a mark apart from the call's references and issues, and comes back. */
  readAgain(mark: ReadMark, codec: ValueReader): unknown {
    const { reader } = this;
    const here = reader.mark();
    const aside = new Input(reader, this.context.serializer, this.settings, {});
    aside.inKey = true;
    reader.reset(mark);
    const value = codec.read(aside);
    reader.reset(here);
    return value;
  }

  /** Reads the JSON inside a key. */
  parseKey(json: string, codec: ValueReader): unknown {
    const outer = this.reader;
    const { limits } = this.settings;
    const inner = new JsonReader(json, limits, false, outer.depth);
    this.reader = inner;
    try {
      return this.withinKey(() => {
        const key = codec.read(this);
        inner.end();
        return key;
      });
    } finally {
      this.reader = outer;
      inner.release();
    }
  }

  /** Data that contains itself runs into a limit. It is sought only then, so that other data pays nothing. */
  protected override explain(fault: Fault): Fault {
    return fault.code === 'limit_exceeded' && this.reader.rewindToCycle?.()
      ? new Fault('cycle', 'This object contains itself.')
      : fault;
  }

  protected get cursor(): Reader {
    return this.reader;
  }

  protected locationOf(fault: Fault): Location | undefined {
    return this.reader.locate(fault.position ?? this.reader.position);
  }

  protected createError(issues: Issues, details: ErrorDetails): ReadError {
    return new ReadError(issues, details);
  }
}

/** The text of a string or a number, as a tag or an id has. */
export function readLabel(input: Input): string {
  const token = input.reader.peek();
  if (token === Token.String) return input.reader.readString();
  if (token === Token.Number) return String(input.reader.readNumber());
  throw new Fault('wrong_type', `Expected a string or a number, found ${FOUND[token]}.`);
}
