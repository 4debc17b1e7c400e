import { Inject, Optional } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer, NestApplication } from '@nestjs/core';
import { Serializer, type Class } from '../../internal';
import { allHandlers, globalEnhancers, requireOfNest, type Application } from './application';

// How a pipe or an interceptor finds its application. Nest injects it into one that it makes itself, and has no hook
// for one that is made with `new`. While there is such a one, `NestApplication.prototype.init` is wrapped to look for it.

type Listener = (application: Application, isInjected: boolean) => void;

const waiting = new WeakMap<object, Listener>();
const injected = new WeakMap<object, Application>();
let waitingCount = 0;
let wrapping: Record<'original' | 'wrapper', NestApplication['init']> | undefined;

/** The application that has made this enhancer, if one has. */
export function applicationOf(enhancer: object): Application | undefined {
  return injected.get(enhancer);
}

/** Makes Nest pass an enhancer of this class the application's `Serializer`, if there is one, and show it the application. */
export function injectApplication(enhancer: Class): void {
  const prototype = enhancer.prototype as object;
  Inject(Serializer)(enhancer, undefined, 0);
  Optional()(enhancer, undefined, 0);
  Inject(ApplicationConfig)(prototype, 'config');
  Inject(ModulesContainer)(prototype, 'modules');
  // Nest sets the properties in this order.
  Inject(HttpAdapterHost)(prototype, 'keywiseAdapterHost');
  Object.defineProperty(prototype, 'keywiseAdapterHost', { set: onInjected });
}

function onInjected(this: Omit<Application, 'adapterHost'>, adapterHost: HttpAdapterHost): void {
  const application = { config: this.config, modules: this.modules, adapterHost };
  injected.set(this, application);
  waiting.get(this)?.(application, true);
  if (!waiting.delete(this) || --waitingCount > 0 || NestApplication.prototype.init !== wrapping?.wrapper) return;
  NestApplication.prototype.init = wrapping.original;
  wrapping = undefined;
}

/** Tells `listener` of each application that uses a new enhancer, before that application binds its routes. */
export function findApplications(enhancer: object, listener: Listener): void {
  requireOfNest(Object.hasOwn(NestApplication.prototype, 'init'), 'find the application of a pipe or an interceptor');
  waiting.set(enhancer, listener);
  waitingCount++;
  if (wrapping !== undefined) return;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its receiver below
  const original = NestApplication.prototype.init;
  async function wrapper(this: NestApplication): Promise<NestApplication> {
    const [config, modules] = [this.get(ApplicationConfig), this.get(ModulesContainer)];
    const used = new Set([
      ...globalEnhancers(config, 'pipes'),
      ...globalEnhancers(config, 'interceptors'),
      ...allHandlers(modules).flatMap((handler) => [
        ...handler.enhancers('pipes'),
        ...handler.enhancers('interceptors'),
        ...handler.parameters.flatMap(({ pipes }) => pipes),
      ]),
    ]);
    const application = { config, modules, adapterHost: this.get(HttpAdapterHost) };
    for (const candidate of used) waiting.get(candidate as object)?.(application, false);
    return original.call(this);
  }
  wrapping = { original, wrapper };
  NestApplication.prototype.init = wrapper;
}
