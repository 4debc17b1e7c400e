import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { ReadMeta, WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import type { Codec } from './type';

export function readOrNull(codec: Codec, input: Input, meta?: ReadMeta): unknown {
  if (input.reader.peek() !== Token.Null) return codec.read(input, meta);
  input.reader.skip();
  return null;
}

export class NullableCodec implements Codec {
  readonly passThrough: number;

  constructor(private readonly inner: Codec) {
    this.passThrough = inner.passThrough ?? 0;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    if (value === null || value === undefined) out.writer.null();
    else this.inner.write(value, out, meta);
  }

  read(input: Input, meta?: ReadMeta): unknown {
    return readOrNull(this.inner, input, meta);
  }
}
