import { cached, type Class } from '../support/values';
import { copiedSource, PARTIAL_SOURCE } from './mapped-source';
import { documentedMembers, requireTrail } from './mapped-types';
import { OWN_SOURCE } from './own-source';
import { describeWith, type ClassDescription, type MemberSource } from './source';
import { accessorOf, emittedType, hasEmittedType } from './store';
import { propertyOptionsOf } from './swagger-properties';
import { transformerSource } from './transformer-source';
import { otherStorages, transformerStorage, type TransformerStorage } from './transformer-storage';
import { needsText, validatorStorage } from './validator-storage';

/** class-validator's decorators. */
const VALIDATOR_SOURCE: MemberSource = {
  addLevel(description, level): void {
    for (const rule of validatorStorage()?.validationMetadatas?.get(level) ?? [])
      // A constraint on the class itself has no name, or an empty one.
      if (rule.propertyName && typeof rule.propertyName === 'string')
        description.member(rule.propertyName).needsText ||= needsText(rule);
  },
};

/** Swagger's `@ApiProperty`, and what its compiler plugin adds. */
const SWAGGER_SOURCE: MemberSource = {
  addLevel(description, level): void {
    for (const [key, documented] of documentedMembers(level)) description.member(key).emitted ??= documented;
  },
  complete(description): void {
    const { type } = description;
    for (const [key, options] of propertyOptionsOf(type))
      if (!accessorOf(type, key)) description.member(key).documented = options['type'];
  },
};

/** What `emitDecoratorMetadata` leaves for any library's decorator, such as an ORM's. It can only be asked by name. */
const EMITTED_SOURCE: MemberSource = {
  complete({ type, members }): void {
    for (const [key, member] of members)
      member.emitted = emittedType(type, key) ?? member.emitted ?? member.transformerType?.reflectedType;
  },
  hasUnlisted: (type, key) => hasEmittedType(type, key) && !accessorOf(type, key),
};

const byStorage = new WeakMap<object, MemberSource>();

/** Of two sources that speak of one thing, the later wins. */
function sourcesWith(storages: readonly TransformerStorage[]): readonly MemberSource[] {
  const sources: readonly MemberSource[] = [
    ...storages.map((storage) => cached(byStorage, storage, () => transformerSource(storage))),
    copiedSource((type) => describeWith(sources, type)),
    OWN_SOURCE,
    VALIDATOR_SOURCE,
    SWAGGER_SOURCE,
    PARTIAL_SOURCE,
    EMITTED_SOURCE,
  ];
  return sources;
}

/** Every source of facts about a class's members. */
export function sourcesFor(type: Class): readonly MemberSource[] {
  const others = otherStorages();
  if (others.length > 0) requireTrail(type);
  return sourcesWith([transformerStorage(), ...others]);
}

/** All that decorators say of a class, under no serializer's options. */
export function describeClass(type: Class): ClassDescription {
  return describeWith(sourcesFor(type), type);
}

/** The members that decorators have named so far. */
export function decoratedKeys(type: Class): string[] {
  return [...describeWith(sourcesWith([transformerStorage()]), type).members.keys()];
}
