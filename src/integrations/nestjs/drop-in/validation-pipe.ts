import {
  Optional,
  ValidationPipe as NestPipe,
  type ArgumentMetadata,
  type Type,
  type ValidationError,
  type ValidationPipeOptions as NestOptions,
} from '@nestjs/common';
import type { ValidatorOptions } from 'class-validator';
import { engineOf, isObject, ReadError, type Properties, type Serializer } from '../../../internal';
import type { InputFault, Request } from '../../class-transformer/call';
import { serializerOf } from '../../class-transformer/keywise-members';
import { Job } from '../../class-transformer/options';
import { TOO_DEEP } from '../../class-transformer/trail';
import { isClass } from '../../class-transformer/values';
import { Walker } from '../../class-transformer/walker';
import { isCarrier } from '../request/parameter-type';
import { FaultTree } from './fault-errors';
import { markDropIn } from './mark';
import { isForeign, pipeHabits, type PipeHabits } from './nest-habits';
import { validateWithMembers } from './validate-members';

/** The options of Nest's `ValidationPipe`. */
export interface ValidationPipeOptions extends NestOptions {
  /** class-transformer's options. */
  transformOptions?: NestOptions['transformOptions'] & {
    /** Gives the policies for the members that keywise decorates. */
    serializer?: Serializer;
  };
}

/** The guards that only the later releases of Nest have. */
interface Guards {
  closeArrayGaps?(value: unknown): void;
  isBinary?(value: unknown): boolean;
  findNestedBinaryValues?(value: unknown): ValidationError[];
  stripParentErrorValues?(errors: ValidationError[]): void;
  hasValidationRules?(type: unknown): Promise<boolean>;
}

function guardsOf(pipe: object): Guards {
  return pipe;
}

type ValidatorPackage = NonNullable<NestOptions['validatorPackage']> & { ValidationError?: new () => ValidationError };

/** What has been read with a member of keywise's in it. */
const withKeywise = new WeakSet<object>();

/**
 * Nest's `ValidationPipe`, with the same options and answers, that also reads and validates the members that keywise
 * decorates. A fault in one of them reaches `exceptionFactory` as a `ValidationError`. It leaves `@JsonBody` alone.
 *
 * @example
 * ```ts
 * app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
 * ```
 */
export class ValidationPipe extends NestPipe {
  // Nest keeps its packages in variables that the next pipe to be made replaces.
  #validator: ValidatorPackage | Promise<ValidatorPackage>;
  readonly #hasForeignTransformer: boolean;

  static {
    Optional()(this, undefined, 0);
    markDropIn(this, 'ValidationPipe');
  }

  constructor(options?: ValidationPipeOptions) {
    super(options);
    this.#validator = this.loadValidator(options?.validatorPackage);
    this.#hasForeignTransformer = isForeign(options?.transformerPackage);
    // So that the first request need not wait. It would ask again, and meet any error then.
    Promise.resolve(pipeHabits()).catch(() => undefined);
  }

