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
export { ContractError, ReadError, SerializationError, WriteError } from './errors';
export { flatten, unflatten } from './flatten';
export { Serializer } from './serializer';
export { defineConverter } from './types/converter';
export { KeyValuePair } from './types/key-value-pair';
export { RawJson } from './types/raw-json';
export { t } from './types/t';
export { ValueMap } from './value-map';

export type { CallOptions, SerializerOptions } from './contract/settings';
export type { ErrorCode, Issue } from './errors';
export type { ObjectOptions, PropertyOptions, SubTypesOptions } from './metadata/records';
export type { NamingPolicy } from './naming/policy';
export type { DateFormat, Limits } from './options';
export type { JsonInput } from './serializer';
export type { CallContext, Converter } from './types/converter';
export type { Infer, Type, TypeDescriptor } from './types/infer';
export type { DictionaryOptions, EnumOptions } from './types/node';
