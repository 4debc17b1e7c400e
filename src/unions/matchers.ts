import { Token } from '../formats/reader';
import { hasValueForm } from '../options/converter';
import type { Input } from '../session/input';
import { VALUES } from '../session/meta';
import { Fault } from '../support/fault';
import { NameTable } from '../support/naming/name-table';
import { cached } from '../support/values';
import { quote } from '../support/wording';
import { MOST_PROPERTIES } from '../types/capacity';
import { asClassNode, ClassNode } from '../types/class-node';
import { DictionaryType } from '../types/dictionary/dictionary';
import { DictionaryForm } from '../types/dictionary/form';
import { lengthFault } from '../types/lists/tuple-codec';
import type { Codec, Resolver, TypeNode, WireShape } from '../types/type';
import { Chooser } from './chooser';
import { ClassAlternative } from './class-alternative';
import {
  accept,
  dataName,
  instanceAt,
  lesser,
  nextToken,
  objectionOf,
  referenceAt,
  type Match,
  type Matcher,
} from './match';
import { ANY, ARRAY, CONTAINERS, OBJECT, tokensOf, tokensOfShape } from './tokens';

const matchers = new WeakMap<Resolver, WeakMap<TypeNode, Matcher>>();

/** The matcher for a type. Its parts are made on first use, since a type may hold itself. */
export function matcherOf(node: TypeNode, resolver: Resolver): Matcher {
  return cached(
    cached(matchers, resolver, () => new WeakMap<TypeNode, Matcher>()),
    node,
    () => {
      let inner: Matcher['match'] | undefined;
      const tokens = tokensOf(node, resolver);
      return {
        tokens,
        isClass: node instanceof ClassNode,
        match(input, target): Match {
          inner ??= matchOfType(node, tokens, resolver);
          const token = input.reader.peek();
          if (token === Token.Other) return tryReading(resolver.codec(node), input, tokens);
          const id = referenceAt(input);
          const held = id === undefined ? instanceAt(input) : input.referenced(id);
          if (held !== undefined && node.fits(held)) return accept(input);
          if (id === undefined) {
            const match = inner(input, target);
            return held !== undefined && typeof match === 'number' ? match + 1 : match;
          }
          // An id that is not known yet may stand earlier in the value that is being looked over.
          return held === undefined && tokens & CONTAINERS
            ? accept(input)
            : () => new Fault('bad_reference', `The $ref ${quote(id)} leads to no value of this type.`);
        },
      };
    },
  );
}

export function classAlternative(node: ClassNode, resolver: Resolver): ClassAlternative {
  return new ClassAlternative(node, resolver, (type) => matcherOf(type, resolver));
}

const choosers = new WeakMap<Resolver, WeakMap<TypeNode, Chooser>>();

/** The chooser among the alternatives of a type whose shape is `anyOf`. */
export function chooserOf(node: TypeNode, alternatives: readonly WireShape[], resolver: Resolver): Chooser {
  const known = cached(choosers, resolver, () => new WeakMap<TypeNode, Chooser>());
  return cached(known, node, () => new Chooser(alternatives.map((shape) => matcherOfShape(shape, node, resolver))));
}

function matchOfType(node: TypeNode, tokens: number, resolver: Resolver): Matcher['match'] {
  const converter = resolver.converters(node).find(hasValueForm);
  // Only a converter can tell what it makes of untyped JSON.
  if ((tokens & CONTAINERS) === 0 || (converter && tokens === ANY)) {
    const codec = resolver.codec(node);
    return (input) => tryReading(codec, input, tokens);
  }
  const via = converter && resolver.via(converter);
  const matcher = via ? matcherOf(via.node, via.resolver) : matcherOfShape(node.shape(resolver), node, resolver);
  return (input, target) => matcher.match(input, target);
}

