import { UUID, type Document } from 'bson';
import {
  checkNumberLength,
  describeValue,
  Fault,
  getOwn,
  isArray,
  isPlainObject,
  PlainWriter,
  quote,
  shorten,
  type Format,
  type NativeKind,
  type Properties,
  type Reader,
  type Writer,
} from '../../internal';
import { BsonReader } from './bson-reader';
import { toDecimal128 } from './decimals';
import { inOrder } from './ordered';
import { kindOf } from './values';

/** Under the `u` flag a whole pair is one character, and does not match. */
const LONE_SURROGATE = /\p{Surrogate}/u;
const PAIRS_ADVICE = "Give the dictionary layout: 'pairs', which stores its keys as values.";

/**
 * Builds a document for the bson package, with BSON's own types. Integer names are stored in their order, but the driver
 * sorts them on reading. So `keepsOrder` stays false, and references are written to be readable in that sorted order.
 */
export class BsonWriter extends PlainWriter {
  override readonly format: Format = 'bson';
  /** The names of the open object at each depth, as they came. */
  private readonly order: string[][] = [];

  /** The finished document. */
  document(): Document {
    const result = this.result();
    if (isPlainObject(result)) return result;
    throw new Fault(
      'unsupported_value',
      `A BSON document is an object, but this value is written as ${describeValue(result)}. Make it a member of a class.`,
    );
  }

  override string(value: string): void {
    if (LONE_SURROGATE.test(value))
      throw new Fault('unsupported_value', 'BSON text is UTF-8, which cannot hold the lone surrogate in this string.');
    super.string(value);
  }

  /** Only a number that `native` has declined comes here. */
  override numberText(text: string): void {
    throw new Fault(
      'out_of_range',
      `BSON has no number that holds ${shorten(text)}: a Decimal128 has 34 digits, and exponents from -6176 to 6111. ` +
        "Store it as text: a decimal as String, a bigint under bigints: 'string'.",
    );
  }

  override native(kind: NativeKind, value: unknown): boolean {
    const stored = this.stored(kind, value);
    if (stored !== undefined) this.put(stored);
    return stored !== undefined;
  }

  /** Writes a copy, unless the bson package would drop or change a part of it. */
  regExp({ source, flags }: RegExp): void {
    if (/[^gim]/.test(flags))
      throw new Fault(
        'unsupported_value',
        `The driver keeps only the flags g, i and m of a RegExp, and this has ${quote(flags)}. Use a BSONRegExp.`,
      );
    if (source.includes('\0') || LONE_SURROGATE.test(source))
      throw new Fault(
        'unsupported_value',
        'A BSON pattern cannot hold a NUL or a lone surrogate. Write it as an escape.',
      );
    this.count(source.length);
    this.put(new RegExp(source, flags));
  }

  override echo(write: (writer: Writer) => void): Reader {
    const writer = new BsonWriter(this.limits);
    write(writer);
    return new BsonReader(writer.result(), this.limits);
  }

  override beginObject(): void {
    super.beginObject();
    this.order[this.depth] = [];
  }

  override name(text: string): void {
    super.name(text);
    if (text.includes('\0')) throw keyFault(text, `a NUL ends a name. ${PAIRS_ADVICE}`);
    if (LONE_SURROGATE.test(text)) throw keyFault(text, 'UTF-8 has no lone surrogates.');
    if (text === '_bsontype' && this.depth === 1)
      throw keyFault(text, 'at the top, the bson package takes it for a mark of its own. Put it in a sub-document.');
    this.order[this.depth]!.push(text);
  }

  protected override finish(container: Properties | unknown[]): unknown {
    if (isArray(container)) return container;
    // A name stays listed when its member is taken back.
    const names = this.order[this.depth + 1]!.filter((name) => Object.hasOwn(container, name));
    if (splitsAsReference(container, names)) {
      throw new Fault(
        'unsupported_value',
        `The driver would read the keys "$ref" and "$id" as a DBRef, and split the $ref at its dot. ${PAIRS_ADVICE}`,
      );
    }
    // The package would take an object with this name for one of its own values.
    if (Object.hasOwn(container, '_bsontype')) return new Map(names.map((name) => [name, container[name]]));
    return inOrder(container, names);
  }

  private stored(kind: NativeKind, value: unknown): unknown {
    switch (kind) {
      case 'date':
        return new Date(value as Date);
      case 'bytes':
        this.count((value as Uint8Array).length);
        return new Uint8Array(value as Uint8Array);
      case 'uuid':
        return new UUID(value as string);
      case 'nonFinite':
        return value;
      case 'bigint':
        // The package would wrap a larger one around without a word.
        if (BigInt.asIntN(64, value as bigint) === value) return value;
        return toDecimal128(checkNumberLength(String(value), this.limits));
      case 'decimal':
        return toDecimal128(value as string);
      case 'instance':
        return kindOf(value) === undefined ? undefined : value;
    }
  }
}

function keyFault(key: string, reason: string): Fault {
  return new Fault('unsupported_value', `BSON cannot hold the key ${quote(key)}: ${reason}`).ofContainer();
}

/** Whether the driver would make a DBRef of this object, and take a part of its `$ref` for a database's name. */
function splitsAsReference(object: Properties, names: readonly string[]): boolean {
  const collection = getOwn(object, '$ref');
  return (
    typeof collection === 'string' &&
    collection.split('.').length === 2 &&
    (object['$id'] ?? null) !== null &&
    (!('$db' in object) || typeof object['$db'] === 'string') &&
    names.every((name) => !name.startsWith('$') || /^\$(?:ref|id|db)$/.test(name))
  );
}
