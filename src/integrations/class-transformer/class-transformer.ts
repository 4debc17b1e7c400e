import type { ClassConstructor } from 'class-transformer';
import {
  classToClassFromExist,
  classToPlainFromExist,
  deserialize,
  deserializeArray,
  instanceToInstance,
  instanceToPlain,
  plainToClassFromExist,
  plainToInstance,
  serialize,
} from './functions';
import type { ClassTransformOptions, PlainObject } from './options';

/** The functions of this entry point, as methods. */
export class ClassTransformer {
  /**
   * As the function `instanceToPlain`.
   *
   * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
   */
  instanceToPlain<T extends PlainObject>(object: T, options?: ClassTransformOptions): PlainObject;
  instanceToPlain<T extends PlainObject>(object: T[], options?: ClassTransformOptions): PlainObject[];
  instanceToPlain(object: unknown, options?: ClassTransformOptions): unknown {
    return instanceToPlain(object, options);
  }

  /**
   * As the function `plainToInstance`.
   *
   * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
   */
  plainToInstance<T extends PlainObject, V extends unknown[]>(
    cls: ClassConstructor<T>,
    plain: V,
    options?: ClassTransformOptions,
  ): T[];
  plainToInstance<T extends PlainObject, V>(cls: ClassConstructor<T>, plain: V, options?: ClassTransformOptions): T;
  plainToInstance(cls: ClassConstructor<unknown>, plain: unknown, options?: ClassTransformOptions): unknown {
    return plainToInstance(cls, plain, options);
  }

  /**
   * As the function `instanceToInstance`.
   *
   * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
   */
  instanceToInstance<T>(object: T, options?: ClassTransformOptions): T;
  instanceToInstance<T>(object: T[], options?: ClassTransformOptions): T[];
  instanceToInstance(object: unknown, options?: ClassTransformOptions): unknown {
    return instanceToInstance(object, options);
  }

  /**
   * As the function `classToPlainFromExist`.
   *
   * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
   */
  classToPlainFromExist<T extends PlainObject, P>(object: T, plainObject: P, options?: ClassTransformOptions): T;
  classToPlainFromExist<T extends PlainObject, P>(object: T, plainObjects: P[], options?: ClassTransformOptions): T[];
  classToPlainFromExist(object: unknown, existing: PlainObject, options?: ClassTransformOptions): unknown {
    return classToPlainFromExist(object, existing, options);
  }

  /**
   * As the function `plainToClassFromExist`.
   *
   * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
   */
  plainToClassFromExist<T extends PlainObject, V extends unknown[]>(
    clsObject: T,
    plain: V,
    options?: ClassTransformOptions,
  ): T;
  plainToClassFromExist<T extends PlainObject, V>(clsObject: T, plain: V, options?: ClassTransformOptions): T[];
  plainToClassFromExist(existing: unknown, plain: unknown, options?: ClassTransformOptions): unknown {
    return plainToClassFromExist(existing, plain, options);
  }

  /**
   * As the function `classToClassFromExist`.
   *
   * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
   */
  classToClassFromExist<T>(object: T, fromObject: T, options?: ClassTransformOptions): T;
  classToClassFromExist<T>(object: T, fromObjects: T[], options?: ClassTransformOptions): T[];
  classToClassFromExist(object: unknown, existing: unknown, options?: ClassTransformOptions): unknown {
    return classToClassFromExist(object, existing, options);
  }

  /**
   * As the function `serialize`.
   *
   * @throws `WriteError` for a cycle, or a value that a keywise member cannot hold.
   */
  serialize<T>(object: T | T[], options?: ClassTransformOptions): string {
    return serialize(object, options);
  }

  /**
   * As the function `deserialize`.
   *
   * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
   */
  deserialize<T>(cls: ClassConstructor<T>, json: string, options?: ClassTransformOptions): T {
    return deserialize(cls, json, options);
  }

  /**
   * As the function `deserializeArray`.
   *
   * @throws `ReadError` for a cycle, or data that does not fit a keywise member.
   */
  deserializeArray<T>(cls: ClassConstructor<T>, json: string, options?: ClassTransformOptions): T[] {
    return deserializeArray(cls, json, options);
  }
}
