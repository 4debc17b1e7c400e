import { declarationError } from '../support/errors';
import { isWithin } from '../support/text/numbers';
import { DictionaryType } from '../types/dictionary/dictionary';
import { ListType } from '../types/lists/array';
import { TupleType } from '../types/lists/tuple';
import { STRING_TYPE } from '../types/scalars/string';
import { allFit, isConverted, typeCode, type Resolver, type TypeNode } from '../types/type';
import { JSON_TYPE } from '../types/untyped';
import { NUMBER, STRING, tokensOf } from './tokens';

/** Throws for an alternative whose values, or keys, an earlier one would all take. */
export function checkReachable(
  nodes: readonly TypeNode[],
  takesAll: (earlier: TypeNode, later: TypeNode) => boolean | undefined,
  subject = 'value',
): void {
  nodes.forEach((later, index) => {
    const earlier = nodes.slice(0, index).find((node) => takesAll(node, later));
    if (earlier === undefined) return;
    throw declarationError(
      `In a t.union, ${typeCode(later)} can never win, since ${typeCode(earlier)} before it takes every such ${subject}. Put it first, or leave it out.`,
    );
  });
}

/** Whether `a` surely reads all that `b` writes. It does not look at the members of classes. */
export function covers(a: TypeNode, b: TypeNode, resolver: Resolver): boolean {
  if (a === b) return true;
  if ([a, b].some(({ kind }) => kind === 'param' || kind === 'recursive') || isConverted(a, resolver)) return false;
  const [own, other] = [a.shape(resolver), b.shape(resolver)];
  if (own.kind === 'any') return true;
  if (tokensOf(b, resolver) & ~tokensOf(a, resolver)) return false;
  if (a.kind === 'string' || a.kind === 'boolean') return true;
  if (own.kind === 'enum' && own.spelling.fallback !== undefined) return true;
  if (a.kind === 'number' && tokensOf(b, resolver) === NUMBER) return true;
  if (isConverted(b, resolver)) return false;
  if (own.kind === 'literal') return other.kind === 'literal' && allFit(a, other.values);
  if ((own.kind === 'integer' || own.kind === 'number') && (other.kind === own.kind || other.kind === 'integer')) {
    return (
      isWithin(other.range, own.range) &&
      (own.kind === 'integer' || own.exact === true || (tokensOf(b, resolver) & STRING) === 0)
    );
  }
  if (a instanceof DictionaryType) {
    const values = b instanceof DictionaryType ? b.value : JSON_TYPE;
    return own.kind === 'dictionary' && a.key === STRING_TYPE && covers(a.value, values, resolver);
  }
  if (a.kind === 'oneOrMany' && a.children().some((element) => covers(element, b, resolver))) return true;
  if (a instanceof TupleType && b instanceof TupleType) {
    const places = [...b.elements, ...(b.rest ? [b.rest] : [])];
    const isCovered = (node: TypeNode, at: number): boolean => {
      const place = a.elements[at] ?? a.rest;
      return place !== undefined && covers(place, node, resolver);
    };
    return b.elements.length >= a.elements.length && places.every(isCovered);
  }
  const [element] = a instanceof ListType || a.kind === 'oneOrMany' ? a.children() : [];
  const isList = b instanceof ListType || b instanceof TupleType;
  return element !== undefined && isList && b.children().every((child) => covers(element, child, resolver));
}
