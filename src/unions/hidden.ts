import type { Output } from '../session/output';
import { guardedGet } from '../support/fault';
import { isMap, isPlainObject, isSet } from '../support/value-kind';
import { isArray, isObject, prototypeOf } from '../support/values';
import { ClassNode } from '../types/class-node';
import { DictionaryType } from '../types/dictionary/dictionary';
import { isConverted, type Resolver, type TypeNode } from '../types/type';
import type { StandInMatch } from './class-alternative';
import { classAlternative } from './matchers';
import { RecursiveType } from './recursive';

type Nodes = readonly TypeNode[];

/**
 * A value that `writer` is about to write, without what a class in one of the `rivals` would have hidden of it, at any
 * depth. An object that is no instance may have been meant as any of them. Only what changes is copied.
 */
export function withoutHidden(root: object, rivals: Nodes, writer: TypeNode, resolver: Resolver, out: Output): unknown {
  /** The objects around the current one, and all earlier ones where each is written once. */
  const visited = new Map<object, unknown>();

  const visit = (value: unknown, given: Nodes, stated: Nodes, depth: number): unknown => {
    if (!isObject(value) || given.length === 0 || depth > out.settings.limits.maxDepth) return value;
    const isList = isArray(value) || isSet(value);
    if (depth > 0 && !isList && !isMap(value) && !isPlainObject(value)) return value;
    if (visited.has(value)) return visited.get(value);
    const own = stated.flatMap(spread);
    // A type that writes this place hides its own.
    const others = [...new Set(given.flatMap(spread))].filter(
      (one) => !own.includes(one) && !isConverted(one, resolver),
    );
    const inside = (nodes: Nodes): Nodes =>
      nodes.flatMap((one) => (isList ? elementsOf(one) : one instanceof DictionaryType ? one.value : []));
    const [theirs, ours] = [inside(others), inside(own)];
    let result: unknown = value;
    visited.set(value, value);
    if (!isList && !isMap(value)) {
      const standIns = (nodes: Nodes): StandInMatch[] =>
        nodes.flatMap(
          (one) => (one instanceof ClassNode && classAlternative(one, resolver).matchStandIn(value, out)) || [],
        );
      const [theirClasses, ourClasses] = [standIns(others), standIns(own)];
      const masks = new Map<string, PropertyDescriptor>();
      for (const key of theirClasses.length + theirs.length > 0 ? Object.keys(value) : []) {
        const typesIn = (classes: StandInMatch[]): Nodes => classes.flatMap(({ typeOf }) => typeOf(key) ?? []);
        const held = guardedGet(value, key);
        const kept = visit(held, [...theirs, ...typesIn(theirClasses)], [...ours, ...typesIn(ourClasses)], depth + 1);
        if (!Object.is(kept, held)) masks.set(key, { value: kept, enumerable: true });
      }
      for (const key of theirClasses.flatMap(({ hidden }) => hidden))
        if (!ourClasses.some(({ hidden }) => hidden.includes(key))) masks.set(key, { value: undefined });
      if (masks.size > 0)
        result = Object.create(prototypeOf(value), {
          ...Object.getOwnPropertyDescriptors(value),
          ...Object.fromEntries(masks),
        });
    } else if (theirs.length > 0) {
      const items = [...value.values()];
      const kept = items.map((item) => visit(item, theirs, ours, depth + 1));
      if (kept.some((item, at) => !Object.is(item, items[at]))) {
        if (isMap(value)) result = new Map(Array.from(value.keys(), (key, at) => [key, kept[at]]));
        else result = isSet(value) ? new Set(kept) : kept;
      }
    }
    if (out.preserves) visited.set(value, result);
    else visited.delete(value);
    return result;
  };
  return visit(root, rivals, [writer], 0);
}

/** The types that may stand in a type's own place. */
function spread(node: TypeNode): Nodes {
  if (node instanceof RecursiveType) return spread(node.target());
  const isHolder = node.structure === 'list' || node.structure === 'object';
  return isHolder ? [node] : [node, ...node.children().flatMap(spread)];
}

function elementsOf(node: TypeNode): Nodes {
  return node.structure === 'list' || node.kind === 'oneOrMany' || node.kind === 'each' ? node.children() : [];
}
