import {
  asKeyFault,
  claim,
  Collector,
  defined,
  DictionaryForm,
  escapeName,
  Fault,
  isArray,
  isLeftOut,
  keyText,
  NO_READ_META,
  nodeOf,
  pairIdentity,
  readEntry,
  REFERENCE_NAMES,
  t,
  Token,
  TYPE,
  unescapeName,
  ValueMap,
  VALUES,
  wrongType,
  type DictionaryNode,
  type Engine,
  type Input,
  type Output,
  type Settings,
  type Type,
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
  const { format, keyPolicy, pairNames, layout = settings.dictionaryLayout, checkDuplicates, lines } = options;
  const own = defined({
    format,
    keyPolicy,
    pairNames,
    layout: lines && layout === 'object' ? 'pairs' : layout,
    duplicateKeys: checkDuplicates === false ? 'last' : options.duplicateKeys,
  });
  return new DictionaryForm(nodeOf(t.map(keyType, valueType, own)) as DictionaryNode, registry);
}

/** Hands each entry on, and keeps its key only if a duplicate would matter. */
class Relay extends Collector {
  private entry: [unknown, unknown] | typeof NONE = NONE;
  private readonly keepsKeys: boolean;

  constructor(form: DictionaryForm, input: Input) {
    super(form, input);
    this.keepsKeys = form.duplicateKeys !== 'last';
  }

  override intern(text: string, key: unknown): unknown {
    return this.keepsKeys ? super.intern(text, key) : key;
  }

  override set(key: unknown, value: unknown): void {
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
  return [...(references === 'preserve' ? REFERENCE_NAMES : []), ...(typeNames === 'auto' ? [TYPE] : [])];
}

export function entryReader(form: DictionaryForm): Content {
  const reserved = reservedNames(form.resolver.settings);
  const meta = { ...NO_READ_META, reserved };
  // Only the first `$id` is metadata, and only a `$type` before the data.
  const awaited = new Set(reserved);
  let relay: Relay | undefined;
  return {
    expected: 'a dictionary',
    isWrapped: form.layout !== 'object' && reserved.includes(VALUES),
    readElement(input: Input): unknown {
      relay ??= new Relay(form, input);
      input.reader.peek();
      const { position } = input.reader;
      const [key, value] = form.pair.read(input);
      input.requireNoIssuesSince(0);
      try {
        if (relay.admits(key)) relay.set(key, value);
      } catch (error) {
        throw error instanceof Fault ? error.at(position) : error;
      }
      return relay.take();
    },
    readMember(name: string, input: Input): unknown {
      if (awaited.size > 0 && awaited.has(name)) {
        if (name === VALUES || name === '$ref') throw notInPlace(name);
        if (name !== TYPE || (relay === undefined && input.reader.peek() === Token.String)) {
          awaited.delete(name);
          input.reader.skip();
          return NONE;
        }
      }
      readEntry(form, (relay ??= new Relay(form, input)), unescapeName(name, meta), input);
      return relay.take();
    },
  };
}

function notInPlace(name: string): Fault {
  const advice = name === VALUES ? "Set layout: 'pairs' to read them." : 'Set path to where they stand.';
  return new Fault('wrong_type', `The entries are behind ${name}. ${advice}`).at('name');
}

/** Unlike a Map, a sequence can give one key twice, so keys of every type are checked. */
export function entryWriter(form: DictionaryForm, checksDuplicates: boolean): ItemWriter {
  const taken = checksDuplicates ? new ValueMap<unknown, unknown>() : undefined;
  const isList = form.layout !== 'object';
  const keyCodec = form.resolver.codec(form.keyType);

  return {
    isList,
    metaOf(out: Output): WriteMeta | undefined {
      const members = out.preserves ? out.identify({})!.members : [];
      return { members, reserved: reservedNames(out.settings) };
    },
    write(entry: unknown, out: Output, index: number, meta: WriteMeta | undefined): boolean {
      if (!isArray(entry) || entry.length !== 2) throw wrongType('an entry as [key, value]', entry).ofContainer();
      const [key, value] = entry;
      if (isLeftOut(value)) return false;
      let identity: unknown;
      try {
        identity = isList ? pairIdentity(form, keyCodec, key, out) : keyText(form, key, out);
        if (taken !== undefined) claim(form, taken, identity, key);
      } catch (error) {
        throw asKeyFault(error);
      }
      if (isList) {
        if (out.writer.depth > 0) out.writer.element(index);
        form.pair.write(entry, out);
      } else {
        out.writer.name(escapeName(identity as string, meta));
        form.values.write(value, out);
      }
      return true;
    },
  };
}
