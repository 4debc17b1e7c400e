import type { CallOptions } from '../options/call-options';
import { resolvePolicy, type Policy } from '../options/naming-policy';
import type { OmitRule } from '../options/rules';
import type { Settings } from '../options/settings';
import { hasPrefix, type Call } from '../session/session';
import type { ObjectOptions } from '../sources/records';
import type { MemberDescription } from '../sources/source';
import { accessorOf, emittedType } from '../sources/store';
import { appliesTo, type TransformEntry } from '../sources/transformer-storage';
import { declarationError } from '../support/errors';
import { guarded } from '../support/fault';
import { sourceText } from '../support/value-kind';
import { cached, isLeftOut, type Class } from '../support/values';
import { CustomType } from '../types/converted/custom';
import { nonNullable } from '../types/nullable';
import type { Resolver, TypeNode } from '../types/type';
import { memberTypes, typesByObject, type MemberTypes, type TypeFacts } from './member-type';

export type Direction = 'read' | 'write';

/** The calls that something takes part in. */
export interface Visibility {
  readonly groups?: readonly string[] | undefined;
  readonly since?: number | undefined;
  readonly until?: number | undefined;
}

/** One property of a class under one serializer's options. */
export interface Member {
  /** The property's name. */
  readonly key: string;
  /** Its name on the wire. */
  readonly name: string;
  readonly aliases: readonly string[];
  /** The names of the nested objects that it stands in, from its `path`. */
  readonly parents: readonly string[];
  /** Set where it is inlined: what stands before the names of its class's members. It then has no name on the wire. */
  readonly prefix: string | undefined;
  readonly types: MemberTypes;
  /** A function in it goes to its converter, and is not left out. */
  readonly convertsFunction: boolean;
  /** For a `@Type` whose function looks at the object. */
  readonly typesFor: ((object: unknown, instance: unknown) => MemberTypes) | undefined;
  /** One of our own decorators names it. */
  readonly declared: boolean;
  /** It is the class's `@JsonExtensionData`. */
  readonly takesExtras: boolean;
  /** It has `@DictionaryKeys`. */
  readonly statesKeys: boolean;
  /** May be set from input. */
  readonly readable: boolean;
  /** May be written to output. */
  readonly writable: boolean;
  /** Whether a decorator hides it, which is more than not including it. */
  readonly hidden: Readonly<Record<Direction, boolean>>;
  readonly required: boolean;
  readonly nullable: boolean;
  readonly omit: OmitRule;
  /** Nothing if it takes part in every call. */
  readonly visibility: Visibility | undefined;
  /** Its getter, setter or method, if the prototype has one. */
  readonly accessor: PropertyDescriptor | undefined;
  /** Written also where the object has no such property at all, since a getter or a `@Transform` may give its value. */
  readonly exposed: boolean;
  /** Its `@Transform`s run also where the input lacks it. */
  readonly transformsAbsent: boolean;
  readonly transforms: Readonly<Record<Direction, readonly TransformEntry[]>>;
  /** class-transformer's renaming, exclusion and transforms for input alone. Undefined if it has none. */
  readonly onInput: InputRules | undefined;
  /** What its initializer made for the instance that the contract made to look at. */
  readonly initial: unknown;
}

interface InputRules {
  /** The name that `@Expose` reads it from. */
  readonly name: string | undefined;
  readonly isDropped: boolean;
  readonly transforms: readonly TransformEntry[];
}

/** The class that members are built for. */
export interface Owner {
  readonly type: Class;
  /** For messages. */
  readonly name: string;
  readonly args: readonly TypeNode[];
  readonly options: ObjectOptions;
  readonly settings: Settings;
  readonly resolver: Resolver;
  /** The wire names of the tags of its hierarchies. */
  readonly discriminators: readonly string[];
}

/** What an instance has shown of a member. */
interface Sample extends Pick<TypeFacts, 'originalOf'> {
  readonly initial?: unknown;
  readonly isOnInstance?: boolean;
}

