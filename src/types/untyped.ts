import { Token } from '../formats/reader';
import type { Writer } from '../formats/writer';
import type { NamingPolicy } from '../options/naming-policy';
import type { Input } from '../session/input';
import type { ReadMeta, WriteMeta } from '../session/meta';
import type { Output, ValueWriter } from '../session/output';
import { hasPrefix } from '../session/session';
import { getterFault } from '../support/fault';
import { hasToJson, isBytes, isDate, isMap, isPlainObject, isSet } from '../support/value-kind';
import { ValueMap } from '../support/value-map';
import { cached, isArray, isLeftOut, isObject, prototypeOf, type Properties } from '../support/values';
import { ClassNode } from './class-node';
import { DictionaryCodec, DictionaryType } from './dictionary/dictionary';
import { DictionaryForm } from './dictionary/form';
import { ListCodec } from './lists/list';
import { writeValue } from './pass-through';
import { BIGINT_TYPE } from './scalars/bigint';
import { BOOLEAN_TYPE } from './scalars/boolean';
import { NUMBER_TYPE } from './scalars/number';
import { EXACT_STRING_KEY, STRING_TYPE } from './scalars/string';
import { toJsonWriter } from './to-json';
import { ANY_SHAPE, PassThrough, TypeNode, type Codec, type Resolver, type WireShape } from './type';

const AS_DATA = { container: 'record', layout: 'object', keyPolicy: 'none', duplicateKeys: 'last' } as const;

/** What is known of an untyped member beyond its value. */
interface Hints {
  /** The class that the compiler or an initializer names. Plain objects are written through it. */
  readonly hint?: ClassNode | undefined;
  /** The class that a plain object here may be a spread copy of. Finding out may run a constructor. */
  readonly originalOf?: ((copy: object) => ClassNode | undefined) | undefined;
  /** The class's key policy, for a Map found here. */
  readonly keyPolicy?: NamingPolicy | undefined;
}

/** Any value: written by its runtime type, and read as plain JSON. */
export class UntypedType extends TypeNode {
  readonly kind = 'json';
  override readonly structure = 'any';

  constructor(readonly hints: Hints = {}) {
    super();
  }

  fits(): boolean {
    return true;
  }

  shape(): WireShape {
    return ANY_SHAPE;
  }

  codec(resolver: Resolver): Codec {
    return new UntypedCodec(this, resolver);
  }
}

export const JSON_TYPE = new UntypedType();

/** A plain object as data: no policy or layout touches it, and a repeated name does what it does in `JSON.parse`. */
export function freeFormCodec(resolver: Resolver, values: Codec): Codec {
  const facts = { key: undefined, value: JSON_TYPE, options: AS_DATA };
  return new DictionaryCodec(new DictionaryForm(facts, resolver, values, EXACT_STRING_KEY));
}

/** The codecs that an untyped one hands values on to. They are made on first use, since they hold it in turn. */
interface Parts {
  /** No setting has a say in what stands inside an array or a plain object. */
  readonly passesDataThrough: boolean;
  readonly string: Codec;
  readonly number: Codec;
  readonly boolean: Codec;
  readonly array: Codec;
  readonly object: Codec;
  readonly toJson: ValueWriter;
}

class UntypedCodec implements Codec {
  readonly passThrough: number;
  private parts: Parts | undefined;
  private byType: WeakMap<TypeNode, Codec> | undefined;

  constructor(
    private readonly node: UntypedType,
    private readonly resolver: Resolver,
  ) {
    const converts = [STRING_TYPE, NUMBER_TYPE, BOOLEAN_TYPE].some((type) => resolver.converters(type).length > 0);
    this.passThrough = converts ? 0 : PassThrough.String | PassThrough.Number | PassThrough.Boolean;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const { passesDataThrough } = this.parts ?? this.resolveParts();
    const takesFastPath =
      meta === undefined && out.allowsFastPath && !out.inKey && !out.preserves && !out.call.writesUntypedObjectsEmpty;
    if (passesDataThrough && takesFastPath && isObject(value) && this.node === JSON_TYPE) writeData(value, this, out);
    else this.writeByType(value, out, meta);
  }

  writeByType(value: unknown, out: Output, meta?: WriteMeta): void {
    const parts = this.parts ?? this.resolveParts();
    if (typeof value === 'string') parts.string.write(value, out);
    else if (typeof value === 'number') parts.number.write(value, out);
    else if (typeof value === 'boolean') parts.boolean.write(value, out);
    else if (isObject(value)) this.writerOf(value, parts, out).write(value, out, meta);
    else if (typeof value === 'bigint') this.codecOf(BIGINT_TYPE).write(value, out);
    else out.writer.null();
  }

