import type { Input } from '../../session/input';
import type { Output } from '../../session/output';
import { Fault } from '../../support/fault';
import { isJsonNumber } from '../../support/text/numbers';
import { classOf, isMap } from '../../support/value-kind';
import { isLeftOut, isObject } from '../../support/values';
import { describeValue } from '../../support/wording';
import type { KeyCodec, Resolver, TypeNode } from '../type';

export function noTextFault(key: unknown): Fault {
  return new Fault(
    'unsupported_value',
    `A key that is ${describeValue(key)} has no text. Give it a converter with writeKey and readKey, through @JsonConverter, t.custom or the converters option.`,
  );
}

/** Its state is private. One whose members are only omitted reads back from `{}`. */
function hasNoDetectableMembers(key: unknown): boolean {
  return (
    isObject(key) &&
    classOf(key) !== undefined &&
    !isMap(key) &&
    Object.values(key).every((value) => typeof value === 'function')
  );
}

function looksLikeJson(text: string): boolean {
  return text.startsWith('{') || /^(?:["[]|(?:true|false|null)$)/.test(text) || isJsonNumber(text);
}

/** A key as its own compact JSON. Where that is a string, the quotes are dropped unless the rest would pass for JSON. */
export function jsonKey(node: TypeNode, resolver: Resolver): KeyCodec {
  const codec = resolver.codec(node);
  return {
    distinct: 'never',
    format(key: unknown, out: Output): string {
      if (isLeftOut(key)) throw noTextFault(key);
      const json = out.formatKey(key, codec);
      if (json === '{}' && hasNoDetectableMembers(key)) throw noTextFault(key);
      if (!json.startsWith('"')) return json;
      const text = String(JSON.parse(json));
      return looksLikeJson(text) ? json : text;
    },
    parse: (text: string, input: Input) => input.parseKey(looksLikeJson(text) ? text : JSON.stringify(text), codec),
    shape: () => ({ kind: 'jsonText', value: node.shape(resolver) }),
  };
}
