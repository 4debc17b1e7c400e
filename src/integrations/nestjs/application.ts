import { Inject, Optional } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { isObject, isSubclass, Serializer, type Class } from '../../internal';
import { handlersOf, type Handler } from './handler';

/** For the interceptor and the pipe, where nobody gave them one. */
export const DEFAULT_SERIALIZER = new Serializer();

/** What Nest hands to an enhancer that it makes itself. One made with `new` has neither. */
export interface Injected {
  readonly config?: ApplicationConfig;
  readonly modules?: ModulesContainer;
}

/** Makes Nest pass an enhancer the application's `Serializer`, if there is one, and set its `Injected` properties. */
export function injectApplication(enhancer: Class): void {
  Inject(Serializer)(enhancer, undefined, 0);
  Optional()(enhancer, undefined, 0);
  Inject(ApplicationConfig)(enhancer.prototype as object, 'config');
  Inject(ModulesContainer)(enhancer.prototype as object, 'modules');
}

/** The methods of all of an application's controllers and providers. */
export function allHandlers(modules: ModulesContainer): Handler[] {
  const wrappers = [...modules.values()].flatMap(({ controllers, providers }) => [
    ...controllers.values(),
    ...providers.values(),
  ]);
  const classes = new Set<unknown>(wrappers.map(({ metatype }) => metatype));
  return [...classes].flatMap((type) => (typeof type === 'function' ? handlersOf(type) : []));
}

/** The application's pipes or interceptors, in the order in which they run. Each is an instance or a class. */
export function globalEnhancers(config: ApplicationConfig, kind: 'pipes' | 'interceptors'): unknown[] {
  const [made, scoped] =
    kind === 'pipes'
      ? [config.getGlobalPipes(), config.getGlobalRequestPipes()]
      : [config.getGlobalInterceptors(), config.getGlobalRequestInterceptors()];
  return [...made, ...scoped.map(({ metatype }) => metatype)];
}

/** Whether an enhancer is a class of this kind, or an instance of one. */
export function isKind(enhancer: unknown, kind: Class): boolean {
  return isObject(enhancer) ? enhancer instanceof kind : typeof enhancer === 'function' && isSubclass(enhancer, kind);
}
