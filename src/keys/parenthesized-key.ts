import type { KeyCodec } from '../session/codec';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { Fault, wrongType } from '../support/fault';
import { isArray } from '../support/values';

const SEPARATOR = ', ';
const ADVICE = "Use tupleKeys: 'json' or the pairs layout.";

/** A tuple as Json.NET writes it in a key: `(1, a)`. It has no escapes, so a part cannot hold the separator. */
export function parenthesizedKey(parts: readonly KeyCodec[]): KeyCodec {
  return {
    distinct: 'never',
    format(key: unknown, out: Output): string {
      if (!isArray(key) || key.length !== parts.length) throw wrongType(`a tuple of ${parts.length}`, key);
      const texts = parts.map((part, index) => part.format(key[index], out));
      if (texts.some((text) => text.includes(SEPARATOR))) {
        throw new Fault(
          'unsupported_value',
          `A part of this tuple key holds "${SEPARATOR}", which makes the key ambiguous. ${ADVICE}`,
        );
      }
      return `(${texts.join(SEPARATOR)})`;
    },
    parse(text: string, input: Input): unknown[] {
      const texts = text.startsWith('(') && text.endsWith(')') ? text.slice(1, -1).split(SEPARATOR) : [];
      if (texts.length > parts.length)
        throw new Fault('invalid_value', `It is ambiguous: a part of the tuple holds "${SEPARATOR}". ${ADVICE}`);
      if (texts.length < parts.length)
        throw new Fault('invalid_value', `Expected a tuple of ${parts.length} in parentheses, as in (1, a).`);
      return parts.map((part, index) => part.parse(texts[index]!, input));
    },
  };
}
