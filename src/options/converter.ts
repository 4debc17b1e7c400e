import type { Infer, Type, TypeDescriptor } from './infer';
import { checkOptions, RULES, type Rules } from './rules';
import type { Converter } from './serializer-types';

const CONVERTER_RULES: Rules<Converter> = {
  type: RULES.anything,
  via: RULES.anything,
  write: RULES.function,
  read: RULES.function,
  writeKey: RULES.function,
  readKey: RULES.function,
};

interface StandIn<Via> {
  /** The type that stands in on the wire, `t.json` by default. It also gives the key form and the schema. */
  readonly via?: Via;
}

type Functions<T, Wire> = Omit<Converter<T, Wire>, 'type' | 'via'>;

/**
 * Makes a converter, with its functions' types inferred from `type` and `via`.
 *
 * @throws `ContractError` for an unknown option or value.
 *
 * @example
 * ```ts
 * defineConverter({ type: Rating, writeKey: (rating) => rating.toString(), readKey: (text) => Rating.parse(text) });
 * defineConverter({ type: OrderId, via: t.int64, write: (id) => id.value, read: (value) => new OrderId(value) });
 * ```
 */
export function defineConverter<const Of extends Type, const Via extends Type = TypeDescriptor>(
  converter: {
    /** What it converts. */
    readonly type: Of;
  } & StandIn<Via> &
    Functions<Infer<Of>, Infer<Via>>,
): Converter<Infer<Of>, Infer<Via>>;
/**
 * Makes a converter for one member or one use, which need not state its `type`.
 *
 * @throws `ContractError` for an unknown option or value.
 */
export function defineConverter<T, const Via extends Type = TypeDescriptor>(
  converter: Pick<Converter, 'type'> & StandIn<Via> & Functions<T, Infer<Via>>,
): Converter<T, Infer<Via>>;
export function defineConverter(converter: Converter): Converter {
  checkOptions('defineConverter', converter, CONVERTER_RULES);
  return Object.freeze({ ...converter });
}

export function hasKeyForm(converter: Converter): boolean {
  return converter.writeKey !== undefined || converter.readKey !== undefined;
}

export function hasValueForm(converter: Converter): boolean {
  return converter.write !== undefined || converter.read !== undefined;
}

export function isConverter(value: unknown): value is Converter {
  return typeof value === 'object' && value !== null && (hasKeyForm(value) || hasValueForm(value));
}
