import { Token } from '../../formats/reader';
import type { Settings } from '../../options/settings';
import type { Input } from '../../session/input';
import type { ReadMeta, WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { Fault, wrongType } from '../../support/fault';
import { NameTable } from '../../support/naming/name-table';
import { isArray } from '../../support/values';
import { listChoices, quote } from '../../support/wording';
import type { Codec } from '../type';

/** A fixed number of values, written as an array or under fixed names. Whenever it has names it reads both. */
export class TupleCodec implements Codec<unknown[]> {
  private readonly places: NameTable<number>;

  constructor(
    private readonly elements: readonly Codec[],
    settings: Settings,
    private readonly names?: readonly string[],
    private readonly writesNames = names !== undefined,
  ) {
    this.places = new NameTable(settings.caseInsensitive);
    names?.forEach((name, index) => this.places.add(name, index));
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const { elements } = this;
    if (!isArray(value)) throw wrongType(`a tuple of ${elements.length}`, value);
    if (value.length !== elements.length) throw this.lengthFault(String(value.length));
    const { writer } = out;
    const names = this.writesNames ? this.names : undefined;
    if (names) out.beginObject(meta);
    else writer.beginArray();
    elements.forEach((element, index) => {
      const name = names?.[index];
      if (name === undefined) writer.element(index);
      else writer.name(name);
      element.write(value[index], out);
    });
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
        names ? `an object with ${names.map((name) => quote(name)).join(' and ')}` : `an array of ${elements.length}`,
      );
    const { position } = reader;
    const values: unknown[] = [];
    reader.beginArray();
    while (reader.nextElement()) {
      const element = elements[values.length];
      if (element === undefined) throw this.lengthFault('more').ofContainer().at(position);
      values.push(element.read(input));
    }
    if (values.length < elements.length) throw this.lengthFault(String(values.length)).at(position);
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

  private lengthFault(found: string): Fault {
    return new Fault('wrong_type', `Expected ${this.elements.length} elements, found ${found}.`);
  }
}

export const DUPLICATE_ADVICE = "Set duplicateKeys: 'first' or 'last' to allow it.";

export function duplicateMemberFault(name: string): Fault {
  return new Fault('duplicate_key', `The member ${quote(name)} comes twice.`).advise(DUPLICATE_ADVICE).at('name');
}
