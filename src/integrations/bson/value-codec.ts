import type { Binary, BSONRegExp, Code, DBRef, Decimal128, Long, ObjectId, Timestamp } from 'bson';
import {
  checkRange,
  Fault,
  isBytes,
  isPlainObject,
  parseBigInt,
  tagOf,
  toDouble,
  Token,
  wrongType,
  type Class,
  type Codec,
  type Converter,
  type Input,
  type Output,
} from '../../internal';
import { BsonReader } from './bson-reader';
import { bytesOf, isUuid, kindOf, kindOfPrototype } from './values';

const INT32 = { name: 'Int32', min: -(2 ** 31), max: 2 ** 31 - 1, integer: true };
const INT64 = { name: 'Long', min: -(2n ** 63n), max: 2n ** 63n - 1n, integer: true };

/** `UUID` extends `Binary`, and has no `_bsontype` of its own. */
function kindOfClass({ prototype }: Class): string | undefined {
  const kind = kindOfPrototype(prototype);
  return kind === 'Binary' && 'toHexString' in (prototype as object) ? 'UUID' : kind;
}

/** The key form of the classes that are known by their text: ObjectId and UUID. */
export function keyConverterFor(type: Class): Converter | undefined {
  const kind = kindOfClass(type);
  if (kind !== 'ObjectId' && kind !== 'UUID') return undefined;
  return { writeKey: String, readKey: (text) => new (type as new (text: string) => unknown)(text) };
}

/** A class of the bson package, from any copy of it. It is stored as it is, and read as an instance of the stated class. */
export class BsonValueCodec implements Codec {
  private readonly kind: string | undefined;

  /** `jsonCodec` serves inside a dictionary's key, which is JSON text. `converted` says that it runs a converter. */
  constructor(
    private readonly type: Class,
    private readonly jsonCodec: Codec,
    private readonly converted: boolean,
  ) {
    this.kind = kindOfClass(type);
  }

  write(value: unknown, out: Output): void {
    if (out.writer.format !== 'bson') this.jsonCodec.write(value, out);
    else if (this.isOfKind(value)) out.writer.native('instance', value);
    else throw wrongType(`an instance of ${this.type.name}`, value);
  }

  read(input: Input): unknown {
    const { reader } = input;
    if (!(reader instanceof BsonReader)) return this.readInKey(input);
    const stored = reader.stored();
    if (this.isOfKind(stored) && stored instanceof this.type) return stored;
    const args = this.isOfKind(stored) ? this.argumentsOf(stored) : this.promotedArguments(reader, input);
    if (args !== undefined) return new (this.type as new (...args: unknown[]) => unknown)(...args);
    if (this.converted) return this.jsonCodec.read(input);
    throw input.mismatch(`a BSON ${this.kind}`);
  }

  private readInKey(input: Input): unknown {
    const keys = this.converted ? undefined : keyConverterFor(this.type);
    if (keys === undefined || input.reader.peek() !== Token.String) return this.jsonCodec.read(input);
    const text = input.reader.readString();
    try {
      return keys.readKey!(text, input.context);
    } catch (cause) {
      throw new Fault('invalid_value', `Expected the text of a BSON ${this.kind}, found other text.`, cause);
    }
  }

  private isOfKind(value: unknown): boolean {
    return this.kind === 'UUID' ? isUuid(value) : kindOf(value) === this.kind;
  }

  /** The constructor's arguments that make the same value in another copy of the package. */
  private argumentsOf(value: unknown): unknown[] {
    switch (this.kind) {
      case 'ObjectId':
        return [(value as ObjectId).toHexString()];
      case 'UUID':
        return [bytesOf(value as Binary)];
      case 'Binary':
        return [bytesOf(value as Binary), (value as Binary).sub_type];
      case 'Decimal128':
        return [(value as Decimal128).bytes];
      case 'Long':
        return [(value as Long).low, (value as Long).high, (value as Long).unsigned];
      case 'Timestamp':
        return [{ t: (value as Timestamp).high >>> 0, i: (value as Timestamp).low >>> 0 }];
      case 'BSONRegExp':
        return [(value as BSONRegExp).pattern, (value as BSONRegExp).options];
      case 'Code':
        return [(value as Code).code, (value as Code).scope];
      case 'DBRef':
        return [(value as DBRef).collection, (value as DBRef).oid, (value as DBRef).db, (value as DBRef).fields];
      default:
        return [(value as object).valueOf()];
    }
  }

  /** The same, where the driver has made a JavaScript value of it, or the document has another kind of number. */
  private promotedArguments(reader: BsonReader, input: Input): unknown[] | undefined {
    const token = reader.peek();
    const value = reader.inMemory();
    if (token === Token.Number) return this.numberArguments(reader, input);
    if (token === Token.String) return this.kind === 'BSONSymbol' ? [reader.readString()] : undefined;
    if (isBytes(value))
      return this.kind === 'Binary' || (this.kind === 'UUID' && value.length === 16) ? [value] : undefined;
    if (this.kind === 'DBRef' && isPlainObject(value)) {
      const { $ref, $id, $db, ...fields } = value;
      return typeof $ref === 'string' && $id !== undefined ? [$ref, $id, $db, fields] : undefined;
    }
    if (this.kind !== 'BSONRegExp' || tagOf(value) !== 'RegExp') return undefined;
    // The driver turns BSON's flag `s` into `g`.
    return [(value as RegExp).source, (value as RegExp).flags.replace('g', 's')];
  }

  private numberArguments(reader: BsonReader, input: Input): unknown[] | undefined {
    switch (this.kind) {
      case 'Double': {
        const value = reader.readNumber();
        return [typeof value === 'number' ? value : toDouble(value)];
      }
      case 'Int32':
        return [checkRange(Number(reader.readNumber()), INT32)];
      case 'Long':
        return [checkRange(parseBigInt(reader.readNumberText(), input.settings.limits), INT64)];
      case 'Decimal128':
        return [reader.readNumberText()];
      default:
        return undefined;
    }
  }
}
