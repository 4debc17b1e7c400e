import { outsideCalls } from './decorators/json-converter';
import { Engine, nodeOf, takeText } from './engine';
import type { JsonWriter } from './formats/json/json-writer';
import { PlainWriter } from './formats/plain/plain-writer';
import { CALL_RULES, type CallOptions } from './options/call-options';
import type { Infer, Type } from './options/infer';
import { checkOptions } from './options/rules';
import type { JsonInput, SerializerMethods, SerializerOptions } from './options/serializer-types';
import { mergeOptions } from './options/settings';
import { optionError } from './support/errors';
import { isArrayBuffer, isBytes, isSet } from './support/value-kind';
import { isArray, isObject, prototypeOf } from './support/values';
import { describeValue } from './support/wording';

const NO_OPTIONS: CallOptions = {};
const takeBytes = (writer: JsonWriter): Uint8Array => writer.toBytes();
const takeData = (writer: PlainWriter): unknown => writer.result();

/** Not a private field, which would keep the `serializer` that a converter is handed from passing for a `Serializer`. */
const engines = new WeakMap<SerializerMethods, Engine>();

/**
 * Converts class instances to and from JSON. It learns each class once, so make one and keep it.
 *
 * @example
 * ```ts
 * const serializer = new Serializer({ namingPolicy: 'PascalCase' });
 * const survey = serializer.fromJson(serializer.toJson(new Survey()), Survey);
 * ```
 */
export class Serializer implements SerializerMethods {
  static {
    // Vue leaves an object with a tag of its own unwrapped. No engine would be found for its Proxy.
    Object.defineProperty(this.prototype, Symbol.toStringTag, { value: 'Serializer', configurable: true });
  }

  /**
   * Makes a serializer. Later changes to `options` do not reach it.
   *
   * @throws `ContractError` for an unknown option or value.
   */
  constructor(options: SerializerOptions = {}) {
    engines.set(this, new Engine(this, mergeOptions({}, options)));
  }

  /**
   * The value as JSON text.
   *
   * @throws `WriteError` if the value cannot be written so that it would read back.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  toJson(value: unknown, call?: CallOptions): string {
    return engineOf(this).writeJson(value, checkCall(call), takeText);
  }

  /**
   * The value as JSON in UTF-8. Faster than encoding `toJson`'s result.
   *
   * @throws `WriteError` if the value cannot be written so that it would read back.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  toJsonBytes(value: unknown, call?: CallOptions): Uint8Array {
    return engineOf(this).writeJson(value, checkCall(call), takeBytes);
  }

  /**
   * The value as data that `JSON.stringify` accepts. Bigints and decimals become strings.
   *
   * @throws `WriteError` if the value cannot be written so that it would read back.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  toPlain(value: unknown, call?: CallOptions): unknown {
    const engine = engineOf(this);
    return engine.write(new PlainWriter(engine.settings.limits), value, checkCall(call), takeData);
  }

  /**
   * Reads JSON as a value of this type.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   *
   * @example
   * ```ts
   * const orders = serializer.fromJson(text, [Order]);
   * ```
   */
  fromJson<const T extends Type>(json: JsonInput, type: T, call?: CallOptions): Infer<T>;
  /**
   * Reads JSON as plain data, or as the type that `call` names.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromJson(json: JsonInput, type?: Type, call?: CallOptions): unknown;
  fromJson(json: JsonInput, type?: Type, call?: CallOptions): unknown {
    const options = checkCall(call);
    return engineOf(this).readJson(json, nodeOf(type ?? options.type), options);
  }

  /**
   * Reads parsed data, which may also hold real Maps, Sets, Dates and instances. The data is never changed.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromPlain<const T extends Type>(data: unknown, type: T, call?: CallOptions): Infer<T>;
  /**
   * Copies parsed data, or reads it as the type that `call` names. The data is never changed.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  fromPlain(data: unknown, type?: Type, call?: CallOptions): unknown;
  fromPlain(data: unknown, type?: Type, call?: CallOptions): unknown {
    const options = checkCall(call);
    return engineOf(this).readPlain(data, nodeOf(type ?? options.type), options);
  }

  /**
   * Sets the members that `input` has on an existing instance or dictionary. A string or bytes are JSON, and anything
   * else is parsed data. Nested objects and dictionaries merge, and arrays are replaced. On an error the target is
   * left as it was.
   *
   * @throws `ReadError` if the input is malformed, passes a limit or does not fit the type.
   * @throws `ContractError` for a mistake in a class or in the options.
   */
  populate<T extends object>(target: T, input: unknown, call?: CallOptions): T {
    if (!isObject(target) || isArray(target) || isSet(target))
      throw optionError(`populate needs an instance or a dictionary, not ${describeValue(target)}.`);
    const options = checkCall(call);
    const engine = engineOf(this);
    const node = nodeOf(options.type);
    if (typeof input === 'string' || isBytes(input) || isArrayBuffer(input))
      engine.readJson(input, node, options, target);
    else engine.readPlain(input, node, options, target);
    return target;
  }

  /**
   * A new serializer with these options changed. `limits` merge; every other option is replaced.
   *
   * @throws `ContractError` for an unknown option or value.
   */
  with(options: SerializerOptions): Serializer {
    return new Serializer(mergeOptions(engineOf(this).options, options));
  }
}

export function checkCall(call: CallOptions | undefined): CallOptions {
  if (call === undefined) return NO_OPTIONS;
  if (!hasOnlyType(call)) checkOptions('a call', call, CALL_RULES);
  return call;
}

/** The usual call, in which there is nothing to check yet. */
function hasOnlyType(call: unknown): boolean {
  if (!isObject(call) || prototypeOf(call) !== Object.prototype) return false;
  for (const name in call) if (name !== 'type') return false;
  return true;
}

export function engineOf(serializer: Serializer): Engine {
  const engine = engines.get(serializer);
  if (engine === undefined) throw optionError(`Expected a Serializer, found ${describeValue(serializer)}.`);
  return engine;
}

outsideCalls.serializer = new Serializer();
