import { Inject, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { AsyncLocalStorage } from 'node:async_hooks';
import { engineOf, type Serializer } from '../../internal';
import { DEFAULT_SERIALIZER, isKind } from './application';
import { applicationOf, findApplications, injectApplication } from './discovery';
import { currentExchange } from './exchange';
import { Companion } from './interceptor';
import { checkPipeOptions, type PipeOptions } from './request/options';
import { isCarrier, OwnPipe } from './request/parameter-type';
import { readParameter } from './request/read';
import { keepBodies } from './request/text';
import { checkRequests } from './start-up';

/** Tells one message from another where no exchange is current. Its pipes still throw as they would for a request. */
const currentMessage = new AsyncLocalStorage<object>();

/** Shows the request to a pipe, in an application without the module. */
export const FOLLOWER = new Companion((exchange, next) =>
  exchange.transport === 'http' ? exchange.proceed(next) : currentMessage.run(exchange, () => next.handle()),
);

/** Stands on each `@JsonBody` as a class, so that Nest makes it for each application, whose bodies' text it then keeps. */
export class BodyKeeper extends OwnPipe implements PipeTransform {
  static {
    Inject(HttpAdapterHost)(this, undefined, 0);
  }

  constructor(private readonly adapterHost: HttpAdapterHost) {
    super();
    keepBodies(adapterHost);
  }

  onModuleInit(): void {
    keepBodies(this.adapterHost);
  }

  transform(value: unknown): unknown {
    return value;
  }
}

/** The calls whose `@JsonBody` a `SerializerPipe` has read. Another application may run the same handler without one. */
const piped = new WeakSet<object>();

/** A call that no interceptor of ours follows is known only by its parameter's type. */
function currentCall({ metatype }: ArgumentMetadata): object {
  return currentExchange.getStore() ?? currentMessage.getStore() ?? metatype!;
}

/** Stands on each `@JsonBody`, so that without the module or a pipe the body does not reach the handler unchecked. */
export const LAST_RESORT: PipeTransform = {
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const exchange = currentExchange.getStore();
    if (exchange?.moduleOptions !== undefined || piped.has(currentCall(metadata))) return value;
    return readParameter(value, metadata, exchange?.serializer ?? DEFAULT_SERIALIZER, {});
  },
};

/**
 * Reads and validates `@Body`, `@Query`, `@Param` and message payloads by their parameters' types. `KeywiseModule` does
 * this everywhere, and steps aside on a route that has a `SerializerPipe` of its own. What such a pipe is not given,
 * it takes from the module.
 *
 * @example
 * ```ts
 * app.useGlobalPipes(new SerializerPipe(serializer, { validation: { whitelist: true } }));
 * ```
 */
export class SerializerPipe extends OwnPipe implements PipeTransform {
  readonly #serializer: Serializer | undefined;
  readonly #options: PipeOptions;

  static {
    injectApplication(this);
  }

  /**
   * Makes the pipe.
   *
   * @throws `ContractError` for an unknown option or value, and if the first argument is no `Serializer`.
   */
  constructor(serializer?: Serializer, options: PipeOptions = {}) {
    super();
    if (serializer !== undefined) engineOf(serializer);
    this.#serializer = serializer;
    this.#options = checkPipeOptions('SerializerPipe', options);
    findApplications(this, (application, isInjected) => {
      const { config, adapterHost } = application;
      keepBodies(adapterHost);
      if (!config.getGlobalInterceptors().some((other) => isKind(other, Companion)))
        config.addGlobalInterceptor(FOLLOWER);
      if (!isInjected) checkRequests(this, serializer, application);
    });
  }

  /**
   * Called by Nest at start-up.
   *
   * @throws `ContractError` for a mistake in a request's classes, and for a `ValidationPipe` beside this.
   */
  onModuleInit(): void {
    const application = applicationOf(this);
    if (application === undefined) return;
    keepBodies(application.adapterHost);
    checkRequests(this, this.#serializer ?? DEFAULT_SERIALIZER, application);
  }

  /**
   * Called by Nest, to read and validate one parameter.
   *
   * @throws As a rejection, the exception that answers the client where the input is faulty.
   */
  transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const exchange = currentExchange.getStore();
    if (isCarrier(metadata.metatype)) piped.add(currentCall(metadata));
    const [own, inherited] = [this.#options.validation, exchange?.moduleOptions?.validation];
    const validation = own && inherited ? { ...inherited, ...own } : (own ?? inherited);
    const serializer = this.#serializer ?? exchange?.serializer ?? DEFAULT_SERIALIZER;
    return readParameter(value, metadata, serializer, { ...this.#options, validation });
  }
}
