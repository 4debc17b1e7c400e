import { Token } from '../formats/reader';
import type { Codec } from '../session/codec';
import type { ReadHead, WriteHead } from '../session/head';
import type { Input } from '../session/input';
import type { Output } from '../session/output';

export function readOrNull(codec: Codec, input: Input, head?: ReadHead): unknown {
  if (input.reader.peek() !== Token.Null) return codec.read(input, head);
  input.reader.skip();
  return null;
}

export class NullableCodec implements Codec {
  readonly bare: number;

  constructor(private readonly inner: Codec) {
    this.bare = inner.bare ?? 0;
  }

  write(value: unknown, out: Output, head?: WriteHead): void {
    if (value === null || value === undefined) out.writer.null();
    else this.inner.write(value, out, head);
  }

  read(input: Input, head?: ReadHead): unknown {
    return readOrNull(this.inner, input, head);
  }
}
