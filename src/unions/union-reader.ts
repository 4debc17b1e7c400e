import { Token } from '../formats/reader';
import type { Input, ValueReader } from '../session/input';
import type { ReadMeta } from '../session/meta';
import { Fault } from '../support/fault';
import { formatPath, shorten, type PathSegment } from '../support/wording';
import { shapeOfType, typeCode, type Codec, type Resolver, type TypeNode } from '../types/type';
import type { Chooser } from './chooser';
import { instanceAt, nextToken, objectionOf, referenceAt, type Matcher, type Objection } from './match';
import { chooserOf, matcherOf } from './matchers';

interface Alternative {
  readonly node: TypeNode;
  readonly codec: Codec;
  readonly matcher: Matcher;
}

/** Why one alternative failed, and the steps from the union's value to that place. */
export type Refusal = readonly [node: TypeNode, fault: Fault, steps?: readonly PathSegment[]];

/** The fault that lists why each alternative failed. */
export function noAlternativeFault(subject: string, refusals: readonly Refusal[]): Fault {
  const list = (textOf: (fault: Fault) => string): string =>
    refusals.reduce((text, [node, fault, steps = []]) => {
      const where = steps.length > 0 ? ` at ${formatPath(steps).slice(1)}` : '';
      return `${text} ${shorten(typeCode(node))}${where}: ${textOf(fault)}`;
    }, `${subject} fits no alternative.`);
  const isWrongType = refusals.every(([, { code }]) => code === 'wrong_type');
  return new Fault(
    isWrongType ? 'wrong_type' : 'invalid_value',
    list(({ message }) => message),
    refusals.find(([, { cause }]) => cause !== undefined)?.[1].cause,
  ).toClient(list(({ message, clientMessage }) => clientMessage ?? message));
}

/** Reads a value as the alternative that wins. */
export class UnionReader implements ValueReader {
  /** The alternative that the last scalar was read as. */
  lastScalar: TypeNode | undefined;
  private readonly alternatives: readonly Alternative[];
  /** For each token, the alternatives that write it. */
  private readonly writing: (readonly Alternative[])[] = [];
  /** For each token, all the alternatives, with those first. */
  private readonly ranked: (readonly Alternative[])[] = [];
  private readonly chooser: Chooser;

  constructor(owner: TypeNode, nodes: readonly TypeNode[], resolver: Resolver) {
    const all = nodes.map((node) => ({ node, codec: resolver.codec(node), matcher: matcherOf(node, resolver) }));
    this.alternatives = all;
    this.chooser = chooserOf(owner, nodes.map(shapeOfType), resolver);
    for (let token = Token.Null; token <= Token.Other; token++) {
      const writing = token === Token.Other ? [] : all.filter(({ matcher }) => matcher.tokens & (1 << token));
      this.writing.push(writing);
      this.ranked.push([...new Set([...writing, ...all])]);
    }
  }

  read(input: Input, meta?: ReadMeta): unknown {
    const token = nextToken(input);
    if (token !== Token.Array && token !== Token.Object) return this.readScalar(input, this.ranked[token] ?? []);
    const writing = this.writing[token] ?? [];
    const isData = instanceAt(input) === undefined && referenceAt(input) === undefined;
    const winner = writing.length === 1 && isData ? writing[0] : this.choose(input, meta?.target);
    if (winner === undefined) throw this.fault(input);
    return winner.codec.read(input, meta);
  }

  private choose(input: Input, target: unknown): Alternative | undefined {
    const { alternatives } = this;
    const first = target === undefined ? -1 : alternatives.findIndex(({ node }) => node.fits(target));
    return alternatives[this.chooser.choose(input, first, target).index];
  }

  private readScalar(input: Input, ranked: readonly Alternative[]): unknown {
    const { reader } = input;
    const start = reader.mark();
    let objections: Map<TypeNode, Objection> | undefined;
    for (const { node, codec } of ranked) {
      try {
        const value = codec.read(input);
        this.lastScalar = node;
        return value;
      } catch (error) {
        (objections ??= new Map()).set(node, objectionOf(error));
        reader.reset(start);
      }
    }
    throw this.fault(input, objections);
  }

  private fault(input: Input, objections?: ReadonlyMap<TypeNode, Objection>): Fault {
    const { reader } = input;
    const { depth } = reader;
    const start = reader.mark();
    const refusals = this.alternatives.flatMap(({ node, matcher }): Refusal[] => {
      const match = objections?.get(node) ?? matcher.match(input);
      const fault = typeof match === 'number' ? undefined : match();
      const steps = reader.path(reader.depth - (fault?.inContainer ? 1 : 0)).slice(reader.path(depth).length);
      reader.reset(start);
      return fault ? [[node, fault, steps]] : [];
    });
    return noAlternativeFault('The value', refusals);
  }
}
