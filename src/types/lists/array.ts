import { derive, isArray, type Class } from '../../support/values';
import { fillingSubclass } from '../built-in-subclass';
import { allFit, shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from '../type';
import { ListCodec, type List } from './list';

/** What arrays and Sets share. */
export abstract class ListType extends TypeNode<List> {
  override readonly structure = 'list';

  /** `source` is the built-in class or a subclass of it, where that is what was stated. */
  constructor(
    readonly element: TypeNode,
    override readonly source: Class | undefined = undefined,
  ) {
    super();
  }

  override children(): readonly TypeNode[] {
    return [this.element];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): ListType {
    return derive<ListType>(this, { element: change(this.element) });
  }
}

export class ArrayType extends ListType {
  readonly kind = 'array';

  fits(value: unknown): boolean {
    return isArray(value) && allFit(this.element, value);
  }

  shape({ settings }: Resolver): WireShape {
    return { kind: 'list', element: shapeOfType(this.element), hasId: settings.identifiesLists };
  }

  codec(resolver: Resolver): Codec<List> {
    return fillingSubclass(this.source, new ListCodec(resolver.codec(this.element), 'array'));
  }
}
