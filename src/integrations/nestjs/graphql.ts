import { ClassSerializerInterceptor, ValidationPipe, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { isObject, type Properties } from '../../internal';
import { allHandlers, editGlobals, requireOfNest, type Application } from './application';
import { currentExchange } from './exchange';
import { isMessage } from './handler';
import { Companion } from './interceptor';
import type { PipeOptions } from './request/options';
import { typeOf } from './request/parameter-type';
import { hasResolvers } from './start-up';

/**
 * Resolvers need Nest's global pipe and interceptor, so these stay, and are kept off the routes. Returns the module's
 * options with those of that pipe. One that does more than we would in its place is left for the start-up checks.
 */
export function confineRivals(application: Application, options: PipeOptions): PipeOptions {
  if (!hasResolvers(application)) return options;
  const { config, modules } = application;
  editGlobals(config, 'interceptors', (all) =>
    all.map((other) =>
      isNestsOwn(other, ClassSerializerInterceptor, 'defaultOptions') ? confinedInterceptor(other) : other,
    ),
  );
  // Gateways and microservices have been given their pipes by now.
  if (allHandlers(modules).some((handler) => isMessage(handler) && handler.parameters.some(typeOf))) return options;
  let { validation } = options;
  editGlobals(config, 'pipes', (all) =>
    all.map((other) => {
      if (!isNestsOwn(other, ValidationPipe, 'transformOptions')) return other;
      const inherited: unknown = Reflect.get(other, 'validatorOptions');
      requireOfNest(isObject(inherited), 'take over the options of the ValidationPipe');
      if (validation !== false) validation = { ...inherited, ...validation };
      return confinedPipe(other);
    }),
  );
  return { ...options, validation };
}

/** Whether it is of Nest's very class, and has none of class-transformer's options that could hide a member. */
function isNestsOwn<T extends object>(
  enhancer: object,
  type: new (...args: never[]) => T,
  field: string,
): enhancer is T {
  const names = Object.keys((enhancer as Properties)[field] ?? {});
  return enhancer.constructor === type && names.every((name) => name === 'enableImplicitConversion');
}

function confinedInterceptor(rival: ClassSerializerInterceptor): Companion {
  return new Companion(({ transport, context }, next) => (transport ? next.handle() : rival.intercept(context, next)));
}

function confinedPipe(rival: ValidationPipe): PipeTransform {
  return {
    transform(value: unknown, parameter: ArgumentMetadata): unknown {
      const exchange = currentExchange.getStore();
      const isOurs = exchange?.transport !== undefined && exchange.handler.holdsFor(parameter, () => true);
      return isOurs ? value : rival.transform(value, parameter);
    },
  };
}
