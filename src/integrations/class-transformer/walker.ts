import {
  describeKey,
  describeValue,
  engineOf,
  hasPrefix,
  isObject,
  setOwn,
  type Class,
  type Properties,
} from '../../internal';
import type { Request, WalkerCall } from './call';
import {
  classTagged,
  discriminatorOf,
  tagFor,
  TaggedElements,
  withoutTag,
  withTag,
  type Discriminator,
  type Tag,
} from './discriminator';
import type { Host } from './generated';
import type { KeywiseClass } from './keywise-class';
import { convertWhole, readMembers, writeMembers } from './keywise-members';
import { includesCall, Job, withDefaults, type ClassTransformOptions } from './options';
import { isUnsettable, planOf, type Plan } from './plan';
import { Untyped, type Step } from './step';
import { Trail } from './trail';
import {
  BUFFER,
  constructorOf,
  emptyList,
  entryOf,
  guessType,
  isAlready,
  isClass,
  isFunction,
  isThenable,
  keysOfMap,
  keysWith,
  mappedType,
  mayStandFor,
  partOf,
  put,
  toDate,
} from './values';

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

/** One call of one of class-transformer's functions. Its odd rules are class-transformer's, and are kept on purpose. */
export class Walker implements WalkerCall, Host {
  readonly options: ClassTransformOptions;
  trail: Trail;
  readonly open: Set<unknown> | undefined;
  /** Tells this call from all others. */
  private readonly id = ++calls;
  /** No option rules out generated code. */
  private readonly mayGenerate: boolean;

  constructor(
    readonly job: Job,
    options: ClassTransformOptions | undefined,
    readonly request: Request | undefined = undefined,
  ) {
    this.options = withDefaults(options);
    this.trail = new Trail(job);
    this.open = this.options.enableCircularCheck ? new Set() : undefined;
    const { targetMaps, serializer } = this.options;
    this.mayGenerate = !this.open && !targetMaps && (!serializer || engineOf(serializer).settings.compile);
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
    if (isComposite && (Array.isArray(value) || value instanceof Set)) {
      const whole = listType === type && listType !== undefined ? this.wholeClass(type) : undefined;
      return whole?.isConverted ? convertWhole(this, whole, value) : this.list(value, type, existing, listType);
    }
    if (!isDictionary) {
      // eslint-disable-next-line @typescript-eslint/no-base-to-string -- an object becomes "[object Object]" there too
      if (type === String) return String(value);
      if (type === Number) return Number(value);
      if (type === Boolean) return Boolean(value);
      if (isComposite && value instanceof Date) return new Date(value.valueOf());
      if (type === Date) return toDate(value);
      if (BUFFER !== undefined && (type === BUFFER || (ArrayBuffer.isView(value) && value instanceof BUFFER)))
        return BUFFER.from(value as string);
      if (isComposite && isThenable(value)) return this.promise(value, type);
    }
    if (!isComposite) {
      const whole = isDictionary || type === undefined ? undefined : this.wholeClass(type);
      return whole ? convertWhole(this, whole, value) : value;
    }
    return this.object(value as Properties, type, (existing || undefined) as Properties | undefined, isDictionary, tag);
  }

  /** The class to read, if it is wholly keywise's, which then also judges what is no object. */
  private wholeClass(type: unknown): KeywiseClass | undefined {
    const keywise = this.job === Job.Read && isClass(type) ? this.planOf(type).keywise : undefined;
    return keywise?.isWhole ? keywise : undefined;
  }

  /** The class, if it has a converter. An array where it is stated is then one value, and not a list of them. */
  ownForm(type: unknown): unknown {
    return this.wholeClass(type)?.isConverted ? type : undefined;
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
            : this.walk(
                element,
                type,
                part,
                typeof element === 'object' && element instanceof Map,
                Array.isArray(element) ? this.ownForm(type) : undefined,
              );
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
    return this.request && Reflect.deleteProperty(data, property) ? data : withoutTag(data, property);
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
    // What keywise's decorators say of the data's own class holds, whichever class is stated for it.
    const actual = stated && !isDictionary ? this.keywiseOf(data, stated) : undefined;
    const ours = isDictionary
      ? undefined
      : job === Job.Write && actual && mayStandFor(data, stated)
        ? actual
        : plan.keywise;
    if (ours?.isWhole) return this.whole(ours, data, existing, tag);
    open?.add(data);
    const keysOf = tag !== undefined ? keysWith(tag) : fromMap ? keysOfMap : Object.keys;
    const route = isDictionary ? undefined : plan.routeFor(data, options, keysOf);
    const steps = route?.steps ?? keysOf(data).map((key) => plan.stepFor(key));
    const fitsGeneratedCode = this.mayGenerate && !(fromMap || existing || tag || ours || actual);
    const generated = fitsGeneratedCode && route ? plan.generatedFor(route) : undefined;
    if (generated !== undefined) return generated(this, data);

    const result = (existing ??
      (job === Job.Write ? {} : isDictionary ? new Map() : type ? new (type as new () => object)() : {})) as Properties;
    const visit = this.visit(plan, data, result, existing, isDictionary);
    if (fromMap && !visit.toMap) this.refuseCollisions(steps);
    this.members(visit, steps, fromMap && !stated, tag, ours, actual);
    open?.delete(data);
    return result;
  }

