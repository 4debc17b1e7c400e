import { isConverter } from './options/converter';
import type { EnumLike } from './options/infer';
import { DESCRIPTOR_TAG } from './options/rules';
import { declarationError, SerializationError } from './support/errors';
import { cached, isArray, isObject, isPlainObject, lineage, type Class } from './support/values';
import { describeKey } from './support/wording';
import {
  JSON_NODE,
  RAW_NODE,
  STRING_NODE,
  type ClassNode,
  type EnumNode,
  type EnumOptions,
  type TypeNode,
} from './types/node';
import { RawJson } from './types/raw-json';

/** The object behind a `TypeDescriptor`. Its node is made on first use, when forward references can be followed. */
export class Descriptor {
  #node: TypeNode | (() => TypeNode);

  constructor(make: () => TypeNode) {
    this.#node = make;
  }

  /** Tells it from an object of options, to layers that cannot import it. */
  get [Symbol.toStringTag](): string {
    return DESCRIPTOR_TAG;
  }

  get node(): TypeNode {
    return typeof this.#node === 'function' ? (this.#node = this.#node()) : this.#node;
  }
}

const nodes = new WeakMap<object, TypeNode>();
const arrays = new WeakMap<TypeNode, TypeNode>();

/** The node for anything that states a type. */
export function resolveType(type: unknown): TypeNode {
  if (typeof type === 'function') return nodes.get(type) ?? cached(nodes, type, () => resolveFunction(type));
  if (type instanceof Descriptor) return type.node;
  if (isArray(type)) {
    if (type.length !== 1)
      throw declarationError('An array type has one element, as in [Item]. For a tuple use t.tuple.');
    const element = resolveType(type[0]);
    return cached(arrays, element, () => ({ kind: 'array', element }));
  }
  if (isObject(type) && !isConverter(type)) return cached(nodes, type, () => enumNode(type, {}));
  const hint = isConverter(type)
    ? ' Wrap a converter in t.custom.'
    : ' If a class is imported in a circle, name it in an arrow: () => Item.';
  throw declarationError(`Expected a type, found ${describeKey(type)}.${hint}`);
}

export function resolveClass(type: unknown): ClassNode {
  const node = resolveType(type);
  if (node.kind !== 'class') throw declarationError(`Expected a class, found the type ${node.kind}.`);
  return node;
}

export function enumNode(source: unknown, options: EnumOptions): EnumNode {
  const values = isPlainObject(source) ? Object.values(source).filter((value) => typeof value !== 'function') : [];
  if (values.length === 0 || !values.every((value) => typeof value === 'string' || Number.isFinite(value))) {
    throw declarationError(
      `Expected a type, found ${describeKey(source)}. An enum has members, and each is a string or a number.`,
    );
  }
  return { kind: 'enum', source: source as EnumLike, options };
}

function resolveFunction(type: Class): TypeNode {
  if (type.prototype !== undefined) return builtInNode(type) ?? { kind: 'class', source: type, args: [] };
  try {
    return resolveType((type as () => unknown)());
  } catch (error) {
    throw error instanceof SerializationError
      ? error
      : declarationError(`A forward reference threw ${String(error)}.`, error);
  }
}

function builtInNode(source: Class): TypeNode | undefined {
  const [root = source] = lineage(source);
  if (source === RawJson) return RAW_NODE;
  if (source.prototype instanceof Uint8Array || source === Uint8Array)
    return { kind: 'bytes', source: source as Uint8ArrayConstructor };
  // By name, since a class of another realm is another object.
  if (root !== URL && !Function.prototype.toString.call(root).includes('[native code]')) return undefined;
  switch (root.name) {
    case 'String':
      return STRING_NODE;
    case 'Number':
      return { kind: 'number', source };
    case 'Boolean':
      return { kind: 'boolean', source };
    case 'BigInt':
      return { kind: 'bigint', source };
    case 'Date':
      return { kind: 'date', source: source === root ? Date : source };
    case 'Object':
      return JSON_NODE;
    case 'Array':
      return { kind: 'array', source, element: JSON_NODE };
    case 'Set':
      return { kind: 'set', source, element: JSON_NODE };
    case 'Map':
      return {
        kind: 'dictionary',
        source,
        key: undefined,
        value: JSON_NODE,
        options: { container: 'map' },
        ...(source !== root && { mapClass: source }),
      };
    default:
      return root === URL ? { kind: 'url', source } : undefined;
  }
}
