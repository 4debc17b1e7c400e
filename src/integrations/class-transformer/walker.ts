import {
  classOf,
  describeKey,
  describeValue,
  hasPrefix,
  isObject,
  setOwn,
  type Class,
  type Properties,
} from '../../internal';
import {
  classTagged,
  discriminatorOf,
  TaggedElements,
  tagFor,
  withoutTag,
  withTag,
  type Discriminator,
  type Tag,
} from './discriminator';
import { includesCall, Job, withDefaults, type ClassTransformOptions } from './options';
import { isUnsettable, planOf, Untyped, type Plan, type Step } from './plan';
import { Trail } from './trail';

/** One object on its way into another. */
interface Visit {
  readonly data: Properties;
  readonly result: Properties;
  /** The target of a `FromExist` call, or its part that stands here. */
  readonly existing: Properties | undefined;
  readonly plan: Plan;
  /** The data's keys are a Map's, and the plan's class is that of its values. */
  readonly isDictionary: boolean;
  readonly fromMap: boolean;
  readonly toMap: boolean;
  /** The result is of the plan's class, so the steps know what cannot be set on it. */
  readonly isPlanned: boolean;
}

let calls = 0;

/**
 * One call of one of class-transformer's functions. Its odd rules are class-transformer's, and are kept on purpose.
 * That is also why it tests values with `instanceof`, where the core would look across realms.
 */
export class Walker {
  readonly options: ClassTransformOptions;
  trail: Trail;
  /** The data is a request's, which may be changed as class-transformer would change it. */
  ownsData = false;
  /** Under `enableCircularCheck`, the objects that are being walked. */
  private readonly open: Set<unknown> | undefined;
  /** Tells this call from all others. */
  private readonly id = ++calls;

  constructor(
    readonly job: Job,
    options: ClassTransformOptions | undefined,
  ) {
    this.options = withDefaults(options);
    this.trail = new Trail(job);
    this.open = this.options.enableCircularCheck ? new Set() : undefined;
  }

  /** Converts any value. `listType` is the class for an array's result, and `existing` the object to fill. */
  walk(
    value: unknown,
    type?: unknown,
    existing?: unknown,
    isDictionary = false,
    listType?: unknown,
    tag?: Tag,
  ): unknown {
    if (value === null || value === undefined) return value;
    const isComposite = typeof value === 'object';
    if (isComposite && (Array.isArray(value) || value instanceof Set))
      return this.list(value, type, existing, listType);
    if (!isDictionary) {
      // eslint-disable-next-line @typescript-eslint/no-base-to-string -- an object becomes "[object Object]" there too
      if (type === String) return String(value);
      if (type === Number) return Number(value);
      if (type === Boolean) return Boolean(value);
      if (isComposite && value instanceof Date) return new Date(value.valueOf());
      if (type === Date) return new Date(value as string);
      if (BUFFER !== undefined && (type === BUFFER || (ArrayBuffer.isView(value) && value instanceof BUFFER)))
        return BUFFER.from(value as string);
      if (isComposite && isThenable(value)) return this.promise(value, type);
    }
    if (!isComposite) return value;
    return this.object(value as Properties, type, (existing || undefined) as Properties | undefined, isDictionary, tag);
  }

  private list(list: unknown[] | Set<unknown>, type: unknown, existing: unknown, listType: unknown): unknown {
    const result = this.job === Job.Read && listType && listType !== Array ? emptyList(listType) : [];
    let position = 0;
    list.forEach((element: unknown, index: unknown) => {
      this.trail.enter(list, typeof index === 'number' && Array.isArray(list) ? index : position++);
      const isCircular = this.open !== undefined && this.isCircular(element);
      if (!isCircular || this.job === Job.Copy) {
        const part = existing ? partOf(existing, index as string) : undefined;
        const converted = isCircular
          ? element
          : typeof type === 'object' && type instanceof TaggedElements
            ? this.taggedElement(element, type, part, result)
            : this.walk(element, type, part, typeof element === 'object' && element instanceof Map);
        if (Array.isArray(result) || !(result instanceof Set)) result.push(converted);
        else result.add(converted);
      }
      this.trail.leave();
    });
    return result;
  }

