import type { Converter } from '../../internal';
import { temporalConverter, type TemporalClass } from './converter';
import { ISO_TEXTS } from './iso-text';

export type { TemporalClass } from './converter';

/** The classes that are needed of the native `Temporal` object, or of a polyfill's. */
export type TemporalLike = Readonly<
  Record<'Instant' | 'PlainDate' | 'PlainTime' | 'PlainDateTime' | 'ZonedDateTime' | 'Duration', TemporalClass>
>;

/**
 * Converters that make six Temporal classes values and keys, in their ISO 8601 text. Pass the `Temporal` that makes
 * your values: the global one, or a polyfill's.
 *
 * @throws `ContractError` if the argument lacks one of the six classes.
 * @example
 * ```ts
 * const serializer = new Serializer({ converters: temporalConverters(Temporal) });
 * serializer.fromJson('{"2026-03-05":1}', t.map(Temporal.PlainDate, Number));
 * ```
 */
export function temporalConverters(Temporal: TemporalLike): Converter[] {
  return Object.entries(ISO_TEXTS).map(([name, text]) => temporalConverter(Temporal, name as keyof TemporalLike, text));
}
