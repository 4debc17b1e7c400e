import { hasValueForm } from '../options/converter';
import type { Output } from '../session/output';
import { Fault } from '../support/fault';
import { isObject } from '../support/values';
import { ListCodec } from './list';
import type { TypeNode } from './node';
import type { Codec, Resolver } from './type';

/** A Set. It refuses to write two primitives alike, since reading would refuse the second. */
export function setCodec(element: TypeNode, resolver: Resolver): Codec {
  const codec = resolver.codec(element);
  const list = new ListCodec(codec, 'set');
  const inner = element.kind === 'nullable' ? element.inner : element;
  const changesText = inner.kind === 'uuid' || inner.kind === 'custom' || resolver.converters(inner).some(hasValueForm);
  if (resolver.settings.duplicateKeys !== 'error' || (!changesText && inner === element)) return list;
  return {
    read: (input, meta) => list.read(input, meta),
    write(value, out, meta): void {
      const taken = new Set<unknown>();
      const write = (item: unknown, out: Output): void => {
        codec.write(item, out);
        if (isObject(item) || taken.size < taken.add(changesText ? out.formatKey(item, codec) : (item ?? null)).size)
          return;
        throw new Fault(
          'key_collision',
          "This element of the Set is written like an earlier one. Set duplicateKeys: 'first' to allow it.",
        );
      };
      new ListCodec({ write, read: (input) => codec.read(input) }, 'set').write(value, out, meta);
    },
  };
}