  private taggedElement(
    element: unknown,
    { entry, discriminator }: TaggedElements,
    part: unknown,
    list: object,
  ): unknown {
    if (element === null || element === undefined) throw this.untaggable(element, discriminator);
    const isMap = element instanceof Map;
    if (this.job === Job.Copy) return this.walk(element, constructorOf(element), part, isMap);
    if (this.job === Job.Write)
      return this.walk(element, undefined, part, isMap, undefined, this.tagOf(element, discriminator));
    const listed = classTagged(discriminator, element as Properties);
    const base = entry.typeFunction!({ newObject: list, object: element, property: undefined as never });
    const data = entry.options?.keepDiscriminatorProperty ? element : this.untagged(element, discriminator);
    return this.walk(data, listed ?? base, part, isMap);
  }

  private untagged(data: unknown, { property }: Discriminator): unknown {
    if (!isObject(data) || !Object.hasOwn(data, property)) return data;
    return this.ownsData && Reflect.deleteProperty(data, property) ? data : withoutTag(data, property);
  }

  private tagOf(value: NonNullable<unknown>, discriminator: Discriminator): Tag {
    const tag = tagFor(discriminator, constructorOf(value));
    if (tag === undefined || !isObject(value)) throw this.untaggable(value, discriminator);
    return tag;
  }

  private untaggable(value: unknown, { subTypes }: Discriminator): Error {
    const names = subTypes.map(({ name }) => name).join(', ');
    return this.trail.error('unknown_type', `Expected one of the subtypes ${names}, found ${describeValue(value)}.`);
  }

  private promise(promise: PromiseLike<unknown>, type: unknown): Promise<unknown> {
    const trail = this.trail.copy();
    return new Promise((resolve, reject) => {
      promise.then((value) => {
        const outer = this.trail;
        this.trail = trail;
        try {
          resolve(this.walk(value, type));
        } catch (error) {
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- whatever a callback threw
          reject(error);
        }
        this.trail = outer;
      }, reject);
    });
  }

