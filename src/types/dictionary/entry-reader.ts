import type { Input } from '../../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../../session/meta';
import { Fault, placedAt } from '../../support/fault';
import { quote } from '../../support/wording';
import { readValue } from '../pass-through';
import type { Codec } from '../type';
import { Collector } from './collector';

const SKIP: Codec = { write: () => undefined, read: ({ reader }) => reader.skip() };

/** The one reader of dictionary entries: for every layout and container, for extension data, and for streams. */
export class EntryReader extends Collector {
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
    const { keys, values, passThrough } = this.form;
    let admitted: boolean;
    try {
      key ??= typeof name === 'number' ? keys.checkInteger?.(name) : this.parseKey(name, input);
      if (keys.opaque) key = this.intern(String(name), key);
      admitted = this.admits(key);
    } catch (error) {
      throw error instanceof Fault ? atName(error, String(name)) : error;
    }
    if (!admitted) input.reader.skip();
    else if (this.merges) this.set(key, this.mergeValue(key, input));
    else this.set(key, readValue(values, passThrough, input.reader.peek(), input));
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

  /** Reads the pair that the reader stands before. */
  readPair(input: Input): void {
    const { form } = this;
    const { reader, issueCount } = input;
    reader.peek();
    const { position } = reader;
    // The value may stand before the key that says what it merges into, so merging takes the key first and comes back.
    const start = this.merges ? reader.mark() : undefined;
    const [key, value] = (start ? form.pairOf(form.pairKey, SKIP) : form.pair).read(input);
    if (form.primitiveKeys !== true) input.requireNoIssuesSince(issueCount);
    if (!placedAt(position, () => this.admits(key))) return;
    if (start === undefined) return this.set(key, value);
    reader.reset(start);
    this.set(key, form.pairOf(SKIP, { ...SKIP, read: () => this.mergeValue(key, input) }).read(input)[1]);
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

function atName(fault: Fault, name: string): Fault {
  if (fault.code !== 'unknown_enum_value' && fault.code !== 'duplicate_key')
    fault.reword((message) => `The key ${quote(name)} cannot be read. ${message}`);
  return fault.at('name');
}
