import { Token } from '../../formats/reader';
import { mergeHead, unescapeName, type ReadHead } from '../../session/head';
import type { Input } from '../../session/input';
import { Fault, placed } from '../../support/fault';
import { quote } from '../../support/wording';
import { Collector, type Container } from './collector';
import type { DictionaryForm } from './form';

/** Reads any of the three layouts. */
export function readDictionary(form: DictionaryForm, input: Input, head: ReadHead | undefined): Container {
  const token = input.reader.peek();
  if (token !== Token.Object && token !== Token.Array) throw input.mismatch('a dictionary');
  const collector = new Collector(form, input, head?.target);
  input.register(head, collector.container);
  if (token === Token.Object) readMembers(form, collector, input, head);
  else readPairs(form, collector, input);
  return collector.container;
}

function readMembers(form: DictionaryForm, collector: Collector, input: Input, head: ReadHead | undefined): void {
  const { reader } = input;
  const { checkInteger } = form.keys;
  // Only the first of each name is metadata. System.Text.Json may write a key of the same name after it.
  const claimed = head?.claimed.length ? new Set(head.claimed) : undefined;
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
      readEntry(form, collector, typeof name === 'string' ? unescapeName(name, head) : name, input);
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
    key = typeof name === 'number' ? keys.checkInteger!(name) : keys.parse(name, input);
    if (keys.opaque) key = collector.intern(String(name), key);
    admitted = collector.admits(key);
  } catch (error) {
    throw error instanceof Fault ? asKeyFault(error, String(name)) : error;
  }
  if (admitted)
    collector.set(key, form.values.read(input, collector.merges ? mergeHead(collector.existing(key)) : undefined));
  else input.reader.skip();
}

function asKeyFault(fault: Fault, name: string): Fault {
  if (fault.code !== 'unknown_enum_value' && fault.code !== 'duplicate_key')
    fault.message = `The key ${quote(name)} cannot be read. ${fault.message}`;
  return fault.at('name');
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
      const [key, value] = form.pair.read(input);
      if (form.primitiveKeys !== true) input.requireNoIssuesSince(issueCount);
      if (
        placed(
          () => collector.admits(key),
          (fault) => fault.at(position),
        )
      )
        collector.set(key, value);
    } catch (error) {
      input.recover(error, checkpoint);
    }
  }
}
