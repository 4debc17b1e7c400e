import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as privateModule from 'class-transformer/cjs/storage.js';
import { declarationError } from '../errors';
import type { Class } from '../support/values';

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
type Table<T> = Map<Class, Map<string | undefined, T>>;

/** class-transformer's private storage. */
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

let storage: TransformerStorage | undefined;

/** The tables that class-transformer's public decorators really write to. */
export function transformerStorage(): TransformerStorage {
  return (storage ??= Object.fromEntries(
    Object.entries(PROBES).map(([name, probe]) => [name, findTable(name, probe())]),
  ) as never);
}

function findTable(name: string, decorate: PropertyDecorator): Table<unknown> {
  const { defaultMetadataStorage } = privateModule as {
    defaultMetadataStorage?: Partial<Record<string, Table<unknown>>>;
  };
  const Probe = class {};
  decorate(Probe.prototype, 'probe');
  const known = defaultMetadataStorage?.[name];
  const table = known?.has(Probe) ? known : watchForTable(Probe, decorate);
  if (table?.delete(Probe)) return table;
  throw declarationError(
    "class-transformer's metadata cannot be reached, so its @Exclude could be missed. " +
      "Make the bundler resolve 'class-transformer' to 'class-transformer/cjs', or leave it external.",
  );
}

/**
 * A bundler may give the decorators class-transformer's ES module build, whose storage no import reaches. The
 * decorator still asks its table for the class, so watching `Map.prototype.has` during that one call finds it.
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
