/* eslint-disable @typescript-eslint/no-explicit-any -- the classes exist only at run time */
// Classes, data and options from a seed. The classes are TypeScript source, so that the real compiler decides what
// each target makes of their fields.
import 'reflect-metadata';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import ts from 'typescript';
import type { Random } from '../../../fuzz/random';

export const TARGETS = ['ES2021', 'ES2022'] as const;

const PROPERTIES = ['a', 'b', 'c', 'd', 'e', '_f'];
const NAMES = [...PROPERTIES, 'x', 'y', '7'];
const CLASSES = ['C0', 'C1', 'C2', 'C3'];
const SCALARS = [0, 1, 2.5, '', 'text', '12', 'false', '2024-02-29T12:00:00Z', 'a@example.com', true, false, null];

const TRANSFORMS = [
  'value',
  'value',
  'undefined',
  'null',
  'Number(value)',
  "typeof value === 'string' ? value.toUpperCase() : value",
  '[value]',
  '({ wrapped: value })',
  "value && typeof value === 'object' ? { ...value } : value",
  'obj.x',
  'Promise.resolve(typeof value)',
];
const CONSTRAINTS = [
  'IsOptional()',
  'IsOptional()',
  'IsOptional()',
  'Allow()',
  'IsDefined()',
  'IsString()',
  'IsInt()',
  'IsEmail()',
  'IsNumber({}, { each: true })',
  "IsBoolean({ groups: ['g'] })",
  'ValidateNested()',
  'ValidateNested({ each: true })',
];

function limits(random: Random, ...own: string[]): string {
  const chosen = [
    ...own,
    random.oneIn(6) && 'toClassOnly: true',
    random.oneIn(6) && 'toPlainOnly: true',
    random.oneIn(6) && `groups: ${random.pick(['[]', "['g']", "['g', 'h']"])}`,
    random.oneIn(8) && `since: ${random.below(3)}`,
    random.oneIn(8) && `until: ${random.below(4)}`,
  ].filter(Boolean);
  return chosen.length > 0 ? `{ ${chosen.join(', ')} }` : '';
}

function typeDecorator(random: Random): string {
  if (random.oneIn(12)) return '@Type()';
  const type = random.pick([...CLASSES, ...CLASSES, 'String', 'Number', 'Boolean', 'Date', 'Buffer', 'Object']);
  const subTypes = CLASSES.map((name) => `{ name: '${name}', value: ${name} }`).join(', ');
  const tagged = `, { keepDiscriminatorProperty: ${random.oneIn(2)}, discriminator: { property: 'kind', get subTypes() { return [${subTypes}]; } } }`;
  return `@Type((help) => (log('type', help), ${type})${random.oneIn(5) ? tagged : ''})`;
}

function member(random: Random, name: string, earlier: string[], { validated, functions }: Features): string {
  const decorators = [
    random.oneIn(2) && `@Expose(${limits(random, ...(random.oneIn(3) ? [`name: '${random.pick(NAMES)}'`] : []))})`,
    random.oneIn(8) && `@Exclude(${limits(random)})`,
    ...(random.oneIn(3) ? random.some(2, () => random.pick(TRANSFORMS)) : []).map(
      (result) =>
        `@Transform((params) => { log('transform', params); const { value, obj } = params; return ${result}; }, ${limits(random)})`,
    ),
    random.oneIn(2) && typeDecorator(random),
    ...(validated ? random.some(2, () => `@${random.pick(CONSTRAINTS)}`) : []),
  ]
    .filter(Boolean)
    .join(' ');
  const type = random.pick([
    ...['any', 'any', 'string', 'number', 'boolean', 'Date', 'any[]', 'any[]', 'Set<any>', 'Map<string, any>', 'Bag'],
    ...earlier,
  ]);
  const initial = random.pick([
    '1',
    "'initial'",
    'null',
    '[1]',
    '{ a: 1 }',
    'new Date(5)',
    functions ? '() => 1' : '2',
  ]);
  const field = `${decorators} ${name}: ${type};`;
  const initialized = `${decorators} ${name}: ${type} = ${initial};`;
  return random.pick([
    ...[field, field, field, field],
    ...(name === 'e' ? [] : [initialized, initialized]),
    // Before ES2022 a base class's initializer would assign to a lone getter, and throw.
    name === 'e' ? `${decorators} get ${name}(): ${type} { return ${initial.replace('() => ', '')}; }` : field,
    functions ? `${decorators} ${name}(): ${type} { return ${initial}; }` : field,
    `${decorators} get ${name}(): ${type} { return this.held${name}; } set ${name}(value) { this.held${name} = value; }`,
  ]);
}

export interface Features {
  /** Members have class-validator's constraints. */
  readonly validated?: boolean;
  /** There are methods, and properties that hold functions. */
  readonly functions?: boolean;
}

export interface Model extends Features {
  readonly source: string;
  readonly classes: any[];
  /** What the functions of `@Type` and `@Transform` were handed, in order. */
  readonly calls: unknown[];
}

