import { Token } from '../../formats/reader';
import { readLabel, type Input } from '../../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../../session/meta';
import { Fault, placedAt } from '../../support/fault';
import { isPlainObject } from '../../support/value-kind';
import { ValueMap } from '../../support/value-map';
import { quote } from '../../support/wording';
import { readValue } from '../pass-through';
import type { Codec } from '../type';
import type { CarriedKey } from './carried-key';
import { Collector, duplicateKeyFault } from './collector';
import type { DictionaryForm } from './form';

const SKIP: Codec = { write: () => undefined, read: ({ reader }) => reader.skip() };

/** The one reader of dictionary entries: for every layout and container, for extension data, and for streams. */
export class EntryReader extends Collector {
  /**
   * Under `keyMember`: the values queued, in order, behind one whose key is not read yet, and how many keys are due.
   */
  private waiting: { readonly values: unknown[]; count: number } | undefined;

  /** Reads the object just peeked at. */
  readMembers(input: Input, meta: ReadMeta | undefined): void {
    const { reader } = input;
    const { keys, fixedKeys } = this.form;
    // Only the first of each name is metadata. System.Text.Json may write a key of the same name after it.
    const claimed = meta?.claimed.length ? new Set<unknown>(meta.claimed) : undefined;
    // The keys of an enum mostly come in its order, and are then matched without making a string.
    let expected = meta === undefined ? 0 : fixedKeys.length;
    reader.beginObject();
    for (;;) {
      let fixed = expected < fixedKeys.length ? fixedKeys[expected++] : undefined;
      if (fixed !== undefined && !reader.matchName(fixed.name)) fixed = undefined;
      const integer = keys.checkInteger ? reader.nextIntegerName() : -1;
      const name = integer >= 0 ? integer : fixed ? fixed.name.text : reader.nextName();
      if (name === undefined) break;
      if (claimed?.delete(name)) {
        reader.skip();
        continue;
      }
      const checkpoint = input.checkpoint();
      try {
        this.readMember(typeof name === 'string' ? unescapeName(name, meta) : name, input, fixed?.key);
      } catch (error) {
        input.recover(error, checkpoint);
      }
    }
    this.checkOverwritten();
  }

  /** Reads the value that the reader stands before, under this name. `key` is the name's key, if that is known. */
  readMember(name: string | number, input: Input, key?: unknown): void {
    const { keys, values, passThrough, carriedKey } = this.form;
    let admitted: boolean;
    try {
      key ??= typeof name === 'number' ? keys.checkInteger?.(name) : this.parseKey(name, input);
      if (keys.opaque) key = this.intern(String(name), key);
      admitted = this.admits(key);
    } catch (error) {
      throw error instanceof Fault ? atName(error, String(name)) : error;
    }
    if (!admitted) return input.reader.skip();
    const value = this.merges
      ? this.mergeValue(key, input)
      : readValue(values, passThrough, input.reader.peek(), input);
    carriedKey?.check(key, value, input);
    this.set(key, value);
  }

  /** Reads the array just peeked at. */
  readPairs(input: Input): void {
    input.reader.beginArray();
    while (input.reader.nextElement()) {
      const checkpoint = input.checkpoint();
      try {
        this.readPair(input);
      } catch (error) {
        input.recover(error, checkpoint);
      }
    }
    this.checkOverwritten();
  }

  /** Reads the element that the reader stands before: a pair, or a value that carries its key. */
  readPair(input: Input): void {
    const { form } = this;
    const { reader, issueCount } = input;
    const token = reader.peek();
    const { position } = reader;
    // A Map in memory gives tuples, whatever the layout.
    if (form.carriedKey && token !== Token.Array) return this.readCarrier(form.carriedKey, input);
    // The value may stand before the key that says what it merges into, so merging takes the key first and comes back.
    const start = this.merges ? reader.mark() : undefined;
    const [key, value] = (start ? form.pairOf(form.pairKey, SKIP) : form.pair).read(input);
    if (form.primitiveKeys !== true) input.requireNoIssuesSince(issueCount);
    if (!placedAt(position, () => this.admits(key))) return;
    if (start !== undefined) reader.reset(start);
    const whole = start
      ? form.pairOf(SKIP, { ...SKIP, read: () => this.mergeValue(key, input) }).read(input)[1]
      : value;
    form.carriedKey?.check(key, whole, input);
    this.set(key, whole);
  }

