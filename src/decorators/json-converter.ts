import { isConverter } from '../options/converter';
import type { CallContext, Converter, SerializerMethods } from '../options/serializer-types';
import { recordFor } from '../sources/store';
import { compareBy } from '../support/equality';
import { declarationError } from '../support/errors';
import { callMethod, isObject } from '../support/values';
import { memberDecorator, type AnyClassDecorator, type AnyMemberDecorator } from './define';

/** A `ValueMap` runs a class's converter outside any call. The facade fills in a serializer with default options. */
export const outsideCalls: { serializer?: SerializerMethods } = {};

/**
 * Gives a class its wire form everywhere, or converts one whole member.
 * On a class it also decides which instances a `ValueMap` takes for equal.
 *
 * For example:
 * `@JsonConverter(defineConverter({ via: String, write: (sku: Sku) => sku.code, read: (code) => new Sku(code) }))`
 * `class Sku { constructor(readonly code: string) {} }`
 *
 * @throws `ContractError` if it is not given a converter.
 */
export function JsonConverter<T, Wire>(converter: Converter<T, Wire>): AnyClassDecorator & AnyMemberDecorator {
  if (!isConverter(converter))
    throw declarationError('@JsonConverter takes a converter, which has write, read, writeKey or readKey.');
  const onMember = memberDecorator('JsonConverter', (record) => (record.converter = converter));
  return (target: unknown, where?: string | Pick<DecoratorContext, 'kind'>, third?: unknown): void => {
    if (isObject(where) ? where.kind !== 'class' : (where ?? third) !== undefined) {
      Reflect.apply(onMember, undefined, [target, where, third]);
      return;
    }
    if (typeof target !== 'function') throw declarationError('@JsonConverter belongs on a class or on a member.');
    recordFor(target).converter = converter;
    const step = converter.writeKey ? 'writeKey' : 'write';
    if (converter[step]) compareBy(target, (key) => callMethod(converter, step, key, COMPARING));
  };
}

/** The call that a converter is given when a `ValueMap` compares keys by it. */
const COMPARING: CallContext = {
  context: undefined,
  get serializer(): SerializerMethods {
    if (outsideCalls.serializer) return outsideCalls.serializer;
    throw declarationError(
      "A class's converter uses call.serializer, but Serializer is not in this bundle or has not loaded yet. Import Serializer in the class's file, and use one of your own there.",
    );
  },
};
