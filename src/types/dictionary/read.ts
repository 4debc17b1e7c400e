import { Token, type ReadMark } from '../../formats/reader';
import type { Input } from '../../session/input';
import { mergingInto, unescapeName, type ReadMeta } from '../../session/meta';
import { Fault, placed } from '../../support/fault';
import { ValueMap } from '../../support/value-map';
import { quote } from '../../support/wording';
import { fits } from '../fits';
import { readValue } from '../pass-through';
import type { Codec } from '../type';
import { Collector, duplicateKeyFault, type Container } from './collector';
import type { DictionaryForm } from './form';

/** Reads any of the three layouts. */
export function readDictionary(form: DictionaryForm, input: Input, meta: ReadMeta | undefined): Container {
  const token = input.reader.peek();
  if (token !== Token.Object && token !== Token.Array) throw input.mismatch('a dictionary');
  if (token === Token.Object && meta === undefined && input.allowsFastPath && form.fillsQuickly)
    return fillMap(form, input);
  const collector = new Collector(form, input, meta?.target);
  input.register(meta, collector.container);
  if (token === Token.Object) readMembers(form, collector, input, meta);
  else readPairs(form, collector, input);
  return collector.container;
}

/** The object layout into a new Map that can itself tell a duplicate, which is then an error. */
function fillMap(form: DictionaryForm, input: Input): Container {
  const { reader } = input;
  const { keys, values, passThrough, fixedKeys, primitiveKeys } = form;
  const { checkInteger } = keys;
  const map = form.makesValueMap ? new ValueMap() : new Map();
  let expected = 0;
  reader.beginObject();
  for (;;) {
    const fixed = expected < fixedKeys.length ? fixedKeys[expected++]! : undefined;
    let key: unknown;
    let name: string | number | undefined;
    if (fixed !== undefined && reader.matchName(fixed.name)) key = fixed.key;
    else if (checkInteger === undefined || (name = reader.nextIntegerName()) < 0) {
      if ((name = reader.nextName()) === undefined) return map;
    }
    try {
      if (name !== undefined) key = typeof name === 'number' ? checkInteger!(name) : parseKey(form, name, input);
      // Holding the place at once spares a ValueMap from hashing the key twice.
      if (primitiveKeys ? map.has(key) : map.size === map.set(key, undefined).size) throw duplicateKeyFault(key);
    } catch (error) {
      throw error instanceof Fault ? asKeyFault(error, String(name)) : error;
    }
    map.set(key, readValue(values, passThrough, reader.peek(), input));
  }
}

function readMembers(form: DictionaryForm, collector: Collector, input: Input, meta: ReadMeta | undefined): void {
  const { reader } = input;
  const { checkInteger } = form.keys;
  // Only the first of each name is metadata. System.Text.Json may write a key of the same name after it.
  const claimed = meta?.claimed.length ? new Set(meta.claimed) : undefined;
  reader.beginObject();
  for (;;) {
    const integer = checkInteger ? reader.nextIntegerName() : -1;
    const name = integer < 0 ? reader.nextName() : integer;
    if (name === undefined) return;
    if (claimed?.delete(name as string)) {
      reader.skip();
      continue;
    }
    const checkpoint = input.checkpoint();
    try {
      readEntry(form, collector, typeof name === 'string' ? unescapeName(name, meta) : name, input);
    } catch (error) {
      input.recover(error, checkpoint);
    }
  }
}

/** Reads the value that the reader stands before, under this name. */
export function readEntry(form: DictionaryForm, collector: Collector, name: string | number, input: Input): void {
  const { keys } = form;
  let key: unknown;
  let admitted: boolean;
  try {
    key = typeof name === 'number' ? keys.checkInteger!(name) : parseKey(form, name, input);
    if (keys.opaque) key = collector.intern(String(name), key);
    admitted = collector.admits(key);
  } catch (error) {
    throw error instanceof Fault ? asKeyFault(error, String(name)) : error;
  }
  if (admitted)
    collector.set(key, form.values.read(input, collector.merges ? mergingInto(collector.existing(key)) : undefined));
  else input.reader.skip();
}

function parseKey(form: DictionaryForm, name: string, input: Input): unknown {
  const { keys } = form;
  if (input.inInstance && keys.names === undefined && (form.policy !== undefined || keys.opaque)) {
    const key = form.keyOfProperty(name);
    if (fits(form.keyType, key)) return key;
  }
  return keys.parse(name, input);
}

function asKeyFault(fault: Fault, name: string): Fault {
  if (fault.code !== 'unknown_enum_value' && fault.code !== 'duplicate_key')
    fault.message = `The key ${quote(name)} cannot be read. ${fault.message}`;
  return fault.at('name');
}

const SKIP: Codec = { write: () => undefined, read: ({ reader }) => reader.skip() };

/** Goes back for a pair's value, which may stand before the key that says what it merges into. */
function mergeValue(form: DictionaryForm, start: ReadMark, existing: unknown, input: Input): unknown {
  input.reader.reset(start);
  return form.pairOf(SKIP, { ...SKIP, read: () => form.values.read(input, mergingInto(existing)) }).read(input)[1];
}

function readPairs(form: DictionaryForm, collector: Collector, input: Input): void {
  const { reader } = input;
  reader.beginArray();
  while (reader.nextElement()) {
    const checkpoint = input.checkpoint();
    try {
      reader.peek();
      const { position } = reader;
      const { issueCount } = input;
      const start = collector.merges ? reader.mark() : undefined;
      const [key, value] = (start ? form.pairOf(form.pairKey, SKIP) : form.pair).read(input);
      if (form.primitiveKeys !== true) input.requireNoIssuesSince(issueCount);
      if (
        placed(
          () => collector.admits(key),
          (fault) => fault.at(position),
        )
      )
        collector.set(key, start ? mergeValue(form, start, collector.existing(key), input) : value);
    } catch (error) {
      input.recover(error, checkpoint);
    }
  }
}
