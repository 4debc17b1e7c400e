import { appliesTo, cached, emittedType, type Class } from '../../internal';
import { Decorations, type Listed } from './decorations';
import { generateConversion, type Conversion } from './generated';
import { keywiseClassOf, type KeywiseClass } from './keywise-class';
import { Job, type ClassTransformOptions } from './options';
import { Untyped, type Step } from './step';
import { isClass } from './values';

/** The steps for all objects that have these keys in this order. */
export interface Route {
  readonly keys: readonly string[];
  readonly steps: readonly Step[];
  /** How many more objects it takes until code is generated for them. */
  usesLeft: number;
  generated: Conversion | undefined;
}

/** Bounds on what is remembered of keys that only the data names, since a client can send any number of them. */
const MOST_STEPS = 500;
const MOST_ROUTES = 32;
const MOST_GENERATED_STEPS = 100;
const LONGEST_KEY = 100;
/** A class that is used once, as a configuration is, would not repay the generating. */
const USES_BEFORE_GENERATING = 3;

/** The steps of one class for one job. Nothing in it depends on a call's options but `ignoreDecorators`. */
export class Plan {
  readonly decorations: Decorations;
  readonly keywise: KeywiseClass | undefined;
  /** The last call that found it to be current. */
  checkedBy = 0;
  /** The steps that `@Expose` asks for, whether or not the data has their keys. */
  private readonly exposed: Route;
  private readonly steps = new Map<string, Step>();
  private readonly routes: Route[] = [];
  /** Most objects of one class have the same keys in the same order, so the last answer is kept. */
  private last: Route;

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
    const steps = [...new Set(keys)].map((key) => this.stepFor(key));
    this.exposed = { keys: [], steps, usesLeft: USES_BEFORE_GENERATING, generated: undefined };
    this.last = this.routeOf([]);
  }

  /** The steps for one object, in order. `keysOf` is asked only where the object's own keys count. */
  routeFor(data: object, options: ClassTransformOptions, keysOf: (data: object) => string[]): Route {
    if (options.excludeExtraneousValues && this.type !== Untyped) return this.exposed;
    const keys = this.isClosed(options) ? [] : keysOf(data);
    return areSame(keys, this.last.keys) ? this.last : this.routeOf(keys);
  }

  /** Generated code for a route, once it has been asked for often enough. */
  generatedFor(route: Route): Conversion | undefined {
    if (route.generated === undefined && route.usesLeft-- === 0)
      route.generated = generateConversion(this.type, route.steps, this.job);
    return route.generated;
  }

  private routeOf(keys: readonly string[]): Route {
    const known = this.routes.find((route) => areSame(keys, route.keys));
    if (known !== undefined) return (this.last = known);
    const steps = keys.map((key) => this.stepFor(key));
    if (!this.ignoresDecorators) for (const step of this.exposed.steps) if (!keys.includes(step.from)) steps.push(step);
    const route: Route = { keys, steps, usesLeft: Infinity, generated: undefined };
    if (keys.length > MOST_STEPS || !keys.every(isShort)) return route;
    if (steps.length <= MOST_GENERATED_STEPS) this.remember(route);
    return (this.last = route);
  }

  /** Keys that came once, as a record's do, make room for others. Generated code stays, so there is a bound on it. */
  private remember(route: Route): void {
    const { routes } = this;
    if (routes.length === MOST_ROUTES) {
      const oldest = routes.findIndex(({ generated }) => generated === undefined);
      if (oldest < 0) return;
      routes.splice(oldest, 1);
    }
    routes.push(route);
    route.usesLeft = USES_BEFORE_GENERATING;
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
