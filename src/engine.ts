import { sourceOf } from './formats/json/encoding';
import { JsonReader } from './formats/json/json-reader';
import { JsonWriter } from './formats/json/json-writer';
import { PlainReader } from './formats/plain/plain-reader';
import type { Reader } from './formats/reader';
import type { Writer } from './formats/writer';
import type { SerializerMethods, SerializerOptions } from './options/serializer-types';
import { indentText, resolveSettings, type Settings } from './options/settings';
import { Registry } from './registry';
import { resolveType } from './resolve';
import { Input, type ValueReader } from './session/input';
import { Journal } from './session/journal';
import { mergingInto } from './session/meta';
import { Output, type ValueWriter } from './session/output';
import type { Call } from './session/session';
import { Fault } from './support/fault';
import { isLeftOut } from './support/values';
import { describeValue } from './support/wording';
import type { TypeNode } from './types/type';
import { JSON_TYPE } from './types/untyped';

/** For `writeJson`, which then knows from the start that the result is a string. */
export const takeText = (writer: JsonWriter): string => writer.toText();

/** The node for a call's `type`. */
export function nodeOf(type: unknown): TypeNode {
  return type === undefined ? JSON_TYPE : resolveType(type);
}

/** What is behind a `Serializer`: it runs codecs against any Reader or Writer. The integrations use it too. */
export class Engine {
  readonly settings: Settings;
  /** For JSON text and plain data. Another format brings its own codec. */
  readonly registry: Registry;

  constructor(
    readonly serializer: SerializerMethods,
    readonly options: SerializerOptions,
  ) {
    this.settings = resolveSettings(options);
    this.registry = new Registry(this.settings, 'json');
  }

  /** Writes one document, and returns what `take` makes of the writer. */
  write<W extends Writer, T>(writer: W, value: unknown, call: Call, take: (writer: W) => T, codec?: ValueWriter): T {
    const out = new Output(writer, this.serializer, this.settings, call);
    try {
      if (isLeftOut(value)) throw new Fault('unsupported_value', `JSON has no form for ${describeValue(value)}.`);
      (codec ?? this.registry.codec(nodeOf(call.type))).write(value, out);
      out.finish();
      return take(writer);
    } catch (error) {
      throw out.failure(error);
    }
  }

  writeJson<T>(value: unknown, call: Call, take: (writer: JsonWriter) => T, codec?: ValueWriter): T {
    const indent = indentText(call.indent ?? this.settings.indent);
    const writer = new JsonWriter(this.settings.limits, { indent, makesText: take === takeText });
    try {
      return this.write(writer, value, call, take, codec);
    } finally {
      writer.release();
    }
  }

  /** Reads one document. With a `target`, merges into it, or leaves it as it was. */
  read(reader: Reader, codec: ValueReader, call: Call, target?: object): unknown {
    const input = new Input(reader, this.serializer, this.settings, call);
    if (target !== undefined) input.journal = new Journal();
    try {
      const value = codec.read(input, mergingInto(target));
      reader.end();
      if (input.issueCount > 0) call.onPartial?.(value);
      input.finish();
      if (target !== undefined && value !== target)
        throw new Fault('wrong_type', `The document is of another type than the target, ${describeValue(target)}.`).at(
          0,
        );
      return value;
    } catch (error) {
      input.journal?.undo();
      throw input.failure(error);
    }
  }

  readPlain(data: unknown, node: TypeNode, call: Call, target?: object): unknown {
    return this.read(new PlainReader(data, this.settings.limits), this.registry.codec(node), call, target);
  }

  readJson(json: unknown, node: TypeNode, call: Call, target?: object): unknown {
    const { limits, syntax } = this.settings;
    const codec = this.registry.codec(node);
    const { text, fault } = sourceOf(json, limits, syntax === 'lenient');
    const reader = new JsonReader(text, limits, syntax === 'lenient');
    try {
      return this.read(reader, fault === undefined ? codec : failing(fault.at(text.length)), call, target);
    } finally {
      reader.release();
    }
  }
}

function failing(fault: Fault): ValueReader {
  return {
    read(): never {
      throw fault;
    },
  };
}
