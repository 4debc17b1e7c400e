import type { ArgumentMetadata, CallHandler, ExecutionContext, NestInterceptor, PipeTransform } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { cached, classOf, isObject, lineage, type Class, type Serializer } from '../../internal';
import {
  allHandlers,
  classesOf,
  editGlobals,
  globalEnhancers,
  isKind,
  requireOfNest,
  type Application,
} from './application';
import { currentExchange, exchangeOf, type Exchange } from './exchange';
import { confineRivals } from './graphql';
import { handlersOf, isMessage, placeEnhancer, type Handler } from './handler';
import { Companion, convertEarly, convertsEarly, EARLY, isSerializer, SerializerInterceptor } from './interceptor';
import { Marks } from './marks';
import { SerializerPipe } from './pipe';
import type { PipeOptions } from './request/options';
import { readParameter } from './request/read';
import { keepBodies } from './request/text';
import { serializeOptionsOf } from './response/plan';
import { checkRequests } from './start-up';

/** The module's pipe. It steps aside for a `SerializerPipe` of the user's, and for GraphQL. */
export class ModulePipe implements PipeTransform {
  private readonly replaced = new WeakMap<Handler, boolean>();
  /** The parameter types of methods such as field resolvers, for which Nest runs pipes but no interceptors. */
  private readonly foreignTypes: ReadonlySet<unknown>;

  constructor(
    private readonly serializer: Serializer,
    public options: PipeOptions,
    private readonly application: Application,
  ) {
    const foreign = allHandlers(application.modules).filter(({ transport }) => transport === undefined);
    this.foreignTypes = new Set(foreign.flatMap(({ parameters }) => parameters.map(({ metatype }) => metatype)));
  }

  onModuleInit(): void {
    checkRequests(this, this.serializer, this.application);
  }

  transform(value: unknown, parameter: ArgumentMetadata): unknown {
    const exchange = currentExchange.getStore();
    if (exchange) exchange.isPipedGlobally = true;
    return this.read(value, parameter, exchange);
  }

  read(value: unknown, parameter: ArgumentMetadata, exchange: Exchange | undefined): unknown {
    if (exchange) exchange.moduleOptions = this.options;
    const isLeft = exchange ? this.isReplaced(exchange, parameter) : this.foreignTypes.has(parameter.metatype);
    return isLeft ? value : readParameter(value, parameter, exchange?.serializer ?? this.serializer, this.options);
  }

  private isReplaced({ handler, transport }: Exchange, parameter: ArgumentMetadata): boolean {
    const hasPipe = (pipes: readonly unknown[]): boolean => pipes.some((pipe) => isKind(pipe, SerializerPipe));
    // The global pipes do not reach every message, so only a request can be left to one of them.
    const globals = (): unknown[] => (transport === 'http' ? globalEnhancers(this.application.config, 'pipes') : []);
    const onRoute = cached(this.replaced, handler, () => hasPipe([...globals(), ...handler.enhancers('pipes')]));
    return onRoute || handler.holdsFor(parameter, ({ pipes }) => hasPipe(pipes));
  }
}

/** The module's interceptor. A message is left to `MessageEnhancer`, which stands inside all global interceptors. */
export class ModuleInterceptor extends SerializerInterceptor {
  override intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const exchange = exchangeOf(context);
    const isLeft = isMessage(exchange) && exchange.handler.enhancers('interceptors').includes(MessageEnhancer);
    return isLeft ? exchange.proceed(next) : super.intercept(context, next);
  }
}

/**
 * Global pipes and interceptors reach neither the gateways of NestJS 10 and 11 nor the microservices of a hybrid
 * application, so this class is named on those classes as both. Nest looks up the instance in each application's own
 * container. One without the module has none, or this one that does nothing.
 */
class MessageEnhancer extends Companion implements PipeTransform {
  constructor() {
    super((_, next) => next.handle());
  }

  transform(value: unknown, _: ArgumentMetadata): unknown {
    return value;
  }
}

/**
 * Puts the module's pipe and interceptor in their places. It is itself the outermost interceptor, for the results that
 * never pass the other, such as those of a cache.
 */
