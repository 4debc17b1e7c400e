// The one door through which the integrations reach the core. Nothing here is public API.

export { keptNames } from './classes/bound-member';
export { checkContracts } from './classes/check-contracts';
export { candidates } from './classes/polymorphism';
export { Engine, nodeOf } from './engine';
export { TYPE } from './features/known-types';
export { Char } from './formats/json/chars';
export {
  byteLength,
  decodeDocument,
  detectEncoding,
  encodingFault,
  exceedsBytes,
  isInvalidText,
  showsEncoding,
  strictDecoder,
  validPrefix,
  wholeLength,
  withoutMark,
  type Encoding,
} from './formats/json/encoding';
export { JsonReader } from './formats/json/json-reader';
export { JsonWriter } from './formats/json/json-writer';
export { Cut, SectionSplitter } from './formats/json/section-splitter';
export { PlainReader } from './formats/plain/plain-reader';
export { PlainWriter } from './formats/plain/plain-writer';
export { Token, type Location, type Reader } from './formats/reader';
export type { NativeKind } from './formats/writer';
export { Contract } from './members/contract';
export { nearestListed } from './members/hierarchy';
export { hasPrefix, isVisible, type Member } from './members/member';
export { defineConverter, hasKeyForm, hasValueForm, type CallContext, type Converter } from './options/converter';
export type { Infer, Type, TypeDescriptor } from './options/infer';
export type { NamingPolicy } from './options/naming-policy';
export {
  checkOptions,
  limitFault,
  oneOf,
  RULES,
  such,
  type DateFormat,
  type Format,
  type Limits,
  type Rules,
} from './options/rules';
export {
  CALL_RULES,
  indentText,
  pairNamesOf,
  type CallOptions,
  type SerializerOptions,
  type Settings,
} from './options/settings';
export { Registry } from './registry';
export { Descriptor, resolveType } from './resolve';
export { checkCall, engineOf, Serializer, type JsonInput } from './serializer';
export { Input } from './session/input';
export {
  escapeName,
  NO_READ_META,
  REFERENCE_NAMES,
  unescapeName,
  VALUES,
  type ReadMeta,
  type WriteMeta,
} from './session/meta';
export { Output } from './session/output';
export type { Call } from './session/session';
export { usersEntry } from './sources/mirror';
export { emittedType } from './sources/store';
export { propertyOptionsOf } from './sources/swagger-properties';
export {
  appliesTo,
  otherStorages,
  transformerStorage,
  type Table,
  type TransformEntry,
  type TransformerEntry,
  type TransformerOptions,
  type TransformerStorage,
  type TypeEntry,
} from './sources/transformer-storage';
export { validatorStorage, type Rule } from './sources/validator-storage';
export { areEqual } from './support/equality';
export {
  ContractError,
  declarationError,
  optionError,
  ReadError,
  SerializationError,
  WriteError,
  type ErrorCode,
  type Issue,
} from './support/errors';
export { Fault, wrongType } from './support/fault';
export { camelCase, isUpper, lowerUnit } from './support/naming/casing';
export { dateAt, dateForm } from './support/text/dates';
export {
  checkDecimal,
  checkNumberLength,
  checkRange,
  isNumberText,
  parseBigInt,
  parseBoolean,
  parseExactly,
  toDouble,
  type Range,
} from './support/text/numbers';
export { ValueMap } from './support/value-map';
export {
  cached,
  classOf,
  defined,
  getOwn,
  isArray,
  isBytes,
  isLeftOut,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isSubclass,
  lineage,
  setOwn,
  tagOf,
  type Class,
  type Properties,
} from './support/values';
export { describeKey, describeValue, formatPath, quote, shorten, type PathSegment } from './support/wording';
export { t } from './t';
export { Collector } from './types/dictionary/collector';
export { DictionaryForm } from './types/dictionary/form';
export type { KeyStyle } from './types/dictionary/key-codecs';
export { readEntry } from './types/dictionary/read';
export { asKeyFault, claim, keyText, pairIdentity } from './types/dictionary/write';
export { isPrimitiveType } from './types/fits';
export { beginList, endList } from './types/list';
export {
  JSON_NODE,
  mapChildren,
  STRING_NODE,
  type BigIntNode,
  type ClassNode,
  type DictionaryNode,
  type DictionaryOptions,
  type Hierarchy,
  type ListNode,
  type NumberNode,
  type PairsNode,
  type Tag,
  type TypeNode,
} from './types/node';
export type { EnumValue } from './types/scalars/enum-members';
export { EnumNames } from './types/scalars/enum-names';
export { MOST_ITEMS } from './types/tuple';
export type { Codec, Resolver } from './types/type';
export { isPartialType } from './sources/mapped-types';
