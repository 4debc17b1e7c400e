import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { Expose } from 'class-transformer';

/** Where Nest's releases differ in a way that none of their methods shows. */
export interface PipeHabits {
  /** What the pipe passes as `validationError` unless it is told otherwise. */
  readonly errorOptions: ValidationPipeOptions['validationError'];
  /** It takes away the `constructor` that it lent to a value of another class. */
  readonly removesConstructor: boolean;
  /** It waits for each of its two packages before it starts. */
  readonly waitsForPackages: boolean;
}

let habits: PipeHabits | undefined;

/**
 * Watches Nest's own `transform` at work, once. That also makes NestJS 12 finish loading class-validator, without which
 * its guard against binary values would let all through. Making a pipe would reset the packages of all others.
 */
export function pipeHabits(): PipeHabits | Promise<PipeHabits> {
  return habits ?? watchPipe().then((found) => (habits = found));
}

async function watchPipe(): Promise<PipeHabits> {
  let options: ValidationPipeOptions | undefined;
  const pipe = Object.assign(Object.create(ValidationPipe.prototype) as ValidationPipe, {
    validatorOptions: {},
    isTransformEnabled: true,
    hasValidationRules: () => false,
    validate(_: object, given: ValidationPipeOptions): [] {
      options = given;
      return [];
    },
  });
  const running = pipe.transform([], { type: 'body', metatype: class {} });
  const waitsForPackages = options === undefined;
  const removesConstructor = !Object.hasOwn((await running) as object, 'constructor');
  return { errorOptions: options?.validationError, removesConstructor, waitsForPackages };
}

/** Whether a `transformerPackage` is another library than class-transformer, and so has decorators that we cannot see. */
export function isForeign(transformerPackage: object | undefined): boolean {
  return transformerPackage !== undefined && Reflect.get(transformerPackage, 'Expose') !== Expose;
}
