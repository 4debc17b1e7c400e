import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as constraints from 'class-validator';
import fc from 'fast-check';

// Classes, results and bodies for comparing keywise with plain Nest. Each string in them is a marker of its own, so the
// markers in an answer say which members it shows, under whatever names.

let count = 0;
const marker = () => `m${count++}@example.com`;

export function markersIn(text: string) {
  return [...new Set(text.match(/m\d+@example\.com/g))].sort();
}

function decorate(owner, key: string, emitted: unknown, decorators: readonly PropertyDecorator[]) {
  Reflect.defineMetadata('design:type', emitted, owner.prototype, key);
  for (const decorator of decorators) decorator(owner.prototype, key);
}

/** A class whose instances have these fields, as under ES2022. */
function classWith(keys: string[]) {
  return class Generated {
    constructor() {
      for (const key of keys) this[key] = undefined;
    }
  };
}

const mask = () => '***';
const VISIBILITIES: Record<string, (key: string) => PropertyDecorator[]> = {
  plain: () => [],
  exposed: () => [Expose()],
  renamed: (key) => [Expose({ name: `${key}_wire` })],
  renamedToPlain: (key) => [Expose({ name: `${key}_wire`, toPlainOnly: true })],
  renamedToClass: (key) => [Expose({ name: `${key}_wire`, toClassOnly: true })],
  renamedForAdmins: (key) => [Expose({ name: `${key}_wire`, groups: ['admin'] })],
  renamedSince2: (key) => [Expose({ name: `${key}_wire`, since: 2 })],
  renamedAndExcluded: (key) => [Expose({ name: `${key}_wire` }), Exclude({ toPlainOnly: true })],
  renamedAndMasked: (key) => [Expose({ name: `${key}_wire` }), Transform(mask, { toPlainOnly: true })],
  exposedToPlain: () => [Expose({ toPlainOnly: true })],
  exposedToClass: () => [Expose({ toClassOnly: true })],
  forAdminsToPlain: () => [Expose({ groups: ['admin'], toPlainOnly: true })],
  excluded: () => [Exclude()],
  excludedFromPlain: () => [Exclude({ toPlainOnly: true })],
  excludedFromClass: () => [Exclude({ toClassOnly: true })],
  forAdmins: () => [Expose({ groups: ['admin'] })],
  since2: () => [Expose({ since: 2 })],
  until2: () => [Expose({ until: 2 })],
  masked: () => [Transform(mask)],
  maskedToPlain: () => [Expose(), Transform(mask, { toPlainOnly: true })],
  maskedToClass: () => [Expose(), Transform(mask, { toClassOnly: true })],
  maskedForAdmins: () => [Transform(mask, { groups: ['admin'] })],
};

export interface ViewSpec {
  isClosed: boolean;
  hasPipe: boolean;
  members: { visibility: string; isPrefixed: boolean; inner?: { spec: ViewSpec; isList: boolean; isTyped: boolean } }[];
}

export function viewSpecs(depth = 2): fc.Arbitrary<ViewSpec> {
  const rarely = fc.constantFrom(false, false, false, true);
  const inner =
    depth === 0
      ? fc.constant(undefined)
      : fc.option(fc.record({ spec: viewSpecs(depth - 1), isList: fc.boolean(), isTyped: fc.boolean() }), {
          freq: 2,
          nil: undefined,
        });
  const member = fc.record({
    visibility: fc.constantFrom('plain', 'exposed', ...Object.keys(VISIBILITIES)),
    isPrefixed: rarely,
    inner,
  });
  return fc.record({ isClosed: rarely, hasPipe: rarely, members: fc.array(member, { minLength: 2, maxLength: 5 }) });
}

class Row {}

/** A class, and one value of it as an instance, and under its wire names as plain data and as another class's instance. */
export function view({ isClosed, hasPipe, members }: ViewSpec, keepsNames = false) {
  const keys = members.map(({ isPrefixed }, index) => `${isPrefixed ? '_' : ''}p${index}`);
  const type = classWith(keys);
  const forms = { instance: new type(), plain: {}, foreign: new Row() };
  if (isClosed) Exclude()(type);
  if (hasPipe) type.prototype['pipe'] = () => undefined;
  for (const [index, { visibility: given, inner }] of members.entries()) {
    // Nest loses a renamed member of an instance inside plain data. The manual says that we try its own name too.
    const visibility = keepsNames && given.startsWith('renamed') ? 'exposed' : given;
    const key = keys[index];
    const nested = inner && view(inner.spec, keepsNames || !inner.isTyped);
    const decorators = [...VISIBILITIES[visibility](key), ...(inner?.isTyped ? [Type(() => nested!.type)] : [])];
    if (decorators.length > 0) decorate(type, key, inner ? (inner.isList ? Array : Object) : String, decorators);
    const text = marker();
    for (const [form, object] of Object.entries(forms)) {
      const value = nested ? nested.forms[inner.isTyped ? form : 'instance'] : text;
      const isRenamed = form !== 'instance' && visibility.startsWith('renamed') && visibility !== 'renamedToPlain';
      object[isRenamed ? `${key}_wire` : key] = inner?.isList ? [value] : value;
    }
  }
  return { type, forms };
}

