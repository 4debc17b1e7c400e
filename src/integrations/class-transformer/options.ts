import type { ClassTransformOptions as TheirOptions, instanceToPlain } from 'class-transformer';
import type { Serializer, TransformerOptions } from '../../internal';

/** class-transformer's options, and one more. */
export interface ClassTransformOptions extends TheirOptions {
  /** Gives the policies, converters and limits for the members and classes that keywise decorates. */
  serializer?: Serializer;
}

/** An object with any properties, typed as loosely as class-transformer types it, so that callers compile unchanged. */
export type PlainObject = ReturnType<typeof instanceToPlain>[number];

/** What a call does, by the numbers of class-transformer's `TransformationType`, which a `@Transform` is handed. */
export enum Job {
  Read,
  Write,
  Copy,
}

/** Every option is spelled out, since a `@Transform` is handed this object. */
export function withDefaults(options: ClassTransformOptions | undefined): ClassTransformOptions {
  const defaults: ClassTransformOptions = {
    enableCircularCheck: false,
    enableImplicitConversion: false,
    excludeExtraneousValues: false,
    excludePrefixes: undefined,
    exposeDefaultValues: false,
    exposeUnsetFields: true,
    groups: undefined,
    ignoreDecorators: false,
    strategy: undefined,
    targetMaps: undefined,
    version: undefined,
  };
  return options === undefined ? defaults : Object.assign(defaults, options);
}

/** Whether a decorator's groups and versions include a call. A bound of 0 is no bound. */
export function includesCall({ groups, since, until }: TransformerOptions, call: ClassTransformOptions): boolean {
  const { version } = call;
  if (version !== undefined && ((since && !(version >= since)) || (until && !(version < until)))) return false;
  if (!groups) return true;
  return call.groups?.length ? call.groups.some((group) => groups.includes(group)) : groups.length === 0;
}
