import { resolvePolicy } from '../options/naming-policy';
import type { Format, OmitRule } from '../options/rules';
import type { CallOptions, Settings } from '../options/settings';
import type { MemberDescription } from '../sources/describe';
import type { ObjectOptions } from '../sources/records';
import { emittedType } from '../sources/store';
import { appliesTo, type TransformEntry } from '../sources/transformer-storage';
import { isObject, type Class } from '../support/values';
import type { TypeNode } from '../types/node';
import { memberTypes, typesByObject, type MemberTypes } from './member-type';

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
  readonly types: MemberTypes;
  /** For a `@Type` whose function looks at the object. */
  readonly typesFor: ((object: unknown, instance: unknown) => MemberTypes) | undefined;
  /** One of our own decorators names it. */
  readonly declared: boolean;
  /** May be set from input. */
  readonly readable: boolean;
  readonly writable: boolean;
  /** Whether a decorator hides it, which is more than not including it. */
  readonly hidden: Readonly<Record<Direction, boolean>>;
  readonly required: boolean;
  readonly omit: OmitRule;
  /** Nothing if it takes part in every call. */
  readonly visibility: Visibility | undefined;
  /** Its getter, setter or method, if the prototype has one. */
  readonly accessor: PropertyDescriptor | undefined;
  /** Written also where the object has no such property of its own. */
  readonly exposed: boolean;
  /** Its `@Transform`s run also where the input lacks it. */
  readonly transformsAbsent: boolean;
  readonly transforms: Readonly<Record<Direction, readonly TransformEntry[]>>;
  /** What its initializer made, where an instance was looked at. */
  readonly initial: unknown;
}

/** The class that members are built for. */
export interface Owner {
  readonly type: Class;
  readonly args: readonly TypeNode[];
  readonly options: ObjectOptions;
  readonly settings: Settings;
  readonly format: Format;
  /** The wire names of the tags of its hierarchies. */
  readonly discriminators: readonly string[];
}

export function isVisible(
  { groups, since, until }: Visibility,
  call: Pick<CallOptions, 'groups' | 'version'>,
): boolean {
  if (groups?.length && !groups.some((group) => call.groups?.includes(group))) return false;
  return call.version === undefined || (call.version >= (since ?? -Infinity) && call.version < (until ?? Infinity));
}

/** Whether a call's `excludePrefixes` leave this property out. */
export function hasPrefix(key: string, prefixes: readonly string[] | undefined): boolean {
  return prefixes !== undefined && prefixes.some((prefix) => key.startsWith(prefix));
}

export function findAccessor(type: Class, key: string): PropertyDescriptor | undefined {
  for (let level: unknown = type.prototype; isObject(level); level = Object.getPrototypeOf(level)) {
    const descriptor = Object.getOwnPropertyDescriptor(level, key);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

export function buildMember(
  owner: Owner,
  key: string,
  description: MemberDescription | undefined,
  initial?: unknown,
): Member {
  const { settings, format } = owner;
  const options = { ...description?.sourceOptions, ...owner.options };
  const { ours, expose, excludes = [], transforms = [] } = description ?? {};
  const property = ours?.property ?? {};
  const accessor = description && findAccessor(owner.type, key);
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

  const ownPolicy = property.namingPolicy ?? options.namingPolicy;
  const policy = ownPolicy === undefined ? settings.namingPolicy : resolvePolicy(ownPolicy, 'naming');
  const givenName = property.formats?.[format]?.name ?? property.name ?? expose?.options?.name;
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
    coerce: settings.coerce,
  };
  const ignored = hidden('read') && hidden('write');
  return Object.freeze({
    key,
    name,
    aliases,
    types: memberTypes(ignored ? { ...facts, description: undefined, initial: undefined, emitted: undefined } : facts),
    typesFor: ignored ? undefined : typesByObject(facts, key),
    declared: isDeclared,
    readable: included('read') && (settable || handedOver) && typeof initial !== 'function',
    writable: included('write') && (accessor?.set === undefined || accessor.get !== undefined),
    hidden: { read: hidden('read'), write: hidden('write') },
    required: property.required ?? false,
    omit: property.omit ?? options.omit ?? settings.omit,
    visibility: Object.values(visibility).some((value) => value !== undefined) ? visibility : undefined,
    accessor,
    exposed: exposes('write') || (isDeclared && accessor?.get !== undefined),
    transformsAbsent: exposes('read'),
    transforms: {
      read: transforms.filter((entry) => appliesTo(entry, 'read')),
      write: transforms.filter((entry) => appliesTo(entry, 'write')),
    },
    initial,
  });
}