export class Installation extends Companion {
  private readonly marks = new Marks();
  /** A testing module, which has no adapter yet, can make another application after one has closed. */
  private readonly mayRestart: boolean;

  constructor(
    serializer: Serializer,
    private readonly interceptor: ModuleInterceptor,
    private readonly pipe: ModulePipe,
    private readonly application: Application,
  ) {
    super((exchange, next) => {
      exchange.serializer = serializer;
      if (exchange.transport !== 'http') return next.handle();
      exchange.reply.isEnclosed = true;
      return exchange.convert(next.handle(), () => false, true);
    });
    this.mayRestart = application.adapterHost.httpAdapter === undefined;
    application.config.addGlobalInterceptor(this);
    // A parser may be added and a microservice connected before any lifecycle hook runs.
    keepBodies(application.adapterHost);
    this.enhanceMessages();
    this.convertBeforeOthers();
  }

  /** Call when the global enhancers are known, and the routes are not yet bound. */
  arrange(): void {
    const { application, interceptor, pipe } = this;
    keepBodies(application.adapterHost);
    this.convertBeforeOthers();
    pipe.options = confineRivals(application, pipe.options);
    // A copy or a cache of the handler's own objects would have their ignored members, so ours goes inside all
    // others. One that the user has placed decides instead.
    editGlobals(application.config, 'interceptors', (all) => {
      const last = all.findLast(isSerializer) === interceptor ? [interceptor] : [];
      return [this, ...all.filter((other) => other !== this && other !== last[0]), ...last];
    });
  }

  onApplicationShutdown(): void {
    if (!this.mayRestart) this.marks.release();
  }

  private convertBeforeOthers(): void {
    const { config, modules } = this.application;
    const scoped = config.getGlobalRequestInterceptors().map(({ metatype }) => metatype);
    for (const handler of allHandlers(modules)) {
      if (handler.transport === undefined || handler.declared) continue;
      const chain = [...scoped, ...handler.enhancers('interceptors')].filter(
        (other) => other !== MessageEnhancer && other !== EARLY,
      );
      // A `SerializerInterceptor` on the route says where the user wants it.
      const placed = chain.findLastIndex(isSerializer);
      if (placed < 0 && chain.length > 0 && serializeOptionsOf(handler).type !== undefined)
        convertEarly(handler.method);
      else if (chain.findLastIndex(isCache) > placed) convertEarly(handler.method, isCache);
      if (convertsEarly(handler)) this.marks.hold(handler.method, EARLY);
    }
  }

  private enhanceMessages(): void {
    const useValue: NestInterceptor & PipeTransform = {
      intercept: (context, next) => {
        const exchange = exchangeOf(context);
        if (!isMessage(exchange) || exchange.interceptor !== undefined) return next.handle();
        return SerializerInterceptor.prototype.intercept.call(this.interceptor, context, next);
      },
      transform: (value: unknown, parameter) => {
        const exchange = currentExchange.getStore();
        return exchange && isMessage(exchange) && !exchange.isPipedGlobally
          ? this.pipe.read(value, parameter, exchange)
          : value;
      },
    };
    for (const module of this.application.modules.values()) {
      for (const owner of classesOf(module).filter((type) => handlersOf(type).some(isMessage))) {
        module.addInjectable({ provide: MessageEnhancer, useValue }, 'interceptor');
        requireOfNest(module.injectables.get(MessageEnhancer)?.instance === useValue, 'convert messages');
        for (const kind of ['interceptors', 'pipes'] as const) placeEnhancer(MessageEnhancer, kind, owner);
        this.marks.hold(owner, MessageEnhancer);
      }
    }
  }
}

/** Whether it is the interceptor of `@nestjs/cache-manager`, which we do not import, or extends it. */
function isCache(interceptor: unknown): boolean {
  const type = isObject(interceptor) ? classOf(interceptor) : (interceptor as Class | undefined);
  return type !== undefined && lineage(type).some(({ name }) => name === 'CacheInterceptor');
}
