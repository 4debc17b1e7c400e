import { Serializer, type CallOptions, type Infer, type SerializationError, type Type } from 'keywise';

export enum Gender {
  Male,
  Female,
}

export const serializer = new Serializer();

/** The error that an action throws. */
export function failure(action: () => unknown): SerializationError {
  try {
    action();
  } catch (error) {
    return error as SerializationError;
  }
  throw new Error('Expected the action to throw.');
}

/** Checks the text that a value is written as, and that it reads back equal by text and by plain data. */
export function expectRoundTrip<const T extends Type>(
  value: unknown,
  type: T,
  json: string,
  using = serializer,
  call: CallOptions = {},
): Infer<T> {
  expect(using.toJson(value, { ...call, type })).toBe(json);
  expect(using.fromPlain(using.toPlain(value, { ...call, type }), type, call)).toEqual(value);
  const read = using.fromJson(json, type, call);
  expect(read).toEqual(value);
  return read;
}

/** An instance with these properties set. */
export function make<T extends object>(type: new () => T, properties: Partial<T> = {}): T {
  return Object.assign(new type(), properties);
}
