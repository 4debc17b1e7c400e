import {
  ArrayType,
  engineOf,
  nodeOf,
  optionError,
  type Engine,
  type Infer,
  type Serializer,
  type Type,
  type WriteMeta,
} from '../../internal';
import { ChunkWriter, type ItemWriter } from './chunk-writer';
import { DocumentParser } from './document-parser';
import { entryReader, entryWriter, formOf, inOrder, typeMeta } from './entries';
import { LinesParser } from './lines-parser';
import {
  ownOptions,
  type ReadEntriesOptions,
  type ReadItemsOptions,
  type WriteEntriesOptions,
  type WriteItemsOptions,
} from './options';
import type { Content } from './parser';
import { parsePath } from './path';
import { ReadStream, type JsonSource } from './read-stream';
import { Source, type Sequence } from './source';
import { WriteStream } from './write-stream';

export type { Progress, ReadEntriesOptions, ReadItemsOptions, WriteEntriesOptions, WriteItemsOptions } from './options';
export type { JsonSource } from './read-stream';

/**
 * The elements of a JSON array, or the lines of JSON Lines, one at a time. `type` is the type of one item.
 * Leaving the loop, an error or an abort closes the source.
 *
 * @throws `ReadError`, from the loop, after the items before the fault. Input that is cut short is a fault too.
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * for await (const order of readItems(serializer, createReadStream('orders.json'), Order)) save(order);
 * ```
 */
export function readItems<const T extends Type>(
  serializer: Serializer,
  source: JsonSource,
  type: T,
  options: ReadItemsOptions = {},
): AsyncIterableIterator<Infer<T>> {
  const engine = engineOf(serializer);
  const codec = engine.registry.codec(nodeOf(type));
  const { references, typeNames } = engine.settings;
  const isWrapped = references === 'preserve' || typeNames !== 'dynamic';
  const content: Content = { expected: 'an array', isWrapped, readElement: (input) => codec.read(input) };
  return read(engine, source, content, ownOptions('readItems', options));
}

/**
 * The entries of a dictionary in any layout, one `[key, value]` at a time.
 * Leaving the loop, an error or an abort closes the source.
 *
 * @throws `ReadError`, from the loop, after the entries before the fault. Input that is cut short is a fault too.
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * for await (const [day, visits] of readEntries(serializer, response.body, Date, t.int32)) chart.add(day, visits);
 * ```
 */
export function readEntries<const K extends Type, const V extends Type>(
  serializer: Serializer,
  source: JsonSource,
  keyType: K,
  valueType: V,
  options: ReadEntriesOptions = {},
): AsyncIterableIterator<[Infer<K>, Infer<V>]> {
  const engine = engineOf(serializer);
  const own = ownOptions('readEntries', options);
  return read(engine, source, entryReader(formOf(engine, keyType, valueType, own)), own);
}

/**
 * Items as a JSON array or as JSON Lines, in chunks of UTF-8. Items are taken only as fast as chunks are.
 *
 * @throws `WriteError`, from the loop, after the chunks with the items before the fault. The output is left unclosed.
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * await pipeline(writeItems(serializer, cursor, { type: Order }), createWriteStream('orders.json'));
 * ```
 */
export function writeItems(
  serializer: Serializer,
  items: Sequence<unknown>,
  options: WriteItemsOptions = {},
): AsyncIterableIterator<Uint8Array> {
  const engine = engineOf(serializer);
  const own = ownOptions('writeItems', options);
  const codec = engine.registry.codec(nodeOf(own.type));
  const content: ItemWriter = {
    isList: true,
    metaOf(out): WriteMeta | undefined {
      const meta = typeMeta(new ArrayType(nodeOf(own.type)), engine.registry);
      return out.preserves && out.settings.identifiesLists ? out.identify({}, meta) : meta;
    },
    write(item, out, index): boolean {
      if (!own.lines) out.writer.element(index);
      codec.write(item, out);
      return true;
    },
  };
  return write(engine, new Source(items, own.signal, 'items'), content, own);
}

/**
 * A Map, or any sequence of `[key, value]`, as a dictionary in chunks of UTF-8.
 *
 * @throws `WriteError`, from the loop, after the chunks with the entries before the fault. The output is left
 * unclosed.
 * @throws `ContractError` if an option is wrong, or a class has a mistake.
 * @example
 * ```ts
 * await pipeline(writeEntries(serializer, visits, Date, t.int32), createWriteStream('visits.json'));
 * ```
 */
export function writeEntries<const K extends Type, const V extends Type>(
  serializer: Serializer,
  entries: Sequence<readonly [Infer<K>, Infer<V>]>,
  keyType: K,
  valueType: V,
  options: WriteEntriesOptions = {},
): AsyncIterableIterator<Uint8Array> {
  const engine = engineOf(serializer);
  const own = ownOptions('writeEntries', options);
  const form = formOf(engine, keyType, valueType, own);
  const content = entryWriter(form, own.checkDuplicates ?? true);
  return write(engine, new Source(inOrder(entries, form, engine, own), own.signal, 'entries'), content, own);
}

function read<T>(engine: Engine, source: JsonSource, content: Content, options: ReadItemsOptions): ReadStream<T> {
  const path = parsePath(options.path ?? '$');
  if (options.lines && path.length > 0) throw optionError('JSON Lines has its items at the top, so it takes no path.');
  const parser = options.lines
    ? new LinesParser(engine, content, options)
    : new DocumentParser(engine, content, path, options);
  return new ReadStream(source, parser, options, engine.settings.limits);
}

function write(
  engine: Engine,
  source: Source,
  content: ItemWriter,
  options: WriteItemsOptions,
): AsyncIterableIterator<Uint8Array> {
  if (options.lines && options.indent)
    throw optionError('JSON Lines has each item on one line, so it takes no indent.');
  return new WriteStream(source, () => new ChunkWriter(engine, content, options), options);
}
