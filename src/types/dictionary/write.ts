import { escapeName, type WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import { Fault, wrongType } from '../../support/fault';
import { isArrayIndex } from '../../support/text/numbers';
import { ValueMap } from '../../support/value-map';
import { isDate, isLeftOut, isMap, isObject, isPlainObject } from '../../support/values';
import { describeKey, quote } from '../../support/wording';
import { beginList, endList } from '../list';
import { writeValue } from '../pass-through';
import type { Codec } from '../type';
import { Fingerprints } from './fingerprints';
import type { DictionaryForm } from './form';
import { noTextFault } from './json-key';

type Entries = Iterable<readonly [unknown, unknown]>;

/** From so many keys on, collisions are first sought by fingerprint. */
const MANY_KEYS = 256;

/** The entries of a Map or a record, with typed keys. */
export function entriesOf(form: DictionaryForm, value: unknown): Entries {
  if (isMap(value)) return value;
  if (!isPlainObject(value)) throw wrongType('a Map or a plain object', value);
  const entries = Object.keys(value).map((name): [unknown, unknown] => [form.keyOfProperty(name), value[name]]);
  // Free-form data leaves out symbols as JSON.stringify does. In a stated dictionary they would be lost entries.
  if (form.node.key !== undefined) {
    for (const symbol of Object.getOwnPropertySymbols(value)) {
      if (Object.prototype.propertyIsEnumerable.call(value, symbol)) entries.push([symbol, value[symbol as never]]);
    }
  }
  return entries;
}

export function writeDictionary(form: DictionaryForm, value: unknown, out: Output, meta: WriteMeta | undefined): void {
  let entries = entriesOf(form, value);
  if (out.preserves && (meta = out.identify(value as object, meta)) === undefined) return;
  out.enter(value as object);
  if (form.layout === 'object') {
    if (out.inKey && !isMap(value)) entries = [...entries].sort(([a], [b]) => (String(a) < String(b) ? -1 : 1));
    else if (out.preserves && !out.writer.keepsOrder) entries = inPropertyOrder(form, entries, out);
    out.beginObject(meta);
    writeMembers(form, entries, out, meta);
    out.writer.endObject();
  } else {
    beginList(out, meta);
    writePairs(form, entries, out);
    endList(out, meta);
  }
  out.leave();
}

function writeMembers(form: DictionaryForm, entries: Entries, out: Output, meta: WriteMeta | undefined): void {
  const { writer } = out;
  const { keys, values, passThrough } = form;
  const fixedNames = keys.distinct === 'always' && meta === undefined ? keys.names : undefined;
  const isLarge =
    keys.distinct === 'never' && out.allowsFastPath && entries instanceof Map && entries.size >= MANY_KEYS;
  let prints = isLarge ? new Fingerprints(entries.size) : undefined;
  let taken = keys.distinct === 'never' && !isLarge ? new Map<unknown, unknown>() : undefined;
  for (const [key, value] of entries) {
    if (isLeftOut(value) || out.skips(value)) continue;
    const checkpoint = out.checkpoint();
    let named = false;
    try {
      const fixed = fixedNames?.get(key);
      if (fixed !== undefined) writer.knownName(fixed);
      else if (keys.checkInteger && typeof key === 'number' && key >>> 1 < 2 ** 30 && key >>> 0 === key)
        writer.integerName(keys.checkInteger(key));
      else {
        const text = keyText(form, key, out);
        if (taken === undefined && (prints ? !prints.add(text) : keys.distinct === 'unchanged' && text !== key)) {
          taken = textsBefore(form, entries, key, out);
          prints = undefined;
        }
        if (taken !== undefined) claim(form, taken, text, key);
        writer.name(escapeName(text, meta));
      }
      named = true;
      writeValue(values, passThrough, value, out);
    } catch (error) {
      out.recover(named ? error : asKeyFault(error), checkpoint);
    }
  }
}

function writePairs(form: DictionaryForm, entries: Entries, out: Output): void {
  const { pair, keys, resolver } = form;
  const taken = keys.distinct === 'always' ? undefined : new ValueMap<unknown, unknown>();
  const keyCodec = resolver.codec(form.keyType);
  let index = -1;
  for (const [key, value] of entries) {
    index++;
    if (isLeftOut(value) || out.skips(value) || out.skips(key)) continue;
    const checkpoint = out.checkpoint();
    try {
      try {
        const identity = pairIdentity(form, keyCodec, key, out);
        if (taken !== undefined) claim(form, taken, identity, key);
      } catch (error) {
        throw asKeyFault(error);
      }
      out.writer.element(index);
      pair.write([key, value], out);
    } catch (error) {
      out.recover(error, checkpoint);
    }
  }
}

/** What tells a key from the others where keys are written as values. Checks the key too. */
export function pairIdentity(form: DictionaryForm, keyCodec: Codec, key: unknown, out: Output): unknown {
  if (form.keys.distinct === 'always') return keyText(form, key, out);
  if (isLeftOut(key)) throw noTextFault(key);
  // A key's JSON tells most exactly whether it will read back as another's, but it cannot hold a reference.
  return out.preserves && isObject(key) && !isDate(key) ? key : out.formatKey(key, keyCodec);
}

export function keyText(form: DictionaryForm, key: unknown, out: Output): string {
  if (isLeftOut(key)) throw noTextFault(key);
  return form.keys.format(key, out);
}

/** A fault in a key is the dictionary's, since the entry has no name yet. */
export function asKeyFault(error: unknown): unknown {
  if (!(error instanceof Fault)) return error;
  if (error.code === 'wrong_type')
    error.message = `A key is not of the dictionary's key type, which @DictionaryKeys or t.map states. ${error.message}`;
  return error.ofContainer();
}

export function claim(form: DictionaryForm, taken: Map<unknown, unknown>, text: unknown, key: unknown): void {
  if (!taken.has(text)) {
    taken.set(text, key);
    return;
  }
  const result = typeof text === 'string' ? `both become ${quote(text)}` : 'are equal';
  const cause = form.policy ? ` under ${form.policy.label}` : '';
  const [first, second] = [describeKey(taken.get(text)), describeKey(key)];
  const subject = first === second ? 'Two keys' : `The keys ${first} and ${second}`;
  throw new Fault('key_collision', `${subject} ${result}${cause}.`);
}

/** The keys before this one, by their texts. Where keys are distinct while unchanged, each so far was its own text. */
function textsBefore(form: DictionaryForm, entries: Entries, last: unknown, out: Output): Map<unknown, unknown> {
  const taken = new Map<unknown, unknown>();
  for (const [key, value] of entries) {
    if (Object.is(key, last)) break;
    if (!isLeftOut(value)) taken.set(form.keys.distinct === 'unchanged' ? key : keyText(form, key, out), key);
  }
  return taken;
}

/** The order that a JavaScript object will show, so that no `$ref` comes to stand before its `$id`. */
function inPropertyOrder(form: DictionaryForm, entries: Entries, out: Output): Entries {
  const rank = (key: unknown): number => {
    try {
      const text = keyText(form, key, out);
      return isArrayIndex(text) ? Number(text) : 2 ** 32;
    } catch {
      // The fault is reported when the entry's turn comes.
      return 2 ** 32;
    }
  };
  return Array.from(entries, (entry) => ({ entry, rank: rank(entry[0]) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
}