export function isVisible(
  { groups, since, until }: Visibility,
  call: Pick<CallOptions, 'groups' | 'version'>,
): boolean {
  if (groups?.length && !groups.some((group) => call.groups?.includes(group))) return false;
  return call.version === undefined || (call.version >= (since ?? -Infinity) && call.version < (until ?? Infinity));
}

/** Whether it stands anywhere but under one name in its class's own object. */
export function isMoved({ parents, prefix }: Member): boolean {
  return parents.length > 0 || prefix !== undefined;
}

/** Whether a call's groups, version and `excludePrefixes` let a member in. */
export function takesPart({ key, visibility }: Member, call: Call): boolean {
  return !hasPrefix(key, call.excludePrefixes) && (visibility === undefined || isVisible(visibility, call));
}

/** Whether output has this member where no instance says so. A getter needs a decorator for that. */
export function isWritten({ writable, accessor, exposed }: Member): boolean {
  return writable && (accessor === undefined || exposed);
}

/** Whether output has no place for this value of a member. */
export function leavesOut({ convertsFunction }: Member, value: unknown): boolean {
  return isLeftOut(value) && !(convertsFunction && typeof value === 'function');
}

/** class-transformer's `TransformationType`. */
const TRANSFORMATION = { read: 0, write: 1 };

const onlyValue = new WeakMap<Class, boolean>();

/** Whether a function starts `({ value }) =>`, and so can see nothing else of its argument. */
function takesOnlyValue(transform: Class): boolean {
  return cached(onlyValue, transform, () => /^\(\{ ?value(: ?\w+)? ?\}\) ?=>/.test(sourceText(transform)));
}

/** Whether a `@Transform` for input may ask for the whole object that the member stands in. */
export function transformSeesObject({ transforms }: Member): boolean {
  return !transforms.read.every(({ transformFn }) => takesOnlyValue(transformFn));
}

/** Runs `@Transform`s on a member's value. The object that it is in is made only if one asks for it. */
export function applyTransforms(
  transforms: readonly TransformEntry[],
  direction: Direction,
  key: string,
  given: unknown,
  source: () => unknown,
  call: Call,
): unknown {
  let value = given;
  for (const { transformFn, options = {} } of transforms) {
    if (!isVisible(options, call)) continue;
    const params = {
      value,
      key,
      type: TRANSFORMATION[direction],
      options: { groups: call.groups, version: call.version },
      obj: direction === 'write' ? source() : undefined,
    };
    // A getter costs more than most transforms do.
    if (direction === 'read' && !takesOnlyValue(transformFn)) Object.defineProperty(params, 'obj', { get: source });
    value = guarded('The function of @Transform', () => transformFn(params));
  }
  return value;
}

/** The steps from its class's object to a member. `prefix` is that of the members which that class is inlined in. */
export function wirePath({ parents, name, prefix: own }: Member, prefix = ''): string[] {
  return own === undefined ? [...parents, name].map((step, at) => (at === 0 ? prefix + step : step)) : [];
}

/** The policy that these options set, or else the serializer's. */
export function namingPolicyOf(own: Pick<ObjectOptions, 'namingPolicy'>, settings: Settings): Policy | undefined {
  return own.namingPolicy === undefined ? settings.namingPolicy : resolvePolicy(own.namingPolicy, 'naming');
}

