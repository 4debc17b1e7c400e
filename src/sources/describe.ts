import { cached, lineage, type Class } from '../support/values';
import { documentedMembers, isPartialType, requireTrail } from './mapped-types';
import { mostDerived, trailsOf, usersEntry } from './mirror';
import type { HookKind, MemberRecord, ObjectOptions } from './records';
import { emittedType, ownRecords } from './store';
import { propertyOptionsOf } from './swagger-properties';
import {
  otherStorages,
  transformerStorage,
  type Table,
  type TransformEntry,
  type TransformerEntry,
  type TransformerStorage,
  type TypeEntry,
} from './transformer-storage';
import { needsText, validatorStorage, type Rule } from './validator-storage';

/** All that decorators say of one member, through every ancestor. */
export interface MemberDescription {
  ours?: MemberRecord;
  expose?: TransformerEntry;
  excludes: TransformerEntry[];
  transformerType?: TypeEntry;
  /** In the order that class-transformer runs them. */
  transforms: TransformEntry[];
  emitted?: unknown;
  /** The option `type` of its `@ApiProperty`. */
  documented?: unknown;
  /** One of its constraints is passed only by a string. */
  needsText?: boolean;
  /** For a member that a mapped type copied, the options of the class that it came from. */
  sourceOptions?: ObjectOptions;
}

/** All that decorators say of one class. */
export interface ClassDescription {
  readonly members: Map<string, MemberDescription>;
  options: ObjectOptions;
  /** Method names, the base class's first. */
  readonly hooks: Record<HookKind, Set<string>>;
  /** keywise or class-transformer decorates it. */
  decorated: boolean;
}

/** Merges our metadata, class-transformer's, and the members that class-validator and Swagger list, from the base class down. */
export function describeClass(type: Class): ClassDescription {
  const others = otherStorages();
  if (others.length > 0) requireTrail(type);
  return describe(type, [transformerStorage(), ...others]);
}

/** The members that decorators have named so far. */
export function decoratedKeys(type: Class): string[] {
  return [...describe(type, [transformerStorage()]).members.keys()];
}

function describe(type: Class, storages: readonly TransformerStorage[]): ClassDescription {
  const description: ClassDescription = {
    members: new Map(),
    options: {},
    hooks: { serializing: new Set(), serialized: new Set(), deserializing: new Set(), deserialized: new Set() },
    decorated: false,
  };
  for (const level of lineage(type)) {
    for (const storage of storages) addTransformer(description, level, storage);
    addCopied(description, level, storages);
    addOurs(description, level, level === type);
    for (const rule of rulesOf(level)) memberOf(description, rule.propertyName).needsText ||= needsText(rule);
    for (const [key, documented] of documentedMembers(level)) memberOf(description, key).emitted ??= documented;
    if (isPartialType(level)) requireNothing(description);
  }
  for (const [key, options] of propertyOptionsOf(type)) {
    if (!(key in (type.prototype as object))) memberOf(description, key).documented = options['type'];
  }
  for (const [key, member] of description.members) {
    member.emitted = emittedType(type, key) ?? member.emitted ?? member.transformerType?.reflectedType;
  }
  return description;
}

function memberOf(description: ClassDescription, key: string): MemberDescription {
  return cached(description.members, key, () => ({ excludes: [], transforms: [] }));
}

function addOurs(description: ClassDescription, level: Class, isLast: boolean): void {
  for (const { members, hooks, options, subTypes } of ownRecords(level)) {
    description.decorated ||= members.size > 0 || hooks.length > 0 || options !== undefined || subTypes !== undefined;
    for (const [key, record] of members) override(memberOf(description, key), record);
    for (const [kind, method] of hooks) description.hooks[kind].add(method);
    // A base class's `create` makes the base class.
    const { create, ...inherited } = options ?? {};
    description.options = { ...description.options, ...inherited, ...(isLast && create && { create }) };
  }
}

/** Options merge, a new type replaces the old one, and what is ignored stays ignored. */
function override(member: MemberDescription, record: MemberRecord): void {
  const { stated, keys, values, converter, ...base } = member.ours ?? {};
  const restated = record.stated ?? record.converter;
  const types = restated ? {} : (record.keys ?? record.values) ? { keys, values } : { stated, keys, values, converter };
  member.ours = {
    ...base,
    ...types,
    ...record,
    property: { ...base.property, ...record.property },
    ignored: [...(base.ignored ?? []), ...(record.ignored ?? [])],
  };
}

function addTransformer(description: ClassDescription, level: Class, storage: TransformerStorage): void {
  const each = <T>(table: Table<T>, add: (member: MemberDescription, entry: T) => void): void => {
    for (const [key, entry] of table.get(level) ?? []) {
      description.decorated = true;
      if (typeof key === 'string') add(memberOf(description, key), entry);
    }
  };
  const users = <T extends TransformerEntry>(entries: readonly T[]): T[] =>
    entries.flatMap((entry) => usersEntry(entry) ?? []);
  each(storage._exposeMetadatas, (member, entry) => (member.expose = entry));
  each(storage._typeMetadatas, (member, entry) => (member.transformerType = entry));
  each(storage._transformMetadatas, (member, entries) => member.transforms.push(...users(entries).reverse()));
  each(storage._excludeMetadatas, (member, entry) => member.excludes.push(...users([entry])));

  const excludesAll = storage._excludeMetadatas.get(level)?.has(undefined) ?? false;
  const exposesAll = storage._exposeMetadatas.get(level)?.has(undefined) ?? false;
  if (excludesAll !== exposesAll)
    description.options = { ...description.options, members: excludesAll ? 'declared' : 'all' };
}

/** Follows the trails that a mapped type copied back to our metadata. */
function addCopied(description: ClassDescription, level: Class, storages: readonly TransformerStorage[]): void {
  const described = new Map<Class, ClassDescription>();
  for (const [key, sources] of trailsOf(level)) {
    for (const source of sources) {
      const { members, options } = cached(described, source, () => describe(source, storages));
      const original = key === undefined ? undefined : members.get(key);
      if (original === undefined) continue;
      const member = memberOf(description, key!);
      member.emitted = original.emitted;
      member.sourceOptions = { ...original.sourceOptions, ...options };
      member.excludes.push(...original.excludes);
      if (original.ours) override(member, original.ours);
    }
  }
  // The options of one source hold for the whole class. Those of several hold each for its own members.
  const [only, ...others] = mostDerived([...described.keys()]);
  if (only === undefined || others.length > 0) return;
  const { constructorParams: _params, create: _create, ...options } = described.get(only)!.options;
  description.options = { ...options, ...description.options };
}

function rulesOf(level: Class): Rule[] {
  const rules = validatorStorage()?.validationMetadatas?.get(level) ?? [];
  return rules.filter((rule) => typeof rule.propertyName === 'string');
}

function requireNothing(description: ClassDescription): void {
  for (const { ours } of description.members.values()) {
    if (ours?.property?.required) ours.property = { ...ours.property, required: false };
  }
}
