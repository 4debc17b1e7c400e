// The one door through which the integrations reach the core. Nothing here is public API.

export { checkContracts } from './check-contracts';
export { Binding, bindingOf } from './classes/binding';
export { readingCallsBack } from './classes/callbacks';
export { keptNames } from './classes/instances';
export { candidates } from './classes/polymorphism';
export { Engine, nodeOf, takeText } from './engine';
export { TYPE, VALUE } from './features/known-types';
export { ownTypeName } from './features/type-names';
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
export { isoTimeOf } from './formats/json/iso-time';
export { JsonReader } from './formats/json/json-reader';
export { JsonWriter } from './formats/json/json-writer';
export { Cut, SectionSplitter } from './formats/json/section-splitter';
export { PlainReader } from './formats/plain/plain-reader';
export { PlainWriter } from './formats/plain/plain-writer';
export { Token, type Location, type Reader } from './formats/reader';
export type { NativeKind, Writer } from './formats/writer';
export { Contract, contractOf } from './members/contract';
export { nearestListed, tagsOf, wrapperOf } from './members/hierarchy';
export type { Placement } from './members/layout';
export { applyTransforms, isVisible, isWritten, takesPart, wirePath, type Member } from './members/member';
export { MemberSet } from './members/member-set';
export { Mistakes } from './members/mistakes';
export { CALL_RULES, type CallOptions } from './options/call-options';
export { defineConverter, hasKeyForm, hasValueForm } from './options/converter';
export type { Infer, Type, TypeDescriptor } from './options/infer';
export type { NamingPolicy } from './options/naming-policy';
export { checkOptions, oneOf, RULES, such, type Format, type Rules } from './options/rules';
export type { CallContext, Converter, JsonInput, SerializerOptions } from './options/serializer-types';
export { indentText, pairNamesOf, type Settings } from './options/settings';
export type { DictionaryOptions } from './options/type-options';
export { Registry } from './registry';
export { resolveType, typeOfValue } from './resolve';
export { checkCall, engineOf, Serializer } from './serializer';
export { Input } from './session/input';
export {
  escapeName,
  mergingInto,
  NO_READ_META,
  REFERENCE_NAMES,
  unescapeName,
  VALUES,
  type ReadMeta,
  type Tag,
  type WriteMeta,
} from './session/meta';
export { Output } from './session/output';
export { hasPrefix, type Call } from './session/session';
export { describeClass } from './sources/describe';
export { isPartialType } from './sources/mapped-types';
export { trailsOf, usersEntry } from './sources/mirror';
export type { ClassRecord } from './sources/records';
export { ClassDescription, type MemberDescription, type MemberSource } from './sources/source';
export { emittedType, ownRecords } from './sources/store';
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
export { validatorStorage, type Rule, type ValidatorStorage } from './sources/validator-storage';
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
export { generate, type Bind } from './support/generate';
export { limitFault, type Limits } from './support/limits';
export { camelCase, isUpper, lowerUnit } from './support/naming/casing';
export { compareNames } from './support/order';
export { dateAt, dateForm, type DateFormat } from './support/text/dates';
export {
  checkDecimal,
  checkNumberLength,
  checkRange,
  isArrayIndex,
  isNumberText,
  parseBigInt,
  parseBoolean,
  parseExactly,
  toDouble,
  type Range,
} from './support/text/numbers';
export {
  classOf,
  hasToJson,
  isArrayBuffer,
  isBytes,
  isMap,
  isPlainObject,
  isSet,
  lineage,
  mayBeOpaque,
} from './support/value-kind';
export { ValueMap } from './support/value-map';
export {
  cached,
  defined,
  getOwn,
  isArray,
  isLeftOut,
  isObject,
  isSubclass,
  setOwn,
  tagOf,
  type Class,
  type Properties,
} from './support/values';
export { describeKey, describeValue, formatPath, parsePath, quote, shorten, type PathSegment } from './support/wording';
export { custom as customType, decimal as DECIMAL, float32 as FLOAT32 } from './t';
export { asClassNode, ClassNode, type Hierarchy } from './types/class-node';
export { describeLater } from './types/describe';
export { DictionaryType } from './types/dictionary/dictionary';
export { sortEntries, sortName } from './types/dictionary/entry-order';
export { EntryReader } from './types/dictionary/entry-reader';
export { EntryWriter } from './types/dictionary/entry-writer';
export { DictionaryForm, type DictionaryFacts } from './types/dictionary/form';
export { EachType } from './types/each';
export { ArrayType, ListType } from './types/lists/array';
export { beginList, endList } from './types/lists/list';
export { PairsType } from './types/lists/pairs';
export { TupleType } from './types/lists/tuple';
export { nonNullable, NullableType } from './types/nullable';
export { BOOLEAN_TYPE } from './types/scalars/boolean';
export { DateType } from './types/scalars/date';
export type { EnumValue } from './types/scalars/enum-members';
export { FLOAT_RANGE, numberOfProperty } from './types/scalars/number';
export { STRING_TYPE } from './types/scalars/string';
export { isConverted, shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from './types/type';
export { JSON_TYPE, UntypedType } from './types/untyped';
export type { EnumSpelling, Literal, NumberShape, StringShape } from './types/wire-shape';
export { OneOrManyType, readFromOne } from './unions/one-or-many';
export { RecursiveType } from './unions/recursive';
export { SiblingChoice } from './unions/sibling-choice';
export { UnionCodec } from './unions/union';
