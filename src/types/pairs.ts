import { pairNamesOf } from '../options/settings';
import type { Output } from '../session/output';
import { wrongType } from '../support/fault';
import { isObject } from '../support/values';
import { KeyValuePair } from './key-value-pair';
import { ListCodec } from './list';
import type { PairsNode } from './node';
import { TupleCodec } from './tuple';
import type { Codec, Resolver } from './type';

export function pairsCodec(node: PairsNode, resolver: Resolver): Codec {
  const { settings } = resolver;
  const pair = new TupleCodec([resolver.codec(node.key), resolver.codec(node.value)], settings, pairNamesOf(settings));
  const element: Codec = {
    write(value: unknown, out: Output): void {
      if (!isObject(value) || !('key' in value && 'value' in value))
        throw wrongType('an object with key and value', value);
      pair.write([value.key, value.value], out);
    },
    read: (input) => new KeyValuePair(...(pair.read(input) as [unknown, unknown])),
  };
  return new ListCodec(element, 'array');
}