  /**
   * Called by Nest.
   *
   * @throws What `exceptionFactory` makes of the errors.
   */
  override transform(value: unknown, given: ArgumentMetadata): ReturnType<NestPipe['transform']> {
    if (isCarrier(given.metatype)) return Promise.resolve(value);
    const metadata = this.expectedType ? { ...given, metatype: this.expectedType } : given;
    const { metatype } = metadata;
    if (this.#hasForeignTransformer || !isClass(metatype) || !this.toValidate(metadata))
      return super.transform(value, given);
    return this.#convert(value, metatype, metadata);
  }

  protected override validate(
    object: object,
    options?: ValidatorOptions,
  ): Promise<ValidationError[]> | ValidationError[] {
    if (withKeywise.has(object))
      return validateWithMembers(object, options, engineOf(serializerOf({ options: this.transformOptions ?? {} })));
    const validator = this.#validator;
    return validator instanceof Promise
      ? validator.then((loaded) => loaded.validate(object, options))
      : validator.validate(object, options);
  }

  /**
   * Nest runs the pipes of all parameters at once, and the first to fail gives the answer. So this awaits exactly as
   * often as Nest's own `transform`, and cannot be split into further async functions.
   */
  async #convert(value: unknown, metatype: Type, metadata: ArgumentMetadata): Promise<unknown> {
    let habits = pipeHabits();
    if (habits instanceof Promise) habits = await habits;
    if (habits.waitsForPackages) {
      this.#validator = await this.#validator;
      await Promise.resolve();
    }

    const guards = guardsOf(this);
    const data: unknown = this.toEmptyIfNil(value, metatype);
    const { whitelist, forbidNonWhitelisted } = this.validatorOptions;
    const request: Request = {
      isText: metadata.type === 'query' || metadata.type === 'param',
      forbidsUnknown: Boolean(whitelist && forbidNonWhitelisted),
      faults: [],
      ignored: [],
      hasKeywise: false,
    };
    const entity = this.#read(data, metatype, request);
    const isOfType =
      isObject(entity) && (entity.constructor === metatype || (entity instanceof metatype && request.hasKeywise));
    const needsStandIn = this.isPrimitive(data) || guards.isBinary?.(data) === true;

    let errors: ValidationError[] = [];
    if (entity !== undefined) {
      // class-validator finds the constraints by `constructor`, so a value of another class is lent one.
      const subject = isOfType || !needsStandIn ? (entity as object) : {};
      if (!isOfType) subject.constructor = metatype;
      if (request.hasKeywise) withKeywise.add(subject);
      try {
        errors = guards.findNestedBinaryValues?.(subject) ?? [];
        if (errors.length === 0) errors = await this.validate(subject, withErrorOptions(this.validatorOptions, habits));
      } finally {
        if (!isOfType && !needsStandIn && habits.removesConstructor) Reflect.deleteProperty(subject, 'constructor');
      }
    }
    if (request.faults.length > 0) errors = await this.#withFaults(errors, request.faults, metadata);
    if (errors.length > 0) {
      if (this.validatorOptions.validationError?.value === undefined) guards.stripParentErrorValues?.(errors);
      throw await this.exceptionFactory(errors);
    }
    if (
      !isOfType &&
      (needsStandIn || Array.isArray(data)) &&
      guards.hasValidationRules &&
      (await guards.hasValidationRules(metatype))
    ) {
      const constraints = { isObject: 'Validation failed (object is expected)' };
      throw await this.exceptionFactory([{ property: metadata.data || metadata.type, constraints, children: [] }]);
    }

    if (this.isTransformEnabled) return entity;
    if (data !== value) return value;
    // Nest writes the instance back once any option of class-validator's is given. It sets one itself.
    if (Object.keys(this.validatorOptions).length > 1)
      return new Walker(Job.Write, this.transformOptions, request).walk(entity);
    for (const [owner, key] of request.ignored) Reflect.deleteProperty(owner, key);
    return data;
  }

  /** Nothing if the faults leave no value. */
  #read(data: unknown, type: Type, request: Request): unknown {
    const guards = guardsOf(this);
    const walker = new Walker(Job.Read, this.transformOptions, request);
    let isWalking = false;
    try {
      guards.closeArrayGaps?.(data);
      this.stripProtoKeys(data);
      isWalking = true;
      const entity = walker.walk(data, type, undefined, false, walker.ownForm(type));
      guards.closeArrayGaps?.(entity);
      return entity;
    } catch (error) {
      // Before NestJS 12 the guards call themselves for each level, and overflow the stack.
      const isTooDeep = isWalking
        ? error instanceof ReadError && ['limit_exceeded', 'cycle'].includes(error.code)
        : isObject(error) && (error as Properties)['name'] === 'RangeError';
      if (!isTooDeep) throw error;
      request.faults.push({ code: 'limit_exceeded', message: TOO_DEEP, place: [], below: [], value: undefined });
      return undefined;
    }
  }

  async #withFaults(
    errors: ValidationError[],
    faults: InputFault[],
    { data, type }: ArgumentMetadata,
  ): Promise<ValidationError[]> {
    const { ValidationError: Made } = await this.#validator;
    const make = (): ValidationError => (Made ? new Made() : { property: '' });
    const showsValues = this.validatorOptions.validationError?.value !== false;
    return new FaultTree(make, data || type, showsValues).merge(errors, faults);
  }
}

function withErrorOptions(options: ValidatorOptions, { errorOptions }: PipeHabits): ValidatorOptions {
  return errorOptions ? { ...options, validationError: { ...errorOptions, ...options.validationError } } : options;
}
