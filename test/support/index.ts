import {
  ContractError,
  ReadError,
  Serializer,
  WriteError,
  type CallOptions,
  type Infer,
  type Issue,
  type SerializationError,
  type Type,
} from 'keywise';
import { expectSame } from './sameness';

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

/** Reads a document as text and as plain data, checks that the two agree, and returns the value. */
export function read<const T extends Type>(
  json: string,
  type: T,
  using = serializer,
  call: CallOptions = {},
): Infer<T> {
  const value = using.fromJson(json, type, call);
  expectSame(using.fromPlain(JSON.parse(json), type, call), value, { order: false, identity: true });
  return value;
}

/** Writes a value as text and as plain data, checks that the two agree, and returns the text. */
export function write(value: unknown, type?: Type, using = serializer, call: CallOptions = {}): string {
  const json = using.toJson(value, { ...call, type });
  expect(using.toPlain(value, { ...call, type })).toEqual(JSON.parse(json));
  return json;
}

/** The ReadError for a document. Plain data must give the same issues, without a line. */
export function readFailure(json: string, type: Type, using = serializer, call: CallOptions = {}): SerializationError {
  const error = failure(() => using.fromJson(json, type, call));
  expect(error).toBeInstanceOf(ReadError);
  const { issues, line } = failure(() => using.fromPlain(JSON.parse(json), type, call));
  expect({ issues, line }).toEqual({ issues: error.issues, line: undefined });
  return error;
}

/** The WriteError for a value. Text and plain data must give the same issues. */
export function writeFailure(
  value: unknown,
  type?: Type,
  using = serializer,
  call: CallOptions = {},
): SerializationError {
  const error = failure(() => using.toJson(value, { ...call, type }));
  expect(error).toBeInstanceOf(WriteError);
  expect(failure(() => using.toPlain(value, { ...call, type })).issues).toEqual(error.issues);
  return error;
}

/** A ContractError's message. */
export function mistake(action: () => unknown): string {
  const error = failure(action);
  expect(error).toBeInstanceOf(ContractError);
  return error.message;
}

/** The codes and paths of an error's issues. */
export function places({ issues }: { issues: readonly Issue[] }): string[] {
  return issues.map(({ code, path }) => `${code} ${path}`);
}