  private readCarrier(carried: CarriedKey, input: Input): void {
    const { reader, issueCount } = input;
    const { position } = reader;
    const isData = reader.peek() === Token.Object && isPlainObject(reader.inMemory() ?? {});
    const lacksKey = isData && !carried.find(input, () => true);
    const ref = lacksKey ? input.find('$ref', readLabel)?.value : undefined;
    const ahead = this.merges && reader.peek() === Token.Object ? carried.keyAhead(input) : undefined;
    if (lacksKey && ref === undefined && carried.member?.isAlwaysOnWire) throw carried.missing().at(position);
    if (ahead !== undefined && !placedAt(position, () => this.admits(ahead))) return reader.skip();
    const value = ahead === undefined ? this.form.values.read(input) : this.mergeValue(ahead, input);
    input.requireNoIssuesSince(issueCount);
    const add = (one: unknown): void => {
      const key = carried.keyOf(one, input);
      if (this.admits(key)) this.set(key, one);
    };
    // A `$ref` may lead to an object around this dictionary, whose key stands further on.
    const afterwards = ref !== undefined && carried.isUnset(value) ? input.openIds.get(ref) : undefined;
    if (afterwards === undefined && this.waiting === undefined) return placedAt(position, () => add(value));
    const waiting = (this.waiting ??= { values: [], count: 0 });
    waiting.values.push(value);
    if (afterwards === undefined) return;
    waiting.count++;
    afterwards.push(() => {
      if (--waiting.count === 0) waiting.values.forEach(add);
    });
  }

  private mergeValue(key: unknown, input: Input): unknown {
    // A copy's values are still the original's too.
    return this.form.values.read(input, mergingInto(this.existing(key), !this.isTarget));
  }

  private parseKey(name: string, input: Input): unknown {
    const { keys, keyType, policy } = this.form;
    // Inside an instance in memory, a record's names are the program's own keys, which no policy has changed.
    if (input.inInstance && keys.names === undefined && (policy !== undefined || keys.opaque)) {
      const key = keyType.keyOfProperty(name);
      if (keyType.fits(key)) return key;
    }
    return keys.parse(name, input);
  }
}

/** The fast path of `readMembers`, for a form that `fitsFastPath`. Such a Map itself tells which keys have come. */
export function readMapOnFastPath(form: DictionaryForm, input: Input): Map<unknown, unknown> {
  const { reader } = input;
  const { keys, checkInteger, fixedKeys, values, passThrough } = form;
  const map = form.newContainer() as Map<unknown, unknown>;
  // Entering a key at once spares a ValueMap from hashing it twice.
  const entersEarly = map instanceof ValueMap;
  reader.beginObject();
  for (let index = 0; ; index++) {
    // The keys of an enum mostly come in its order, and are then matched without making a string.
    const fixed = index < fixedKeys.length ? fixedKeys[index] : undefined;
    let key: unknown;
    let name: string | number | undefined;
    if (fixed !== undefined && reader.matchName(fixed.name)) key = fixed.key;
    else if (checkInteger === undefined || (name = reader.nextIntegerName()) < 0) {
      if ((name = reader.nextName()) === undefined) return map;
    }
    try {
      if (name !== undefined) key = typeof name === 'number' ? checkInteger?.(name) : keys.parse(name, input);
      if (entersEarly ? map.size === map.set(key, undefined).size : map.has(key)) throw duplicateKeyFault(key);
    } catch (error) {
      throw error instanceof Fault ? atName(error, String(name ?? fixed?.name.text)) : error;
    }
    // A ValueMap holds this very key by now, so it need not look for an equal one.
    Map.prototype.set.call(map, key, readValue(values, passThrough, reader.peek(), input));
  }
}

function atName(fault: Fault, name: string): Fault {
  if (fault.code !== 'unknown_enum_value' && fault.code !== 'duplicate_key')
    fault.reword((message) => `The key ${quote(name)} cannot be read. ${message}`);
  return fault.at('name');
}
