import { pairNamesOf } from '../../options/settings';
import { wrongType } from '../../support/fault';
import { isArray, isObject } from '../../support/values';
import { shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from '../type';
import { KeyValuePair } from './key-value-pair';
import { ListCodec, type List } from './list';
import { TupleCodec } from './tuple-codec';

/** An array of `KeyValuePair`, in which keys may repeat. */
export class PairsType extends TypeNode<List> {
  readonly kind = 'pairs';
  override readonly structure = 'list';

  constructor(
    readonly key: TypeNode,
    readonly value: TypeNode,
  ) {
    super();
  }

  fits(value: unknown): boolean {
    return (
      isArray(value) && value.every((pair) => isPair(pair) && this.key.fits(pair.key) && this.value.fits(pair.value))
    );
  }

  shape({ settings }: Resolver): WireShape {
    const element = pairShape(this.key, this.value, pairNamesOf(settings));
    return { kind: 'list', element, hasId: settings.identifiesLists };
  }

  codec(resolver: Resolver): Codec<List> {
    const { settings } = resolver;
    const pair = new TupleCodec(
      [resolver.codec(this.key), resolver.codec(this.value)],
      settings,
      pairNamesOf(settings),
    );
    const element: Codec = {
      write(value, out): void {
        if (!isPair(value)) throw wrongType('an object with key and value', value);
        pair.write([value.key, value.value], out);
      },
      read(input): KeyValuePair<unknown, unknown> {
        const [key, value] = pair.read(input);
        return new KeyValuePair(key, value);
      },
    };
    return new ListCodec(element, 'array');
  }

  override children(): readonly TypeNode[] {
    return [this.key, this.value];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    return new PairsType(change(this.key), change(this.value));
  }
}

function isPair(value: unknown): value is KeyValuePair<unknown, unknown> {
  return isObject(value) && 'key' in value && 'value' in value;
}

/** One key with its value: an object with these two names, or without them an array. */
export function pairShape(key: TypeNode, value: TypeNode, names: readonly [string, string] | undefined): WireShape {
  const [keys, values] = [shapeOfType(key), shapeOfType(value)];
  if (names === undefined) return { kind: 'tuple', elements: [keys, values] };
  return {
    kind: 'object',
    members: [
      [names[0], keys],
      [names[1], values],
    ],
  };
}
