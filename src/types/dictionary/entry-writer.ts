import { escapeName, type WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { Fault, guardedGet } from '../../support/fault';
import { isDate, isMap } from '../../support/value-kind';
import { ValueMap } from '../../support/value-map';
import { isLeftOut, isObject, type Properties } from '../../support/values';
import { describeKey, quote } from '../../support/wording';
import { noTextFault } from '../keys/json-key';
import { writeValue } from '../pass-through';
import type { KeyCodec } from '../type';
import { compareAsProperties, namesInSourceOrder, sortEntries, sortName, type Entry } from './entry-order';
import { Fingerprints } from './fingerprints';
import type { Container, DictionaryForm } from './form';

type Entries = Iterable<Entry>;

/** From so many keys on, collisions are first sought by fingerprint. */
const MANY_KEYS = 256;

/** The one writer of dictionary entries: for every layout and container, for extension data, and for streams. */
export class EntryWriter {
  /** When keys are sure not to collide. See `KeyCodec.distinct`. */
  private distinct: KeyCodec['distinct'];
  /** The keys written so far, by their texts. It is made only where a collision is possible. */
  private taken: Map<unknown, unknown> | undefined;
  /** Stands in for `taken` in a large dictionary, until two fingerprints match. */
  private prints: Fingerprints | undefined;
  private entries: Entries = [];

  /** `checkName` throws for a key's text that the surrounding object has a use of its own for. */
  constructor(
    private readonly form: DictionaryForm,
    private readonly meta: WriteMeta | undefined,
    private readonly checkName?: (text: string) => void,
  ) {
    this.distinct = form.keys.distinct;
  }

  /** For entries that come one at a time. Unlike a Map they can give one key twice, so all are checked, or none. */
  static forSequence(form: DictionaryForm, meta: WriteMeta | undefined, checksDuplicates: boolean): EntryWriter {
    const writer = new EntryWriter(form, meta);
    writer.distinct = checksDuplicates ? 'never' : 'always';
    return writer;
  }

  /** Writes a whole dictionary's entries into the open object or array. */
  writeAll(container: Container, out: Output): void {
    const entries = (this.entries = this.orderedEntries(container, out));
    if (this.distinct === 'never' && out.allowsFastPath && isMap(entries) && entries.size >= MANY_KEYS)
      this.prints = new Fingerprints(entries.size);
    let index = 0;
    // V8 walks a Map without making an array for each entry, if the loop has seen nothing else.
    if (out.allowsFastPath && entries instanceof Map) {
      for (const entry of entries) this.write(entry[0], entry[1], index++, out);
      return;
    }
    for (const [key, value] of entries) {
      const checkpoint = out.checkpoint();
      try {
        this.write(key, value, index++, out);
      } catch (error) {
        out.recover(error, checkpoint);
      }
    }
  }

  /** Checks the entries as `writeAll` does, but hands them over, for an object that puts them among its members. */
  gather(container: Container, out: Output, take: (name: string, value: unknown) => void): void {
    for (const [key, value] of (this.entries = this.orderedEntries(container, out))) {
      try {
        if (!isLeftOut(value) && !out.skips(value)) take(this.checkedText(key, out), value);
      } catch (error) {
        out.report(error instanceof Fault ? ofDictionary(error) : error);
      }
    }
  }

  /** Writes one entry, and returns false if it is left out. `index` is its place in the caller's data. */
  write(key: unknown, value: unknown, index: number, out: Output): boolean {
    const { form } = this;
    const isPair = form.layout !== 'object';
    if (isLeftOut(value) || out.skips(value) || (isPair && out.skips(key))) return false;
    try {
      if (isPair) this.checkPairKey(key, out);
      else this.writeName(key, out);
    } catch (error) {
      throw error instanceof Fault ? ofDictionary(error) : error;
    }
    if (!isPair) writeValue(form.values, form.passThrough, value, out);
    else {
      // In JSON Lines no array is open.
      if (out.writer.depth > 0) out.writer.element(index);
      form.carriedKey?.check(key, value, out);
      if (form.carriedKey) form.values.write(value, out);
      else form.pair.write([key, value], out);
    }
    return true;
  }

  private writeName(key: unknown, out: Output): void {
    const { keys } = this.form;
    const { distinct, meta } = this;
    if (distinct === 'always' && this.checkName === undefined) {
      const fixed = meta === undefined ? keys.names?.get(key) : undefined;
      if (fixed !== undefined) return out.writer.knownName(fixed);
      if (keys.checkInteger && typeof key === 'number' && key >>> 1 < 2 ** 30 && key >>> 0 === key)
        return out.writer.integerName(keys.checkInteger(key));
    }
    out.writer.name(escapeName(this.checkedText(key, out), meta));
  }

  private checkedText(key: unknown, out: Output): string {
    const text = this.textOf(key, out);
    this.checkName?.(text);
    if (this.taken === undefined && this.mayCollide(key, text)) this.taken = this.textsBefore(key, out);
    if (this.taken !== undefined) this.claim(this.taken, text, key);
    return text;
  }

  private mayCollide(key: unknown, text: string): boolean {
    if (this.prints !== undefined) return !this.prints.add(text);
    return this.distinct === 'never' || (this.distinct === 'unchanged' && text !== key);
  }

  /** The keys before this one, by their texts. Where keys are distinct while unchanged, each so far was its own text. */
  private textsBefore(last: unknown, out: Output): Map<unknown, unknown> {
    const taken = new Map<unknown, unknown>();
    if (this.distinct === 'never' && this.prints === undefined) return taken;
    for (const [key, value] of this.entries) {
      if (Object.is(key, last)) break;
      if (!isLeftOut(value)) taken.set(this.distinct === 'unchanged' ? key : this.textOf(key, out), key);
    }
    return taken;
  }

  private checkPairKey(key: unknown, out: Output): void {
    const { keys, keyType, resolver } = this.form;
    let identity = key;
    const mayBecomeNull = out.writesNonFiniteAsNull && typeof key === 'number' && !Number.isFinite(key);
    if ((keys.distinct === 'always' && !mayBecomeNull) || isLeftOut(key)) identity = this.textOf(key, out);
    // A key's JSON tells most exactly whether it will read back as another's, but it cannot hold a reference.
    else if (!out.preserves || !isObject(key) || isDate(key)) identity = out.formatKey(key, resolver.codec(keyType));
    if (this.distinct !== 'always') this.claim((this.taken ??= new ValueMap()), identity, key);
  }

  private textOf(key: unknown, out: Output): string {
    if (isLeftOut(key)) throw noTextFault(key);
    return this.form.keys.format(key, out);
  }

  private claim(taken: Map<unknown, unknown>, text: unknown, key: unknown): void {
    if (!taken.has(text)) {
      taken.set(text, key);
      return;
    }
    const { policy } = this.form;
    const result = typeof text === 'string' ? `both become ${quote(text)}` : 'are equal';
    const [first, second] = [describeKey(taken.get(text)), describeKey(key)];
    const subject = first === second ? 'Two keys' : `The keys ${first} and ${second}`;
    throw new Fault('key_collision', `${subject} ${result}${policy ? ` under ${policy.label}` : ''}.`);
  }

  private orderedEntries(container: Container, out: Output): Entries {
    const { form, meta } = this;
    let entries = isMap(container) ? container : this.propertiesOf(container, out);
    const isObjectLayout = form.layout === 'object';
    const nameOf = ([key]: Entry): string => sortName(key, form, out, meta);
    if (form.order === 'sorted') entries = sortEntries(entries, nameOf);
    // Records that are equal by value must give one text as keys.
    else if (isObjectLayout && out.inKey && entries !== container) return sortEntries(entries, ([key]) => String(key));
    // The order that a JavaScript object will show, so that no `$ref` comes to stand before its `$id`.
    const isReordered = isObjectLayout && out.preserves && !out.writer.keepsOrder;
    return isReordered ? sortEntries(entries, nameOf, compareAsProperties) : entries;
  }

  private propertiesOf(record: Properties, out: Output): Entries {
    const { keyType, node, order } = this.form;
    const names = order === 'source' && !out.inKey ? namesInSourceOrder(record) : Object.keys(record);
    const entries = names.map((name): [unknown, unknown] => [keyType.keyOfProperty(name), guardedGet(record, name)]);
    // Untyped data leaves out symbols as JSON.stringify does. In a stated dictionary they would be lost entries.
    if (node.key === undefined) return entries;
    for (const symbol of Object.getOwnPropertySymbols(record)) {
      if (Object.prototype.propertyIsEnumerable.call(record, symbol))
        entries.push([symbol, guardedGet(record, symbol)]);
    }
    return entries;
  }
}

/** A fault in a key is the dictionary's, since the entry has no name yet. */
function ofDictionary(fault: Fault): Fault {
  if (fault.code === 'wrong_type') {
    fault.reword(
      (message) => `A key is not of the dictionary's key type, which @DictionaryKeys or t.map states. ${message}`,
    );
  }
  return fault.ofContainer();
}
