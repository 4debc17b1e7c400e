import { ANY_SHAPE, mapChildren, TypeNode, type Codec, type Resolver, type WireShape } from './type';
import { JSON_TYPE } from './untyped';

/** Inside a generic class, the place of one of its type arguments. Until it is bound, it is untyped. */
export class ParamType extends TypeNode {
  readonly kind = 'param';

  constructor(readonly index: number) {
    super();
  }

  fits(): boolean {
    return true;
  }

  shape(): WireShape {
    return ANY_SHAPE;
  }

  codec(resolver: Resolver): Codec {
    // Naming `JSON_TYPE` here would put its codec into every bundle of generic DTOs.
    return resolver.codec(resolver.resolve(Object));
  }
}

/** Puts a generic class's arguments in the places of `t.param`. */
export function bindParams(node: TypeNode, args: readonly TypeNode[]): TypeNode {
  if (node instanceof ParamType) return args[node.index] ?? JSON_TYPE;
  return mapChildren(node, (child) => bindParams(child, args));
}
