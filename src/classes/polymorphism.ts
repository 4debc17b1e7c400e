import { Token } from '../formats/reader';
import type { Contract } from '../members/contract';
import { nearestListed, refuseQuotedBoolean, tagsOf } from '../members/hierarchy';
import { isMoved, type Member } from '../members/member';
import { readLabel, type Input } from '../session/input';
import { escapeName, NO_WRITE_META, type ReadMeta, type Tag, type WriteMeta } from '../session/meta';
import { Fault } from '../support/fault';
import { classOf, isMap } from '../support/value-kind';
import { get, getOwn, isObject, isSubclass, type Class } from '../support/values';
import { describeKey, listChoices, quote } from '../support/wording';
import type { Hierarchy } from '../types/class-node';
import { EnumType } from '../types/scalars/enum';

export interface Choice {
  readonly type: Class;
  readonly meta: ReadMeta;
  /** Tags that the instance gets as properties. */
  readonly kept: readonly (readonly [string, Tag])[];
}

/** The classes of a hierarchy that can stand where `type` is declared. A hierarchy may list classes from outside. */
export function candidates(hierarchy: Hierarchy, type: Class): Hierarchy['types'] {
  const isInside = hierarchy.types.some(([, listed]) => isSubclass(type, listed) || isSubclass(listed, type));
  const ownsList = hierarchy.keepsTag !== undefined || !isInside;
  return hierarchy.types.filter(
    ([, listed]) => ownsList || isSubclass(listed, type) || listed === nearestListed(hierarchy, type),
  );
}

function expectedTags(hierarchy: Hierarchy, type: Class): string {
  return listChoices(candidates(hierarchy, type).map(([tag]) => describeKey(tag)));
}

/** The class for a missing or unknown tag, where `type` is declared. */
function spareFor({ fallback }: Hierarchy, type: Class): Class | undefined {
  return fallback && (isSubclass(fallback, type) ? fallback : isSubclass(type, fallback) ? type : undefined);
}

function unknownTagFault(label: string, hierarchy: Hierarchy, type: Class): Fault {
  return new Fault(
    'unknown_type',
    `${quote(label)} is not a tag of ${type.name}. Expected ${expectedTags(hierarchy, type)}.`,
  );
}

/** Finds the class that the object just peeked at is a wrapper for, and the name that says so. A fallback has none. */
export function openWrapper(
  declared: Class,
  hierarchy: Hierarchy,
  { reader }: Input,
  meta: ReadMeta,
): { readonly type: Class; readonly name?: string } {
  const listed = candidates(hierarchy, declared);
  const start = reader.mark();
  let first: string | undefined;
  reader.beginObject();
  for (let name = reader.nextName(); name !== undefined; name = reader.nextName()) {
    const type = listed.find(([tag]) => escapeName(String(tag), meta) === name)?.[1];
    if (type !== undefined) {
      reader.reset(start);
      return { type: isSubclass(declared, type) ? declared : type, name };
    }
    if (!meta.claimed.includes(name)) first ??= name;
    reader.skip();
  }
  reader.reset(start);
  const type = spareFor(hierarchy, declared);
  if (type !== undefined) return { type };
  if (first !== undefined) throw unknownTagFault(first, hierarchy, declared).below(first);
  throw new Fault('missing_member', `The tag is missing. Expected one name: ${expectedTags(hierarchy, declared)}.`);
}

/**
 * Finds the class of the object just peeked at, from its discriminators wherever they stand. `check` throws a class's
 * mistakes.
 */
export function chooseClass(
  declared: Class,
  hierarchiesOf: (type: Class) => readonly Hierarchy[],
  input: Input,
  given: ReadMeta,
  check?: (type: Class) => unknown,
): Choice {
  let type = declared;
  let meta = given;
  const kept: [string, Tag][] = [];
  const done = new Set<string | undefined>().add(undefined);
  for (;;) {
    const hierarchy = hierarchiesOf(type).find(({ discriminator }) => !done.has(discriminator));
    if (hierarchy?.discriminator === undefined) return { type, meta, kept };
    const { discriminator } = hierarchy;
    done.add(discriminator);
    const current = type;
    const spare = spareFor(hierarchy, current);
    const readTag = (): readonly [Tag, Class] | undefined => {
      const token = input.reader.peek();
      if (spare && token === Token.Null) return undefined;
      const isBoolean = token === Token.Boolean && hierarchy.types.some(([tag]) => typeof tag === 'boolean');
      // Tags that were meant as booleans are the class's mistake, and not the input's.
      if (token === Token.Boolean && !isBoolean)
        for (const [tag, listed] of hierarchy.types) if (tag === 'true' || tag === 'false') check?.(listed);
      const label = isBoolean ? String(input.reader.readBoolean()) : readLabel(input);
      const entry = candidates(hierarchy, current).find(([tag]) => String(tag) === label);
      if (entry ?? spare) return entry;
      throw unknownTagFault(label, hierarchy, current);
    };
    const found = input.find(escapeName(discriminator, meta), readTag, input.settings.caseInsensitive);
    if (found?.value) {
      const [tag, listed] = found.value;
      if (!isSubclass(type, listed)) type = listed;
      meta = { ...meta, claimed: [...meta.claimed, found.name] };
      if (hierarchy.keepsTag) kept.push([discriminator, tag]);
    } else if (found && spare) {
      [type, meta] = [spare, { ...meta, unknownTag: found.name }];
    } else if (isObject(meta.target) && meta.target instanceof type) {
      type = classOf(meta.target) ?? type;
    } else if (!candidates(hierarchy, type).some(([, listed]) => isSubclass(current, listed))) {
      const message = `The discriminator ${quote(discriminator)} is missing. Expected ${expectedTags(hierarchy, type)}.`;
      if (spare === undefined) throw new Fault('missing_member', message).below(discriminator);
      type = spare;
    }
  }
}

