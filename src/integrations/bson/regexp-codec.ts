import type { BSONRegExp } from 'bson';
import { Fault, isObject, tagOf, wrongType, type Class, type Codec, type Input, type Output } from '../../internal';
import { BsonReader } from './bson-reader';
import { BsonWriter } from './bson-writer';
import { kindOf } from './values';

/** Whether this is the class `RegExp` of any realm. No other class has a `dotAll` of its own. */
export function isRegExpClass({ name, prototype }: Class): boolean {
  return name === 'RegExp' && isObject(prototype) && Object.hasOwn(prototype, 'dotAll');
}

function isRegExp(value: unknown): value is RegExp {
  return tagOf(value) === 'RegExp';
}

/** A JavaScript `RegExp` as BSON's regular expression, with the driver's flags: its `g` stands for BSON's `s`. */
export class RegExpCodec implements Codec {
  /** `jsonCodec` serves inside a dictionary's key, which is JSON text. */
  constructor(private readonly jsonCodec: Codec) {}

  write(value: unknown, out: Output): void {
    const { writer } = out;
    if (!(writer instanceof BsonWriter) || (isObject(value) && 'toJSON' in value)) this.jsonCodec.write(value, out);
    else if (isRegExp(value)) writer.regExp(value);
    else throw wrongType('a RegExp', value);
  }

  read(input: Input): unknown {
    const { reader } = input;
    if (!(reader instanceof BsonReader)) return this.jsonCodec.read(input);
    const stored = reader.stored();
    if (isRegExp(stored)) return new RegExp(stored.source, stored.flags);
    if (kindOf(stored) !== 'BSONRegExp') throw input.mismatch('a BSON regular expression');
    const { pattern, options } = stored as BSONRegExp;
    let cause: unknown;
    try {
      if (/^[ims]*$/.test(options)) return new RegExp(pattern, options.replace('s', 'g'));
    } catch (error) {
      cause = error;
    }
    throw new Fault(
      'invalid_value',
      'A RegExp cannot hold this pattern with its flags. Read it as a BSONRegExp.',
      cause,
    );
  }
}
