import { lineage } from '../support/value-kind';
import { cached, type Class } from '../support/values';
import type { HookKind, MemberRecord, ObjectOptions } from './records';
import type { TransformEntry, TransformerEntry, TypeEntry } from './transformer-storage';

/** All that decorators say of one member, through every ancestor. */
export interface MemberDescription {
  ours?: MemberRecord;
  expose?: TransformerEntry;
  excludes: TransformerEntry[];
  transformerType?: TypeEntry;
  /** In the order that class-transformer runs them. */
  transforms: TransformEntry[];
  /** The type that the compiler emitted for it. */
  emitted?: unknown;
  /** The option `type` of its `@ApiProperty`. */
  documented?: unknown;
  /** One of its constraints is passed only by a string. */
  needsText?: boolean;
  /** For a member that a mapped type copied, the options of the class that it came from. */
  sourceOptions?: ObjectOptions;
}

/** All that decorators say of one class. */
export class ClassDescription {
  readonly members = new Map<string, MemberDescription>();
  options: ObjectOptions = {};
  /** The class whose `@JsonObject` gave `constructorParams`, which may be an ancestor. */
  paramsOwner: Class | undefined;
  /** Method names, the base class's first. */
  readonly hooks: Record<HookKind, string[]> = { serializing: [], serialized: [], deserializing: [], deserialized: [] };
  /** keywise or class-transformer decorates it. */
  decorated = false;

  constructor(readonly type: Class) {}

  /** The description of a member, which this makes one. */
  member(key: string): MemberDescription {
    return cached(this.members, key, () => ({ excludes: [], transforms: [] }));
  }
}

/** One place that facts about members come from. Each method is optional, since most sources know only some things. */
export interface MemberSource {
  /** Adds what it has for one class of the lineage. The base class comes first. */
  addLevel?(description: ClassDescription, level: Class): void;
  /** Adds what it has for the whole class, after every level. */
  complete?(description: ClassDescription): void;
  /** Whether it knows of this field, although it cannot list it. */
  hasUnlisted?(type: Class, key: string): boolean;
  /** Whether any class at all hides, renames or converts one of these properties, or does so with every property. */
  affectsAny?(keys: readonly string[]): boolean;
}

export function describeWith(sources: readonly MemberSource[], type: Class): ClassDescription {
  const description = new ClassDescription(type);
  for (const level of lineage(type)) for (const source of sources) source.addLevel?.(description, level);
  for (const source of sources) source.complete?.(description);
  return description;
}
