import type { Name } from '../../formats/name';
import { resolvePolicy, type Policy } from '../../options/naming-policy';
import type { DictionaryLayout, DuplicateKeys } from '../../options/rules';
import { pairNamesOf } from '../../options/settings';
import { declarationError } from '../../support/errors';
import { ValueMap } from '../../support/value-map';
import { isPrimitiveType } from '../fits';
import { JSON_NODE, type DictionaryNode, type TypeNode } from '../node';
import { propertyParser } from '../property-keys';
import { TupleCodec } from '../tuple';
import type { Codec, KeyCodec, Resolver } from '../type';
import { keyCodecFor } from './key-codecs';
import { pairKeyCodec } from './pair-key';

/** One dictionary type with every setting decided. */
export class DictionaryForm {
  readonly layout: DictionaryLayout;
  readonly duplicateKeys: DuplicateKeys;
  readonly policy: Policy | undefined;
  /** Keys as text, for the object layout. */
  readonly keys: KeyCodec;
  /** The type of a key where it is an ordinary value, in the other layouts. */
  readonly keyType: TypeNode;
  /** Whether keys are primitives. Nothing if only the keys can tell. */
  readonly primitiveKeys: boolean | undefined;
  /** The typed key that a record's property stands for. */
  readonly keyOfProperty: (name: string) => unknown;
  /** The value codec's. */
  readonly passThrough: number;
  /** The keys of a fixed set with their prepared names, where there is one. */
  readonly fixedKeys: readonly { readonly key: unknown; readonly name: Name }[];
  /** It is read into a ValueMap, unless there is a target. */
  readonly makesValueMap: boolean;
  /** Its own new Map or ValueMap tells every duplicate, and each is an error. */
  readonly fillsQuickly: boolean;
  private pairCodec: TupleCodec | undefined;

  constructor(
    readonly node: DictionaryNode,
    readonly resolver: Resolver,
    readonly values: Codec = resolver.codec(node.value),
    keys?: KeyCodec,
  ) {
    const { settings } = resolver;
    const { key, options } = node;
    const { format } = options;
    this.layout = options.layout ?? settings.dictionaryLayout;
    this.duplicateKeys = options.duplicateKeys ?? settings.duplicateKeys;
    const policy = options.keyPolicy === undefined ? settings.keyPolicy : resolvePolicy(options.keyPolicy, 'key');
    this.policy = this.layout === 'object' ? policy : undefined;
    this.keys = keys ?? keyCodecFor(resolver, key, { format, policy: this.policy });
    this.passThrough = values.passThrough ?? 0;
    this.fixedKeys = Array.from(this.keys.names ?? [], ([key, name]) => ({ key, name }));
    this.keyType =
      key?.kind === 'enum' && format ? { ...key, options: { ...key.options, format } } : (key ?? JSON_NODE);
    this.primitiveKeys = isPrimitiveType(key);
    this.makesValueMap = node.mapClass === undefined ? !this.primitiveKeys : node.mapClass === ValueMap;
    this.fillsQuickly =
      options.container === 'map' &&
      (node.mapClass === undefined || this.makesValueMap) &&
      this.duplicateKeys === 'error' &&
      !this.keys.opaque;
    this.keyOfProperty = propertyParser(key);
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
    return new TupleCodec(
      [key, value],
      settings,
      pairNamesOf(settings, this.node.options.pairNames),
      this.layout === 'pairs',
    );
  }
}