  private visit(plan: Plan, data: Properties, result: Properties, existing?: Properties, isDictionary = false): Visit {
    const isWritten = this.job === Job.Write;
    const toMap = (existing !== undefined || !isWritten) && result instanceof Map;
    const isPlanned = isWritten || result.constructor === (plan.type === Untyped ? Object : plan.type);
    return { data, result, existing, plan, isDictionary, fromMap: data instanceof Map, toMap, isPlanned };
  }

  /** `ours` says which members keywise converts, and `actual` which ones the data's own class hides. */
  private members(
    visit: Visit,
    steps: readonly Step[],
    holdsEntries: boolean,
    tag?: Tag,
    ours?: KeywiseClass,
    actual?: KeywiseClass,
  ): void {
    const { job, options } = this;
    const { data, result, plan, isDictionary } = visit;
    const hidden = job === Job.Write ? actual?.unwritten : actual?.ignored;
    const share =
      ours &&
      (job === Job.Write ? writeMembers(this, ours, data, hidden) : readMembers(this, ours, data, result, hidden));
    for (const step of steps) {
      const key = share?.keyFor(step);
      if (share !== undefined && key !== undefined) {
        if (share.values.has(key)) put(result, key, share.values.get(key), job);
        share.values.delete(key);
        continue;
      }
      if (hidden?.has(step.from)) continue;
      if (!isDictionary && !this.takesPart(step, holdsEntries)) continue;
      this.member(visit, step, tag !== undefined && tag.property === step.from ? tag.name : data[step.from]);
    }
    // A class that lists its members shows none of a subclass's.
    if (share !== undefined && (ours === plan.keywise || !plan.isClosed(options)))
      for (const [key, value] of share.values) put(result, key, value, job);
  }

  /** Of the data's own class, if that is not the stated one. */
  private keywiseOf(data: object, stated: unknown): KeywiseClass | undefined {
    const { constructor } = data;
    const type = constructor === Object || constructor === stated ? undefined : constructorOf(data);
    return type && this.planOf(type).keywise;
  }

  private whole(ours: KeywiseClass, data: object, existing: object | undefined, tag: Tag | undefined): unknown {
    this.open?.add(data);
    const result = convertWhole(this, ours, data, existing);
    this.open?.delete(data);
    if (tag !== undefined && isObject(result)) setOwn(result, tag.property, tag.name);
    return result;
  }

  private planOf(type: unknown): Plan {
    const plan = planOf(type, this.job, Boolean(this.options.ignoreDecorators), this.id);
    if (plan !== undefined) return plan;
    throw this.trail.error('wrong_type', `An object cannot become ${describeValue(type)}, which is not a class.`);
  }

  takesPart({ from, isExcluded, condition }: Step, holdsEntries: boolean): boolean {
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
      if (typeof value === 'object' ? value !== null : type !== undefined && !isAlready(value, type))
        value = this.inside(data, step, own, value, type, isDictionary, part, tag);
      if (job !== Job.Write && step.transforms.length > 0) value = this.transform(value, step, data);
    }

    if (value === undefined && !options.exposeUnsetFields) return;
    if (visit.toMap) (result as unknown as Map<unknown, unknown>).set(to, value);
    else if (visit.fromMap || to === '__proto__') setOwn(result, typeof to === 'symbol' ? to : String(to), value);
    else result[to] = value;
  }

  takeMember(owner: Class, step: Step, data: Properties, result: Properties, own: unknown): void {
    this.member(this.visit(this.planOf(owner), data, result), step, own);
  }

  takeMembers(owner: Class, steps: readonly Step[], data: Properties, result: Properties): void {
    this.members(this.visit(this.planOf(owner), data, result), steps, false);
  }

  inside(
    data: object,
    step: Step,
    own: unknown,
    value: unknown,
    type: unknown,
    isMap: boolean,
    existing?: unknown,
    tag?: Tag,
  ): unknown {
    this.trail.enter(data, step);
    const listType = Array.isArray(own) ? step.typed?.reflectedType : undefined;
    const converted = this.walk(value, type, existing, isMap, listType, tag);
    this.trail.leave();
    return converted;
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