  private object(
    data: Properties,
    stated: unknown,
    existing: Properties | undefined,
    isDictionary: boolean,
    tag: Tag | undefined,
  ): unknown {
    const { job, options, open } = this;
    const fromMap = data instanceof Map;
    // A Map without a stated type passes its own class on to its values, and reading would turn them into Maps.
    const type = stated || (fromMap && isDictionary && job === Job.Read ? undefined : guessType(data, existing));
    const plan = this.planOf(type || Untyped);
    open?.add(data);
    const keysOf = tag !== undefined ? keysWith(tag) : fromMap ? keysOfMap : Object.keys;
    const steps = isDictionary ? keysOf(data).map((key) => plan.stepFor(key)) : plan.stepsFor(data, options, keysOf);
    const result = (existing ??
      (job === Job.Write ? {} : isDictionary ? new Map() : type ? new (type as new () => object)() : {})) as Properties;
    const toMap = (existing !== undefined || job !== Job.Write) && result instanceof Map;
    if (fromMap && !toMap) this.refuseCollisions(steps);
    const isPlanned = job === Job.Write || result.constructor === (type || Object);
    const visit: Visit = { data, result, existing, plan, isDictionary, fromMap, toMap, isPlanned };
    const copiesScalars = isPlanned && !isDictionary && !fromMap && !toMap && options.targetMaps === undefined;
    const holdsEntries = fromMap && !stated;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index]!;
      if (!isDictionary && !this.takesPart(step, holdsEntries)) continue;
      const own = tag !== undefined && tag.property === step.from ? tag.name : data[step.from];
      // Most members are scalars that nothing converts.
      if (copiesScalars && step.isUntouched && isScalar(own) && !(options.enableImplicitConversion && step.emitted)) {
        if (job === Job.Write || (!step.isUnsettable && !isFunction(result[step.to]))) result[step.to] = own;
      } else this.member(visit, step, own);
    }
    open?.delete(data);
    return result;
  }

  private planOf(type: unknown): Plan {
    if (!isClass(type))
      throw this.trail.error('wrong_type', `An object cannot become ${describeValue(type)}, which is not a class.`);
    return planOf(type, this.job, Boolean(this.options.ignoreDecorators), this.id);
  }

  private takesPart({ from, isExcluded, condition }: Step, holdsEntries: boolean): boolean {
    if (isExcluded && !holdsEntries) return false;
    const { options } = this;
    if (condition !== undefined && !includesCall(condition, options)) return false;
    return !options.excludePrefixes || typeof from !== 'string' || !hasPrefix(from, options.excludePrefixes);
  }

  /** A Map's keys become property names, and two that have one text would leave one entry. */
  private refuseCollisions(steps: readonly Step[]): void {
    const names = new Set<unknown>();
    for (const { from, to } of steps) {
      const name = typeof to === 'symbol' ? to : String(to);
      if (names.has(name) && from === to)
        throw this.trail.error(
          'key_collision',
          `Two keys of this Map both become ${describeKey(name)}. State their type with @DictionaryKeys.`,
        );
      if (from === to) names.add(name);
    }
  }

  /** `own` is the property as it stands: for a method, not its result. */
  private member(visit: Visit, step: Step, own: unknown): void {
    const { job, options } = this;
    const { data, result, plan } = visit;
    const { from, to, typed } = step;
    let value = own;
    if (visit.fromMap) value = entryOf(data, from, job);
    else if (job !== Job.Read && isFunction(own)) value = own.call(data);

    let type: unknown;
    let tag: Tag | undefined;
    let isDictionary = typeof value === 'object' && value instanceof Map;
    if (visit.isDictionary) type = plan.type === Untyped ? undefined : plan.type;
    else if (typed !== undefined) {
      type = typed.typeFunction
        ? typed.typeFunction({ newObject: result, object: data, property: step.property })
        : typed.reflectedType;
      isDictionary ||= typed.reflectedType === Map;
      const discriminator = discriminatorOf(typed);
      if (discriminator !== undefined) {
        this.trail.enter(data, step);
        if (own instanceof Array) type = new TaggedElements(typed, discriminator);
        else if (job === Job.Write) {
          type = undefined;
          if (value) tag = this.tagOf(value, discriminator);
        } else if (job === Job.Copy) {
          if (value === null || value === undefined) throw this.untaggable(value, discriminator);
          type = constructorOf(value);
        } else if (value instanceof Object && discriminator.property in value) {
          type = classTagged(discriminator, value as Properties) ?? type;
          if (!typed.options?.keepDiscriminatorProperty) value = this.untagged(value, discriminator);
        }
        this.trail.leave();
      }
    } else if (options.targetMaps) type = mappedType(options.targetMaps, plan.type, step.property);
    else if (options.enableImplicitConversion) type = step.emitted;

    const part = visit.existing === undefined ? undefined : partOf(visit.existing, from);
    if (job !== Job.Write && !visit.toMap) {
      if (visit.isPlanned ? step.isUnsettable : isUnsettable(result.constructor ?? Untyped, to)) return;
      if (isFunction(result[to])) return;
    }

    if (this.open !== undefined && this.isCircular(value)) {
      if (job !== Job.Copy) return;
      value = this.transform(value, step, data);
    } else if (job !== Job.Write && value === undefined && options.exposeDefaultValues) {
      value = visit.toMap ? undefined : result[to];
    } else {
      if (job === Job.Write && step.transforms.length > 0) {
        const given = tag !== undefined && own === value ? withTag(own as object, tag) : own;
        const transformed = this.transform(given, step, data);
        if (transformed !== given) [value, tag] = [transformed, undefined];
      }
      if (type !== undefined || typeof value === 'object') {
        this.trail.enter(data, step);
        value = this.walk(value, type, part, isDictionary, Array.isArray(own) ? typed?.reflectedType : undefined, tag);
        this.trail.leave();
      }
      if (job !== Job.Write && step.transforms.length > 0) value = this.transform(value, step, data);
    }

    if (value === undefined && !options.exposeUnsetFields) return;
    if (visit.toMap) (result as unknown as Map<unknown, unknown>).set(to, value);
    else if (visit.fromMap || to === '__proto__') setOwn(result, typeof to === 'symbol' ? to : String(to), value);
    else result[to] = value;
  }

  private isCircular(value: unknown): boolean {
    return this.open?.has(value) ?? false;
  }

  /** Runs a member's `@Transform`s. */
  private transform(given: unknown, { transforms, property }: Step, obj: object): unknown {
    const { options, job } = this;
    let value = given;
    for (const entry of transforms) {
      if (!entry.options || includesCall(entry.options, options))
        value = entry.transformFn({ value, key: property, obj, type: job, options });
    }
    return value;
  }
}

