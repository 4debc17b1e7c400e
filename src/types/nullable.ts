import { Token } from '../formats/reader';
import type { Input, ValueReader } from '../session/input';
import type { ReadMeta } from '../session/meta';
import { jsonKey } from './keys/json-key';
import { EnumType } from './scalars/enum';
import { shapeOfType, TypeNode, type Codec, type KeyCodec, type KeyStyle, type Resolver, type WireShape } from './type';

export function readOrNull<T>(codec: ValueReader<T>, input: Input, meta?: ReadMeta): T | null {
  if (input.reader.peek() !== Token.Null) return codec.read(input, meta);
  input.reader.skip();
  return null;
}

/** Null, or a value of another type. */
export class NullableType extends TypeNode {
  readonly kind = 'nullable';

  constructor(readonly inner: TypeNode) {
    super();
  }

  fits(value: unknown): boolean {
    return value === null || this.inner.fits(value);
  }

  shape(): WireShape {
    return { kind: 'nullable', inner: shapeOfType(this.inner) };
  }

  codec(resolver: Resolver): Codec {
    const inner = resolver.codec(this.inner);
    return {
      passThrough: inner.passThrough ?? 0,
      nonNull: inner,
      write(value, out, meta): void {
        if (value === null || value === undefined) out.writer.null();
        else inner.write(value, out, meta);
      },
      read: (input, meta) => readOrNull(inner, input, meta),
    };
  }

  /** An enum is written as a value here, and still takes the keys' format. */
  override keyCodec(resolver: Resolver, style: KeyStyle): KeyCodec | undefined {
    const { inner } = this;
    if (!(inner instanceof EnumType)) return undefined;
    const format = style.format ?? inner.options.format ?? (inner.isNumeric ? resolver.settings.enumKeys : undefined);
    return jsonKey(new NullableType(inner.withFormat(format)), resolver);
  }

  override children(): readonly TypeNode[] {
    return [this.inner];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    return new NullableType(change(this.inner));
  }
}

export function nonNullable(node: TypeNode): TypeNode {
  return node instanceof NullableType ? nonNullable(node.inner) : node;
}