/** By kind of member: its emitted type, its constraints and a value that passes. */
const FIELDS: Record<string, [emitted: unknown, () => PropertyDecorator[], () => unknown]> = {
  integer: [Number, () => [constraints.IsInt(), constraints.Min(1)], () => 3],
  email: [String, () => [constraints.IsEmail()], marker],
  text: [String, () => [constraints.IsString(), constraints.IsNotEmpty()], marker],
  flag: [Boolean, () => [constraints.IsBoolean()], () => true],
  choice: [Object, () => [constraints.IsIn(['a', 2])], () => 'a'],
  emails: [Array, () => [constraints.ArrayMaxSize(1), constraints.IsEmail({}, { each: true })], () => [marker()]],
  strict: [String, () => [constraints.IsEmail({}, { groups: ['strict'] })], marker],
  defined: [Object, () => [constraints.IsDefined()], marker],
  exposed: [String, () => [Expose()], marker],
  free: [undefined, () => [], marker],
};

const JUNK = [
  undefined,
  null,
  '',
  'x',
  '3',
  0,
  1.5,
  true,
  [],
  ['x', 'y'],
  [null],
  [[]],
  {},
  { admin: true },
  [{ admin: true }],
];

export interface DtoSpec {
  hasExtra: boolean;
  members: {
    kind: string;
    isOptional: boolean;
    /** The place in `JUNK` of what is sent instead of a good value. */
    junk: number | undefined;
    inner?: { spec: DtoSpec; isList: boolean; isTyped: boolean };
  }[];
}

export function dtoSpecs(depth = 1): fc.Arbitrary<DtoSpec> {
  const seldom = <T>(arbitrary: fc.Arbitrary<T>) =>
    fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);
  const inner =
    depth === 0
      ? fc.constant(undefined)
      : seldom(fc.record({ spec: dtoSpecs(depth - 1), isList: fc.boolean(), isTyped: fc.boolean() }));
  const junk = seldom(fc.constantFrom(...JUNK.keys()));
  const member = fc.record({ kind: fc.constantFrom(...Object.keys(FIELDS)), isOptional: fc.boolean(), junk, inner });
  return fc.record({
    hasExtra: fc.constantFrom(false, false, true),
    members: fc.array(member, { minLength: 1, maxLength: 4 }),
  });
}

/** A class and a body for it. `isWellTyped` if no junk is in the body. */
export function dto({ hasExtra, members }: DtoSpec) {
  const type = classWith(members.map((_, index) => `p${index}`));
  const body = hasExtra ? { extra: marker() } : {};
  let isWellTyped = true;
  /** The markers in members of no stated class. */
  const untyped: string[] = [];
  for (const [index, { kind, isOptional, junk, inner }] of members.entries()) {
    const key = `p${index}`;
    const nested = inner && dto(inner.spec);
    const [emitted, rules, good] = nested
      ? [
          inner.isList ? Array : Object,
          () => [
            constraints.ValidateNested({ each: inner.isList }),
            ...(inner.isTyped ? [Type(() => nested.type)] : []),
          ],
          () => (inner.isList ? [nested.body] : nested.body),
        ]
      : FIELDS[kind];
    if (emitted) decorate(type, key, emitted, [...rules(), ...(isOptional ? [constraints.IsOptional()] : [])]);
    body[key] = junk === undefined ? good() : JUNK[junk];
    // Nest refuses a field without constraints even if it was not sent. The manual says that we do not.
    if (!nested && (kind === 'free' || kind === 'exposed')) body[key] ??= null;
    if (nested) untyped.push(...(inner.isTyped ? nested.untyped : markersIn(JSON.stringify([body[key]]))));
    isWellTyped &&= junk === undefined && nested?.isWellTyped !== false;
  }
  return { type, body, isWellTyped, untyped };
}
