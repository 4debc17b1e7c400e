import type { Name } from '../../formats/name';
import { resolvePolicy, type Policy } from '../../options/naming-policy';
import type { DictionaryLayout, DuplicateKeys, Order } from '../../options/rules';
import { pairNamesOf } from '../../options/settings';
import type { DictionaryOptions } from '../../options/type-options';
import { declarationError } from '../../support/errors';
import { wrongType, type Fault } from '../../support/fault';
import { isMap, isPlainObject } from '../../support/value-kind';
import { ValueMap } from '../../support/value-map';
import type { Class, Properties } from '../../support/values';
import { quote } from '../../support/wording';
import { newInstance } from '../built-in-subclass';
import { keyCodecFor } from '../keys/key-codecs';
import { TupleCodec } from '../lists/tuple-codec';
import { EnumType } from '../scalars/enum';
import { STRING_TYPE } from '../scalars/string';
import { typeCode, type Codec, type KeyCodec, type Resolver, type TypeNode } from '../type';
import { CarriedKey } from './carried-key';
import { pairKeyCodec } from './pair-key';

export type Container = Map<unknown, unknown> | Properties;

export function isContainer(value: unknown): value is Container {
  return isMap(value) || isPlainObject(value);
}

export function notADictionary(value: unknown): Fault {
  return wrongType('a Map or a plain object', value);
}

/** What is stated of one dictionary. */
export interface DictionaryFacts {
  /** Without one, keys are written by their runtime types and read as strings. */
  readonly key: TypeNode | undefined;
  readonly value: TypeNode;
  readonly options: DictionaryOptions;
  /** The Map class to read into, where the keys do not decide it. */
  readonly mapClass?: Class | undefined;
}

/** One dictionary type with every setting decided. */
export class DictionaryForm {
  /** `'values'` is the list that `keyMember` asks for. */
  readonly layout: DictionaryLayout | 'values';
  readonly carriedKey: CarriedKey | undefined;
  readonly duplicateKeys: DuplicateKeys;
  readonly order: Order;
  readonly policy: Policy | undefined;
  /** Keys as text, for the object layout. */
  readonly keys: KeyCodec;
  /** The type of a key where it is written as a value, in the other layouts. */
  readonly keyType: TypeNode;
  /** Whether keys are primitives. Nothing if only the keys can tell. */
  readonly primitiveKeys: boolean | undefined;
  /** The `passThrough` flags of `values`. */
  readonly passThrough: number;
  /** The keys of a fixed set with their prepared names, where there is one. */
  readonly fixedKeys: readonly { readonly key: unknown; readonly name: Name }[];
  /** A copy of `keys.checkInteger`. Key codecs are objects of many shapes, so V8 would look it up slowly each time. */
  readonly checkInteger: KeyCodec['checkInteger'];
  /** It is read into a plain Map or ValueMap, in which a key that comes twice is an error. */
  readonly fitsFastPath: boolean;
  private pairCodec: TupleCodec | undefined;

  constructor(
    readonly node: DictionaryFacts,
    readonly resolver: Resolver,
    readonly values: Codec = resolver.codec(node.value),
    keys?: KeyCodec,
  ) {
    const { settings } = resolver;
    const { key, options } = node;
    const { format, keyMember, layout } = options;
    if (keyMember !== undefined && layout !== undefined)
      throw declarationError(
        `keyMember ${quote(keyMember)} asks for a list of values, but the layout here is '${layout}'.`,
      );
    this.layout = keyMember === undefined ? (layout ?? settings.dictionaryLayout) : 'values';
    this.duplicateKeys = options.duplicateKeys ?? settings.duplicateKeys;
    this.order = options.order ?? settings.order;
    const policy = options.keyPolicy === undefined ? settings.keyPolicy : resolvePolicy(options.keyPolicy, 'key');
    this.policy = this.layout === 'object' ? policy : undefined;
    this.keys = keys ?? keyCodecFor(resolver, key, { format, policy: this.policy });
    this.passThrough = values.passThrough ?? 0;
    this.fixedKeys = Array.from(this.keys.names ?? [], ([key, name]) => ({ key, name }));
    this.keyType = key instanceof EnumType ? key.withFormat(format) : (key ?? resolver.resolve(Object));
    this.carriedKey =
      keyMember === undefined ? undefined : new CarriedKey(keyMember, this.keyType, node.value, resolver);
    this.primitiveKeys = key === undefined || key.isPrimitive();
    this.checkInteger = this.keys.checkInteger;
    const isBuiltInMap = options.container === 'map' && (node.mapClass ?? ValueMap) === ValueMap;
    this.fitsFastPath = isBuiltInMap && this.duplicateKeys === 'error' && !this.keys.opaque && !this.carriedKey;
    if (options.container === 'record' && this.primitiveKeys === false) {
      throw declarationError('A plain object cannot hold keys that are objects. Use a Map or a ValueMap.');
    }
  }

  /** One entry as `[key, value]`, for the pairs and tuples layouts. */
  get pair(): TupleCodec {
    return (this.pairCodec ??= this.pairOf(this.pairKey, this.values));
  }

  /** A key as a value. */
  get pairKey(): Codec {
    return pairKeyCodec(this.resolver.codec(this.keyType));
  }

  pairOf(key: Codec, value: Codec): TupleCodec {
    const { settings } = this.resolver;
    const names = pairNamesOf(settings, this.node.options.pairNames);
    return new TupleCodec([key, value], settings, names, this.layout === 'pairs');
  }

  /** An empty container to read into. */
  newContainer(): Container {
    const { mapClass, options } = this.node;
    if (options.container === undefined) throw declarationError(`This dictionary ${unknownContainer(this.node, true)}`);
    if (options.container === 'record') return {};
    if (mapClass === undefined) return this.primitiveKeys ? new Map() : new ValueMap();
    const map = newInstance<Map<unknown, unknown>>(mapClass);
    map.clear();
    return map;
  }
}

/** What to say of a dictionary whose container nothing shows. `statesKeys` where it has `@DictionaryKeys`. */
export function unknownContainer({ key = STRING_TYPE, value }: DictionaryFacts, statesKeys: boolean): string {
  const types = `${typeCode(key)}, ${typeCode(value)}`;
  const fix = statesKeys
    ? "add { container: 'map' } or { container: 'record' } to @DictionaryKeys"
    : `state its whole type instead: @JsonType(t.record(${types})) or @JsonType(t.map(${types}))`;
  return `may be a Map or a plain object. Give it an initializer, or ${fix}.`;
}
