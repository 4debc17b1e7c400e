import { Inject, Optional } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer, NestApplication } from '@nestjs/core';
import { Serializer, type Class } from '../../internal';
import { allHandlers, globalEnhancers, requireOfNest, type Application } from './application';

// How a pipe or an interceptor finds its application. Nest injects it into one that it makes itself. Of one that is made
// with `new` it only reads `transform` or `intercept`, and on a request-scoped route not until a body has been parsed.
// So `NestApplication.prototype.init` is wrapped to look for those, for as long as an application could be given one.

type Listener = (application: Application, isInjected: boolean) => void;

const injected = new WeakMap<object, Application>();
const waiting = new WeakMap<object, Listener>();
let waitingCount = 0;
/** Closing an application does not end the wait, since the next may use the same enhancer. Garbage collection does. */
const collected = new FinalizationRegistry<undefined>(stopWaiting);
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
  waiting.delete(this);
  if (collected.unregister(this)) stopWaiting();
}

/** Tells `listener` of each application that uses a new enhancer, before that application binds its routes. */
export function findApplications(enhancer: object, listener: Listener): void {
  requireOfNest(Object.hasOwn(NestApplication.prototype, 'init'), 'find the application of a pipe or an interceptor');
  waiting.set(enhancer, listener);
  collected.register(enhancer, undefined, enhancer);
  waitingCount++;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its receiver below
  const original = NestApplication.prototype.init;
  // A test that restores its spy on `init` takes our wrapper away with it.
  if (original === wrapping?.wrapper) return;
  async function wrapper(this: NestApplication): Promise<NestApplication> {
    announce(this);
    return original.call(this);
  }
  wrapping = { original, wrapper };
  NestApplication.prototype.init = wrapper;
}

/** A wrapper that another's has been put around cannot be taken out. */
function stopWaiting(): void {
  if (--waitingCount === 0 && NestApplication.prototype.init === wrapping?.wrapper)
    NestApplication.prototype.init = wrapping.original;
}

/** Shows an application to the waiting enhancers that it uses. */
function announce(app: NestApplication): void {
  const [config, modules] = [app.get(ApplicationConfig), app.get(ModulesContainer)];
  const application = { config, modules, adapterHost: app.get(HttpAdapterHost) };
  const used = new Set([
    ...globalEnhancers(config, 'pipes'),
    ...globalEnhancers(config, 'interceptors'),
    ...allHandlers(modules).flatMap((handler) => [
      ...handler.enhancers('pipes'),
      ...handler.enhancers('interceptors'),
      ...handler.parameters.flatMap(({ pipes }) => pipes),
    ]),
  ]);
  for (const candidate of used) waiting.get(candidate as object)?.(application, false);
}
