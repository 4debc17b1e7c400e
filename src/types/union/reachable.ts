import { declarationError, type ContractError } from '../../support/errors';
import { DictionaryType } from '../dictionary/dictionary';
import { ListType } from '../lists/array';
import { STRING_TYPE } from '../scalars/string';
import { isConverted, typeCode, type Resolver, type TypeNode } from '../type';
import { JSON_TYPE } from '../untyped';
import { NUMBER, STRING, tokensOf } from './tokens';

export function unreachableError(later: TypeNode, earlier: TypeNode, subject: string): ContractError {
  const [loser, winner] = [typeCode(later), typeCode(earlier)];
  return declarationError(
    `In a t.union, ${loser} can never win, since ${winner} before it takes every such ${subject}. Put it first, or leave it out.`,
  );
}

/** Throws for an alternative whose values an earlier one would all take. */
export function checkReachable(
  nodes: readonly TypeNode[],
  takesAll: (earlier: TypeNode, later: TypeNode) => boolean | undefined,
): void {
  nodes.forEach((later, index) => {
    const earlier = nodes.slice(0, index).find((node) => takesAll(node, later));
    if (earlier) throw unreachableError(later, earlier, 'value');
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
  if (own.kind === 'literal') return other.kind === 'literal' && other.values.every((value) => a.fits(value));
  if ((own.kind === 'integer' || own.kind === 'number') && (other.kind === own.kind || other.kind === 'integer')) {
    const [outer, inner] = [own.range, other.range];
    const isWithin = !outer || (inner !== undefined && outer.min <= inner.min && outer.max >= inner.max);
    return isWithin && (own.kind === 'integer' || own.exact === true || (tokensOf(b, resolver) & STRING) === 0);
  }
  if (a instanceof DictionaryType) {
    const values = b instanceof DictionaryType ? b.value : JSON_TYPE;
    return own.kind === 'dictionary' && a.key === STRING_TYPE && covers(a.value, values, resolver);
  }
  return a instanceof ListType && b instanceof ListType && covers(a.element, b.element, resolver);
}