export function model(random: Random, target: (typeof TARGETS)[number], features: Features): Model {
  const source = CLASSES.map((name, index) => {
    const earlier = CLASSES.slice(0, index);
    const members = PROPERTIES.filter(() => !random.oneIn(3)).map((key) => member(random, key, earlier, features));
    const base = index > 0 && random.oneIn(2) ? `extends ${random.pick(earlier)}` : '';
    const decorators = `${random.oneIn(6) ? '@Exclude()' : ''} ${random.oneIn(8) ? '@Expose()' : ''}`;
    return `${decorators} class ${name} ${base} {\n  ${members.join('\n  ')}\n}`;
  }).join('\n');
  const { outputText } = ts.transpileModule(`class Bag extends Array {}\n${source}`, {
    compilerOptions: { target: ts.ScriptTarget[target], experimentalDecorators: true, emitDecoratorMetadata: true },
  });
  const calls: unknown[] = [];
  const log = (kind: string, argument: unknown) => calls.push([kind, portrait(argument, 'kind')]);
  const scope = { ...validator, ...transformer, log };
  const names = Object.keys(scope).filter((name) => name !== 'default' && new RegExp(`\\b${name}\\(`).test(source));
  const make = new Function(...names, `${outputText}\nreturn [${CLASSES}];`);
  return { ...features, source, calls, classes: make(...names.map((name) => scope[name])) };
}

/** What JSON can hold. */
export function jsonData(random: Random, depth = 3): unknown {
  const kind = depth === 0 ? 0 : random.below(5);
  if (kind <= 1) return random.pick(SCALARS);
  return kind === 2 ? random.some(2, () => jsonData(random, depth - 1)) : jsonObject(random, depth);
}

export function jsonObject(random: Random, depth = 3): Record<string, unknown> {
  // Deeper down they might be a Map's keys, which class-transformer drops.
  const names = [...NAMES, ...PROPERTIES, 'length', ...(depth === 3 ? ['toString'] : [])];
  const object = Object.fromEntries(random.some(5, () => [random.pick(names), jsonData(random, depth - 1)]));
  return random.oneIn(2) ? { kind: random.pick([...CLASSES, 'other']), ...object } : object;
}

/** What a program can hold. class-transformer cannot read a Map, nor fill an object without a prototype. */
export function richData(random: Random, made: Model, isWritten: boolean, depth = 3): unknown {
  const inner = () => richData(random, made, isWritten, depth - 1);
  const entries = () => random.some(4, () => [random.pick(NAMES), inner()] as const);
  const kind = depth === 0 ? random.below(6) : depth === 3 ? 9 + random.below(7) : random.below(16);
  if (kind < 4) return random.pick([...SCALARS, undefined, NaN, 5n]);
  if (kind === 4) return new Date(random.below(1e9));
  if (kind === 5) return random.pick([Buffer.from('ab'), new Uint8Array(1), made.functions ? () => 'called' : 0]);
  if (kind === 6) return Promise.resolve(random.pick(SCALARS.filter((scalar) => typeof scalar === 'string')));
  if (kind === 7) return new Set(random.some(2, inner));
  if (kind === 8) return Object.assign(isWritten ? Object.create(null) : {}, Object.fromEntries(entries()));
  if (kind === 9) return isWritten ? new Map(entries()) : jsonObject(random, 2);
  if (kind === 10) return random.some(3, inner);
  if (kind === 11) return Object.fromEntries(entries());
  const instance = new (random.pick(made.classes))();
  for (const [key, value] of entries()) Reflect.set(instance, key, value);
  return instance;
}

export function transformOptions(random: Random, { classes }: Model): transformer.ClassTransformOptions | undefined {
  if (random.oneIn(5)) return undefined;
  const all = {
    enableCircularCheck: true,
    enableImplicitConversion: true,
    excludeExtraneousValues: true,
    excludePrefixes: random.pick([[], ['_'], ['_', 'a']]),
    exposeDefaultValues: true,
    exposeUnsetFields: random.pick([false, undefined]),
    groups: random.pick([[], ['g'], ['h']]),
    ignoreDecorators: true,
    strategy: random.pick(['excludeAll', 'exposeAll']),
    targetMaps: random.some(3, () => ({
      target: random.pick(classes),
      properties: { [random.pick(PROPERTIES)]: random.pick([...classes, String]) },
    })),
    version: random.below(4),
  };
  return Object.fromEntries(Object.entries(all).filter(() => random.oneIn(5)));
}

/** A value as nested arrays that show its classes and the order of its properties, without running a getter. */
export function portrait(value: unknown, omitted?: string, open: unknown[] = []): unknown {
  if (typeof value === 'function') return `function ${value.prototype ? value.name : ''}`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return value;
  if (open.includes(value)) return 'cycle';
  const inner = (part: unknown) => portrait(part, omitted, [...open, value]);
  const kind = Object.getPrototypeOf(value)?.constructor.name;
  if (value instanceof Date) return [kind, value.getTime()];
  if (value instanceof Promise) return [kind];
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : [];
  const parts = [...Object.entries(value), ...entries].filter(([key]) => key !== omitted);
  return [kind, ...parts.map(([key, part]) => [inner(key), inner(part)])];
}

/** The portraits of the promises in a value, once they have settled. */
export async function settled(value: unknown, seen = new Set<unknown>()): Promise<unknown[]> {
  if (typeof value !== 'object' || value === null || seen.has(value)) return [];
  seen.add(value);
  if (value instanceof Promise) {
    const result = await value;
    return [portrait(result), ...(await settled(result, seen))];
  }
  const parts = [...Object.values(value), ...(value instanceof Map || value instanceof Set ? value.values() : [])];
  return (await Promise.all(parts.map((part) => settled(part, seen)))).flat();
}
