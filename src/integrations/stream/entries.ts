import {
  compareNames,
  defined,
  DictionaryForm,
  DictionaryType,
  EntryReader,
  EntryWriter,
  Fault,
  isArray,
  isArrayIndex,
  isMap,
  NO_READ_META,
  Output,
  ownTypeName,
  PlainWriter,
  quote,
  REFERENCE_NAMES,
  sortEntries,
  sortName,
  Token,
  TYPE,
  unescapeName,
  VALUES,
  wrongType,
  type Call,
  type Engine,
  type Input,
  type Resolver,
  type Settings,
  type Type,
  type TypeNode,
  type WriteMeta,
} from '../../internal';
import type { ItemWriter } from './chunk-writer';
import type { EntriesOptions, StreamOptions } from './options';
import { NONE, type Content } from './parser';

/** The dictionary that a stream stands for. A line has no place for a name, so in JSON Lines an entry is a pair. */
export function formOf(
  { registry, settings }: Engine,
  keyType: Type,
  valueType: Type,
  options: EntriesOptions & StreamOptions,
): DictionaryForm {
  const { format, keyPolicy, pairNames, keyMember, checkDuplicates, lines } = options;
  const layout = options.layout ?? (keyMember === undefined ? settings.dictionaryLayout : undefined);
  const own = defined({
    format,
    keyPolicy,
    pairNames,
    keyMember,
    order: options.order,
    layout: lines && layout === 'object' ? 'pairs' : layout,
    duplicateKeys: checkDuplicates === false ? 'last' : options.duplicateKeys,
  });
  return new DictionaryForm(
    { key: registry.resolve(keyType), value: registry.resolve(valueType), options: { ...own, container: 'map' } },
    registry,
  );
}

/** Hands each entry on, and keeps its key only if a duplicate would matter. */
class StreamedEntryReader extends EntryReader {
  private entry: [unknown, unknown] | typeof NONE = NONE;
  private readonly keepsKeys: boolean;

  constructor(form: DictionaryForm, input: Input) {
    super(form, input);
    this.keepsKeys = form.duplicateKeys !== 'last';
  }

  protected override intern(text: string, key: unknown): unknown {
    return this.keepsKeys ? super.intern(text, key) : key;
  }

  protected override set(key: unknown, value: unknown): void {
    if (this.keepsKeys) super.set(key, true);
    this.entry = [key, value];
  }

  take(): unknown {
    const { entry } = this;
    this.entry = NONE;
    return entry;
  }
}

/** The names that mean metadata among a dictionary's keys. */
function reservedNames({ references, typeNames }: Settings): string[] {
  return [...(references === 'preserve' ? REFERENCE_NAMES : []), ...(typeNames === 'dynamic' ? [] : [TYPE])];
}

/** The `$type` of the container that a stream stands for, where it is written with one. */
export function typeMeta(node: TypeNode, resolver: Resolver): WriteMeta | undefined {
  const name = ownTypeName(node, resolver);
  return name === undefined ? undefined : { members: [[TYPE, name]], reserved: [] };
}

export function entryReader(form: DictionaryForm): Content {
  const reserved = reservedNames(form.resolver.settings);
  const { typeNames } = form.resolver.settings;
  const meta = { ...NO_READ_META, reserved };
  // Only the first `$id` is metadata, and only a `$type` before the data.
  const possibleMetadata = new Set(reserved);
  let entries: StreamedEntryReader | undefined;
  let hasData = false;
  return {
    expected: 'a dictionary',
    isWrapped: form.layout !== 'object' && (reserved.includes(VALUES) || typeNames === 'all'),
    readElement(input: Input): unknown {
      (entries ??= new StreamedEntryReader(form, input)).readPair(input);
      input.requireNoIssuesSince(0);
      return entries.take();
    },
    readMember(name: string, input: Input): unknown {
      if (possibleMetadata.size > 0 && possibleMetadata.has(name)) {
        if (name === VALUES || name === '$ref') throw entriesElsewhere(name);
        if (name !== TYPE || (!hasData && input.reader.peek() === Token.String)) {
          possibleMetadata.delete(name);
          input.reader.skip();
          return NONE;
        }
      }
      // Plain data moves integer keys before a `$type` that we have written.
      hasData ||= typeNames === 'auto' || !isArrayIndex(name);
      (entries ??= new StreamedEntryReader(form, input)).readMember(unescapeName(name, meta), input);
      return entries.take();
    },
  };
}

function entriesElsewhere(name: string): Fault {
  const advice = name === VALUES ? "Set layout: 'pairs' to read them." : 'Set path to where they stand.';
  return new Fault('wrong_type', `The entries are behind ${name}. ${advice}`).at('name');
}

/** Under `order: 'sorted'`, sorts a Map or an array. Any other sequence would have to be held whole, and stays as it is. */
export function inOrder<T>(
  entries: T,
  form: DictionaryForm,
  { serializer, settings }: Engine,
  call: Call,
): T | unknown[] {
  if (form.order !== 'sorted' || !(isMap(entries) || isArray(entries))) return entries;
  const out = new Output(new PlainWriter(settings.limits), serializer, settings, call);
  const meta = { members: [], reserved: reservedNames(settings) };
  return sortEntries<unknown>(entries, (entry) => (isArray(entry) ? sortName(entry[0], form, out, meta) : ''));
}

export function entryWriter(form: DictionaryForm, checksDuplicates: boolean): ItemWriter {
  let entries: EntryWriter | undefined;
  let lastName = '';
  return {
    isList: form.layout !== 'object',
    metaOf(out: Output): WriteMeta | undefined {
      const { key, value, options } = form.node;
      const members = out.identify({}, typeMeta(new DictionaryType(key, value, options), form.resolver))?.members ?? [];
      return { members, reserved: reservedNames(out.settings) };
    },
    write(entry: unknown, out: Output, index: number, meta: WriteMeta | undefined): boolean {
      if (!isArray(entry) || entry.length !== 2) throw wrongType('an entry as [key, value]', entry).ofContainer();
      entries ??= EntryWriter.forSequence(form, meta, checksDuplicates);
      const written = entries.write(entry[0], entry[1], index, out);
      if (!written || form.order !== 'sorted') return written;
      const name = sortName(entry[0], form, out, meta);
      if (compareNames(name, lastName) < 0) {
        throw new Fault(
          'invalid_value',
          `The key ${quote(name)} comes after ${quote(lastName)}, which is not sorted.`,
        ).advise("A stream sorts only a Map or an array. Sort the source by its keys' text, or set order: 'instance'.");
      }
      lastName = name;
      return true;
    },
  };
}
