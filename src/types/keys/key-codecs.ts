import { hasKeyForm } from '../../options/converter';
import type { Policy } from '../../options/naming-policy';
import { isWithin } from '../../support/text/numbers';
import { cached, isLeftOut } from '../../support/values';
import { Conversion } from '../converted/conversion';
import { converterKey, viaKey } from '../converted/converter-key';
import { NumberType } from '../scalars/number';
import { STRING_TYPE } from '../scalars/string';
import { allFit, ANY_SHAPE, type KeyCodec, type KeyStyle, type Resolver, type TypeNode } from '../type';
import { jsonKey, noTextFault } from './json-key';

/** The key codec for a type. Without one, each key is written by its runtime type and read as a string. */
export function keyCodecFor(resolver: Resolver, node: TypeNode | undefined, style: KeyStyle): KeyCodec {
  if (node === undefined) return runtimeKey(resolver, style);
  const [converter] = resolver.converters(node);
  if (converter === undefined)
    return withPolicy(node.keyCodec?.(resolver, style) ?? jsonKey(node, resolver), style.policy);
  const conversion = new Conversion(converter, node);
  if (hasKeyForm(converter)) return withPolicy(converterKey(conversion), style.policy);
  const via = resolver.via(converter);
  return withPolicy(viaKey(conversion, keyCodecFor(via.resolver, via.node, { format: style.format })), style.policy);
}

/** Whether the key type `a` surely parses the text of every key of `b`. */
export function coversKeys(a: TypeNode, b: TypeNode, resolver: Resolver): boolean {
  if (resolver.converters(a).length > 0) return false;
  if (a === STRING_TYPE || a === b) return true;
  if (resolver.converters(b).length > 0) return false;
  if (b instanceof NumberType) return a instanceof NumberType && isWithin(b.range, a.range);
  const shape = b.kind === 'literal' && (a.kind === 'literal' || a.kind === 'number') ? b.shape(resolver) : undefined;
  return shape?.kind === 'literal' && allFit(a, shape.values);
}

function withPolicy(codec: KeyCodec, policy: Policy | undefined): KeyCodec {
  if (policy === undefined || codec.appliesPolicy || (policy.namesOnly && !codec.isName)) return codec;
  return {
    distinct: 'never',
    opaque: codec.opaque ?? false,
    format: (key, out) => policy.write(codec.format(key, out)),
    parse: (text, input) => codec.parse(policy.read?.(text) ?? text, input),
    shape: () => ({ kind: 'renamed', keys: codec.shape(), rename: policy.write }),
  };
}

function runtimeKey(resolver: Resolver, style: KeyStyle): KeyCodec {
  const codecs = new WeakMap<TypeNode, KeyCodec>();
  const codecOf = (node: TypeNode): KeyCodec => cached(codecs, node, () => keyCodecFor(resolver, node, style));
  const strings = codecOf(STRING_TYPE);
  return {
    distinct: 'unchanged',
    format(key, out): string {
      if (typeof key === 'string') return strings.format(key, out);
      if (key === null || isLeftOut(key)) throw noTextFault(key);
      return codecOf(resolver.typeOf(key)).format(key, out);
    },
    parse: (text, input) => strings.parse(text, input),
    shape: () => ANY_SHAPE,
  };
}
