import { Token } from '../formats/reader';
import type { Input } from '../session/input';
import type { Output } from '../session/output';
import type { EnumNames } from './scalars/enum-names';
import type { Codec } from './type';

export class EnumCodec implements Codec {
  constructor(private readonly names: EnumNames) {}

  write(value: unknown, { writer }: Output): void {
    const wire = this.names.format(value);
    if (typeof wire === 'string') writer.string(wire);
    else writer.number(wire);
  }

  read(input: Input): unknown {
    const { reader } = input;
    const token = reader.peek();
    if (token === Token.Number) return this.names.check(Number(reader.readNumber()));
    if (token !== Token.String) throw input.mismatch('a member of the enum');
    return this.names.parse(reader.readString());
  }
}
