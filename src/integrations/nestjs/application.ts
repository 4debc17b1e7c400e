import type { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { declarationError, isObject, isSubclass, Serializer, type Class } from '../../internal';
import { handlersOf, type EnhancerKind, type Handler } from './handler';

/** For the interceptor and the pipe, where nobody gave them one. */
export const DEFAULT_SERIALIZER = new Serializer();

/** The parts of one application that Nest can inject. */
export interface Application {
  readonly config: ApplicationConfig;
  readonly modules: ModulesContainer;
  readonly adapterHost: HttpAdapterHost;
}

/** The methods of all of an application's controllers and providers. */
export function allHandlers(modules: ModulesContainer): Handler[] {
  return [...new Set([...modules.values()].flatMap(classesOf))].flatMap(handlersOf);
}

/** The classes of one module's controllers and providers. */
export function classesOf({ controllers, providers }: NonNullable<ReturnType<ModulesContainer['get']>>): Class[] {
  const types = [...controllers.values(), ...providers.values()].map(({ metatype }): unknown => metatype);
  return types.filter((type): type is Class => typeof type === 'function');
}

/** The application's pipes or interceptors, in the order in which they run. Each is an instance or a class. */
export function globalEnhancers(config: ApplicationConfig, kind: EnhancerKind): unknown[] {
  const scoped = kind === 'pipes' ? config.getGlobalRequestPipes() : config.getGlobalRequestInterceptors();
  return [...singletons(config, kind), ...scoped.map(({ metatype }) => metatype)];
}

function singletons(config: ApplicationConfig, kind: EnhancerKind): object[] {
  return kind === 'pipes' ? config.getGlobalPipes() : config.getGlobalInterceptors();
}

/** Changes the list of an application's global pipes or interceptors. Nest can only append to it. */
export function editGlobals(config: ApplicationConfig, kind: EnhancerKind, edit: (list: object[]) => object[]): void {
  const list = singletons(config, kind);
  requireOfNest(list === singletons(config, kind), `put the global ${kind} in order`);
  list.splice(0, list.length, ...edit([...list]));
}

/** Fails where Nest no longer works as we rely on, rather than let data pass unconverted. */
export function requireOfNest(holds: boolean, purpose: string): asserts holds {
  if (!holds) throw declarationError(`keywise cannot ${purpose} under this version of NestJS. Update keywise.`);
}

/** Whether an enhancer is a class of this kind, or an instance of one. */
export function isKind(enhancer: unknown, kind: Class): boolean {
  return isObject(enhancer) ? enhancer instanceof kind : typeof enhancer === 'function' && isSubclass(enhancer, kind);
}
