import { customType, type TypeDescriptor } from '../../internal';
import { temporalConverter, type TemporalClass } from '../temporal/converter';
import {
  formatDateTimeOffset,
  formatTimeOnly,
  formatTimeSpan,
  parseDateTimeOffset,
  parseTimeOnly,
  parseTimeSpan,
  type DurationFields,
  type ZonedFields,
} from './time-text';

/**
 * .NET's `DateTimeOffset` as a `Temporal.ZonedDateTime`, with its offset and all seven fraction digits.
 * On a member: `@JsonType(dateTimeOffset(Temporal))`.
 *
 * @throws `ContractError` if the argument has no `ZonedDateTime`.
 * @example
 * ```ts
 * serializer.fromJson('"2026-03-05T06:07:08.1234567+05:30"', dateTimeOffset(Temporal));
 * ```
 */
export function dateTimeOffset<T extends ZonedFields>(Temporal: {
  /** The class of the values, native or from a polyfill. */
  readonly ZonedDateTime: TemporalClass<T>;
}): TypeDescriptor<T> {
  return customType(
    temporalConverter(Temporal, 'ZonedDateTime', {
      expected: 'a DateTimeOffset such as 2026-03-05T06:07:08.1234567+05:30',
      format: formatDateTimeOffset,
      parse: parseDateTimeOffset,
    }),
  );
}

/**
 * .NET's `TimeSpan` as a `Temporal.Duration`: `1.02:03:04.5000000`. A day is 24 hours.
 *
 * @throws `ContractError` if the argument has no `Duration`.
 * @example
 * ```ts
 * serializer.fromJson('"1.02:03:04.5000000"', timeSpan(Temporal)); // P1DT2H3M4.5S
 * ```
 */
export function timeSpan<T extends DurationFields>(Temporal: {
  /** The class of the values, native or from a polyfill. */
  readonly Duration: TemporalClass<T>;
}): TypeDescriptor<T> {
  return customType(
    temporalConverter(Temporal, 'Duration', {
      expected: 'a TimeSpan such as 1.02:03:04.5000000',
      format: formatTimeSpan,
      parse: parseTimeSpan,
    }),
  );
}

/**
 * .NET's `TimeOnly` as a `Temporal.PlainTime`, in System.Text.Json's text: `06:07:08.1200000`.
 *
 * @throws `ContractError` if the argument has no `PlainTime`.
 * @example
 * ```ts
 * serializer.fromJson('"06:07:08.1200000"', timeOnly(Temporal)); // 06:07:08.12
 * ```
 */
export function timeOnly<T extends object>(Temporal: {
  /** The class of the values, native or from a polyfill. */
  readonly PlainTime: TemporalClass<T>;
}): TypeDescriptor<T> {
  return customType(
    temporalConverter(Temporal, 'PlainTime', {
      expected: 'a TimeOnly such as 06:07:08.1200000',
      format: formatTimeOnly,
      parse: parseTimeOnly,
    }),
  );
}
