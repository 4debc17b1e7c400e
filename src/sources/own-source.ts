import type { MemberRecord } from './records';
import type { MemberDescription, MemberSource } from './source';
import { EVERY_KEY, affectedKeys, ownRecords } from './store';

/** keywise's own decorators. */
export const OWN_SOURCE: MemberSource = {
  addLevel(description, level): void {
    for (const { members, hooks, options, subTypes } of ownRecords(level)) {
      description.decorated ||= members.size > 0 || hooks.length > 0 || options !== undefined || subTypes !== undefined;
      for (const [key, record] of members) overrideMember(description.member(key), record);
      for (const [kind, method] of hooks)
        if (!description.hooks[kind].includes(method)) description.hooks[kind].push(method);
      // A base class's `create` makes the base class.
      const { create, ...inherited } = options ?? {};
      description.options = {
        ...description.options,
        ...inherited,
        ...(level === description.type && create && { create }),
      };
      if (inherited.constructorParams) description.paramsOwner = level;
    }
  },
  complete(description): void {
    for (const key of description.options.constructorParams ?? []) description.member(key);
  },
  affectsAny: (keys) => affectedKeys.has(EVERY_KEY) || keys.some((key) => affectedKeys.has(key)),
};

/** Options merge, a new type replaces the old one, and what is ignored stays ignored. */
export function overrideMember(member: MemberDescription, record: MemberRecord): void {
  const { stated, keys, values, converter, ...base } = member.ours ?? {};
  const restated = record.stated ?? record.converter;
  const types = restated ? {} : (record.keys ?? record.values) ? { keys, values } : { stated, keys, values, converter };
  member.ours = {
    ...base,
    ...types,
    ...record,
    property: (base.property ?? record.property) && { ...base.property, ...record.property },
    ignored: [...(base.ignored ?? []), ...(record.ignored ?? [])],
  };
}
