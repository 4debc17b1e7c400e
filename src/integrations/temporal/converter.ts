import { defineConverter, describeValue, Fault, optionError, type Converter, type Type } from '../../internal';

/** One class of Temporal, native or from a polyfill. */
export interface TemporalClass<T = object> {
  /** Gives the compiler the type of the class's instances. */
  readonly prototype: T;
  /** Parses ISO 8601 text, and throws if it is not valid. */
  from(text: string): T;
}

/** The text of one Temporal class, as a value and as a key. */
export interface TemporalText<T> {
  /** For messages: `a date such as 2026-03-05`. */
  readonly expected: string;
  readonly format: (value: T) => string;
  /** The text for `type.from`, or nothing if this is not of the right shape. May throw what `type.from` throws. */
  readonly parse: (text: string, type: TemporalClass<T>) => string | undefined;
}

/** The converter for the class of this name, which writes and reads it as the given text. */
export function temporalConverter<Name extends string, T>(
  Temporal: Readonly<Record<Name, TemporalClass<T>>>,
  name: Name,
  { expected, format, parse }: TemporalText<T>,
): Converter<T, string> {
  const type = (Temporal as Partial<typeof Temporal> | undefined)?.[name];
  if (typeof type?.from !== 'function') {
    throw optionError(
      `Expected the Temporal object, with its ${name}, found ${describeValue(Temporal)}. Before Node 26, import it from a polyfill.`,
    );
  }
  return defineConverter<T, StringConstructor>({
    type: type as unknown as Type,
    via: String,
    write: (value) => format(value),
    read(text: string): T {
      try {
        const iso = parse(text, type);
        if (iso !== undefined) return type.from(iso);
      } catch (cause) {
        // Temporal's own message may repeat the text, which could be a secret.
        throw new Fault('invalid_value', `Expected ${expected}, found text that is not a valid ${name}.`, cause);
      }
      throw new Fault('invalid_value', `Expected ${expected}, found other text.`);
    },
  });
}
