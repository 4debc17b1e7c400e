import type { Input } from '../../session/input';
import { guarded } from '../../support/fault';
import { hasOwnText } from '../../support/value-kind';
import { derive, isArray, isObject } from '../../support/values';
import { TypeNode } from '../type';

export const COERCE_ADVICE = 'Set coerce: true to convert it.';

/** A string, number, boolean, bigint or Date, which can be asked to take the other scalars too. */
export abstract class CoercibleType<T> extends TypeNode<T> {
  /** It converts in both directions, whatever the serializer's `coerce`. */
  readonly coerces: boolean = false;

  override isPrimitive(): boolean {
    return true;
  }

  override coercing(): TypeNode<T> {
    return derive<CoercibleType<T>>(this, { coerces: true });
  }

  /** Under `@Type`, the text of an instance in memory that has one of its own, such as an ObjectId or a Decimal. */
  protected textInMemory({ reader }: Input): string | undefined {
    const value = this.coerces ? reader.inMemory() : undefined;
    if (!isObject(value) || isArray(value) || !hasOwnText(value)) return undefined;
    const printable: { toString(): string } = value;
    return guarded('toString', () => String(printable));
  }
}