/** A value that the type reads although it writes another token, as under `coerce`, has a flaw. */
function tryReading(codec: Codec, input: Input, tokens: number): Match {
  const token = input.reader.peek();
  const isOwn = token === Token.Other || (tokens & (1 << token)) !== 0;
  // Json.NET puts bytes in an object, to give them a `$type`.
  if (!isOwn && (1 << token) & CONTAINERS && input.settings.typeNames === 'dynamic')
    return () => input.mismatch('a scalar');
  const { recovers, inKey } = input;
  // Nothing is reported, and no `$id` is filed.
  [input.recovers, input.inKey] = [false, true];
  try {
    codec.read(input);
    return isOwn ? 0 : lesser(1);
  } catch (error) {
    return objectionOf(error);
  } finally {
    [input.recovers, input.inKey] = [recovers, inKey];
  }
}

/** `owner` is the type that has this shape, or has it as a part of its own. */
function matcherOfShape(shape: WireShape, owner: TypeNode, resolver: Resolver): Matcher {
  const of = (part: WireShape): Matcher => matcherOfShape(part, owner, resolver);
  const tokens = tokensOfShape(shape, resolver);
  switch (shape.kind) {
    case 'type':
    case 'recursive':
      return matcherOf(shape.type, resolver);
    case 'class':
      return classAlternative(asClassNode(shape.type), resolver);
    case 'anyOf':
      return chooserOf(owner, shape.alternatives, resolver);
    case 'nullable': {
      const inner = of(shape.inner);
      return { tokens, match: (input) => (input.reader.peek() === Token.Null ? accept(input) : inner.match(input)) };
    }
    case 'list':
      return listMatcher([], of(shape.element));
    case 'tuple':
      return listMatcher(shape.elements.map(of), shape.rest && of(shape.rest));
    case 'object': {
      const members = new NameTable<Matcher>(resolver.settings.caseInsensitive);
      for (const [name, member] of shape.members) members.add(name, of(member));
      return objectMatcher((name) => members.get(name), shape.members.length);
    }
    case 'dictionary': {
      const values = of(shape.values);
      const keys = owner instanceof DictionaryType ? new DictionaryForm(owner, resolver).keys : undefined;
      return objectMatcher((name, input) => (keys?.parse(name, input), values), 0);
    }
    default:
      return { tokens, match: accept };
  }
}

function listMatcher(elements: readonly Matcher[], rest: Matcher | undefined): Matcher {
  const match = (input: Input): Match => {
    const { reader } = input;
    if (nextToken(input) !== Token.Array) return () => input.mismatch('an array');
    if (reader.peek() === Token.Object) {
      const inside = input.find(VALUES, match)?.value ?? 0;
      return typeof inside === 'number' ? accept(input) + inside : inside;
    }
    const wrongLength = (): Fault =>
      lengthFault(elements.length, rest !== undefined, count > elements.length ? Infinity : count);
    let [count, flaws] = [0, 0];
    for (reader.beginArray(); reader.nextElement();) {
      const element = (elements[count++] ?? rest)?.match(input) ?? (() => wrongLength().ofContainer());
      if (typeof element !== 'number') return element;
      flaws += element;
    }
    return count < elements.length ? wrongLength : lesser(flaws);
  };
  return { tokens: ARRAY, match };
}

/** `memberOf` throws for a name that the type refuses. The object needs `needed` members that it knows. */
function objectMatcher(memberOf: (name: string, input: Input) => Matcher | undefined, needed: number): Matcher {
  const match = (input: Input): Match => {
    const { reader } = input;
    if (nextToken(input) !== Token.Object) return () => input.mismatch('an object');
    let [count, flaws, unknown] = [0, 0, 0];
    const seen = input.settings.duplicateKeys === 'first' ? new Set<string>() : undefined;
    reader.beginObject();
    for (let next = reader.nextName(); next !== undefined; next = reader.nextName()) {
      const name = seen?.has(next) ? undefined : dataName(next, input);
      if (seen && seen.size < MOST_PROPERTIES) seen.add(next);
      let member: Matcher | undefined;
      try {
        member = name === undefined ? undefined : memberOf(name, input);
      } catch (error) {
        return objectionOf(error);
      }
      const value = member ? member.match(input) : accept(input);
      if (typeof value !== 'number') return value;
      flaws += value;
      if (member) count++;
      else if (name !== undefined) unknown++;
    }
    return count < needed ? () => new Fault('missing_member', 'A member is missing.') : unknown + lesser(flaws);
  };
  return { tokens: OBJECT, match };
}
