import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { cached, engineOf, type Serializer } from '../../internal';
import { DEFAULT_SERIALIZER, globalEnhancers, isKind } from './application';
import { applicationOf, findApplications, injectApplication } from './discovery';
import { exchangeOf, type Exchange } from './exchange';
import { KEYS, placeEnhancer, type Handler } from './handler';
import { checkResponses } from './start-up';

/** Whether another's interceptor may see what one of ours returns. */
interface Company {
  readonly outside: boolean;
  readonly anywhere: boolean;
}

/** An interceptor made with `new` cannot see the application's others. */
const UNKNOWN: Company = { outside: true, anywhere: true };

/** An interceptor that supports `SerializerInterceptor`, and so is no stranger to it. */
export class Companion implements NestInterceptor {
  constructor(
    private readonly run: (exchange: Exchange, next: CallHandler) => ReturnType<NestInterceptor['intercept']>,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): ReturnType<NestInterceptor['intercept']> {
    return this.run(exchangeOf(context), next);
  }
}

/**
 * Writes what a handler returns. `KeywiseModule` installs it everywhere. Alone it uses the `Serializer` that it is
 * given or that Nest can inject, and else one with the default options.
 *
 * @example
 * ```ts
 * app.useGlobalInterceptors(new SerializerInterceptor(serializer));
 * ```
 */
export class SerializerInterceptor implements NestInterceptor {
  readonly #serializer: Serializer | undefined;
  readonly #company = new WeakMap<Handler, Company>();

  static {
    injectApplication(this);
  }

  /**
   * Makes the interceptor.
   *
   * @throws `ContractError` if the argument is no `Serializer`.
   */
  constructor(serializer?: Serializer) {
    if (serializer !== undefined) engineOf(serializer);
    this.#serializer = serializer;
    findApplications(this, (application, isInjected) => {
      if (!isInjected) checkResponses(this, serializer, application);
    });
  }

  /**
   * Called by Nest at start-up.
   *
   * @throws `ContractError` for a mistake in a response's classes, and for a `ClassSerializerInterceptor` beside this.
   */
  onModuleInit(): void {
    const application = applicationOf(this);
    if (application) checkResponses(this, this.#serializer ?? DEFAULT_SERIALIZER, application);
  }

  /** Called by Nest. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const exchange = exchangeOf(context);
    const { handler } = exchange;
    const results = exchange.proceed(next);
    if (exchange.transport === undefined) return results;
    const { outside, anywhere } = cached(this.#company, handler, () => this.#findCompany(handler));
    exchange.interceptor = this;
    exchange.serializer = this.#serializer ?? exchange.serializer;
    exchange.isPrivate = !anywhere;
    return exchange.convert(results, () => exchange.interceptor === this && !convertsEarly(handler), !outside);
  }

  #findCompany(handler: Handler): Company {
    const config = applicationOf(this)?.config;
    if (config === undefined) return UNKNOWN;
    const chain = [...globalEnhancers(config, 'interceptors'), ...handler.enhancers('interceptors')];
    const other = chain.findIndex((interceptor) => !isSerializer(interceptor) && !isKind(interceptor, Companion));
    const own = chain.includes(this) ? chain.lastIndexOf(this) : chain.findLastIndex(isSerializer);
    // One that is in no list is called by another's code.
    return own < 0 ? UNKNOWN : { outside: other >= 0 && other < own, anywhere: other >= 0 };
  }
}

export function isSerializer(interceptor: unknown): boolean {
  return isKind(interceptor, SerializerInterceptor);
}

/**
 * Stands among a method's own interceptors, to convert its result before an envelope hides the type that is stated
 * for it, or a cache stores its ignored members.
 */
export const EARLY = new Companion((exchange, next) => {
  // Only `@JsonResponse` acts in an application that has no interceptor of ours.
  if (exchange.transport === undefined || !(exchange.handler.declared ?? exchange.interceptor)) return next.handle();
  return exchange.convert(next.handle(), () => true, exchange.isPrivate);
});

export function convertsEarly(handler: Handler): boolean {
  return handler.own<unknown[]>(KEYS.interceptors)?.includes(EARLY) ?? false;
}

/** Has a method's result converted just inside the last of its interceptors that passes a test, by default inside all. */
export function convertEarly(method: object, test: (interceptor: unknown) => boolean = () => true): void {
  placeEnhancer(EARLY, 'interceptors', method, (others) => others.findLastIndex(test) + 1);
}
