// The property decorators are class-transformer's own, so a program may import them from either place.
export { Exclude, Expose, Transform, TransformationType, Type } from 'class-transformer';
export { ClassTransformer } from './class-transformer';
export {
  classToClassFromExist,
  classToPlain,
  classToPlainFromExist,
  deserialize,
  deserializeArray,
  instanceToInstance,
  instanceToPlain,
  plainToClass,
  plainToClassFromExist,
  plainToInstance,
  serialize,
} from './functions';
export { TransformInstanceToInstance, TransformInstanceToPlain, TransformPlainToInstance } from './method-decorators';

export type {
  ClassConstructor,
  DiscriminatorDescriptor,
  ExcludeMetadata,
  ExcludeOptions,
  ExposeMetadata,
  ExposeOptions,
  TargetMap,
  TransformFnParams,
  TransformMetadata,
  TransformOptions,
  TypeHelpOptions,
  TypeMetadata,
  TypeOptions,
} from 'class-transformer';
export type { ClassTransformOptions } from './options';
