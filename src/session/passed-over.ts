import { JsonReader } from '../formats/json/json-reader';
import { Token, type Reader } from '../formats/reader';
import { Fault } from '../support/fault';
import { limitFault } from '../support/limits';
import { cached, construct } from '../support/values';
import { formatPath, quote } from '../support/wording';
import { readLabel, type Input, type ValueReader } from './input';

/** A value that can be read later: its text from `start` to `end`, or the value itself if the document is in memory. */
interface Place {
  readonly source: unknown;
  readonly start?: number;
  end?: number;
  isOpen?: boolean;
}

/**
 * The values of one call that no member took. .NET writes a shared object where it first meets it, and that may be in
 * a member that the class here lacks. They are searched only when a `$ref` leads nowhere else.
 */
export class PassedOver {
  /** How many of them are being read, one inside another. */
  depth = 0;
  readonly unsearched: Place[] = [];
  private readonly byId = new Map<string, Place>();
  /** How much text has been read again. An object inside others is passed over once for each of them. */
  private size = 0;

  constructor(private readonly input: Input) {}

  /** Reads the object with this `$id`, if there is one. A fault in it is placed at the `$ref`. */
  read(id: string, codec: ValueReader): unknown {
    for (const place of this.unsearched.splice(0)) this.within(place, id, () => this.search(place.source, []));
    const place = this.byId.get(id);
    if (place === undefined || place.isOpen) return undefined;
    const { limits } = this.input.settings;
    if ((this.size += (place.end ?? 0) - (place.start ?? 0)) > limits.maxBytes) throw limitFault('maxBytes', limits);
    return this.within(place, id, () => codec.read(this.input));
  }

  /**
   * Indexes the objects by `$id`. `closed` holds those just left, whose end in the text is known only at the next
   * value.
   */
  private search(source: unknown, closed: Place[]): void {
    const { input } = this;
    const { reader } = input;
    const token = reader.peek();
    for (const place of closed.splice(0)) place.end = reader.position;
    if (token === Token.Array) {
      for (reader.beginArray(); reader.nextElement();) this.search(source, closed);
    } else if (token === Token.Object) {
      const place: Place =
        typeof source === 'string'
          ? { source, start: reader.position, end: source.length }
          : { source: reader.inMemory() };
      reader.beginObject();
      for (let name = reader.nextName(); name !== undefined; name = reader.nextName()) {
        const isId = name === '$id' && [Token.String, Token.Number].includes(reader.peek());
        if (isId) cached(this.byId, readLabel(input), () => place);
        else this.search(source, closed);
      }
      if (place.end !== undefined) closed.push(place);
    } else reader.skip();
  }

  private within<T>(place: Place, id: string, action: () => T): T {
    const { input } = this;
    const { reader: outer, recovers, settings } = input;
    const { source, start, end } = place;
    const inner =
      typeof source === 'string'
        ? new JsonReader(source.slice(start, end), settings.limits, settings.syntax === 'lenient', outer.depth)
        : construct<Reader>(outer.constructor, [source, settings.limits]);
    input.reader = inner;
    input.recovers = false;
    place.isOpen = true;
    this.depth++;
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (this.depth === 1) {
        const path = inner.path(inner.depth - Number(error.inContainer));
        const where = formatPath([...path, ...error.steps]).slice(0, 100);
        error.reword((message) => `${message} This is at ${where} in the object with the $id ${quote(id)}.`);
      }
      error.position = undefined;
      throw error.ofContainer().below();
    } finally {
      this.depth--;
      place.isOpen = false;
      input.recovers = recovers;
      input.reader = outer;
      if (inner instanceof JsonReader) inner.release();
    }
  }
}

export const passedOver = new WeakMap<Input, PassedOver>();

/** Call for a member that nothing will take, before its value is skipped. It consumes nothing. */
export function noteUnknownMember(name: string, input: Input): void {
  const { reader, settings } = input;
  if (settings.references === 'preserve') {
    const token = reader.peek();
    if (input.inKey || (token !== Token.Object && token !== Token.Array)) return;
    const places = cached(passedOver, input, () => new PassedOver(input));
    // Whatever stands inside such a value has been searched already.
    if (places.depth > 0) return;
    const start = reader.mark();
    places.unsearched.push({ source: reader.readSource() ?? reader.inMemory() });
    reader.reset(start);
  } else if (name === '$ref' && settings.expectsMetadata && reader.peek() === Token.String) {
    throw new Fault('bad_reference', 'This object is a $ref, and references are not followed here.')
      .advise("Set references: 'preserve' to read it.")
      .at('name');
  }
}
