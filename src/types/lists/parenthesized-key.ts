import type { Input } from '../../session/input';
import type { Output } from '../../session/output';
import { Fault, wrongType } from '../../support/fault';
import { isArray } from '../../support/values';
import type { KeyCodec, WireShape } from '../type';

const SEPARATOR = ', ';
const ADVICE = "Use tupleKeys: 'json' or the pairs layout.";

/** How many pieces the separator cuts a part's text into: more than one only for a tuple inside the tuple. */
function widthOf(part: KeyCodec): number {
  return part instanceof ParenthesizedKey ? part.width : 1;
}

/** A tuple as Json.NET writes it in a key: `(1, a)`. It has no escapes, so a part cannot hold the separator. */
export class ParenthesizedKey implements KeyCodec<unknown[]> {
  readonly distinct = 'never';
  readonly width: number;

  constructor(private readonly parts: readonly KeyCodec[]) {
    this.width = parts.reduce((sum, part) => sum + widthOf(part), 0);
  }

  shape(): WireShape {
    return { kind: 'string', pattern: '^\\([\\s\\S]*\\)$' };
  }

  format(key: unknown, out: Output): string {
    const { parts } = this;
    if (!isArray(key) || key.length !== parts.length) throw wrongType(`a tuple of ${parts.length}`, key);
    const text = parts.map((part, index) => part.format(key[index], out)).join(SEPARATOR);
    if (text.split(SEPARATOR).length === this.width) return `(${text})`;
    throw new Fault(
      'unsupported_value',
      `A part of this tuple key holds "${SEPARATOR}", which makes the key ambiguous.`,
    ).advise(ADVICE);
  }

  parse(text: string, input: Input): unknown[] {
    const { parts, width } = this;
    const pieces = text.startsWith('(') && text.endsWith(')') ? text.slice(1, -1).split(SEPARATOR) : [];
    if (pieces.length > width)
      throw new Fault('invalid_value', `It is ambiguous: a part of the tuple holds "${SEPARATOR}".`).advise(ADVICE);
    if (pieces.length < width)
      throw new Fault('invalid_value', `Expected a tuple of ${parts.length} in parentheses, as in (1, a).`);
    return parts.map((part) => part.parse(pieces.splice(0, widthOf(part)).join(SEPARATOR), input));
  }
}
