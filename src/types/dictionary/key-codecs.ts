import { hasKeyForm } from '../../options/converter';
import type { Policy } from '../../options/naming-policy';
import type { EnumFormat } from '../../options/rules';
import type { Settings } from '../../options/settings';
import { resolveType } from '../../resolve';
import { dateForm } from '../../support/text/dates';
import { bytesForm, CHAR_FORM, STRING_FORM, URL_FORM, UUID_FORM } from '../../support/text/strings';
import { cached, classOf, isLeftOut, isObject } from '../../support/values';
import { Conversion } from '../converted/conversion';
import { converterKey, viaKey } from '../converted/converter-key';
import { enumKey } from '../enum-key';
import { JSON_NODE, STRING_NODE, type TypeNode } from '../node';
import { parenthesizedKey } from '../parenthesized-key';
import { bigintKey, BOOLEAN_KEY, dateKey, decimalKey, numberKey, textKey } from '../scalar-keys';
import { enumMembers } from '../scalars/enum-members';
import { EnumNames } from '../scalars/enum-names';
import { withSubclassKey } from '../subclass';
import type { KeyCodec, Resolver } from '../type';
import { jsonKey, noTextFault } from './json-key';

/** What one dictionary says of its keys' text. */
export interface KeyStyle {
  readonly format?: EnumFormat | undefined;
  readonly policy?: Policy | undefined;
}

/** The key codec for a type. Without one, each key is written by its runtime type and read as a string. */
export function keyCodecFor(resolver: Resolver, node: TypeNode | undefined, style: KeyStyle): KeyCodec {
  if (node === undefined) return runtimeKey(resolver, style);
  const [converter] = resolver.converters(node);
  if (converter === undefined && node.kind === 'enum') {
    // An enum applies the policy itself, flag by flag, and so can undo it.
    return enumKey(new EnumNames(node, resolver.settings, resolver.settings.enumKeys, style.format, style.policy));
  }
  if (converter === undefined) return withPolicy(builtInKey(resolver, node, style), style.policy);
  const conversion = new Conversion(converter, node);
  if (hasKeyForm(converter)) return withPolicy(converterKey(conversion), style.policy);
  const via = resolver.via(converter);
  return withPolicy(viaKey(conversion, keyCodecFor(via.resolver, via.node, { format: style.format })), style.policy);
}

function builtInKey(resolver: Resolver, node: TypeNode, style: KeyStyle): KeyCodec {
  const { limits, dateFormat, tupleKeys } = resolver.settings;
  switch (node.kind) {
    case 'string':
      return textKey(STRING_FORM, 'always', true);
    case 'char':
      return textKey(CHAR_FORM, 'always');
    case 'uuid':
      return textKey(UUID_FORM, 'unchanged');
    case 'url':
      return withSubclassKey(textKey(URL_FORM, 'never'), node);
    case 'bytes':
      return textKey(bytesForm(node.source), 'never');
    case 'number':
      return numberKey(node.range, limits);
    case 'bigint':
      return bigintKey(node.range, limits);
    case 'decimal':
      return decimalKey(limits);
    case 'boolean':
      return BOOLEAN_KEY;
    case 'date':
      return withSubclassKey(dateKey(dateForm(node.format ?? dateFormat)), node);
    case 'tuple':
      if (tupleKeys === 'json') return jsonKey(resolver.codec(node));
      return parenthesizedKey(node.elements.map((element) => keyCodecFor(resolver, element, {})));
    case 'nullable':
      return jsonKey(resolver.codec({ ...node, inner: inKeyFormat(node.inner, resolver.settings, style) }));
    default:
      return jsonKey(resolver.codec(node));
  }
}

/** An enum that is written as a value where it is a key still takes the keys' format. */
function inKeyFormat(node: TypeNode, { enumKeys }: Settings, style: KeyStyle): TypeNode {
  if (node.kind !== 'enum') return node;
  const isNumeric = enumMembers(node.source).every(([, value]) => typeof value === 'number');
  const format = style.format ?? node.options.format ?? (isNumeric ? enumKeys : undefined);
  return format === undefined ? node : { ...node, options: { ...node.options, format } };
}

function withPolicy(codec: KeyCodec, policy: Policy | undefined): KeyCodec {
  if (policy === undefined || (policy.namesOnly && !codec.isName)) return codec;
  return {
    distinct: 'never',
    opaque: codec.opaque ?? false,
    format: (key, out) => policy.write(codec.format(key, out)),
    parse: (text, input) => codec.parse(policy.read?.(text) ?? text, input),
  };
}

function runtimeKey(resolver: Resolver, style: KeyStyle): KeyCodec {
  const codecs = new WeakMap<TypeNode, KeyCodec>();
  const codecOf = (node: TypeNode): KeyCodec => cached(codecs, node, () => keyCodecFor(resolver, node, style));
  const strings = codecOf(STRING_NODE);
  return {
    distinct: 'unchanged',
    format(key, out): string {
      if (typeof key === 'string') return strings.format(key, out);
      if (key === null || isLeftOut(key)) throw noTextFault(key);
      const type = isObject(key) ? classOf(key) : (key as object).constructor;
      return codecOf(type === undefined ? JSON_NODE : resolveType(type)).format(key, out);
    },
    parse: (text, input) => strings.parse(text, input),
  };
}