export function buildMember(
  owner: Owner,
  key: string,
  description: MemberDescription | undefined,
  { initial, isOnInstance, originalOf }: Sample = {},
): Member {
  const { settings, resolver } = owner;
  const { format } = resolver;
  const options = { ...description?.sourceOptions, ...owner.options };
  const { ours, expose, excludes = [], transforms = [] } = description ?? {};
  const property = ours?.property ?? {};
  const accessor = description && accessorOf(owner.type, key, isOnInstance);
  const isParam = owner.options.constructorParams?.includes(key) ?? false;
  const isDeclared = ours !== undefined || isParam;

  const hidden = (direction: Direction): boolean =>
    (ours?.ignored?.includes(format) ?? false) ||
    property.access === (direction === 'read' ? 'readOnly' : 'writeOnly') ||
    excludes.some((entry) => appliesTo(entry, direction));
  const exposes = (direction: Direction): boolean => expose !== undefined && appliesTo(expose, direction);
  const included = (direction: Direction): boolean =>
    !hidden(direction) && ((options.members ?? settings.members) === 'all' || isDeclared || exposes(direction));
  const settable =
    accessor === undefined ||
    accessor.set !== undefined ||
    (accessor.get === undefined && typeof accessor.value !== 'function');
  const handedOver = isParam || (owner.options.create !== undefined && typeof accessor?.value !== 'function');

  const policy = namingPolicyOf({ namingPolicy: property.namingPolicy ?? options.namingPolicy }, settings);
  const { inline = false, required = false } = property;
  const placings = [property.name, property.path, inline || undefined].filter((given) => given !== undefined);
  if (placings.length + Number(ours?.extension === true && (inline !== false || property.path !== undefined)) > 1)
    throw declarationError('It can have only one of a name, a path, inline and @JsonExtensionData.');
  if (inline && property.aliases) throw declarationError('An inlined member has no name, and so no aliases.');
  // A name for one format takes the place of a path too.
  const formatName = property.formats?.[format]?.name;
  const path = formatName === undefined ? (property.path ?? []) : [formatName];
  const givenName = path.at(-1) ?? property.name ?? expose?.options?.name;
  const name = givenName ?? (owner.discriminators.includes(key) ? key : (policy?.write(key) ?? key));
  // class-transformer reads the property's own name where the exposed one is meant for output.
  const readsOwnName = !exposes('read') && name === expose?.options?.name;
  const aliases = [...(property.aliases ?? []), ...(readsOwnName ? [policy?.write(key) ?? key] : [])];

  const visibility = {
    groups: property.groups ?? expose?.options?.groups,
    since: property.since ?? expose?.options?.since,
    until: property.until ?? expose?.options?.until,
  };
  const emitted = description ? description.emitted : emittedType(owner.type, key);
  const facts = {
    description,
    initial,
    emitted,
    args: owner.args,
    keyPolicy: options.keyPolicy,
    resolver,
    originalOf,
  };
  const ignored = hidden('read') && hidden('write');
  const isUnexposed = (options.members ?? settings.members) !== 'all' && !isDeclared && !exposes('read');
  const onInput: InputRules = {
    name: exposes('read') ? expose?.options?.name : undefined,
    isDropped: settable && (isUnexposed || excludes.some((entry) => appliesTo(entry, 'read'))),
    transforms: transforms.filter((entry) => !appliesTo(entry, 'write')),
  };
  const types = memberTypes(
    ignored ? { ...facts, description: undefined, initial: undefined, emitted: undefined } : facts,
  );
  // A converter on the member says that even a function there is data, as a signal is.
  const convertsFunction = nonNullable(types.write) instanceof CustomType;
  return Object.freeze({
    key,
    name,
    aliases,
    parents: path.slice(0, -1),
    prefix: ignored || inline === false ? undefined : inline === true ? '' : inline.prefix,
    types,
    convertsFunction,
    typesFor: ignored ? undefined : typesByObject(facts, key),
    declared: isDeclared,
    statesKeys: ours?.keys !== undefined,
    takesExtras: ours?.extension ?? false,
    readable: included('read') && (settable || handedOver) && (typeof initial !== 'function' || convertsFunction),
    writable: included('write') && (accessor?.set === undefined || accessor.get !== undefined),
    hidden: { read: hidden('read'), write: hidden('write') },
    required,
    nullable: property.nullable ?? !required,
    omit: property.omit ?? options.omit ?? settings.omit,
    visibility: Object.values(visibility).some((value) => value !== undefined) ? visibility : undefined,
    accessor,
    exposed: exposes('write') || (isDeclared && accessor?.get !== undefined),
    transformsAbsent: exposes('read'),
    transforms: {
      read: transforms.filter((entry) => appliesTo(entry, 'read')),
      write: transforms.filter((entry) => appliesTo(entry, 'write')),
    },
    onInput: onInput.name !== undefined || onInput.isDropped || onInput.transforms.length > 0 ? onInput : undefined,
    initial,
  });
}
