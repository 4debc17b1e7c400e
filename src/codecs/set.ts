import type { Codec, Resolver } from '../session/codec';
import type { Output } from '../session/output';
import { Fault } from '../support/fault';
import { isObject } from '../support/values';
import { hasValueForm } from '../types/converter';
import type { TypeNode } from '../types/node';
import { ListCodec } from './list';

/** A Set. It refuses to write two primitives alike, since reading would refuse the second. */
export function setCodec(element: TypeNode, resolver: Resolver): Codec {
  const codec = resolver.codec(element);
  const list = new ListCodec(codec, 'set');
  const inner = element.kind === 'nullable' ? element.inner : element;
  const changesText = inner.kind === 'uuid' || inner.kind === 'custom' || resolver.converters(inner).some(hasValueForm);
  if (resolver.settings.duplicateKeys !== 'error' || (!changesText && inner === element)) return list;
  return {
    read: (input, head) => list.read(input, head),
    write(value, out, head): void {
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
      new ListCodec({ write, read: (input) => codec.read(input) }, 'set').write(value, out, head);
    },
  };
}
