import { ApplicationConfig, ModulesContainer, NestApplication } from '@nestjs/core';
import { allHandlers, globalEnhancers, type Injected } from './application';

// Nest calls no lifecycle hook of an enhancer that is made with `new`, and shows it no application. So that such a
// one can stop a start-up too, `NestApplication.prototype.init` is wrapped, once, to look for them first.

type Check = (application: Required<Injected>) => void;

const checks = new WeakMap<object, Check>();
let isWatching = false;

/** Runs `check` at the start of each application that uses the enhancer, unless Nest turns out to have made it. */
export function checkIfHandMade(enhancer: object, check: Check): void {
  checks.set(enhancer, check);
  if (isWatching) return;
  isWatching = true;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its receiver below
  const { init } = NestApplication.prototype;
  NestApplication.prototype.init = async function (this: NestApplication): Promise<NestApplication> {
    runChecks({ config: this.get(ApplicationConfig), modules: this.get(ModulesContainer) });
    return init.call(this);
  };
}

function runChecks(application: Required<Injected>): void {
  const handlers = allHandlers(application.modules);
  const enhancers = (['pipes', 'interceptors'] as const).flatMap((kind) => [
    ...globalEnhancers(application.config, kind),
    ...handlers.flatMap((handler) => handler.enhancers(kind)),
  ]);
  for (const enhancer of new Set(enhancers as Injected[])) {
    const check = checks.get(enhancer);
    if (check && enhancer.config === undefined) check(application);
  }
}
