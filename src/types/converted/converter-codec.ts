import { Token } from '../../formats/reader';
import type { Converter } from '../../options/serializer-types';
import type { Input } from '../../session/input';
import type { Output } from '../../session/output';
import { callbackFailure, Fault, placedAt } from '../../support/fault';
import { isArray, isObject } from '../../support/values';
import { ClassNode } from '../class-node';
import { NullableType } from '../nullable';
import type { Codec, Resolver, TypeNode } from '../type';
import { Conversion } from './conversion';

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
    if (this.node instanceof ClassNode && this.node.fits(value) && out.writer.native('instance', value)) return;
    const wire = this.conversion.run('write', value, out);
    if (wire === undefined) throw callbackFailure("The converter's write function returned undefined.");
    const tracked = isObject(value) && wire !== value;
    if (tracked) out.enter(value);
    this.via.write(wire, out);
    if (tracked) out.leave();
  }

  read(input: Input): unknown {
    const { reader, issueCount } = input;
    if (reader.peek() === Token.Null && !(this.viaType instanceof NullableType))
      throw input.mismatch('a value to convert');
    const held = reader.inMemory();
    // Data in memory may hold the finished value already.
    if (isObject(held) && !isArray(held) && this.isOfClass(held)) return held;
    if (input.inInstance && this.node.fits(held)) return held;
    const { position } = reader;
    const wire = this.via.read(input);
    input.requireNoIssuesSince(issueCount);
    const value = placedAt(position, () => this.conversion.run('read', wire, input));
    // A look-up that finds nothing must not pass for an absent member.
    if (value === undefined)
      throw new Fault('invalid_value', "The converter's read function returned undefined.")
        .toClient('There is no such value.')
        .at(position);
    return value;
  }

  /** Another realm's Date, Map or Set is no instance of ours, but has our class as its type. */
  private isOfClass(value: object): boolean {
    const { source } = this.node;
    return (
      typeof source === 'function' && (value instanceof source || this.viaResolver.typeOf(value).source === source)
    );
  }
}