  read(input: Input, meta?: ReadMeta): unknown {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.String) return reader.readString();
    if (token === Token.Number) return reader.readNumber();
    if (token === Token.Boolean) return reader.readBoolean();
    if (token === Token.Null) {
      reader.skip();
      return null;
    }
    const parts = this.parts ?? this.resolveParts();
    const whole =
      parts.passesDataThrough && meta === undefined && input.allowsFastPath ? reader.readUntyped?.() : undefined;
    if (whole !== undefined) return whole;
    const held = reader.inMemory();
    const target = meta?.target === undefined ? undefined : this.resolver.typeOf(meta.target);
    if (held !== undefined && !isArray(held) && (token === Token.Other || !isPlainObject(held))) {
      // Inside the target, an instance or a Map merges only into one of its own class.
      const merges = target !== undefined && (reader.depth === 0 || target === this.resolver.typeOf(held));
      if (!merges || (token !== Token.Object && !isMap(held))) return copyOf(held);
    } else if (token === Token.Array || input.isWrapper(meta)) return parts.array.read(input, meta);
    // `populate` merges into an instance by its class's rules, so that its ignored members stay as they are.
    return (target?.structure === 'object' ? this.resolver.codec(target) : parts.object).read(input, meta);
  }

  private writerOf(value: object, parts: Parts, out: Output): ValueWriter {
    if (isArray(value)) return parts.array;
    const { resolver } = this;
    const { hint, originalOf } = this.node.hints;
    const type = resolver.typeOf(value);
    const hasNoClass = type === JSON_TYPE;
    const mayStandIn = hint !== undefined && (hasNoClass || (out.declaredOnly && type instanceof ClassNode));
    if (mayStandIn && hint.takesStandIn(value, resolver, out)) return resolver.codec(hint);
    if (!hasNoClass) return this.codecOf(type);
    if (hasToJson(value)) return parts.toJson;
    const copyWriter = originalOf?.(value)?.copyWriter(resolver);
    return (
      copyWriter ??
      (out.call.excludePrefixes || out.call.writesUntypedObjectsEmpty ? narrowing(parts.object) : parts.object)
    );
  }

  private codecOf(type: TypeNode): Codec {
    const byType = (this.byType ??= new WeakMap());
    return byType.get(type) ?? cached(byType, type, () => this.resolver.codec(this.withKeyPolicy(type)));
  }

  private withKeyPolicy(type: TypeNode): TypeNode {
    const { keyPolicy } = this.node.hints;
    if (keyPolicy === undefined || !(type instanceof DictionaryType)) return type;
    return type.withChildren(() => new UntypedType({ keyPolicy })).withOptions({ keyPolicy });
  }

  private resolveParts(): Parts {
    const { resolver, node } = this;
    // A member's class is no hint for what stands inside its value.
    const { hint, originalOf, keyPolicy } = node.hints;
    const inner = resolver.codec(
      (hint ?? originalOf) ? (keyPolicy ? new UntypedType({ keyPolicy }) : JSON_TYPE) : node,
    );
    const passesDataThrough = inner instanceof UntypedCodec && resolver.settings.order === 'instance';
    const object = freeFormCodec(resolver, inner);
    return (this.parts = {
      passesDataThrough,
      string: resolver.codec(STRING_TYPE),
      number: resolver.codec(NUMBER_TYPE),
      boolean: resolver.codec(BOOLEAN_TYPE),
      array: new ListCodec(inner, 'array'),
      object,
      toJson: toJsonWriter(inner, resolver),
    });
  }
}

/**
 * The fast path of untyped data. It writes arrays and plain objects as their codecs do, and hands every other value
 * back to `untyped`. The names need no codec and cannot collide, so no list of entries is made.
 */
function writeData(value: unknown, untyped: UntypedCodec, out: Output): void {
  const { writer } = out;
  if (typeof value !== 'object') return writeValue(untyped, untyped.passThrough, value, out);
  if (value === null) return writer.null();
  if (isArray(value)) {
    // An empty array closes no cycle, and many are empty.
    if (value.length === 0) return writeEmptyArray(writer);
    out.enter(value);
    writer.beginArray();
    for (let index = 0; index < value.length; index++) {
      const item = value[index];
      writer.element(index);
      writeData(item, untyped, out);
    }
    writer.endArray();
  } else {
    if (prototypeOf(value) !== Object.prototype || (value as Properties)['toJSON'] !== undefined)
      return untyped.writeByType(value, out);
    out.enter(value);
    writer.beginObject();
    // V8 runs this form of loop from the object's shape, and finds each value without a look-up.
    for (const name in value) {
      if (!Object.prototype.hasOwnProperty.call(value, name)) continue;
      let member: unknown;
      try {
        member = (value as Properties)[name];
      } catch (error) {
        throw getterFault(name, error);
      }
      if (isLeftOut(member)) continue;
      writer.name(name);
      writeData(member, untyped, out);
    }
    writer.endObject();
  }
  out.leave();
}

function writeEmptyArray(writer: Writer): void {
  writer.beginArray();
  writer.endArray();
}

/** Writes a plain object without what the call's `excludePrefixes` or `writesUntypedObjectsEmpty` leave out. */
function narrowing(object: Codec): ValueWriter {
  return {
    write(value: object, out, meta): void {
      const entries = Object.entries(value);
      const kept = entries.filter(
        ([name]) => !out.call.writesUntypedObjectsEmpty && !hasPrefix(name, out.call.excludePrefixes),
      );
      if (kept.length === entries.length) return object.write(value, out, meta);
      out.enter(value);
      object.write(Object.fromEntries(kept), out, meta);
      out.leave();
    },
  };
}

/** What JSON cannot hold stays what it is. An instance is not taken apart, so its ignored members stay its own. */
function copyOf(held: unknown): unknown {
  if (!isObject(held)) return null;
  if (isDate(held)) return new Date(held.getTime());
  if (isBytes(held)) return Uint8Array.from(held);
  if (isMap(held)) return held instanceof ValueMap ? new ValueMap(held) : new Map(held);
  return isSet(held) ? new Set(held) : held;
}