/** The class that a plain object names in its own discriminator properties. */
export function taggedClass(
  declared: Class,
  hierarchiesOf: (type: Class) => readonly Hierarchy[],
  value: object,
): Class {
  for (const hierarchy of hierarchiesOf(declared)) {
    const { discriminator } = hierarchy;
    if (discriminator === undefined) continue;
    const listed = candidates(hierarchy, declared).find(([tag]) => tag === get(value, discriminator))?.[1];
    if (listed !== undefined && !isSubclass(declared, listed)) return taggedClass(listed, hierarchiesOf, value);
  }
  return declared;
}

/** The tag that an object is written with. Nothing for a fallback. */
export function tagFor(type: Class, hierarchy: Hierarchy, value: object, mayLackTag: boolean): Tag | undefined {
  const { discriminator, fallback } = hierarchy;
  const tags = tagsOf(hierarchy, type);
  const own = discriminator === undefined ? undefined : get(value, discriminator);
  const tag = tags.find((candidate) => candidate === own) ?? tags[0];
  if (tag !== undefined || mayLackTag || fallback !== undefined) return tag;
  throw new Fault(
    'unknown_type',
    `${type.name} has no tag, so it could not be read back. List it in @JsonSubTypes, or add a fallback.`,
  );
}

/** `given` with the discriminators that an object is written with. */
export function withTags(
  type: Class,
  hierarchies: readonly Hierarchy[],
  value: object,
  mayLackTag: boolean,
  given = NO_WRITE_META,
): WriteMeta {
  const members = [...given.members];
  for (const hierarchy of hierarchies) {
    const { discriminator } = hierarchy;
    if (discriminator === undefined) continue;
    const tag = tagFor(type, hierarchy, value, mayLackTag);
    if (tag !== undefined) members.push([escapeName(discriminator, given), tag]);
  }
  return { members, reserved: given.reserved };
}

/** A class without a tag may hold the discriminator as data. With a listed tag in it, it would be read as that class. */
export function refuseForeignTags(contract: Contract, value: object): void {
  for (const hierarchy of contract.hierarchies) {
    const { discriminator, fallback, types } = hierarchy;
    if (fallback === undefined || tagsOf(hierarchy, contract.type).length > 0) continue;
    for (const [tag, listed] of types) {
      const name = discriminator ?? String(tag);
      const held = heldUnder(name, contract, value);
      if (discriminator === undefined ? held === undefined : isObject(held) || String(held) !== String(tag)) continue;
      const message = `This ${contract.name} holds the tag of ${listed.name}, and would be read back as one.`;
      throw new Fault('key_collision', message).below(name);
    }
  }
}

/** What a member or the extension data writes under this name. */
function heldUnder(name: string, { declared: { names, extensions } }: Contract, value: object): unknown {
  const member = names.get(name);
  if (member !== undefined) return member.writable ? get(value, member.key) : undefined;
  return [value, ...extensions.map(({ key }) => get(value, key))]
    .map((holder) => (isMap(holder) ? holder.get(name) : isObject(holder) ? getOwn(holder, name) : undefined))
    .find((held) => held !== undefined);
}

/** Whether the member holds a discriminator, which is written already. */
export function isTag(member: Member, value: unknown, meta: WriteMeta): boolean {
  const { key } = member;
  const tag = meta.members.find(
    ([name]) => (name === member.name || name === key) && !meta.reserved.includes(name),
  )?.[1];
  if (tag === undefined || isMoved(member)) return false;
  if (typeof value === 'boolean') refuseQuotedBoolean(`The member ${key}`, [tag]);
  const isLabel = typeof value === 'string' ? value !== '' : typeof value === typeof tag;
  if (isLabel && String(value) !== String(tag) && !(member.types.write instanceof EnumType)) {
    throw new Fault(
      'key_collision',
      `This member holds the discriminator, but its value is not the class's tag ${quote(String(tag))}.`,
    );
  }
  return true;
}
