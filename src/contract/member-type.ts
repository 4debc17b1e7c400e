import { declarationError } from '../errors';
import type { MemberDescription } from '../metadata/describe';
import type { TypeEntry } from '../metadata/transformer-storage';
import type { NamingPolicy } from '../naming/policy';
import { classOf, isArray, isMap, isObject, isPlainObject, type Class } from '../support/values';
import { bindParams, JSON_NODE, mapChildren, STRING_NODE, type DictionaryNode, type TypeNode } from '../types/node';
import { resolveType } from '../types/resolve';
import { customNode } from '../types/t';

/** What is known of a member's type. */
export interface TypeFacts {
  readonly description: MemberDescription | undefined;
  /** What its initializer made, where an instance could be looked at. */
  readonly initial: unknown;
  readonly args: readonly TypeNode[];
  readonly keyPolicy: NamingPolicy | undefined;
  readonly coerce: boolean;
}

export interface MemberTypes {
  readonly write: TypeNode;
  readonly read: TypeNode;
}

/** Emitted types that say nothing of the data. */
const OPAQUE: readonly unknown[] = [undefined, Object, Function, Promise, Symbol];

/** Ours comes first, then class-transformer's `@Type`, then the initializer, then the emitted type. */
export function memberTypes(
  facts: TypeFacts,
  typed: unknown = staticTypeOf(facts.description?.transformerType),
): MemberTypes {
  const finish = (node: TypeNode): TypeNode => withKeyPolicy(bindParams(node, facts.args), facts.keyPolicy);
  const element = typed === undefined ? undefined : transformerNode(typed, facts.description!.transformerType!);
  const stated = statedType(facts, element);
  if (stated !== undefined) {
    const node = finish(withContainer(stated, facts));
    return { write: node, read: node };
  }
  const inferred = inferredType(facts);
  if (element !== undefined) return { write: finish(element), read: finish(collectionOf(element, inferred)) };
  // A @Transform is handed the input as it stands, since converting it is what the transform is for.
  const converts = facts.description?.transforms.some(({ options }) => !options?.toPlainOnly || options.toClassOnly);
  return {
    write: finish(inferred.kind === 'class' ? { kind: 'json', hint: inferred } : JSON_NODE),
    read: converts ? JSON_NODE : finish(inferred),
  };
}

/** Whether `@Type`'s function looks at the object, and so must run for each one. */
export function variesByObject(entry: TypeEntry | undefined): boolean {
  return (entry?.typeFunction?.length ?? 0) > 0;
}

function staticTypeOf(entry: TypeEntry | undefined): unknown {
  if (entry?.typeFunction === undefined || variesByObject(entry)) return undefined;
  const type = (entry.typeFunction as () => unknown)();
  if (type === undefined && !entry.options?.discriminator)
    throw declarationError('@Type gives undefined. Its class may be imported in a circle.');
  return type ?? Object;
}

function transformerNode(type: unknown, { options }: TypeEntry): TypeNode | undefined {
  let inner = resolveType(type);
  if (options?.discriminator) {
    const { property, subTypes } = options.discriminator;
    const fallback = inner.kind === 'class' ? inner.source : undefined;
    const types = subTypes.map(({ name, value }) => [name, value] as const);
    const hierarchy = {
      discriminator: property,
      types,
      fallback,
      keepsTag: options.keepDiscriminatorProperty ?? false,
    };
    inner = { kind: 'class', source: fallback ?? Object, args: [], hierarchy };
  } else if (['string', 'number', 'boolean', 'bigint', 'date'].includes(inner.kind)) {
    inner = { ...inner, coerce: true } as TypeNode;
  } else if (['json', 'array', 'set', 'dictionary'].includes(inner.kind)) {
    return inner.kind === 'json' ? undefined : inner;
  }
  return { kind: 'each', inner };
}

function statedType({ description }: TypeFacts, element: TypeNode | undefined): TypeNode | undefined {
  const { converter, stated, keys, values, extension } = description?.ours ?? {};
  if (converter) return customNode(converter);
  if (stated && (keys ?? values))
    throw declarationError('@JsonType and the @Dictionary decorators both state its type. Keep one.');
  if (stated) return resolveType(stated.type);
  if (!(keys ?? values ?? extension)) return undefined;
  return {
    kind: 'dictionary',
    key: keys ? resolveType(keys.type) : STRING_NODE,
    value: values ? resolveType(values.type) : element?.kind === 'each' ? element : JSON_NODE,
    options: keys?.options ?? {},
  };
}

/** A dictionary's container is stated, or else the initializer's, or else the emitted type's. */
function withContainer(node: TypeNode, { initial, description }: TypeFacts): TypeNode {
  if (node.kind !== 'dictionary' || node.options.container === 'record') return node;
  const emitted = description?.emitted;
  const shown = isMap(initial)
    ? resolveType(classOf(initial))
    : typeof emitted === 'function' && !isPlainObject(initial)
      ? resolveType(emitted)
      : undefined;
  if (shown?.kind === 'dictionary')
    return {
      ...node,
      options: { ...node.options, container: 'map' },
      ...(shown.mapClass && { mapClass: shown.mapClass }),
    };
  return isPlainObject(initial) ? { ...node, options: { container: 'record', ...node.options } } : node;
}

function inferredType({ initial, description, coerce }: TypeFacts): TypeNode {
  const made: Class | undefined = isObject(initial) && !isArray(initial) ? classOf(initial) : undefined;
  if (!OPAQUE.includes(made)) return resolveType(made);
  const emitted = description?.emitted;
  if (typeof emitted === 'function' && !OPAQUE.includes(emitted)) return resolveType(emitted);
  // Plain JSON would make 5n a number, and leave "false" true where the caller asked for conversion.
  const converts = coerce && (isArray(initial) || ['string', 'number', 'boolean'].includes(typeof initial));
  if (typeof initial === 'bigint' || converts) return resolveType((initial as object).constructor);
  return isArray(initial) && description?.transformerType ? resolveType(Array) : JSON_NODE;
}

/** `@Type` names what is in the member, and the member's own type says in what. */
function collectionOf(element: TypeNode, container: TypeNode): TypeNode {
  if (element.kind !== 'each') return element;
  if (container.kind === 'array' || container.kind === 'set') return { ...container, element };
  if (container.kind === 'dictionary') return { ...container, value: element } satisfies DictionaryNode;
  return container.kind === 'json' ? element : element.inner;
}

function withKeyPolicy(node: TypeNode, keyPolicy: NamingPolicy | undefined): TypeNode {
  if (keyPolicy === undefined || node.kind === 'class') return node;
  if (node.kind === 'json') return { keyPolicy, ...node };
  const inside = mapChildren(node, (child) => withKeyPolicy(child, keyPolicy));
  return inside.kind === 'dictionary' ? { ...inside, options: { keyPolicy, ...inside.options } } : inside;
}
