import type { NamingPolicy } from '../options/naming-policy';
import { resolveClass, resolveType } from '../resolve';
import type { MemberDescription } from '../sources/describe';
import { documentedClass } from '../sources/swagger-properties';
import { appliesTo, type TypeEntry } from '../sources/transformer-storage';
import { declarationError } from '../support/errors';
import { cached, classOf, isArray, isMap, isObject, isPlainObject, type Class } from '../support/values';
import { customNode } from '../t';
import { bindParams, JSON_NODE, mapChildren, STRING_NODE, type DictionaryNode, type TypeNode } from '../types/node';

/** What is known of a member's type. */
export interface TypeFacts {
  readonly description: MemberDescription | undefined;
  /** What its initializer made, where an instance could be looked at. */
  readonly initial: unknown;
  /** The compiler emits it for any decorator, also another package's. */
  readonly emitted: unknown;
  readonly args: readonly TypeNode[];
  readonly keyPolicy: NamingPolicy | undefined;
  readonly coerce: boolean;
}

export interface MemberTypes {
  readonly write: TypeNode;
  readonly read: TypeNode;
  /** The member's own type, where a constraint makes it keep the text instead. */
  readonly unconverted?: TypeNode;
}

/** Emitted types that say nothing of the data. */
const OPAQUE: readonly unknown[] = [undefined, Object, Function, Promise, Symbol];

const COLLECTIONS: readonly TypeNode['kind'][] = ['array', 'set', 'dictionary'];

/** What the function of `@Type` is handed. */
const HELP = ['object', 'newObject', 'property'];

/** Ours comes first, then class-transformer's `@Type`, then the initializer, then the emitted type. */
export function memberTypes(facts: TypeFacts): MemberTypes {
  const entry = facts.description?.transformerType;
  return typesWith(facts, entry && fixedTypeOf(entry)?.type);
}

/** For a `@Type` whose function looks at the object, and so must run for each one. */
export function typesByObject(
  facts: TypeFacts,
  property: string,
): ((object: unknown, instance: unknown) => MemberTypes) | undefined {
  const entry = facts.description?.transformerType;
  if (entry === undefined || fixedTypeOf(entry) !== undefined) return undefined;
  const made = new WeakMap<object, MemberTypes>();
  return (object, newObject) => {
    const type = entry.typeFunction!({ object, newObject, property }) ?? Object;
    return cached(made, type, () => typesWith(facts, type));
  };
}

function typesWith(facts: TypeFacts, typed: unknown): MemberTypes {
  const finish = (node: TypeNode): TypeNode => withKeyPolicy(bindParams(node, facts.args), facts.keyPolicy);
  const element = typed === undefined ? undefined : transformerNode(typed, facts.description!.transformerType!);
  const stated = statedType(facts, element);
  if (stated !== undefined) {
    const node = finish(withContainer(stated, facts));
    return { write: node, read: node };
  }
  const inferred = inferredType(facts);
  // A @Transform is handed the input as it stands, since converting it is what the transform is for.
  const converts = facts.description?.transforms.some((entry) => appliesTo(entry, 'read')) ?? false;
  if (element !== undefined) {
    const takesAnyShape = converts && inferred.kind !== 'set' && inferred.kind !== 'dictionary';
    return { write: finish(element), read: finish(takesAnyShape ? element : collectionOf(element, inferred)) };
  }
  // `@IsDateString() at: Date` holds the text under class-transformer, and a Date would never pass.
  const staysText = facts.description?.needsText && inferred.kind !== 'string' && !COLLECTIONS.includes(inferred.kind);
  return {
    write: finish(hintedType(inferred, facts)),
    read: converts || staysText ? JSON_NODE : finish(inferred),
    ...(staysText && !converts && { unconverted: inferred }),
  };
}

/** Written by its runtime type, with the member's class as a hint. Only Swagger knows that of a list or a union. */
function hintedType(inferred: TypeNode, { description }: TypeFacts): TypeNode {
  if (inferred.kind === 'class') return { kind: 'json', hint: inferred };
  const isOpen = inferred.kind === 'array' || inferred.kind === 'json';
  const isTransformed = description?.transforms.some((entry) => appliesTo(entry, 'write'));
  const documented = isOpen && !isTransformed ? documentedClass(description?.documented) : undefined;
  const hint = OPAQUE.includes(documented) ? undefined : resolveType(documented);
  return hint?.kind === 'class' ? { kind: 'each', inner: { kind: 'json', hint } } : JSON_NODE;
}

/** What `@Type` names, unless that depends on the object. Many functions have a parameter that they never use. */
function fixedTypeOf({ typeFunction, reflectedType, options }: TypeEntry): { readonly type: unknown } | undefined {
  // Without a function it asks for conversion to the emitted type. A collection's says nothing of what is inside.
  if (typeFunction === undefined) {
    const says = !OPAQUE.includes(reflectedType) && !COLLECTIONS.includes(resolveType(reflectedType).kind);
    return { type: says ? reflectedType : Object };
  }
  let looked = false;
  const look = (): undefined => void (looked = true);
  const help = Object.defineProperties(
    {},
    Object.fromEntries(HELP.map((name) => [name, { get: look, enumerable: true }])),
  );
  let type: unknown;
  try {
    type = typeFunction(help as never);
  } catch (error) {
    if (!looked) throw error;
  }
  if (looked) return undefined;
  if (type === undefined && !options?.discriminator)
    throw declarationError('@Type gives undefined. Its class may be imported in a circle.');
  return { type: type ?? Object };
}

function transformerNode(type: unknown, { options }: TypeEntry): TypeNode | undefined {
  let inner = resolveType(type);
  if (options?.discriminator) {
    const { property, subTypes } = options.discriminator;
    const fallback = inner.kind === 'class' ? inner.source : undefined;
    const types = subTypes.map(({ name, value }) => [name, resolveClass(value).source] as const);
    const hierarchy = {
      discriminator: property,
      types,
      fallback,
      keepsTag: options.keepDiscriminatorProperty ?? false,
    };
    inner = { kind: 'class', source: fallback ?? Object, args: [], hierarchy };
  } else if (['string', 'number', 'boolean', 'bigint', 'date'].includes(inner.kind)) {
    inner = { ...inner, coerce: true } as TypeNode;
  } else if (inner.kind === 'json' || COLLECTIONS.includes(inner.kind)) {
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
function withContainer(node: TypeNode, { initial, emitted }: TypeFacts): TypeNode {
  if (node.kind !== 'dictionary' || node.options.container === 'record') return node;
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

function inferredType({ initial, emitted, description, coerce }: TypeFacts): TypeNode {
  const made: Class | undefined = isObject(initial) && !isArray(initial) ? classOf(initial) : undefined;
  if (!OPAQUE.includes(made)) return resolveType(made);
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
