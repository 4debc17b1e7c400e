import {
  otherStorages,
  transformerStorage,
  usersEntry,
  type Class,
  type Table,
  type TransformEntry,
  type TransformerEntry,
  type TransformerStorage,
  type TypeEntry,
} from '../../internal';

/** What one class of a chain says, by property. A symbol passes for a string here, as it does in class-transformer. */
type Level<T> = ReadonlyMap<string | undefined, T>;

/** A decorator's entry, with the property that it stands on. */
export type Listed = readonly [property: string, entry: TransformerEntry];

/**
 * What class-transformer's decorators say of one class, merged with its ancestors by class-transformer's own rules of
 * precedence and order. The entries that keywise mirrors into its tables are left out.
 */
export class Decorations {
  /** From `@Exclude()` or `@Expose()` on the class itself. It is not inherited. */
  readonly strategy: 'excludeAll' | 'exposeAll' | undefined;
  /** The parent's first, then those of earlier ancestors, and the class's own last. */
  readonly exposed: readonly Listed[];
  readonly excluded: readonly Listed[];
  /** The class first, then its parent, and so on. */
  private readonly chain: readonly Class[];
  private readonly watchedTables: ReadonlyMap<unknown, unknown>[] = [];
  private readonly watchedLists: (readonly unknown[])[];
  private readonly count: number;

  constructor(
    type: Class,
    readonly storages: readonly TransformerStorage[] = [transformerStorage(), ...otherStorages()],
  ) {
    this.chain = chainOf(type);
    const isOnClass = (table: keyof TransformerStorage): boolean =>
      storages.some((storage) => storage[table].get(type)?.has(undefined));
    const [excludes, exposes] = [isOnClass('_excludeMetadatas'), isOnClass('_exposeMetadatas')];
    this.strategy = excludes === exposes ? undefined : excludes ? 'excludeAll' : 'exposeAll';
    this.exposed = this.list((storage) => storage._exposeMetadatas);
    this.excluded = this.list((storage) => storage._excludeMetadatas);

    for (const { _exposeMetadatas, _excludeMetadatas, _typeMetadatas, _transformMetadatas } of storages) {
      for (const table of [_exposeMetadatas, _excludeMetadatas, _typeMetadatas, _transformMetadatas])
        this.watchedTables.push(table, ...this.chain.flatMap((level) => table.get(level) ?? []));
    }
    this.watchedLists = this.levels((storage) => storage._transformMetadatas).flatMap((level) => [...level.values()]);
    this.count = this.countEntries();
  }

  /** False once a decorator may have been added: a static initializer can use a class before its decorators run. */
  get isCurrent(): boolean {
    return this.countEntries() === this.count;
  }

  exposeOf(property: string): TransformerEntry | undefined {
    return this.nearest((storage) => storage._exposeMetadatas, property);
  }

  typeOf(property: string): TypeEntry | undefined {
    return this.nearest((storage) => storage._typeMetadatas, property);
  }

  /** In the order in which they run: the base class's first, and each class's from the top down. */
  transformsOf(property: string): TransformEntry[] {
    return this.levels((storage) => storage._transformMetadatas)
      .flatMap((level) => level.get(property) ?? [])
      .flatMap((entry) => usersEntry(entry) ?? [])
      .reverse();
  }

  private nearest<T>(tableOf: (storage: TransformerStorage) => Table<T>, property: string): T | undefined {
    return this.levels(tableOf)
      .find((level) => level.has(property))
      ?.get(property);
  }

  private list(tableOf: (storage: TransformerStorage) => Table<TransformerEntry>): Listed[] {
    const listed: Listed[] = [];
    for (const level of this.levels(tableOf, [...this.chain.slice(1), ...this.chain.slice(0, 1)])) {
      for (const [property, found] of level) {
        const entry = usersEntry(found);
        if (property !== undefined && entry !== undefined) listed.push([property, entry]);
      }
    }
    return listed;
  }

  private levels<T>(tableOf: (storage: TransformerStorage) => Table<T>, chain = this.chain): Level<T>[] {
    const levels: Level<T>[] = [];
    for (const type of chain) {
      for (const storage of this.storages) {
        const level = tableOf(storage).get(type);
        if (level !== undefined) levels.push(level as Level<T>);
      }
    }
    return levels;
  }

  private countEntries(): number {
    let count = 0;
    for (const table of this.watchedTables) count += table.size;
    for (const list of this.watchedLists) count += list.length;
    return count;
  }
}

/** Follows the constructors, not the prototypes, as class-transformer does. */
function chainOf(type: Class): Class[] {
  const parent = Object.getPrototypeOf((type.prototype as object).constructor) as Class;
  return parent.prototype === undefined ? [type] : [type, ...chainOf(parent)];
}
