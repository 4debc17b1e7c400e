import { Token } from '../formats/reader';
import { hasValueForm } from '../options/converter';
import { dateForm } from '../support/text/dates';
import type { Resolver, TypeNode, WireShape } from '../types/type';

// What a type is written as, in a sum of bits: `1 << token` for each kind of token.

export const STRING = 1 << Token.String;
export const NUMBER = 1 << Token.Number;
export const BOOLEAN = 1 << Token.Boolean;
export const ARRAY = 1 << Token.Array;
export const OBJECT = 1 << Token.Object;
export const CONTAINERS = ARRAY | OBJECT;
/** Beside the tokens: its digits go beyond a double. Plain data holds those as a string, and BSON as a number. */
export const EXACT = 2 << Token.Other;
export const ANY = EXACT * 2 - 1;

/** The tokens that a type writes. It may read others too, as under `coerce`. */
export function tokensOf(node: TypeNode, resolver: Resolver): number {
  const converter = resolver.converters(node).find(hasValueForm);
  if (converter === undefined) return tokensOfShape(node.shape(resolver), resolver);
  const via = resolver.via(converter);
  return tokensOf(via.node, via.resolver);
}

export function tokensOfShape(shape: WireShape, resolver: Resolver): number {
  switch (shape.kind) {
    case 'any':
      return ANY;
    case 'boolean':
      return BOOLEAN;
    case 'integer':
      return (shape.quoted ? STRING : NUMBER) | (shape.exact ? EXACT : 0);
    case 'number':
      return NUMBER | (shape.nonFinite ? STRING : 0) | (shape.exact ? EXACT : 0);
    case 'date':
      return dateForm(shape.format).unit === undefined ? STRING : NUMBER;
    case 'enum': {
      const { wire, flags, keepsUnknown } = shape.spelling;
      return sum([...wire.values()].map(tokenOfValue)) | (flags || keepsUnknown ? NUMBER : 0);
    }
    case 'literal':
      return sum(shape.values.map(tokenOfValue));
    case 'type':
    case 'recursive':
      return tokensOf(shape.type, resolver);
    case 'nullable':
      return tokenOfValue(null) | tokensOfShape(shape.inner, resolver);
    case 'anyOf':
      return sum(shape.alternatives.map((one) => tokensOfShape(one, resolver)));
    case 'list':
    case 'tuple':
      return ARRAY;
    case 'class':
    case 'object':
    case 'dictionary':
      return OBJECT;
    default:
      return STRING;
  }
}

function tokenOfValue(value: unknown): number {
  if (value === null) return 1 << Token.Null;
  return typeof value === 'string' ? STRING : typeof value === 'number' ? NUMBER : BOOLEAN;
}

function sum(tokens: readonly number[]): number {
  return tokens.reduce((all, one) => all | one, 0);
}
