import type { Converter } from '../options/converter';
import type { EnumLike } from '../options/infer';
import type { NamingPolicy } from '../options/naming-policy';
import type { DateFormat, DictionaryLayout, DuplicateKeys, EnumFormat } from '../options/rules';
import type { Range } from '../support/text/numbers';
import type { Class } from '../support/values';

/** The settings of one dictionary. Each beats the serializer's. */
export interface DictionaryOptions {
  /** For enum keys. */
  readonly format?: EnumFormat;
  /** `'none'` exempts this dictionary from the serializer's key policy. */
  readonly keyPolicy?: NamingPolicy;
  readonly layout?: DictionaryLayout;
  readonly pairNames?: readonly [key: string, value: string];
  readonly duplicateKeys?: DuplicateKeys;
  /** What is read: a Map, or a plain object. */
  readonly container?: 'map' | 'record';
}

/** The settings of one use of an enum. */
export interface EnumOptions<E = EnumLike> {
  readonly format?: EnumFormat;
  /** Members are bits, and a combination is written as `Read, Write`. */
  readonly flags?: boolean;
  /** Exact wire names for members: `{ OnHold: 'on-hold' }`. */
  readonly names?: { readonly [Name in keyof E]?: string };
}

export type Tag = string | number;

/** Classes that one member of their JSON tells apart. */
export interface Hierarchy {
  readonly discriminator: string;
  readonly types: readonly (readonly [Tag, Class])[];
  readonly fallback: Class | undefined;
  /** Instances get the tag as a property, also where no member is declared for it. */
  readonly keepsTag?: boolean;
}

interface Base {
  /** The class or enum that the `converters` option knows this type by. Without one it is known by the node itself. */
  readonly source?: object;
}

export interface SimpleNode extends Base {
  readonly kind: 'char' | 'uuid' | 'decimal' | 'url' | 'raw' | 'dynamic';
}

/** `coerce` converts other scalars, as class-transformer's `@Type(() => Number)` asks. */
interface Scalar extends Base {
  readonly coerce?: boolean;
}

export interface PrimitiveNode extends Scalar {
  readonly kind: 'string' | 'boolean';
}

export interface NumberNode extends Scalar {
  readonly kind: 'number';
  readonly range?: Range<number>;
  /** As under `nonFinite: 'string'`, whatever the serializer's option. */
  readonly quotesNonFinite?: boolean;
}

export interface BigIntNode extends Scalar {
  readonly kind: 'bigint';
  readonly range?: Range<bigint>;
}

export interface DateNode extends Scalar {
  readonly kind: 'date';
  readonly format?: DateFormat;
}

export interface BytesNode extends Base {
  readonly kind: 'bytes';
  readonly source: Uint8ArrayConstructor;
}

export interface EnumNode extends Base {
  readonly kind: 'enum';
  readonly source: EnumLike;
  readonly options: EnumOptions;
}

/** Written by its runtime type, and read as plain JSON. */
export interface JsonNode extends Base {
  readonly kind: 'json';
  /** What the compiler or an initializer says of an untyped member. Plain objects are written through that class. */
  readonly hint?: ClassNode | undefined;
  /** The class's key policy, for a Map found here. */
  readonly keyPolicy?: NamingPolicy;
}

export interface ListNode extends Base {
  readonly kind: 'array' | 'set';
  readonly element: TypeNode;
}

export interface TupleNode extends Base {
  readonly kind: 'tuple';
  readonly elements: readonly TypeNode[];
}

export interface WrapperNode extends Base {
  /** `each` is class-transformer's `@Type`: null, one value, or collections of them to any depth. */
  readonly kind: 'nullable' | 'each';
  readonly inner: TypeNode;
}

export interface DictionaryNode extends Base {
  readonly kind: 'dictionary';
  /** Without one, keys are written by their runtime types and read as strings. */
  readonly key: TypeNode | undefined;
  readonly value: TypeNode;
  readonly options: DictionaryOptions;
  /** The Map class to read into, where the keys do not decide it. */
  readonly mapClass?: Class;
}

export interface PairsNode extends Base {
  readonly kind: 'pairs';
  readonly key: TypeNode;
  readonly value: TypeNode;
}

export interface ClassNode extends Base {
  readonly kind: 'class';
  readonly source: Class;
  readonly args: readonly TypeNode[];
  /** A member's own discriminator, from class-transformer's `@Type`. */
  readonly hierarchy?: Hierarchy;
}

export interface ParamNode extends Base {
  readonly kind: 'param';
  readonly index: number;
}

export interface CustomNode extends Base {
  readonly kind: 'custom';
  readonly converter: Converter;
}

/** A type with its shorthands and forward references resolved. Nodes never change, so they can key caches. */
export type TypeNode =
  | SimpleNode
  | PrimitiveNode
  | NumberNode
  | BigIntNode
  | DateNode
  | BytesNode
  | EnumNode
  | JsonNode
  | ListNode
  | TupleNode
  | WrapperNode
  | DictionaryNode
  | PairsNode
  | ClassNode
  | ParamNode
  | CustomNode;

export const JSON_NODE: JsonNode = { kind: 'json' };
export const DYNAMIC_NODE: SimpleNode = { kind: 'dynamic' };
export const RAW_NODE: SimpleNode = { kind: 'raw' };
export const STRING_NODE: PrimitiveNode = { kind: 'string', source: String };

/** The type with each child changed. If none changes, the very same node. */
export function mapChildren(node: TypeNode, change: (child: TypeNode) => TypeNode): TypeNode {
  const changed: TypeNode[] = [];
  const visit = (child: TypeNode): TypeNode => {
    const result = change(child);
    if (result !== child) changed.push(result);
    return result;
  };
  const copy = withChildren(node, visit);
  return changed.length > 0 ? copy : node;
}

function withChildren(node: TypeNode, visit: (child: TypeNode) => TypeNode): TypeNode {
  switch (node.kind) {
    case 'array':
    case 'set':
      return { ...node, element: visit(node.element) };
    case 'tuple':
      return { ...node, elements: node.elements.map(visit) };
    case 'nullable':
    case 'each':
      return { ...node, inner: visit(node.inner) };
    case 'dictionary':
      return { ...node, key: node.key && visit(node.key), value: visit(node.value) };
    case 'pairs':
      return { ...node, key: visit(node.key), value: visit(node.value) };
    case 'class':
      return { ...node, args: node.args.map(visit) };
    default:
      return node;
  }
}

/** Puts a generic class's arguments in the places of `t.param`. Without arguments those places are untyped. */
export function bindParams(node: TypeNode, args: readonly TypeNode[]): TypeNode {
  return node.kind === 'param'
    ? (args[node.index] ?? JSON_NODE)
    : mapChildren(node, (child) => bindParams(child, args));
}
