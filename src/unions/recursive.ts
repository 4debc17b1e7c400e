import { TypeNode, type Codec, type Resolver, type WireShape } from '../types/type';

/** The place where a union names itself, by way of an arrow. It has no children, so that walks over a type end. */
export class RecursiveType extends TypeNode {
  readonly kind = 'recursive';
  override readonly code = '…';

  constructor(readonly target: () => TypeNode) {
    super();
  }

  override isPrimitive(): undefined {
    return undefined;
  }

  fits(value: unknown): boolean {
    return this.target().fits(value);
  }

  shape(): WireShape {
    return { kind: 'recursive', type: this.target() };
  }

  codec(resolver: Resolver): Codec {
    let inner: Codec | undefined;
    return {
      write: (value, out, meta) => (inner ??= resolver.codec(this.target())).write(value, out, meta),
      read: (input, meta) => (inner ??= resolver.codec(this.target())).read(input, meta),
    };
  }
}
