import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as privateModule from 'class-transformer/cjs/storage.js';
import { declarationError } from '../support/errors';
import { isMap } from '../support/value-kind';
import { getOwn, isObject, type Class } from '../support/values';

export interface TransformerOptions {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
  readonly discriminator?: { readonly property: string; readonly subTypes: readonly { name: string; value: Class }[] };
  readonly keepDiscriminatorProperty?: boolean;
}

export interface TransformerEntry {
  readonly target: Class;
  readonly options?: TransformerOptions;
}

export interface TypeEntry extends TransformerEntry {
  readonly reflectedType?: unknown;
  readonly typeFunction?: (help: { newObject: unknown; object: unknown; property: string }) => unknown;
}

export interface TransformEntry extends TransformerEntry {
  readonly transformFn: (params: {
    value: unknown;
    key: string;
    obj: unknown;
    type: number;
    options: object;
  }) => unknown;
}

/** By class, then by member. A decorator on the class itself is under `undefined`. */
export type Table<T> = Map<Class, Map<string | symbol | undefined, T>>;

/** The private storage of one copy of class-transformer. */
export interface TransformerStorage {
  readonly _excludeMetadatas: Table<TransformerEntry>;
  readonly _exposeMetadatas: Table<TransformerEntry>;
  readonly _typeMetadatas: Table<TypeEntry>;
  readonly _transformMetadatas: Table<TransformEntry[]>;
}

const PROBES: Record<keyof TransformerStorage, () => PropertyDecorator> = {
  _excludeMetadatas: () => Exclude(),
  _exposeMetadatas: () => Expose(),
  _typeMetadatas: () => Type(),
  _transformMetadatas: () => Transform(() => undefined),
};
const TABLE_NAMES = Object.keys(PROBES) as (keyof TransformerStorage)[];

export function appliesTo({ options }: Pick<TransformerEntry, 'options'>, direction: 'read' | 'write'): boolean {
  const [toClass, toPlain] = [options?.toClassOnly === true, options?.toPlainOnly === true];
  return toClass === toPlain || toClass === (direction === 'read');
}

/** The classes that a copy knows. */
export function classesIn(copy: TransformerStorage): Class[] {
  return TABLE_NAMES.flatMap((name) => [...copy[name].keys()]);
}

let storage: TransformerStorage | undefined;

/** The tables that the decorators of the copy that we import really write to. */
export function transformerStorage(): TransformerStorage {
  return (storage ??= Object.fromEntries(TABLE_NAMES.map((name) => [name, findTable(name)])) as never);
}

/** The other copies that can be seen: a bundle's CommonJS build beside its ES one, and any that Node has loaded. */
export function otherStorages(): TransformerStorage[] {
  const { _excludeMetadatas: ours } = transformerStorage();
  const found = new Set([privateModule, ...loadedModules('storage.js')].map(storageOf));
  return [...found].filter((copy): copy is TransformerStorage => copy !== undefined && copy._excludeMetadatas !== ours);
}

function storageOf(exports: unknown): TransformerStorage | undefined {
  const found = isObject(exports) ? getOwn(exports, 'defaultMetadataStorage') : undefined;
  return isObject(found) && TABLE_NAMES.every((name) => isMap(getOwn(found, name)))
    ? (found as TransformerStorage)
    : undefined;
}

/** The exports of the CommonJS modules whose file names end so. None where there is no such registry. */
function loadedModules(ending: string): unknown[] {
  try {
    const { cache } = globalThis.process.getBuiltinModule('module').createRequire('/');
    return Object.keys(cache)
      .filter((path) => path.endsWith(ending))
      .map((path): unknown => cache[path]?.exports);
  } catch {
    return [];
  }
}

function findTable(name: keyof TransformerStorage): Table<unknown> {
  const decorate = PROBES[name]();
  const Probe = class {};
  decorate(Probe.prototype, 'probe');
  const known = storageOf(privateModule)?.[name];
  const table = known?.has(Probe) ? known : watchForTable(Probe, decorate);
  if (table?.delete(Probe)) return table;
  throw declarationError(
    "class-transformer's metadata cannot be reached, so its @Exclude could be missed. " +
      "Make the bundler resolve 'class-transformer' to 'class-transformer/cjs', or leave it external.",
  );
}

/**
 * A bundler may give the decorators class-transformer's ES module build, which exports nothing that leads to its
 * storage. The decorator still asks its table for the class, so watching `Map.prototype.has` during that one call
 * finds it. No other code runs meanwhile. Where the built-ins are frozen, nothing is found.
 */
function watchForTable(probe: Class<object>, decorate: PropertyDecorator): Table<unknown> | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its receiver below
  const { has } = Map.prototype;
  const asked: Table<unknown>[] = [];
  Reflect.set(Map.prototype, 'has', function (this: Table<unknown>, key: Class): boolean {
    if (key === probe) asked.push(this);
    return has.call(this, key);
  });
  try {
    decorate(probe.prototype as object, 'probe');
  } finally {
    Reflect.set(Map.prototype, 'has', has);
  }
  return asked[0];
}
