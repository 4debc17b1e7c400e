import { Body } from '@nestjs/common';
import { checkCall, declarationError, type CallOptions, type Type } from '../../internal';
import { KEYS, metadata, placeEnhancer, type DeclaredResponse } from './handler';
import { convertEarly } from './interceptor';
import { BodyKeeper, FOLLOWER, LAST_RESORT } from './pipe';
import { carrierOf } from './request/parameter-type';

function requireType(decorator: string, type: unknown): void {
  if (type === undefined)
    throw declarationError(
      `${decorator} was given undefined. If a class is imported in a circle, name it in an arrow: () => Item.`,
    );
}

/** Acts on a method now, and again once the decorators above have run. They may add interceptors, or replace the method. */
function nowAndOnceDecorated(
  method: object,
  target: object,
  key: string | symbol,
  act: (method: object) => void,
): void {
  act(method);
  void Promise.resolve().then(() => act(Reflect.get(target, key) as object));
}

/**
 * States the type of what a handler returns. Only the declared classes' members are written, at every depth, whether
 * the result is an instance of a subclass, a plain object or an ORM's document.
 *
 * For example:
 * `@JsonResponse([PublicUser], { groups: ['owner'] }) list() {}`
 *
 * @throws `ContractError` for an undefined type or a wrong option, and anywhere but on a method.
 */
export function JsonResponse(type: Type, call?: Omit<CallOptions, 'type'>): MethodDecorator {
  requireType('@JsonResponse', type);
  const declared: DeclaredResponse = { type, call: { ...checkCall(call) } };
  return (target, key, descriptor) => {
    if (typeof descriptor?.value !== 'function') throw declarationError('@JsonResponse belongs on a method.');
    Reflect.defineMetadata(KEYS.response, declared, descriptor.value);
    nowAndOnceDecorated(descriptor.value, target, key, convertEarly);
  };
}

/**
 * `@Body()` for a type that the compiler does not emit: an array, a dictionary or a generic class. Without a type it
 * takes the parameter's own.
 *
 * For example:
 * `set(@JsonBody(t.map(Sku, Number)) stock: Map<Sku, number>) {}`
 *
 * @throws `ContractError` if there is no type, stated or emitted.
 */
export function JsonBody(...given: [type?: Type]): ParameterDecorator {
  if (given.length > 0) requireType('@JsonBody', given[0]);
  return (target, key, index) => {
    const types = [...(metadata<unknown[]>(KEYS.parameterTypes, target, key) ?? [])];
    const type = given[0] ?? (types[index] as Type | undefined);
    if (type === undefined)
      throw declarationError(`@JsonBody on ${String(key)} needs a type, since the compiler has emitted none.`);
    types[index] = carrierOf(type);
    Reflect.defineMetadata(KEYS.parameterTypes, types, target, key!);
    Body(LAST_RESORT, BodyKeeper)(target, key, index);
    const follow = (method: object): void => placeEnhancer(FOLLOWER, 'interceptors', method);
    nowAndOnceDecorated(Reflect.get(target, key!) as object, target, key!, follow);
  };
}
