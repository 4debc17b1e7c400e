import type { Tag } from '../session/meta';
import type { SubTypesOptions } from '../sources/records';
import { ownRecords } from '../sources/store';
import { declarationError } from '../support/errors';
import { lineage } from '../support/value-kind';
import { isSubclass, type Class } from '../support/values';
import { describeKey } from '../support/wording';
import { asClassNode, type Hierarchy } from '../types/class-node';
import type { Resolver } from '../types/type';

function subTypesOf(type: Class): SubTypesOptions[] {
  return ownRecords(type).flatMap((record) => record.subTypes ?? []);
}

function listedBy({ types }: SubTypesOptions, statedClass: (type: unknown) => Class): (readonly [Tag, Class])[] {
  const given = types();
  if (Symbol.iterator in given) return [...given].map(([tag, type]) => [tag, statedClass(type)]);
  const numeric = Object.keys(given).every((tag) => Number.isSafeInteger(+tag) && String(+tag) === tag);
  return Object.entries(given).map(([tag, type]) => [numeric ? +tag : tag, statedClass(type)]);
}

/** The hierarchies that a class is in, the outermost first. Levels that share a discriminator are one hierarchy. */
export function hierarchiesOf(type: Class, resolver: Resolver): Hierarchy[] {
  const statedClass = (stated: unknown): Class => asClassNode(resolver.resolve(stated)).source;
  const declared = lineage(type).flatMap(subTypesOf);
  const discriminators = [...new Set(declared.map((options) => options.discriminator))];
  requireWrapperFirst(type, discriminators);
  return discriminators.map((discriminator) => {
    const own = declared.filter((options) => options.discriminator === discriminator);
    const types = new Map<string, readonly [Tag, Class]>();
    // The set grows as it is walked, by the lists of the classes that it leads to.
    const lists = new Set(own);
    for (const options of lists) {
      for (const [tag, listed] of listedBy(options, statedClass)) {
        for (const inner of lineage(listed).flatMap(subTypesOf)) lists.add(inner);
        // A level with another discriminator only leads on.
        if (options.discriminator !== discriminator) continue;
        const taken = types.get(String(tag))?.[1] ?? listed;
        if (taken !== listed)
          throw declarationError(`The tag ${describeKey(tag)} stands for both ${taken.name} and ${listed.name}.`);
        types.set(String(tag), [tag, listed]);
      }
    }
    const fallback = own.findLast((options) => options.fallback)?.fallback;
    return { discriminator, types: [...types.values()], fallback: fallback && statedClass(fallback) };
  });
}

/** The one of these whose tags are the names of outer objects. */
export function wrapperOf(hierarchies: readonly Hierarchy[]): Hierarchy | undefined {
  return hierarchies.find(({ discriminator }) => discriminator === undefined);
}

/** A wrapper is opened before the class is known, so no discriminator can be what leads to one. */
export function requireWrapperFirst(type: Class, discriminators: readonly (string | undefined)[]): void {
  if (discriminators.indexOf(undefined) <= 0) return;
  throw declarationError(
    `${type.name} has a wrapper, but is found by the discriminator ${describeKey(discriminators[0])}. Only the outermost @JsonSubTypes can be a wrapper.`,
  );
}

/** The names of an object are strings, so `{ true: Done }` cannot agree with a member that holds a boolean. */
export function refuseQuotedBoolean(holder: string, tags: readonly Tag[]): void {
  if (!tags.includes('true') && !tags.includes('false')) return;
  throw declarationError(
    `${holder} is a boolean, but the tags of @JsonSubTypes are strings. List them as pairs: types: () => [[true, Done], [false, Failed]].`,
  );
}

/** The class itself if it is listed, or else its nearest listed ancestor. */
export function nearestListed({ types }: Hierarchy, type: Class): Class | undefined {
  return lineage(type).findLast((ancestor) => types.some(([, listed]) => listed === ancestor));
}

/** The tags that a class is written with, the usual one first. None for a fallback or an unlisted class. */
export function tagsOf(hierarchy: Hierarchy, type: Class): Tag[] {
  const nearest = nearestListed(hierarchy, type);
  if (
    nearest !== type &&
    hierarchy.fallback &&
    isSubclass(type, hierarchy.fallback) &&
    !(nearest && isSubclass(nearest, hierarchy.fallback))
  )
    return [];
  return hierarchy.types.filter(([, listed]) => listed === nearest).map(([tag]) => tag);
}
