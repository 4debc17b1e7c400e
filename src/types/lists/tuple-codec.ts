import { Token } from '../../formats/reader';
import type { Settings } from '../../options/settings';
import type { Input } from '../../session/input';
import type { ReadMeta, WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { Fault, wrongType } from '../../support/fault';
import { NameTable } from '../../support/naming/name-table';
import { isArray } from '../../support/values';
import { listChoices, quote } from '../../support/wording';
import { capacityFault, MOST_ELEMENTS } from '../capacity';
import type { Codec } from '../type';

/** A fixed number of values, written as an array or under fixed names. Whenever it has names it reads both. */
export class TupleCodec implements Codec<unknown[]> {
  private readonly places: NameTable<number>;

  constructor(
    private readonly elements: readonly Codec[],
    settings: Settings,
    private readonly names?: readonly string[],
    private readonly writesNames = names !== undefined,
    /** For any number of further elements, in a tuple without names. */
    private readonly rest?: Codec,
  ) {
    this.places = new NameTable(settings.caseInsensitive);
    names?.forEach((name, index) => this.places.add(name, index));
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const { elements } = this;
    if (!isArray(value)) throw wrongType(`a tuple of ${elements.length}`, value);
    if (this.rest ? value.length < elements.length : value.length !== elements.length)
      throw this.lengthFault(value.length);
    const { writer } = out;
    const names = this.writesNames ? this.names : undefined;
    if (names) out.beginObject(meta);
    else writer.beginArray();
    // Only further elements can hold the tuple itself without end.
    if (this.rest) out.enter(value);
    for (let index = 0; index < value.length; index++) {
      const name = names?.[index];
      if (name === undefined) writer.element(index);
      else writer.name(name);
      (elements[index] ?? this.rest)?.write(value[index], out);
    }
    if (this.rest) out.leave();
    if (names) writer.endObject();
    else writer.endArray();
  }

  read(input: Input, meta?: ReadMeta): unknown[] {
    const { reader } = input;
    const { elements, names } = this;
    const token = reader.peek();
    if (token === Token.Object && names) return this.readNamed(input, names, meta);
    if (token !== Token.Array)
      throw input.mismatch(
        names
          ? `an object with ${names.map((name) => quote(name)).join(' and ')}`
          : `an array of ${this.rest ? 'at least ' : ''}${elements.length}`,
      );
    const { position } = reader;
    const values: unknown[] = [];
    reader.beginArray();
    while (reader.nextElement()) {
      const element = elements[values.length] ?? this.rest;
      if (element === undefined) throw this.lengthFault(Infinity).ofContainer().at(position);
      if (values.push(element.read(input)) > MOST_ELEMENTS) throw capacityFault(MOST_ELEMENTS, 'elements in an array');
    }
    if (values.length < elements.length) throw this.lengthFault(values.length).at(position);
    return values;
  }

  private readNamed(input: Input, names: readonly string[], meta: ReadMeta | undefined): unknown[] {
    const { reader, settings } = input;
    const { position } = reader;
    const values = new Map<number, unknown>();
    reader.beginObject();
    for (let name = reader.nextName(); name !== undefined; name = reader.nextName()) {
      const index = this.places.get(name);
      if (index === undefined && settings.unknownMembers === 'error' && !meta?.claimed.includes(name)) {
        throw new Fault(
          'unknown_member',
          `Expected ${listChoices(names.map((known) => quote(known)))}, found ${quote(name)}.`,
        ).at('name');
      }
      if (index !== undefined && values.has(index) && settings.duplicateKeys === 'error')
        throw duplicateMemberFault(name);
      if (index === undefined || (values.has(index) && settings.duplicateKeys === 'first')) reader.skip();
      else values.set(index, this.elements[index]?.read(input));
    }
    const tuple = names.map((name, index) => {
      if (values.has(index)) return values.get(index);
      throw new Fault('missing_member', `The member ${quote(name)} is missing.`).below(name).at(position);
    });
    // .NET's Tuple is a class, and so may be referred to.
    input.register(meta, tuple);
    return tuple;
  }

  private lengthFault(found: number): Fault {
    return lengthFault(this.elements.length, this.rest !== undefined, found);
  }
}

/** `found` is Infinity where reading has stopped at the first element too many. */
export function lengthFault(expected: number, hasRest: boolean, found: number): Fault {
  const shown = found === Infinity ? 'more' : found;
  return new Fault('wrong_type', `Expected ${hasRest ? 'at least ' : ''}${expected} elements, found ${shown}.`);
}

export const DUPLICATE_ADVICE = "Set duplicateKeys: 'first' or 'last' to allow it.";

export function duplicateMemberFault(name: string): Fault {
  return new Fault('duplicate_key', `The member ${quote(name)} comes twice.`).advise(DUPLICATE_ADVICE).at('name');
}
