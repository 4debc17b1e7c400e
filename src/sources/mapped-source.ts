import { cached, type Class } from '../support/values';
import { isPartialType } from './mapped-types';
import { mostDerived, trailsOf } from './mirror';
import { overrideMember } from './own-source';
import type { ClassDescription, MemberSource } from './source';

/**
 * Nest's mapped types, such as `PickType`. They copy class-transformer's entries and none of ours, so this follows the
 * trails in those entries back to the classes that they came from.
 */
export function copiedSource(describe: (type: Class) => ClassDescription): MemberSource {
  return {
    addLevel(description, level): void {
      const described = new Map<Class, ClassDescription>();
      for (const [key, sources] of trailsOf(level)) {
        for (const source of sources) {
          const { members, options } = cached(described, source, () => describe(source));
          const original = key === undefined ? undefined : members.get(key);
          if (key === undefined || original === undefined) continue;
          const member = description.member(key);
          member.emitted = original.emitted;
          member.sourceOptions = { ...original.sourceOptions, ...options };
          member.excludes.push(...original.excludes);
          if (original.ours) overrideMember(member, original.ours);
        }
      }
      // The options of one source hold for the whole class. Those of several hold each for its own members.
      const [only, ...others] = mostDerived([...described.keys()]);
      if (only === undefined || others.length > 0) return;
      const { constructorParams: _params, create: _create, ...options } = described.get(only)?.options ?? {};
      description.options = { ...options, ...description.options };
    },
  };
}

/** A `PartialType` requires none of the members that the sources before this one have found. */
export const PARTIAL_SOURCE: MemberSource = {
  addLevel({ members }, level): void {
    if (!isPartialType(level)) return;
    for (const { ours } of members.values()) {
      if (ours?.property?.required) ours.property = { ...ours.property, required: false };
    }
  },
};
