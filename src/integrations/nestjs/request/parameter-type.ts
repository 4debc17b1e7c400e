import { DefaultValuePipe } from '@nestjs/common';
import { resolveType, type Class, type Type } from '../../../internal';
import { isKind } from '../application';
import type { Parameter } from '../handler';

/** Emitted types that say nothing of the data. `Array` is also what Nest's `ParseArrayPipe` is put on. */
const OPAQUE: readonly unknown[] = [Object, Array, Function, Promise, Symbol];

const stated = new WeakMap<object, Type>();

/** A class to stand as a parameter's emitted type, which is all that Nest tells a global pipe of a parameter. */
export function carrierOf(type: Type): Class {
  class JsonBody {}
  stated.set(JsonBody, type);
  return JsonBody;
}

export function isCarrier(metatype: unknown): boolean {
  return stated.has(metatype as object);
}

/** The type that a parameter is read as. Nothing if it is left as it comes. */
export function typeOf({ source, name, metatype }: Omit<Parameter, 'pipes'>): Type | undefined {
  if (typeof metatype !== 'function' || OPAQUE.includes(metatype)) return undefined;
  if (isCarrier(metatype)) return stated.get(metatype);
  const { kind } = resolveType(metatype);
  const isWholeQuery = source !== 'body' && name === undefined;
  const isLeft = kind === 'bytes' ? source === 'body' && name === undefined : isWholeQuery && !isObjectKind(kind);
  return isLeft ? undefined : metatype;
}

export function isObjectKind(kind: string): boolean {
  return kind === 'class' || kind === 'dictionary';
}

/** The base of our pipes. */
export abstract class OwnPipe {}

/** Whether a pipe of the parameter's own may be what makes its value, as in `@Param('id', UserByIdPipe) user: User`. */
export function hasOwnParser({ name, pipes }: Parameter): boolean {
  return name !== undefined && pipes.some((pipe) => !(pipe instanceof DefaultValuePipe) && !isKind(pipe, OwnPipe));
}
