import type { Converter, SerializerOptions } from '../../internal';
import { SCALAR_CONVERTERS } from './scalars';
import { typeNameForms } from './type-names';

/**
 * Serializer options, to pass whole or to spread. To add converters, keep the preset's own.
 *
 * @example
 * ```ts
 * new Serializer({ ...jsonNet, converters: [...jsonNet.converters, ...temporalConverters(Temporal)] });
 * ```
 */
export interface Preset extends SerializerOptions {
  /** The converters for what .NET spells otherwise: boolean and number keys, and decimals. */
  readonly converters: readonly Converter[];
}

const COMMON: Preset = {
  namingPolicy: 'PascalCase',
  unknownEnumValues: 'keep',
  dateFormat: 'dotnet',
  tupleValues: 'items',
  converters: SCALAR_CONVERTERS,
};

/** System.Text.Json with its default options: PascalCase names, and 64 levels at most. */
export const systemTextJson: Preset = Object.freeze({ ...COMMON, limits: Object.freeze({ maxDepth: 64 }) });

/** System.Text.Json with ASP.NET Core's defaults: camelCase names, and quoted numbers are read. */
export const aspNetCore: Preset = Object.freeze({
  ...systemTextJson,
  namingPolicy: 'camelCase',
  coerce: true,
  nonFinite: 'string',
});

/** Json.NET with its default settings: PascalCase names, lenient syntax, `(a, b)` keys, and `$type` by `knownTypes`. */
export const jsonNet: Preset = Object.freeze({
  ...COMMON,
  coerce: true,
  nonFinite: 'string',
  syntax: 'lenient',
  tupleKeys: 'parentheses',
  typeNames: 'auto',
  typeNameForms,
});
