import { JsonReader } from '../formats/json/json-reader';
import { JsonWriter } from '../formats/json/json-writer';
import { Token, type Reader } from '../formats/reader';
import type { Writer } from '../formats/writer';
import type { Input } from '../session/input';
import { Output } from '../session/output';
import { Fault, wrongType } from '../support/fault';
import { parseExactly } from '../support/text/numbers';
import { classOf, isMap } from '../support/value-kind';
import { isObject } from '../support/values';
import { RawJson } from './raw-json';
import { ANY_SHAPE, TypeNode, type Codec, type Resolver, type WireShape } from './type';
import { JSON_TYPE } from './untyped';

/** JSON that is checked but not converted. */
class RawType extends TypeNode<RawJson> {
  readonly kind = 'raw';

  fits(value: unknown): boolean {
    return value instanceof RawJson;
  }

  shape(): WireShape {
    return ANY_SHAPE;
  }

  codec(resolver: Resolver): Codec<RawJson> {
    return new RawCodec(resolver.codec(JSON_TYPE));
  }
}

export const RAW_TYPE: TypeNode<RawJson> = new RawType();

/** A value's source. Where the format is not text, the value is copied token by token. */
class RawCodec implements Codec<RawJson> {
  /** `untyped` writes the values in memory that JSON has no token for. */
  constructor(private readonly untyped: Codec) {}

  write(value: unknown, out: Output): void {
    if (!(value instanceof RawJson) || typeof value.text !== 'string') throw wrongType('a RawJson', value);
    const { writer, settings } = out;
    const reader = new JsonReader(value.text, settings.limits, settings.syntax === 'lenient', writer.depth);
    try {
      const strict = settings.syntax === 'strict' || isStrict(value.text, out);
      const start = reader.mark();
      check(reader);
      reader.reset(start);
      if (!strict || !writer.source(value.text)) copy(reader, writer, () => undefined);
    } finally {
      reader.release();
    }
  }

  read(input: Input): RawJson {
    const { reader, settings } = input;
    const held = reader.inMemory();
    if (held instanceof RawJson) return held;
    const source = reader.readSource();
    if (source !== undefined) return new RawJson(source);
    const writer = new JsonWriter(settings.limits, {});
    try {
      const out = new Output(writer, input.context.serializer, settings, {});
      copy(reader, writer, (value) => {
        this.untyped.write(value, out);
      });
      return new RawJson(writer.toText());
    } finally {
      writer.release();
    }
  }
}

function check(reader: Reader): void {
  try {
    reader.skip();
    reader.end();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new Fault(
      error.code === 'syntax' ? 'invalid_value' : error.code,
      `The text of this RawJson cannot be written. ${error.message}${error.advice}`,
    );
  }
}

/** Text that was read leniently may hold comments, which must not reach the output. */
function isStrict(text: string, { settings }: Output): boolean {
  const reader = new JsonReader(text, settings.limits, false);
  try {
    check(reader);
    return true;
  } catch {
    return false;
  } finally {
    reader.release();
  }
}

function copy(reader: Reader, writer: Writer, writeInMemory: (value: unknown) => void): void {
  const token = reader.peek();
  const held = reader.inMemory();
  if (
    token === Token.Other ||
    (token === Token.Object && isObject(held) && classOf(held)) ||
    (token === Token.Array && isMap(held)) ||
    (typeof held === 'number' && !Number.isFinite(held))
  ) {
    writeInMemory(held);
  } else if (token === Token.Object) {
    reader.beginObject();
    writer.beginObject();
    for (let name = reader.nextName(); name !== undefined; name = reader.nextName()) {
      writer.name(name);
      copy(reader, writer, writeInMemory);
    }
    writer.endObject();
  } else if (token === Token.Array) {
    reader.beginArray();
    writer.beginArray();
    for (let index = 0; reader.nextElement(); index++) {
      writer.element(index);
      copy(reader, writer, writeInMemory);
    }
    writer.endArray();
  } else if (token === Token.Number) copyNumber(reader, writer);
  else if (token === Token.String) writer.string(reader.readString());
  else if (token === Token.Boolean) writer.boolean(reader.readBoolean());
  else {
    reader.skip();
    writer.null();
  }
}

function copyNumber(reader: Reader, writer: Writer): void {
  const text = reader.readNumberText();
  if (writer.source(text)) return;
  const value = parseExactly(text);
  // Plain data has no number for a fraction beyond a double, and BSON has.
  if (
    typeof value === 'number' &&
    Number.isFinite(value) &&
    (writer.format === 'json' || digitsOf(String(value)) === digitsOf(text))
  )
    writer.number(value);
  else if (!writer.native(typeof value === 'bigint' ? 'bigint' : 'decimal', typeof value === 'bigint' ? value : text))
    writer.numberText(text);
}

/** A number's significant digits. */
function digitsOf(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.replace(/\.|e.*/gi, ''))?.[0] ?? '';
}
