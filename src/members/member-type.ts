import type { NamingPolicy } from '../options/naming-policy';
import type { MemberDescription } from '../sources/source';
import { documentedClass } from '../sources/swagger-properties';
import { appliesTo, type TypeEntry } from '../sources/transformer-storage';
import { declarationError } from '../support/errors';
import { classOf, isMap, isPlainObject, isSet, isThenable } from '../support/value-kind';
import { cached, derive, isArray, isObject, type Class } from '../support/values';
import { asClassNode, ClassNode } from '../types/class-node';
import { CustomType } from '../types/converted/custom';
import { DictionaryType } from '../types/dictionary/dictionary';
import { EachType } from '../types/each';
import { ArrayType, ListType } from '../types/lists/array';
import { SetType } from '../types/lists/set';
import { bindParams } from '../types/param';
import { STRING_TYPE } from '../types/scalars/string';
import { mapChildren, type Resolver, type TypeNode } from '../types/type';
import { JSON_TYPE, UntypedType } from '../types/untyped';

/** What is known of a member's type. */
export interface TypeFacts {
  readonly description: MemberDescription | undefined;
  /** What its initializer made, where an instance could be looked at. */
  readonly initial: unknown;
  /** The compiler emits it for any decorator, also another package's. */
  readonly emitted: unknown;
  readonly args: readonly TypeNode[];
  readonly keyPolicy: NamingPolicy | undefined;
  readonly resolver: Resolver;
  /** The class of its initializer, if a plain object here may be a copy of an instance that hides something. */
  readonly originalOf?: ((copy: object) => ClassNode | undefined) | undefined;
}

export interface MemberTypes {
  readonly write: TypeNode;
  readonly read: TypeNode;
  /** The member's own type, where a constraint makes it keep the text instead. */
  readonly unconverted?: TypeNode;
}

/** The classes that say nothing of a member's data. */
const UNINFORMATIVE: readonly unknown[] = [Object, Function, Promise, Symbol];

/** What the function of `@Type` is handed. */
const TYPE_FUNCTION_FIELDS = ['object', 'newObject', 'property'];

function isInformative(type: unknown): type is Class {
  return typeof type === 'function' && !UNINFORMATIVE.includes(type);
}

function isCollection(node: TypeNode): boolean {
  return node instanceof ListType || node instanceof DictionaryType;
}

/** Ours comes first, then class-transformer's `@Type`, then the initializer, then the emitted type. */
export function memberTypes(facts: TypeFacts): MemberTypes {
  const entry = facts.description?.transformerType;
  const fixed = entry && fixedTypeOf(entry, facts.resolver);
  return typesWith(facts, fixed && transformerNode(fixed.type, entry, facts.resolver));
}

/** For a `@Type` whose function looks at the object, and so must run for each one. */
export function typesByObject(
  facts: TypeFacts,
  property: string,
): ((object: unknown, instance: unknown) => MemberTypes) | undefined {
  const entry = facts.description?.transformerType;
  if (entry === undefined || fixedTypeOf(entry, facts.resolver) !== undefined) return undefined;
  const made = new WeakMap<object, MemberTypes>();
  return (object, newObject) => {
    const type = entry.typeFunction?.({ object, newObject, property }) ?? Object;
    return cached(made, type, () => typesWith(facts, transformerNode(type, entry, facts.resolver)));
  };
}

/** `element` is what `@Type` names. */
function typesWith(facts: TypeFacts, element: TypeNode | undefined): MemberTypes {
  const finish = (node: TypeNode): TypeNode => withKeyPolicy(bindParams(node, facts.args), facts.keyPolicy);
  const stated = statedType(facts, element);
  if (stated !== undefined) {
    const node = finish(stated instanceof DictionaryType ? withContainer(stated, facts) : stated);
    return { write: node, read: node };
  }
  const inferred = inferredType(facts);
  // A @Transform is handed the input as it stands, since converting it is what the transform is for.
  const converts = facts.description?.transforms.some((entry) => appliesTo(entry, 'read')) ?? false;
  if (element !== undefined) {
    const takesAnyShape = converts && !(inferred instanceof SetType || inferred instanceof DictionaryType);
    return { write: finish(element), read: finish(takesAnyShape ? element : collectionOf(element, inferred)) };
  }
  // `@IsDateString() at: Date` holds the text under class-transformer, and a Date would never pass.
  const staysText = facts.description?.needsText && inferred !== STRING_TYPE && !isCollection(inferred);
  return {
    write: finish(hintedType(inferred, facts)),
    read: converts || staysText ? JSON_TYPE : finish(inferred),
    ...(staysText && !converts && { unconverted: inferred }),
  };
}

/**
 * Written by its runtime type, with the member's class as a hint. For a list or a union, only `@ApiProperty` names
 * one.
 */
function hintedType(inferred: TypeNode, { description, resolver, originalOf }: TypeFacts): TypeNode {
  if (inferred instanceof ClassNode) return new UntypedType({ hint: inferred, originalOf });
  const isOpen = inferred instanceof ArrayType || inferred === JSON_TYPE;
  const isTransformed = description?.transforms.some((entry) => appliesTo(entry, 'write'));
  const documented = isOpen && !isTransformed ? documentedClass(description?.documented) : undefined;
  const hint = isInformative(documented) ? resolver.resolve(documented) : undefined;
  if (hint instanceof ClassNode) return new EachType(new UntypedType({ hint }));
  return originalOf && inferred === JSON_TYPE ? new UntypedType({ originalOf }) : JSON_TYPE;
}

