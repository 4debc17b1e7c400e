import { Token } from '../formats/reader';
import { readLabel, type Input } from '../session/input';
import { NO_READ_META, REFERENCE_NAMES, type ReadMeta, type WriteMeta } from '../session/meta';
import type { Output } from '../session/output';
import { passedOver } from '../session/passed-over';
import { Fault } from '../support/fault';
import { cached, isObject } from '../support/values';
import { describeValue, quote } from '../support/wording';
import type { Codec, TypeNode } from '../types/type';

/** Reads `$id` and `$ref` for the codec inside. They are written by `Output.identify`, once an object's form is known. */
export class ReferenceCodec implements Codec {
  /** The values that fit this type, so that many references to one large list cost one check. */
  private readonly checked = new WeakMap<object, boolean>();

  constructor(
    private readonly inner: Codec,
    private readonly node: TypeNode,
  ) {}

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    this.inner.write(value, out, meta);
  }

  read(input: Input, meta?: ReadMeta): unknown {
    if (input.inKey || input.reader.peek() !== Token.Object || meta?.reserved.includes('$ref'))
      return this.inner.read(input, meta);
    const id = input.find('$id', readLabel)?.value;
    // An object inside one that was passed over may have been read before it, for a `$ref` of its own.
    if (id !== undefined && passedOver.get(input)?.depth && input.referenced(id)) {
      input.reader.skip();
      return this.resolve(id, input);
    }
    if (id === undefined && input.find('$ref', readLabel))
      return input.unwrap('$ref', NO_READ_META, { read: () => this.resolve(readLabel(input), input) });
    const { reserved, claimed } = meta ?? NO_READ_META;
    const own = { ...meta, id, reserved: [...REFERENCE_NAMES, ...reserved], claimed };
    if (id === undefined) return this.inner.read(input, own);
    const afterwards: (() => void)[] = [];
    input.openIds.set(id, afterwards);
    try {
      const value = this.inner.read(input, { ...own, claimed: ['$id', ...claimed] });
      for (const action of afterwards) action();
      return value;
    } finally {
      input.openIds.delete(id);
    }
  }

  private resolve(id: string, input: Input): unknown {
    const value = input.referenced(id) ?? passedOver.get(input)?.read(id, this);
    if (!isObject(value))
      throw new Fault('bad_reference', `No object before this place has the $id ${quote(id)}.`).ofContainer();
    if (cached(this.checked, value, () => this.node.fits(value))) return value;
    throw new Fault(
      'bad_reference',
      `The $ref ${quote(id)} leads to ${describeValue(value)}, which is not of the type expected here.`,
    ).ofContainer();
  }
}
