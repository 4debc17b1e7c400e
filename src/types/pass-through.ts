import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import { PassThrough, type Codec } from './type';

// A container's loop calls many kinds of codec, which V8 cannot inline. These hand a primitive straight to the format
// where its codec would do no more. The caller keeps the codec's `passThrough` flags, for the same reason.

export function writeValue(codec: Codec, passThrough: number, value: unknown, out: Output): void {
  if (typeof value === 'string' && (passThrough & PassThrough.String) !== 0) out.writer.string(value);
  else if (typeof value === 'number' && (passThrough & PassThrough.Number) !== 0 && value - value === 0)
    out.writer.number(value);
  else if (typeof value === 'boolean' && (passThrough & PassThrough.Boolean) !== 0) out.writer.boolean(value);
  else codec.write(value, out);
}

/** `token` is what the reader has just peeked at. */
export function readValue(codec: Codec, passThrough: number, token: Token, input: Input): unknown {
  if (token === Token.Number && (passThrough & PassThrough.Number) !== 0) {
    const value = input.reader.readShortNumber();
    if (!Number.isNaN(value)) return value;
  } else if (token === Token.String && (passThrough & PassThrough.String) !== 0) return input.reader.readString();
  else if (token === Token.Boolean && (passThrough & PassThrough.Boolean) !== 0) return input.reader.readBoolean();
  return codec.read(input);
}