/** A browser has none. */
const BUFFER = (globalThis as { Buffer?: typeof Buffer }).Buffer;

function isScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' || value === null;
}

function isFunction(value: unknown): value is () => unknown {
  return typeof value === 'function' && value instanceof Function;
}

function isThenable(value: object): value is PromiseLike<unknown> {
  return typeof (value as Properties)['then'] === 'function';
}

function isClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined;
}

/** An own `constructor` counts only if it is a class. Otherwise it is data. */
function constructorOf(value: NonNullable<unknown>): Class | undefined {
  const { constructor } = value;
  return isClass(constructor) ? constructor : classOf(value);
}

/** The data's own class, or else that of the object to fill. What merely inherits from an array is not made one. */
function guessType(data: object, existing: object | undefined): Class | undefined {
  const own = constructorOf(data);
  return own !== undefined && own !== Object && own !== Array ? own : existing && constructorOf(existing);
}

function keysOfMap(map: object): string[] {
  return [...(map as Map<string, unknown>).keys()];
}

function keysWith({ property }: Tag): (data: object) => string[] {
  return (data) => {
    const keys = data instanceof Map ? keysOfMap(data) : Object.keys(data);
    return property in data && (keys.includes(property) || isAccessor(data, property)) ? keys : [...keys, property];
  };
}

/** Setting such a property adds no key. */
function isAccessor(data: object | null, property: string): boolean {
  if (data === null) return false;
  const descriptor = Object.getOwnPropertyDescriptor(data, property);
  return descriptor ? !('value' in descriptor) : isAccessor(Object.getPrototypeOf(data) as object | null, property);
}

function entryOf(data: object, key: string, job: Job): unknown {
  const map = data as Map<unknown, unknown>;
  return job === Job.Read && !map.has(key) ? (data as Properties)[key] : map.get(key);
}

/** What a `FromExist` target holds under a key. Never a function or a prototype, which other objects share. */
function partOf(existing: NonNullable<unknown>, key: string): unknown {
  const part = key === '__proto__' ? undefined : (existing as Properties)[key];
  return typeof part === 'function' ? undefined : part;
}

function emptyList(type: unknown): unknown[] | Set<unknown> {
  const list = new (type as new () => object)();
  return list instanceof Set || 'push' in list ? (list as unknown[] | Set<unknown>) : [];
}

function mappedType(maps: NonNullable<ClassTransformOptions['targetMaps']>, owner: Class, property: string): unknown {
  return maps.findLast(({ target, properties }) => target === owner && properties[property])?.properties[property];
}
