export { JsonObject, JsonSubTypes } from './decorators/classes';
export { OnDeserialized, OnDeserializing, OnSerialized, OnSerializing } from './decorators/hooks';
export { JsonConverter } from './decorators/json-converter';
export {
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonIgnore,
  JsonProperty,
  JsonType,
} from './decorators/members';
export { ContractError, ReadError, SerializationError, WriteError } from './support/errors';
export { flatten, unflatten } from './flatten';
export { Serializer } from './serializer';
export { defineConverter } from './options/converter';
export { KeyValuePair } from './types/lists/key-value-pair';
export { RawJson } from './types/raw-json';
export { t } from './t-object';
export { ValueMap } from './support/value-map';

export type { CallOptions } from './options/call-options';
export type { ErrorCode, Issue } from './support/errors';
export type { ObjectOptions, PropertyOptions, SubTypesOptions } from './sources/records';
export type { NamingPolicy } from './options/naming-policy';
export type { Limits } from './support/limits';
export type { DateFormat } from './support/text/dates';
export type { CallContext, Converter, JsonInput, SerializerOptions } from './options/serializer-types';
export type { EnumLike, Infer, Type, TypeDescriptor, WithArgument } from './options/infer';
export type { EnumFormat } from './options/rules';
export type { Literal } from './types/wire-shape';
export type { InferTuple, Rest } from './types/lists/rest';
export type { ByMemberOptions, DictionaryOptions, EnumOptions, OneOrManyOptions } from './options/type-options';
