import type { ClassConstructor } from 'class-transformer';
import { isObject } from '../../internal';
import { instanceToInstance, instanceToPlain, plainToInstance } from './functions';
import type { ClassTransformOptions } from './options';

/** Passes a method's result, or the value of its promise, through `instanceToPlain`. */
export function TransformInstanceToPlain(params?: ClassTransformOptions): MethodDecorator {
  return converting((result) => instanceToPlain(result, params));
}

/** Passes a method's result, or the value of its promise, through `instanceToInstance`. */
export function TransformInstanceToInstance(params?: ClassTransformOptions): MethodDecorator {
  return converting((result) => instanceToInstance(result, params));
}

/** Passes a method's result, or the value of its promise, through `plainToInstance`. */
export function TransformPlainToInstance(
  classType: ClassConstructor<unknown>,
  params?: ClassTransformOptions,
): MethodDecorator {
  return converting((result) => plainToInstance(classType, result, params));
}

function converting(convert: (result: unknown) => unknown): MethodDecorator {
  return (_target, _key, descriptor: PropertyDescriptor) => {
    const method = descriptor.value as (...args: unknown[]) => unknown;
    descriptor.value = function (this: unknown, ...args: unknown[]): unknown {
      const result = method.apply(this, args);
      return isThenable(result) ? result.then(convert) : convert(result);
    };
  };
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (isObject(value) || typeof value === 'function') && typeof Reflect.get(value, 'then') === 'function';
}
