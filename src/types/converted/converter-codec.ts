import { Token } from '../../formats/reader';
import type { Converter } from '../../options/converter';
import type { Input } from '../../session/input';
import type { Output } from '../../session/output';
import { Fault, placed } from '../../support/fault';
import { isObject } from '../../support/values';
import { fits } from '../fits';
import type { TypeNode } from '../node';
import type { Codec, Resolver } from '../type';
import { Conversion } from './conversion';
import { converterKey } from './converter-key';

/** By a converter's value form. */
export class ConverterCodec implements Codec {
  private readonly conversion: Conversion;
  private readonly viaType: TypeNode;
  private readonly viaResolver: Resolver;
  private viaCodec: Codec | undefined;

  constructor(
    converter: Converter,
    private readonly node: TypeNode,
    resolver: Resolver,
  ) {
    this.conversion = new Conversion(converter, node);
    ({ node: this.viaType, resolver: this.viaResolver } = resolver.via(converter));
  }

  /** Resolved on first use, since the type that stands in may hold the converted one. */
  private get via(): Codec {
    return (this.viaCodec ??= this.viaResolver.codec(this.viaType));
  }

  write(value: unknown, out: Output): void {
    if (this.node.kind === 'class' && value instanceof this.node.source && out.writer.native('instance', value)) return;
    const wire = this.conversion.run('write', value, out);
    if (wire === undefined) throw new Fault('callback_failed', "The converter's write function returned undefined.");
    const tracked = isObject(value) && wire !== value;
    if (tracked) out.enter(value);
    this.via.write(wire, out);
    if (tracked) out.leave();
  }

  read(input: Input): unknown {
    const { reader, issueCount } = input;
    if (reader.peek() === Token.Null && this.viaType.kind !== 'nullable') throw input.mismatch('a value to convert');
    const held = reader.inMemory();
    // Data in memory may hold the finished value already.
    if (typeof this.node.source === 'function' && held instanceof this.node.source && this.node.kind !== 'array')
      return held;
    if (input.inInstance && fits(this.node, held)) return held;
    const { position } = reader;
    const wire = this.via.read(input);
    input.requireNoIssuesSince(issueCount);
    const value = placed(
      () => this.conversion.run('read', wire, input),
      (fault) => fault.at(position),
    );
    // A look-up that finds nothing must not pass for an absent member.
    if (value === undefined)
      throw new Fault('invalid_value', "The converter's read function returned undefined.").at(position);
    return value;
  }
}

/** A `t.custom` that has only a key form, and no type to fall back on, is that text as a value too. */
export function keyTextCodec(converter: Converter, node: TypeNode): Codec {
  const keys = converterKey(new Conversion(converter, node));
  return {
    write(value: unknown, out: Output): void {
      out.writer.string(keys.format(value, out));
    },
    read(input: Input): unknown {
      if (input.inInstance) return input.reader.inMemory();
      if (input.reader.peek() !== Token.String) throw input.mismatch('a string');
      return keys.parse(input.reader.readString(), input);
    },
  };
}
