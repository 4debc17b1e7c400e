import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { areEqual } from '../support/equality';
import { wrongType, type Fault } from '../support/fault';
import { listChoices } from '../support/wording';
import { coversKeys, keyCodecFor } from '../types/keys/key-codecs';
import { typeCode, type KeyCodec, type KeyStyle, type Resolver, type TypeNode, type WireShape } from '../types/type';
import { exactly } from './exactly';
import { objectionOf } from './match';
import { checkReachable } from './reachable';
import { noAlternativeFault, type Refusal } from './union-reader';
import { ambiguityFault, inputBeside } from './union-writer';

interface Alternative {
  readonly node: TypeNode;
  readonly keys: KeyCodec;
}

/** A key of one of several types. Every key is text, so the first alternative that can parse it wins. */
export class UnionKey implements KeyCodec {
  readonly distinct = 'never';
  readonly appliesPolicy = true;
  readonly opaque: boolean;
  private readonly all: readonly Alternative[];
  private isChecked = false;

  constructor(
    private readonly nodes: readonly TypeNode[],
    private readonly resolver: Resolver,
    style: KeyStyle,
  ) {
    this.all = nodes.map((node) => ({ node, keys: keyCodecFor(resolver, node, style) }));
    this.opaque = this.all.some(({ keys }) => keys.opaque);
  }

  /** Checked on use, since a dictionary that writes its keys as values makes a key codec too. */
  private get alternatives(): readonly Alternative[] {
    if (!this.isChecked) checkReachable(this.nodes, (a, b) => coversKeys(a, b, this.resolver), 'key');
    this.isChecked = true;
    return this.all;
  }

  format(key: unknown, out: Output): string {
    const { alternatives } = this;
    let fault: Fault | undefined;
    for (const [index, { node, keys }] of alternatives.entries()) {
      if (!exactly(node, this.resolver, out).fits(key)) continue;
      const text = keys.format(key, out);
      const rival = index > 0 ? firstToParse(alternatives.slice(0, index), text, inputBeside(out), []) : undefined;
      if (rival === undefined || areEqual(rival.key, key)) return text;
      fault ??= ambiguityFault('key', node, rival.node).below(text);
    }
    throw fault ?? wrongType(listChoices(alternatives.map(({ node }) => typeCode(node))), key);
  }

  parse(text: string, input: Input): unknown {
    const refusals: Refusal[] = [];
    const winner = firstToParse(this.alternatives, text, input, refusals);
    if (winner === undefined) throw noAlternativeFault('It', refusals);
    return winner.key;
  }

  shape(): WireShape {
    return { kind: 'anyOf', alternatives: this.alternatives.map(({ keys }) => keys.shape()) };
  }
}

function firstToParse(
  alternatives: readonly Alternative[],
  text: string,
  input: Input,
  refusals: Refusal[],
): { readonly node: TypeNode; readonly key: unknown } | undefined {
  for (const { node, keys } of alternatives) {
    try {
      return { node, key: keys.parse(text, input) };
    } catch (error) {
      refusals.push([node, objectionOf(error)()]);
    }
  }
  return undefined;
}
