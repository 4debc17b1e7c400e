import {
  appliesTo,
  cached,
  emittedType,
  type Class,
  type TransformEntry,
  type TransformerOptions,
  type TypeEntry,
} from '../../internal';
import { Decorations, type Listed } from './decorations';
import { keywiseClassOf, type KeywiseClass } from './keywise-class';
import { Job, type ClassTransformOptions } from './options';
import { isClass } from './values';

/** All that is done with one key of the data, as far as the class decides it. */
export interface Step {
  /** The key in the data. */
  readonly from: string;
  /** The key in the result. */
  readonly to: string;
  /** The class's property, whose decorators apply. */
  readonly property: string;
  /** `@Exclude` names it, or it could reach a prototype. */
  readonly isExcluded: boolean;
  /** The options of its `@Expose`, if they limit it to some calls. */
  readonly condition: TransformerOptions | undefined;
  readonly typed: TypeEntry | undefined;
  /** What the compiler emitted, for `enableImplicitConversion`. */
  readonly emitted: unknown;
  readonly transforms: readonly TransformEntry[];
  /** The class itself has a method or a lone getter of that name. */
  readonly isUnsettable: boolean;
  /** No decorator converts its value. */
  readonly isUntouched: boolean;
}

/** Bounds on what is remembered of keys that only the data names, since a client can send any number of them. */
const MOST_STEPS = 500;
const LONGEST_KEY = 100;

/** The steps of one class for one job. Nothing in it depends on a call's options but `ignoreDecorators`. */
export class Plan {
  readonly decorations: Decorations;
  readonly keywise: KeywiseClass | undefined;
  /** The last call that found it to be current. */
  checkedBy = 0;
  /** The steps that `@Expose` asks for, whether or not the data has their keys. */
  private readonly exposed: readonly Step[];
  private readonly steps = new Map<string, Step>();
  /** Most objects of one class have the same keys in the same order, so the last answer is kept. */
  private last: { readonly keys: readonly string[]; readonly steps: readonly Step[] };

  constructor(
    readonly type: Class,
    private readonly job: Job,
    private readonly ignoresDecorators: boolean,
    outdated?: Plan,
  ) {
    const decorations = new Decorations(type, outdated?.decorations.storages);
    this.decorations = decorations;
    this.keywise = keywiseClassOf(type);
    const exposed = this.applying(decorations.exposed);
    const keys = ignoresDecorators
      ? [...exposed, ...this.applying(decorations.excluded)]
      : exposed.map((property) => (job === Job.Read && decorations.exposeOf(property)?.options?.name) || property);
    this.exposed = [...new Set(keys)].map((key) => this.stepFor(key));
    this.last = { keys: [], steps: ignoresDecorators ? [] : this.exposed };
  }

  /** The steps for one object, in order. `keysOf` is asked only where the object's own keys count. */
  stepsFor(data: object, options: ClassTransformOptions, keysOf: (data: object) => string[]): readonly Step[] {
    if (options.excludeExtraneousValues && this.type !== Untyped) return this.exposed;
    const keys = this.isClosed(options) ? [] : keysOf(data);
    if (areSame(keys, this.last.keys)) return this.last.steps;
    const steps = keys.map((key) => this.stepFor(key));
    if (!this.ignoresDecorators) for (const step of this.exposed) if (!keys.includes(step.from)) steps.push(step);
    if (keys.length <= MOST_STEPS && keys.every(isShort)) this.last = { keys, steps };
    return steps;
  }

  /** Whether only the members that the class lists take part. */
  isClosed({ excludeExtraneousValues, strategy }: ClassTransformOptions): boolean {
    if (excludeExtraneousValues && this.type !== Untyped) return true;
    return (this.decorations.strategy ?? (strategy || 'exposeAll')) !== 'exposeAll';
  }

  stepFor(key: string): Step {
    let step = this.steps.get(key);
    if (step === undefined) {
      step = this.makeStep(key);
      if (this.steps.size < MOST_STEPS && isShort(key)) this.steps.set(key, step);
    }
    return step;
  }

  private makeStep(from: string): Step {
    const { decorations, job, type } = this;
    const exposure = this.ignoresDecorators ? undefined : decorations.exposeOf(from)?.options;
    const property = (job === Job.Read && !this.ignoresDecorators && this.propertyNamed(from)) || from;
    const to = job === Job.Read ? property : exposure?.name || from;
    // A Map's key can be any value, and only a string or a symbol can name a property.
    const isName = typeof from === 'string' || typeof from === 'symbol';
    const typed = decorations.typeOf(property);
    const transforms = decorations.transformsOf(property).filter((entry) => appliesTo(entry, this.direction));
    return {
      from,
      to,
      property,
      isExcluded:
        from === '__proto__' ||
        from === 'constructor' ||
        (!this.ignoresDecorators && this.applying(decorations.excluded).includes(from)),
      condition: exposure?.groups || exposure?.since || exposure?.until ? exposure : undefined,
      typed,
      emitted: job === Job.Read && isName ? emittedType(type, property) : undefined,
      transforms,
      isUnsettable: isName && isUnsettable(type === Untyped ? Object : type, to),
      isUntouched: typed === undefined && transforms.length === 0 && to !== '__proto__',
    };
  }

  private get direction(): 'read' | 'write' {
    return this.job === Job.Write ? 'write' : 'read';
  }

  private propertyNamed(name: string): string | undefined {
    return this.decorations.exposed.find(([, entry]) => entry.options?.name === name)?.[0];
  }

  private applying(listed: readonly Listed[]): string[] {
    return listed.filter(([, entry]) => appliesTo(entry, this.direction)).map(([property]) => property);
  }
}

/** Stands for the class of data that has none. */
export class Untyped {}

export function isUnsettable(type: Class, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(type.prototype ?? {}, key);
  return descriptor !== undefined && descriptor.set === undefined;
}

function isShort(key: unknown): boolean {
  return typeof key === 'string' && key.length <= LONGEST_KEY;
}

function areSame(keys: readonly string[], others: readonly string[]): boolean {
  if (keys.length !== others.length) return false;
  for (let index = 0; index < keys.length; index++) if (keys[index] !== others[index]) return false;
  return true;
}

/** By class; then by job, first with decorators and then without. */
const plans = new WeakMap<object, (Plan | undefined)[]>();

/**
 * Nothing for what is not a class. `call` is a number that no other call has: a plan is checked against the
 * decorators once a call.
 */
export function planOf(type: unknown, job: Job, ignoresDecorators: boolean, call = NaN): Plan | undefined {
  const index = job * 2 + (ignoresDecorators ? 1 : 0);
  let plan = typeof type === 'function' ? plans.get(type)?.[index] : undefined;
  if (plan?.checkedBy === call) return plan;
  if (!plan?.decorations.isCurrent) {
    if (!isClass(type)) return undefined;
    plan = new Plan(type, job, ignoresDecorators, plan);
    cached(plans, type, (): Plan[] => [])[index] = plan;
  }
  plan.checkedBy = call;
  return plan;
}
