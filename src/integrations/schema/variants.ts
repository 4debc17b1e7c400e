import {
  candidates,
  contractOf,
  isSubclass,
  nearestListed,
  type Class,
  type ClassNode,
  type Hierarchy,
  type Resolver,
  type Tag,
} from '../../internal';

/** What one discriminator holds in one variant. */
export interface Tagging {
  /** Nothing where the tag is the only name of a wrapper object. */
  readonly discriminator: string | undefined;
  /** The tags that choose this class. */
  readonly tags: readonly Tag[];
  /** Set where it also stands for a missing or unknown tag: the tags that choose other classes. */
  readonly otherwise: readonly Tag[] | undefined;
}

/** A class that can stand where another is declared. */
export interface Variant {
  readonly type: Class;
  readonly taggings: readonly Tagging[];
}

/** The classes that tags can lead to from a declared one. `mayLackTag` lets a class that has no tag stand for itself. */
export function variantsOf(node: ClassNode, resolver: Resolver, mayLackTag: boolean): Variant[] {
  const hierarchiesOf = (type: Class): readonly Hierarchy[] => contractOf(node.forSubtype(type), resolver).hierarchies;

  const follow = (type: Class, taggings: readonly Tagging[]): Variant[] => {
    const hierarchy = [
      ...(isSubclass(type, node.source) ? [] : hierarchiesOf(node.source)),
      ...hierarchiesOf(type),
      ...(node.hierarchy ? [node.hierarchy] : []),
    ].find(({ discriminator }) => !taggings.some((tagging) => tagging.discriminator === discriminator));
    if (hierarchy === undefined) return [{ type, taggings }];

    const { discriminator } = hierarchy;
    const choices = choicesOf(hierarchy, type);
    const spare = spareOf(hierarchy, type) ?? (mayLackTag && !nearestListed(hierarchy, type) ? type : undefined);
    const classes = new Set([...choices.map(([, chosen]) => chosen), ...(spare ? [spare] : [])]);
    return [...classes].flatMap((chosen) => {
      const tags = choices.filter(([, other]) => other === chosen).map(([tag]) => tag);
      const others = choices.filter(([, other]) => other !== chosen).map(([tag]) => tag);
      return follow(chosen, [...taggings, { discriminator, tags, otherwise: chosen === spare ? others : undefined }]);
    });
  };
  return follow(node.source, []);
}

/** Each tag that is valid where `type` is declared, with the class that it gives. */
function choicesOf(hierarchy: Hierarchy, type: Class): (readonly [Tag, Class])[] {
  return candidates(hierarchy, type).map(([tag, listed]) => [tag, isSubclass(type, listed) ? type : listed]);
}

/** The class for a missing or unknown tag. A listed class below the fallback always has its tag. */
function spareOf(hierarchy: Hierarchy, type: Class): Class | undefined {
  const { fallback } = hierarchy;
  if (fallback === undefined || isSubclass(fallback, type)) return fallback;
  const listed = nearestListed(hierarchy, type);
  return isSubclass(type, fallback) && !(listed && isSubclass(listed, fallback)) ? type : undefined;
}