/** What `@Type` names, unless that depends on the object. Many functions have a parameter that they never use. */
function fixedTypeOf(
  { typeFunction, reflectedType, options }: TypeEntry,
  resolver: Resolver,
): { readonly type: unknown } | undefined {
  // Without a function it asks for conversion to the emitted type. A collection's says nothing of what is inside.
  if (typeFunction === undefined) {
    const says = isInformative(reflectedType) && !isCollection(resolver.resolve(reflectedType));
    return { type: says ? reflectedType : Object };
  }
  let looked = false;
  const look = (): undefined => void (looked = true);
  const argument = { object: undefined, newObject: undefined, property: '' };
  for (const name of TYPE_FUNCTION_FIELDS) Object.defineProperty(argument, name, { get: look });
  let type: unknown;
  try {
    type = typeFunction(argument);
  } catch (error) {
    if (!looked) throw error;
  }
  if (looked) return undefined;
  if (type === undefined && !options?.discriminator)
    throw declarationError('@Type gives undefined. Its class may be imported in a circle.');
  return { type: type ?? Object };
}

function transformerNode(type: unknown, { options }: TypeEntry, resolver: Resolver): TypeNode | undefined {
  const named = resolver.resolve(type);
  const { property = '', subTypes = [] } = options?.discriminator ?? {};
  const listed = subTypes.map(({ name, value }) => [name, asClassNode(resolver.resolve(value))] as const);
  const anyClass = listed[0]?.[1];
  if (anyClass === undefined)
    return named === JSON_TYPE ? undefined : isCollection(named) ? named : new EachType(named.coercing());
  const fallback = named instanceof ClassNode ? named.source : undefined;
  const hierarchy = {
    discriminator: property,
    types: listed.map(([tag, { source }]) => [tag, source] as const),
    fallback,
    keepsTag: options?.keepDiscriminatorProperty ?? false,
  };
  return new EachType(derive(anyClass, { source: fallback ?? Object, args: [], hierarchy }));
}

function statedType({ description, resolver }: TypeFacts, element: TypeNode | undefined): TypeNode | undefined {
  const { converter, stated, keys, values, extension } = description?.ours ?? {};
  if (converter) return new CustomType(converter, (type) => resolver.resolve(type));
  if (stated && (keys ?? values))
    throw declarationError('@JsonType and the @Dictionary decorators both state its type. Keep one.');
  if (stated) return resolver.resolve(stated.type);
  if (!(keys ?? values ?? extension)) return undefined;
  return new DictionaryType(
    keys ? resolver.resolve(keys.type) : STRING_TYPE,
    values ? resolver.resolve(values.type) : element instanceof EachType ? element : JSON_TYPE,
    keys?.options ?? {},
  );
}

/** A dictionary's container is stated, or else the initializer's, or else the emitted type's. */
function withContainer(node: DictionaryType, { initial, emitted, description, resolver }: TypeFacts): TypeNode {
  if (isPlainObject(initial)) return node.withOptions({}, { container: 'record' });
  const made = isObject(initial) ? resolver.typeOf(initial) : undefined;
  const shown = made ?? (isInformative(emitted) ? resolver.resolve(emitted) : undefined);
  if (description?.ours?.extension && shown instanceof ClassNode) {
    throw declarationError(
      `@JsonExtensionData needs a Map or a plain object, but this member is a ${shown.source.name}, which input would replace.`,
    );
  }
  if (!(shown instanceof DictionaryType) || node.options.container === 'record') return node;
  return derive(node.withOptions({ container: 'map' }), { mapClass: shown.mapClass ?? node.mapClass });
}

function inferredType({ initial, emitted, description, resolver }: TypeFacts): TypeNode {
  if (isObject(initial) && !isArray(initial) && isInformative(classOf(initial)) && !isThenable(initial))
    return resolver.typeOf(initial);
  if (isMap(initial) || isSet(initial)) return resolver.typeOf(initial);
  if (isInformative(emitted)) return resolver.resolve(emitted);
  const isPrimitive = ['string', 'number', 'boolean'].includes(typeof initial);
  // Plain JSON would make 5n a number, and leave "false" true where the caller asked for conversion.
  if (typeof initial === 'bigint' || (resolver.settings.coerce && (isPrimitive || isArray(initial))))
    return resolver.typeOf(initial);
  return isArray(initial) && description?.transformerType ? resolver.resolve(Array) : JSON_TYPE;
}

/** `@Type` names what is in the member, and the member's own type says in what. */
function collectionOf(element: TypeNode, container: TypeNode): TypeNode {
  if (!(element instanceof EachType)) return element;
  if (isCollection(container)) return container.withChildren(() => element);
  return container === JSON_TYPE ? element : element.inner;
}

function withKeyPolicy(node: TypeNode, keyPolicy: NamingPolicy | undefined): TypeNode {
  if (keyPolicy === undefined || node instanceof ClassNode) return node;
  if (node instanceof UntypedType) return new UntypedType({ keyPolicy, ...node.hints });
  const inside = mapChildren(node, (child) => withKeyPolicy(child, keyPolicy));
  return inside instanceof DictionaryType ? inside.withOptions({}, { keyPolicy }) : inside;
}
