import type { Output } from '../../session/output';
import { Fault } from '../../support/fault';
import { isSet } from '../../support/value-kind';
import { isObject } from '../../support/values';
import { fillingSubclass } from '../built-in-subclass';
import { nonNullable } from '../nullable';
import { allFit, isConverted, shapeOfType, type Codec, type Resolver, type TypeNode, type WireShape } from '../type';
import { ListType } from './array';
import { ListCodec, type List } from './list';

/** A Set, written as an array. */
export class SetType extends ListType {
  readonly kind = 'set';

  fits(value: unknown): boolean {
    return isSet(value) && allFit(this.element, value);
  }

  shape(resolver: Resolver): WireShape {
    const { element } = this;
    // Two dates, objects or numbers beyond a double may differ here and still be equal as parsed JSON.
    const keepsText = element.isPrimitive() === true && !element.normalizes && !resolver.converters(element).length;
    const unique = keepsText && !('exact' in element.shape(resolver));
    return { kind: 'list', element: shapeOfType(element), unique, hasId: resolver.settings.identifiesLists };
  }

  codec(resolver: Resolver): Codec<List> {
    return fillingSubclass(this.source, setCodec(this.element, resolver));
  }
}

/** It refuses to write two primitives alike, since reading would refuse the second. */
function setCodec(element: TypeNode, resolver: Resolver): Codec<List> {
  const codec = resolver.codec(element);
  const list = new ListCodec(codec, 'set');
  const inner = nonNullable(element);
  const changesText = inner.normalizes || isConverted(inner, resolver);
  if (resolver.settings.duplicateKeys !== 'error' || (!changesText && inner === element)) return list;
  return {
    read: (input, meta) => list.read(input, meta),
    write(value, out, meta): void {
      const taken = new Set<unknown>();
      const write = (item: unknown, out: Output): void => {
        codec.write(item, out);
        if (isObject(item) || taken.size < taken.add(changesText ? out.formatKey(item, codec) : (item ?? null)).size)
          return;
        throw new Fault('key_collision', 'This element of the Set is written like an earlier one.').advise(
          "Set duplicateKeys: 'first' to allow it.",
        );
      };
      new ListCodec({ write, read: (input) => codec.read(input) }, 'set').write(value, out, meta);
    },
  };
}
