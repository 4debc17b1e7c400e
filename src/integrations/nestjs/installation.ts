import type { ArgumentMetadata, CallHandler, ExecutionContext, PipeTransform } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { cached, type Class, type Serializer } from '../../internal';
import { allHandlers, globalEnhancers, isKind } from './application';
import { currentExchange, exchangeOf, type Exchange } from './exchange';
import { KEYS, metadata, type Handler } from './handler';
import { Companion, putNextToHandler, SerializerInterceptor } from './interceptor';
import { SerializerPipe } from './pipe';
import type { PipeOptions } from './request/options';
import { readParameter } from './request/read';
import { serializeOptionsOf } from './response/plan';
import { checkRequests } from './start-up';

/**
 * Keeps the module's interceptor inside the other global ones, however and whenever they are added, since a copy or a
 * cache of the handler's own objects would have their ignored members. One that the user has placed decides instead.
 */
export function keepInnermost(interceptor: SerializerInterceptor, config: ApplicationConfig): void {
  const listed = config.getGlobalInterceptors.bind(config);
  config.getGlobalInterceptors = () => {
    const all = listed();
    if (all.findLast((other) => other instanceof SerializerInterceptor) !== interceptor) return all;
    return [...all.filter((other) => other !== interceptor), interceptor];
  };
}

/** The `type` of `@SerializeOptions` is not that of an envelope, so it too is applied before a route's interceptors. */
export function applyTypesFirst(modules: ModulesContainer): void {
  for (const handler of allHandlers(modules)) {
    if (handler.transport === undefined || serializeOptionsOf(handler).type === undefined) continue;
    // A `SerializerInterceptor` on the route says where the user wants it.
    const interceptors = handler.enhancers('interceptors');
    const isPlaced = interceptors.some((other) => isKind(other, SerializerInterceptor));
    if (interceptors.length > 0 && !isPlaced) putNextToHandler(handler.method);
  }
}

/** The module's pipe. It steps aside for a `SerializerPipe` of the user's, and for GraphQL. */
export class ModulePipe implements PipeTransform {
  private readonly replaced = new WeakMap<Handler, boolean>();
  /** The parameter types of methods such as field resolvers, for which Nest runs pipes but no interceptors. */
  private readonly foreignTypes: ReadonlySet<unknown>;

  constructor(
    private readonly serializer: Serializer,
    readonly options: PipeOptions,
    readonly config: ApplicationConfig,
    readonly modules: ModulesContainer,
  ) {
    const foreign = allHandlers(modules).filter(({ transport }) => transport === undefined);
    this.foreignTypes = new Set(foreign.flatMap(({ parameters }) => parameters.map(({ metatype }) => metatype)));
  }

  onModuleInit(): void {
    checkRequests(this, this.serializer);
  }

  transform(value: unknown, parameter: ArgumentMetadata): unknown {
    const exchange = currentExchange.getStore();
    if (exchange === undefined)
      return this.foreignTypes.has(parameter.metatype)
        ? value
        : readParameter(value, parameter, this.serializer, this.options);
    exchange.moduleOptions = this.options;
    return this.isReplaced(exchange, parameter)
      ? value
      : readParameter(value, parameter, exchange.serializer, this.options);
  }

  private isReplaced({ handler, transport }: Exchange, { type, data, metatype }: ArgumentMetadata): boolean {
    const hasPipe = (pipes: readonly unknown[]): boolean => pipes.some((pipe) => isKind(pipe, SerializerPipe));
    // The global pipes do not reach every message, so only a request can be left to one of them.
    const onRoute = cached(this.replaced, handler, () =>
      hasPipe([...(transport === 'http' ? globalEnhancers(this.config, 'pipes') : []), ...handler.enhancers('pipes')]),
    );
    const same = handler.parameters.filter(
      (other) => other.source === type && other.name === data && other.metatype === metatype,
    );
    return onRoute || (same.length > 0 && same.every(({ pipes }) => hasPipe(pipes)));
  }
}

/**
 * Global pipes and interceptors reach neither the gateways of NestJS 11 nor the microservices of a hybrid application.
 * This is put on those classes as both, and acts where the global ones have not.
 */
export class MessageEnhancer extends Companion implements PipeTransform {
  private readonly classes: ReadonlySet<Class>;
  private readonly adopted = new WeakSet<Exchange>();

  constructor(
    private readonly interceptor: SerializerInterceptor,
    private readonly pipe: ModulePipe,
    modules: ModulesContainer,
  ) {
    super();
    const handlers = allHandlers(modules).filter(({ transport }) => transport === 'ws' || transport === 'rpc');
    this.classes = new Set(handlers.map(({ owner }) => owner));
    this.edit((enhancers) => [this, ...enhancers.filter((other) => !(other instanceof MessageEnhancer))]);
  }

  onApplicationShutdown(): void {
    this.edit((enhancers) => enhancers.filter((other) => other !== this));
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const exchange = exchangeOf(context);
    if (exchange.transport === 'http' || exchange.interceptor !== undefined) return next.handle();
    this.adopted.add(exchange);
    return this.interceptor.intercept(context, next);
  }

  transform(value: unknown, parameter: ArgumentMetadata): unknown {
    const exchange = currentExchange.getStore();
    return exchange && this.adopted.has(exchange) ? this.pipe.transform(value, parameter) : value;
  }

  private edit(change: (enhancers: unknown[]) => unknown[]): void {
    for (const owner of this.classes) {
      for (const key of [KEYS.interceptors, KEYS.pipes])
        Reflect.defineMetadata(key, change(metadata<unknown[]>(key, owner) ?? []), owner);
    }
  }
}
