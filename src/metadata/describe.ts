import { cached, lineage, type Class } from '../support/values';
import { mirrorSource } from './mirror';
import type { HookKind, MemberRecord, ObjectOptions } from './records';
import { emittedType, ownRecords } from './store';
import { transformerStorage, type TransformEntry, type TransformerEntry, type TypeEntry } from './transformer-storage';
import { validatorStorage } from './validator-storage';

/** All that decorators say of one member, through every ancestor. */
export interface MemberDescription {
  ours?: MemberRecord;
  expose?: TransformerEntry;
  excludes: TransformerEntry[];
  transformerType?: TypeEntry;
  /** In the order that class-transformer runs them. */
  transforms: TransformEntry[];
  emitted?: unknown;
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
  /** Its ancestor that Nest's `PartialType` made. */
  partial?: Class;
}

/** Merges our metadata, class-transformer's and class-validator's list of members, from the base class down. */
export function describeClass(type: Class): ClassDescription {
  const description: ClassDescription = {
    members: new Map(),
    options: {},
    hooks: { serializing: new Set(), serialized: new Set(), deserializing: new Set(), deserialized: new Set() },
    decorated: false,
  };
  for (const level of lineage(type)) {
    addTransformer(description, level);
    addCopied(description, level);
    addOurs(description, level, level === type);
    for (const key of validatedKeys(level)) memberOf(description, key);
    if (isPartialType(level)) markPartial(description, level);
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
    description.decorated ||= members.size > 0 || options !== undefined || subTypes !== undefined;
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

function addTransformer(description: ClassDescription, level: Class): void {
  const storage = transformerStorage();
  const each = <T>(
    table: Map<Class, Map<string | undefined, T>>,
    add: (member: MemberDescription, entry: T) => void,
  ): void => {
    for (const [key, entry] of table.get(level) ?? []) {
      description.decorated = true;
      if (key !== undefined) add(memberOf(description, key), entry);
    }
  };
  const isUsers = (entry: TransformerEntry): boolean => mirrorSource(entry) === undefined;
  each(storage._exposeMetadatas, (member, entry) => (member.expose = entry));
  each(storage._typeMetadatas, (member, entry) => (member.transformerType = entry));
  each(storage._transformMetadatas, (member, entries) => member.transforms.push(...entries.filter(isUsers).reverse()));
  each(storage._excludeMetadatas, (member, entry) => isUsers(entry) && member.excludes.push(entry));

  const excludesAll = storage._excludeMetadatas.get(level)?.has(undefined) ?? false;
  const exposesAll = storage._exposeMetadatas.get(level)?.has(undefined) ?? false;
  if (excludesAll !== exposesAll)
    description.options = { ...description.options, members: excludesAll ? 'declared' : 'all' };
}

/** Follows the trails that a mapped type copied back to our metadata. */
function addCopied(description: ClassDescription, level: Class): void {
  const sources = new Map<Class, ClassDescription>();
  for (const [key, entries] of transformerStorage()._transformMetadatas.get(level) ?? []) {
    // The most derived class's trail comes first, and its description includes its ancestors'.
    const source = entries.map(mirrorSource).find((type) => type !== undefined && type !== level);
    if (source === undefined) continue;
    const { members, options } = cached(sources, source, () => describeClass(source));
    const { ours, emitted } = members.get(key!) ?? {};
    if (key === undefined || ours === undefined) continue;
    override(Object.assign(memberOf(description, key), { emitted, sourceOptions: options }), ours);
  }
  const [only, ...others] = [...sources].filter(
    ([type]) => ![...sources.keys()].some((other) => other.prototype instanceof type),
  );
  if (only === undefined || others.length > 0) return;
  const { constructorParams: _params, create: _create, ...options } = only[1].options;
  description.options = { ...options, ...description.options };
}

function validatedKeys(level: Class): string[] {
  const rules = validatorStorage()?.validationMetadatas?.get(level) ?? [];
  return rules.map((rule) => rule.propertyName).filter((key) => typeof key === 'string');
}

/** Nothing but the generated class's source tells a `PartialType` from a `PickType`. */
function isPartialType(level: Class): boolean {
  return /^class Partial(?:ClassType|TypeClass)\b/.test(Function.prototype.toString.call(level));
}

function markPartial(description: ClassDescription, level: Class): void {
  description.partial = level;
  for (const { ours } of description.members.values()) {
    if (ours?.property?.required) ours.property = { ...ours.property, required: false };
  }
}
