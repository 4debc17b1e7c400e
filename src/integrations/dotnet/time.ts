import { t, type TypeDescriptor } from '../../internal';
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
 *
 * @example
 * class Count { @JsonType(dateTimeOffset(Temporal)) at?: Temporal.ZonedDateTime; }
 */
export function dateTimeOffset<T extends ZonedFields>(Temporal: {
  readonly ZonedDateTime: TemporalClass<T>;
}): TypeDescriptor<T> {
  return t.custom(
    temporalConverter(Temporal, 'ZonedDateTime', {
      expected: 'a DateTimeOffset such as 2026-03-05T06:07:08.1234567+05:30',
      format: formatDateTimeOffset,
      parse: parseDateTimeOffset,
    }),
  );
}

/** .NET's `TimeSpan` as a `Temporal.Duration`: `1.02:03:04.5000000`. A day is 24 hours. */
export function timeSpan<T extends DurationFields>(Temporal: {
  readonly Duration: TemporalClass<T>;
}): TypeDescriptor<T> {
  return t.custom(
    temporalConverter(Temporal, 'Duration', {
      expected: 'a TimeSpan such as 1.02:03:04.5000000',
      format: formatTimeSpan,
      parse: parseTimeSpan,
    }),
  );
}

/** .NET's `TimeOnly` as a `Temporal.PlainTime`, in System.Text.Json's text: `06:07:08.1200000`. */
export function timeOnly<T extends object>(Temporal: { readonly PlainTime: TemporalClass<T> }): TypeDescriptor<T> {
  return t.custom(
    temporalConverter(Temporal, 'PlainTime', {
      expected: 'a TimeOnly such as 06:07:08.1200000',
      format: formatTimeOnly,
      parse: parseTimeOnly,
    }),
  );
}
