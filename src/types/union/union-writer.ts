import { PlainReader } from '../../formats/plain/plain-reader';
import { Input } from '../../session/input';
import type { WriteMeta } from '../../session/meta';
import { Output, type ValueWriter } from '../../session/output';
import { areEqual } from '../../support/equality';
import { Fault, wrongType } from '../../support/fault';
import { valueKind, type ValueKind } from '../../support/value-kind';
import { isArray, isObject, prototypeOf } from '../../support/values';
import { listChoices } from '../../support/wording';
import { ClassNode } from '../class-node';
import { DictionaryType } from '../dictionary/dictionary';
import { isConverted, typeCode, type Codec, type Resolver, type TypeNode } from '../type';
import { exactly } from './exactly';
import { LiteralType } from './literal';
import type { ClassAlternative } from './match';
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
    nodes: readonly TypeNode[],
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
        node instanceof ClassNode && !isConverted(node, resolver) ? node.asAlternative(resolver) : undefined;
      return { node, codec, tokens: own, hasRival: nodes.some(isRival), asClass };
    });
    this.alternatives = all.sort((a, b) => Number(a.node.fits(NO_VALUE)) - Number(b.node.fits(NO_VALUE)));
  }

  write(given: unknown, out: Output, meta?: WriteMeta): void {
    const value = given ?? null;
    const { codec, hidden } = this.choose(value, out);
    if (!hidden?.length || !isObject(value)) return codec.write(value, out, meta);
    out.enter(value);
    const masks = Object.fromEntries(hidden.map((key) => [key, { value: undefined }]));
    codec.write(Object.create(prototypeOf(value), { ...Object.getOwnPropertyDescriptors(value), ...masks }), out, meta);
    out.leave();
  }

  /** The alternative for a value, and the value's properties that must not be written. */
  choose(value: unknown, out: Output): Alternative & { readonly hidden?: readonly string[] } {
    const kind = valueKind(value);
    const isRecord = kind === 'plain' || kind === 'instance';
    const possible = this.alternatives.filter(({ node }) => mayHold(node, value, kind));
    let chosen = isRecord ? this.forObject(value as object, possible, out) : undefined;
    if (chosen?.asClass || chosen?.hidden) return chosen;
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

  /** The class of an instance. For an object that can only stand in for one, what fits its properties best. */
  private forObject(
    value: object,
    possible: readonly Alternative[],
    out: Output,
  ): (Alternative & { readonly hidden?: readonly string[] }) | undefined {
    const own = possible.filter(({ node }) => !node.fits(NO_VALUE) && node.kind !== 'dictionary');
    if (own.length > 0) return own.reduce((a, b) => (isBelow(b.node, a.node) ? b : a));
    const hidden: string[] = [];
    let [best, least]: [Alternative | undefined, number] = [undefined, Infinity];
    for (const one of this.alternatives) {
      const standIn = one.asClass?.matchStandIn(value, out);
      hidden.push(...(standIn?.hidden ?? []));
      let match = standIn?.match ?? Infinity;
      // A dictionary with a bad entry still beats a class that would leave out every one.
      if (!one.asClass && least > 0 && possible.includes(one))
        match = exactly(one.node, this.resolver, out).fits(value) ? 0 : Object.keys(value).length - 0.5;
      if (match < least) [best, least] = [one, match];
    }
    // The class that writes the object hides its own.
    const known = best?.asClass?.matchStandIn(value, out)?.hidden ?? [];
    return best && { ...best, hidden: hidden.filter((key) => !known.includes(key)) };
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
  if (node instanceof DictionaryType)
    return kind === 'map' ? node.options.container !== 'record' : kind === 'plain' && node.options.container !== 'map';
  if (node.structure !== 'list' && node.kind !== 'oneOrMany') return node.fits(value);
  return kind === (node.kind === 'set' ? 'set' : 'array');
}
