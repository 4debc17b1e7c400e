import { Token } from '../formats/reader';
import type { Codec, Resolver } from '../session/codec';
import { NO_READ_HEAD, VALUES, type ReadHead, type WriteHead } from '../session/head';
import { readLabel, type Input } from '../session/input';
import type { Output } from '../session/output';
import { isArray, isObject, isPlainObject } from '../support/values';
import { DYNAMIC_NODE, JSON_NODE } from '../types/node';
import { knownTypesOf, TYPE, VALUE, type KnownType, type KnownTypes } from './known-types';
import { ListCodec } from './list';
import { freeFormCodec } from './untyped';

const UNTAGGED: WriteHead = { members: [], reserved: [TYPE] };

interface Parts {
  readonly known: KnownTypes;
  readonly untyped: Codec;
  readonly array: Codec;
  readonly object: Codec;
}

function reservedBy({ node }: KnownType): string[] {
  return node.kind === 'class' ? [TYPE] : [TYPE, VALUES];
}

/** Any value, with a `$type` where JSON alone would lose its type. */
export class DynamicCodec implements Codec {
  private resolved: Parts | undefined;

  constructor(private readonly resolver: Resolver) {}

  private get parts(): Parts {
    if (this.resolved !== undefined) return this.resolved;
    const { resolver } = this;
    const self = resolver.codec(DYNAMIC_NODE);
    const untyped = resolver.codec(JSON_NODE);
    return (this.resolved = {
      known: knownTypesOf(resolver),
      untyped,
      array: new ListCodec(self, 'array'),
      object: freeFormCodec(resolver, self),
    });
  }

  write(value: unknown, out: Output): void {
    const { known, untyped, array, object } = this.parts;
    const listed = isArray(value) ? known.ofArray(value) : undefined;
    if (listed !== undefined) this.writeTagged(listed, value, out);
    else if (isArray(value)) array.write(value, out);
    else if (isPlainObject(value)) object.write(value, out, UNTAGGED);
    else if (isObject(value) || typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)))
      this.writeTagged(known.of(value), value, out);
    else untyped.write(value, out);
  }

  read(input: Input, head: ReadHead = NO_READ_HEAD): unknown {
    const { known, untyped, array, object } = this.parts;
    const token = input.reader.peek();
    const live = input.reader.live();
    if (isObject(live) && !isArray(live) && !isPlainObject(live)) return untyped.read(input);
    if (token === Token.Array) return array.read(input, head);
    if (token !== Token.Object) return untyped.read(input);

    const type = input.find(TYPE, () => known.named(readLabel(input)))?.value;
    if (type === undefined)
      return input.isWrapper(head)
        ? array.read(input, head)
        : object.read(input, { ...head, reserved: [...head.reserved, TYPE] });
    const codec = this.resolver.codec(type.node);
    const tagged = { ...head, reserved: [...head.reserved, ...reservedBy(type)], claimed: [...head.claimed, TYPE] };
    return type.takesHead ? codec.read(input, tagged) : input.unwrap(VALUE, tagged, codec);
  }

  private writeTagged(type: KnownType, value: unknown, out: Output): void {
    const codec = this.resolver.codec(type.node);
    const head: WriteHead = { members: [[TYPE, type.name]], reserved: reservedBy(type) };
    if (type.takesHead) {
      codec.write(value, out, head);
      return;
    }
    out.beginObject(head);
    out.writer.name(VALUE);
    codec.write(value, out);
    out.writer.endObject();
  }
}
