import { Token } from '../formats/reader';
import { hasPrefix } from '../members/member';
import { resolveType } from '../resolve';
import type { Input } from '../session/input';
import type { ReadMeta, WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { guarded } from '../support/fault';
import { STRING_FORM } from '../support/text/strings';
import { ValueMap } from '../support/value-map';
import {
  classOf,
  isArray,
  isBytes,
  isDate,
  isMap,
  isObject,
  isSet,
  type Class,
  type Properties,
} from '../support/values';
import { DictionaryCodec } from './dictionary/codec';
import { DictionaryForm } from './dictionary/form';
import { ListCodec } from './list';
import { JSON_NODE, type JsonNode, type TypeNode } from './node';
import { textKey } from './scalar-keys';
import { PassThrough, type Codec, type Resolver } from './type';

/** A plain object as data: no policy or layout touches it, and a repeated name does what it does in `JSON.parse`. */
export function freeFormCodec(resolver: Resolver, values: Codec): Codec {
  const options = { container: 'record', layout: 'object', keyPolicy: 'none', duplicateKeys: 'last' } as const;
  return new DictionaryCodec(
    new DictionaryForm(
      { kind: 'dictionary', key: undefined, value: JSON_NODE, options },
      resolver,
      values,
      textKey(STRING_FORM, 'always'),
    ),
  );
}

/** Writes any value by its runtime type, and reads plain JSON. */
export class UntypedCodec implements Codec {
  readonly passThrough: number;
  private parts: Parts | undefined;
  private readonly byClass = new WeakMap<Class, Codec>();

  constructor(
    private readonly node: JsonNode,
    private readonly resolver: Resolver,
  ) {
    const isConverted = [String, Number, Boolean].some((type) => resolver.converters(resolveType(type)).length > 0);
    this.passThrough = isConverted ? 0 : PassThrough.String | PassThrough.Number | PassThrough.Boolean;
  }

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    const parts = this.parts ?? this.resolveParts();
    if (typeof value === 'string') parts.string.write(value, out);
    else if (typeof value === 'number') parts.number.write(value, out);
    else if (typeof value === 'boolean') parts.boolean.write(value, out);
    else if (isObject(value)) this.codecOf(value, parts, out).write(value, out, meta);
    else if (typeof value === 'bigint') parts.bigint.write(value, out);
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
    const held = reader.inMemory();
    if (held !== undefined && isBeyondJson(held)) return copyOf(held);
    if (token === Token.Array || input.isWrapper(meta)) return parts.array.read(input, meta);
    // `populate` merges into an instance by its class's rules, so that its ignored members stay as they are.
    const type = isObject(meta?.target) && classOf(meta.target);
    const node = type ? resolveType(type) : undefined;
    return (node?.kind === 'class' || node?.kind === 'dictionary' ? this.resolver.codec(node) : parts.object).read(
      input,
      meta,
    );
  }

  private codecOf(value: object, parts: Parts, out: Output): Pick<Codec, 'write'> {
    if (isArray(value)) return parts.array;
    const { hint } = this.node;
    const { constructor } = value as { constructor?: unknown };
    const type =
      typeof constructor === 'function' && constructor !== Object && value instanceof constructor
        ? constructor
        : classOf(value);
    if (hint !== undefined && (type === undefined || out.declaredOnly) && this.standsIn(value, type, out))
      return this.resolver.codec(hint);
    if (type === undefined) {
      if (typeof (value as Properties)['toJSON'] === 'function') return parts.toJson;
      return out.call.excludePrefixes === undefined ? parts.object : parts.unprefixed;
    }
    let codec = this.byClass.get(type);
    if (codec === undefined) this.byClass.set(type, (codec = this.resolver.codec(this.nodeOf(type))));
    return codec;
  }

  /** The compiler's word for a member's class is trusted where that class could hide something. */
  private standsIn(value: object, type: Class | undefined, out: Output): boolean {
    const hint = this.node.hint!;
    if (this.resolver.converters(hint).length > 0) return false;
    const { decorated, usesToJson } = this.resolver.contract(hint);
    if (type !== undefined && resolveType(type).kind !== 'class') return false;
    if (decorated) return true;
    if (!out.declaredOnly || usesToJson) return false;
    return value instanceof hint.source || this.resolver.contract(hint).known.members.length > 0;
  }

  private nodeOf(type: Class): TypeNode {
    const node = resolveType(type);
    const { keyPolicy } = this.node;
    if (keyPolicy === undefined || node.kind !== 'dictionary') return node;
    return { ...node, value: { kind: 'json', keyPolicy }, options: { ...node.options, keyPolicy } };
  }

  private resolveParts(): Parts {
    const { resolver, node } = this;
    const inner = resolver.codec(node.hint === undefined ? node : { ...node, hint: undefined });
    const object = freeFormCodec(resolver, inner);
    return (this.parts = {
      string: resolver.codec(resolveType(String)),
      number: resolver.codec(resolveType(Number)),
      boolean: resolver.codec(resolveType(Boolean)),
      bigint: resolver.codec(resolveType(BigInt)),
      array: new ListCodec(inner, 'array'),
      object,
      unprefixed: unprefixedCodec(object),
      toJson: toJsonCodec(inner),
    });
  }
}

interface Parts {
  readonly string: Codec;
  readonly number: Codec;
  readonly boolean: Codec;
  readonly bigint: Codec;
  readonly array: Codec;
  readonly object: Codec;
  readonly unprefixed: Pick<Codec, 'write'>;
  readonly toJson: Pick<Codec, 'write'>;
}

/** Writes a plain object without the properties that the call's `excludePrefixes` name. */
function unprefixedCodec(object: Codec): Pick<Codec, 'write'> {
  return {
    write(value: unknown, out: Output, meta?: WriteMeta): void {
      const entries = Object.entries(value as Properties);
      const kept = entries.filter(([name]) => !hasPrefix(name, out.call.excludePrefixes));
      if (kept.length === entries.length) return object.write(value, out, meta);
      out.enter(value as object);
      object.write(Object.fromEntries(kept), out, meta);
      out.leave();
    },
  };
}

/** Writes what an object's `toJSON` gives. */
export function toJsonCodec(untyped: Codec): Pick<Codec, 'write'> {
  return {
    write(value: unknown, out: Output): void {
      const result = guarded('toJSON', () => (value as { toJSON(): unknown }).toJSON());
      out.enter(value as object);
      // A copy without the method, or an object that returns itself would never end.
      untyped.write(
        isObject(result) && (result as Properties)['toJSON'] === (value as Properties)['toJSON']
          ? { ...result, toJSON: undefined }
          : result,
        out,
      );
      out.leave();
    },
  };
}

function isBeyondJson(held: unknown): boolean {
  return (
    !isObject(held) ||
    (!isArray(held) && Object.getPrototypeOf(held) !== Object.prototype && classOf(held) !== undefined)
  );
}

/** What JSON cannot hold stays what it is. An instance is not taken apart, so its ignored members stay its own. */
function copyOf(held: unknown): unknown {
  if (!isObject(held)) return null;
  if (isDate(held)) return new Date(held);
  if (isBytes(held)) return Uint8Array.from(held);
  if (isMap(held)) return held instanceof ValueMap ? new ValueMap(held) : new Map(held);
  return isSet(held) ? new Set(held) : held;
}
