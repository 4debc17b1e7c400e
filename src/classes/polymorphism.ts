import { Token } from '../formats/reader';
import type { Contract } from '../members/contract';
import { nearestListed, tagsOf } from '../members/hierarchy';
import { readLabel, type Input } from '../session/input';
import { escapeName, NO_WRITE_META, type ReadMeta, type Tag, type WriteMeta } from '../session/meta';
import { Fault } from '../support/fault';
import { classOf, isMap } from '../support/value-kind';
import { get, getOwn, isObject, isSubclass, type Class } from '../support/values';
import { describeKey, listChoices, quote } from '../support/wording';
import type { Hierarchy } from '../types/class-node';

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

/** Finds the class of the object just peeked at, from its tags wherever they stand. */
export function chooseClass(
  declared: Class,
  hierarchiesOf: (type: Class) => readonly Hierarchy[],
  input: Input,
  given: ReadMeta,
): Choice {
  let type = declared;
  let meta = given;
  const kept: [string, Tag][] = [];
  const done = new Set<string>();
  for (;;) {
    const hierarchy = hierarchiesOf(type).find(({ discriminator }) => !done.has(discriminator));
    if (hierarchy === undefined) return { type, meta, kept };
    const { discriminator, fallback } = hierarchy;
    done.add(discriminator);
    const current = type;
    const spare =
      fallback && (isSubclass(fallback, current) ? fallback : isSubclass(current, fallback) ? current : undefined);
    const readTag = (): readonly [Tag, Class] | undefined => {
      if (spare && input.reader.peek() === Token.Null) return undefined;
      const label = readLabel(input);
      const entry = candidates(hierarchy, current).find(([tag]) => String(tag) === label);
      if (entry ?? spare) return entry;
      throw new Fault(
        'unknown_type',
        `${quote(label)} is not a tag of ${current.name}. Expected ${expectedTags(hierarchy, current)}.`,
      );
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
    const listed = candidates(hierarchy, declared).find(([tag]) => tag === get(value, hierarchy.discriminator))?.[1];
    if (listed !== undefined && !isSubclass(declared, listed)) return taggedClass(listed, hierarchiesOf, value);
  }
  return declared;
}

/** `given` with the tags that an object is written with. */
export function withTags(
  type: Class,
  hierarchies: readonly Hierarchy[],
  value: object,
  mayLackTag: boolean,
  given = NO_WRITE_META,
): WriteMeta {
  const members = [...given.members];
  for (const hierarchy of hierarchies) {
    const { discriminator, fallback } = hierarchy;
    const tags = tagsOf(hierarchy, type);
    const own = get(value, discriminator);
    const tag = tags.find((candidate) => candidate === own) ?? tags[0];
    if (tag !== undefined) members.push([escapeName(discriminator, given), tag]);
    else if (!mayLackTag && fallback === undefined) {
      throw new Fault(
        'unknown_type',
        `${type.name} has no tag, so it could not be read back. List it in @JsonSubTypes, or add a fallback.`,
      );
    }
  }
  return { members, reserved: given.reserved };
}

/** A class without a tag may hold the discriminator as data. With a listed tag in it, it would be read as that class. */
export function refuseForeignTags(contract: Contract, value: object): void {
  for (const hierarchy of contract.hierarchies) {
    const { discriminator, fallback, types } = hierarchy;
    if (fallback === undefined || tagsOf(hierarchy, contract.type).length > 0) continue;
    const held = heldUnder(discriminator, contract, value);
    const label = typeof held === 'string' || typeof held === 'number' ? String(held) : undefined;
    const listed = types.find(([tag]) => String(tag) === label)?.[1];
    if (listed === undefined) continue;
    const message = `This ${contract.name} holds the tag of ${listed.name}, and would be read back as one.`;
    throw new Fault('key_collision', message).below(discriminator);
  }
}

/** What a member or the extension data writes under this name. */
function heldUnder(name: string, { declared: { names, extension } }: Contract, value: object): unknown {
  const member = names.get(name);
  if (member !== undefined) return member.writable ? get(value, member.key) : undefined;
  const extras = extension && get(value, extension.key);
  return (
    getOwn(value, name) ?? (isMap(extras) ? extras.get(name) : isObject(extras) ? getOwn(extras, name) : undefined)
  );
}
