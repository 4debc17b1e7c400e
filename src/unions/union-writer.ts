import { PlainReader } from '../formats/plain/plain-reader';
import { Input } from '../session/input';
import type { WriteMeta } from '../session/meta';
import { Output, type ValueWriter } from '../session/output';
import { areEqual } from '../support/equality';
import { Fault, wrongType } from '../support/fault';
import { valueKind, type ValueKind } from '../support/value-kind';
import { isArray, isObject } from '../support/values';
import { listChoices } from '../support/wording';
import { ClassNode } from '../types/class-node';
import { DictionaryType } from '../types/dictionary/dictionary';
import { isConverted, typeCode, type Codec, type Resolver, type TypeNode } from '../types/type';
import type { ClassAlternative } from './class-alternative';
import { exactly } from './exactly';
import { withoutHidden } from './hidden';
import { LiteralType } from './literal';
import { classAlternative } from './matchers';
import { ANY, CONTAINERS, EXACT, NUMBER, STRING, tokensOf } from './tokens';
import type { UnionReader } from './union-reader';

interface Alternative {
  readonly node: TypeNode;
  readonly codec: Codec;
  readonly tokens: number;
  /** Another alternative could take a scalar that this one writes. */
  readonly hasRival: boolean;
  readonly asClass: ClassAlternative | undefined;
}

/** No type but those that take any value takes this one. */
const NO_VALUE = Symbol();

/** Writes a value as the alternative that it is. */
export class UnionWriter implements ValueWriter {
  /** Those that take any value come last. */
  private readonly alternatives: readonly Alternative[];

  constructor(
    private readonly nodes: readonly TypeNode[],
    private readonly resolver: Resolver,
    private readonly reader: UnionReader,
  ) {
    const tokens = nodes.map((node) => tokensOf(node, resolver));
    const all = nodes.map((node, index): Alternative => {
      const own = tokens[index] ?? 0;
      const codec = resolver.codec(node);
      // A value that is written unchanged would have fitted an earlier literal already.
      const isRival = (other: TypeNode, at: number): boolean =>
        own & EXACT && own !== ANY
          ? at !== index && ((tokens[at] ?? 0) & (STRING | NUMBER)) !== 0
          : at < index &&
            ((tokens[at] ?? 0) & own & ~CONTAINERS) !== 0 &&
            !(codec.passThrough && other instanceof LiteralType);
      const asClass =
        node instanceof ClassNode && !isConverted(node, resolver) ? classAlternative(node, resolver) : undefined;
      return { node, codec, tokens: own, hasRival: nodes.some(isRival), asClass };
    });
    this.alternatives = all.sort((a, b) => Number(a.node.fits(NO_VALUE)) - Number(b.node.fits(NO_VALUE)));
  }

  write(given: unknown, out: Output, meta?: WriteMeta): void {
    const value = given ?? null;
    const { node, codec } = this.choose(value, out);
    const isOwnInstance = node instanceof ClassNode && node.fits(value);
    const kept = isObject(value) && !isOwnInstance ? withoutHidden(value, this.nodes, node, this.resolver, out) : value;
    if (!isObject(value) || kept === value) return codec.write(value, out, meta);
    // A way back to the original is a cycle.
    out.enter(value);
    codec.write(kept, out, meta);
    out.leave();
  }

  choose(value: unknown, out: Output): Alternative {
    const kind = valueKind(value);
    const isRecord = kind === 'plain' || kind === 'instance';
    const possible = this.alternatives.filter(({ node }) => mayHold(node, value, kind));
    const own = isRecord ? possible.filter(({ node }) => !node.fits(NO_VALUE) && node.kind !== 'dictionary') : [];
    let chosen = own.length > 0 ? own.reduce((a, b) => (isBelow(b.node, a.node) ? b : a)) : undefined;
    if (chosen?.asClass) return chosen;
    const standIn = isRecord && !chosen && this.forStandIn(value as object, possible, out);
    if (standIn) return standIn;
    let fault: Fault | undefined;
    for (const one of possible) {
      if (possible.length > 1 && !exactly(one.node, this.resolver, out).fits(value)) continue;
      const mayCollapse = one.node.kind === 'oneOrMany' && isArray(value) && value.length === 1 && !isObject(value[0]);
      const isScalar = kind === 'primitive' || (one.tokens & CONTAINERS) === 0 || mayCollapse;
      const rival = one.hasRival && isScalar ? this.rivalFor(one, value, out) : undefined;
      if (rival === undefined) return one;
      fault ??= ambiguityFault('value', one.node, rival);
    }
    if (fault) throw fault;
    // A lone class says best what is wrong with an object.
    const classes = this.alternatives.filter(({ asClass }) => asClass);
    if (isRecord && classes.length === 1) chosen = classes[0];
    if (chosen) return chosen;
    throw wrongType(listChoices(this.alternatives.map(({ node }) => typeCode(node))), value);
  }

  /** For an object that is an instance of none of the classes, what fits its properties best. */
  private forStandIn(value: object, possible: readonly Alternative[], out: Output): Alternative | undefined {
    let [best, least]: [Alternative | undefined, number] = [undefined, Infinity];
    for (const one of this.alternatives) {
      let match = one.asClass?.matchStandIn(value, out)?.match ?? Infinity;
      // A dictionary with a bad entry still beats a class that would leave out every one.
      if (!one.asClass && least > 0 && possible.includes(one))
        match = exactly(one.node, this.resolver, out).fits(value) ? 0 : Object.keys(value).length - 0.5;
      if (match < least) [best, least] = [one, match];
    }
    return best;
  }

  /** The other alternative that this scalar would be read back as, with another value. */
  private rivalFor({ node, codec }: Alternative, value: unknown, out: Output): TypeNode | undefined {
    const { reader } = this;
    const { writer } = out;
    const input = inputBeside(out);
    reader.lastScalar = undefined;
    let read: () => unknown;
    if (writer.echo === undefined) {
      const json = out.formatKey(value, codec);
      read = () => input.parseKey(json, reader);
    } else {
      input.reader = writer.echo((other) =>
        codec.write(value, new Output(other, out.context.serializer, out.settings, out.call)),
      );
      read = () => reader.read(input);
    }
    try {
      return areEqual(read(), value) || reader.lastScalar === node ? undefined : reader.lastScalar;
    } catch {
      // No alternative reads it, as with a converter that only writes.
      return undefined;
    }
  }
}

/** A session to read back with what this one writes. */
export function inputBeside({ context, settings, call }: Output): Input {
  return new Input(new PlainReader(null, settings.limits), context.serializer, settings, { context: call.context });
}

export function ambiguityFault(subject: string, own: TypeNode, rival: TypeNode): Fault {
  return new Fault(
    subject === 'key' ? 'key_collision' : 'unsupported_value',
    `This ${subject} of the alternative ${typeCode(own)} would be read back as ${typeCode(rival)}.`,
  );
}

function isBelow({ source }: TypeNode, { source: base }: TypeNode): boolean {
  return typeof source === 'function' && typeof base === 'function' && source.prototype instanceof base;
}

/** Whether a value is of a type's kind. It does not look into collections. */
function mayHold(node: TypeNode, value: unknown, kind: ValueKind): boolean {
  if (node instanceof DictionaryType) return node.takesContainer(value);
  if (node.structure !== 'list' && node.kind !== 'oneOrMany') return node.fits(value);
  return kind === (node.kind === 'set' ? 'set' : 'array');
}
