import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { map, type Observable } from 'rxjs';
import { cached, engineOf, type Serializer } from '../../internal';
import { DEFAULT_SERIALIZER, globalEnhancers, injectApplication, isKind, type Injected } from './application';
import { currentExchange, exchangeOf } from './exchange';
import { checkIfHandMade } from './hand-made';
import { KEYS, metadata, type Handler } from './handler';
import { checkResponses } from './start-up';

/** Whether another's interceptor may see what one of ours returns. */
interface Company {
  readonly outside: boolean;
  readonly anywhere: boolean;
}

/** An interceptor made with `new` cannot see the application's others. */
const UNKNOWN: Company = { outside: true, anywhere: true };

/** The base of the interceptors that support `SerializerInterceptor`. */
export abstract class Companion implements NestInterceptor {
  abstract intercept(context: ExecutionContext, next: CallHandler): Observable<unknown>;
}

/**
 * Writes what a handler returns. `KeywiseModule` installs it everywhere. Alone it uses the `Serializer` that it is
 * given or that Nest can inject, and else one with the default options.
 *
 * @example
 * \@UseInterceptors(SerializerInterceptor)
 */
export class SerializerInterceptor implements NestInterceptor {
  readonly #serializer: Serializer | undefined;
  readonly #company = new WeakMap<Handler, Company>();

  static {
    injectApplication(this);
  }

  constructor(serializer?: Serializer) {
    if (serializer !== undefined) engineOf(serializer);
    this.#serializer = serializer;
    checkIfHandMade(this, (application) => checkResponses(this, serializer, application));
  }

  /** Called by Nest. Throws for a mistake in a response's classes, and for a `ClassSerializerInterceptor` beside this. */
  onModuleInit(): void {
    checkResponses(this, this.#serializer ?? DEFAULT_SERIALIZER);
  }

  /** Called by Nest. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const exchange = exchangeOf(context);
    const { handler, transport } = exchange;
    const results = handler.parameters.length > 0 ? currentExchange.run(exchange, () => next.handle()) : next.handle();
    if (transport === undefined) return results;
    const { outside, anywhere } = cached(this.#company, handler, () => this.#findCompany(handler));
    exchange.interceptor = this;
    exchange.serializer = this.#serializer ?? exchange.serializer;
    exchange.isPrivate = !anywhere;
    return results.pipe(
      map((result) => {
        const isFirst = exchange.interceptor === this && !hasDeclaredType(handler);
        return exchange.reply.convert(result, { serializer: exchange.serializer, isFirst, isLast: !outside });
      }),
    );
  }

  #findCompany(handler: Handler): Company {
    const { config } = this as Injected;
    if (config === undefined) return UNKNOWN;
    const chain = [...globalEnhancers(config, 'interceptors'), ...handler.enhancers('interceptors')];
    const isSerializer = (interceptor: unknown): boolean => isKind(interceptor, SerializerInterceptor);
    const other = chain.findIndex((interceptor) => !isSerializer(interceptor) && !(interceptor instanceof Companion));
    const own = chain.includes(this) ? chain.lastIndexOf(this) : chain.findLastIndex(isSerializer);
    // One that is in no list is called by another's code.
    return own < 0 ? UNKNOWN : { outside: other >= 0 && other < own, anywhere: other >= 0 };
  }
}

/**
 * Stands next to a handler whose result has a stated type. That type is that of the handler's own result, so it is
 * applied before an envelope wraps that result or a cache stores it.
 */
class DeclaredTypeInterceptor extends Companion {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { handler, interceptor, transport, reply, serializer, isPrivate } = exchangeOf(context);
    // `@SerializeOptions` does nothing by itself.
    if (transport === undefined || (handler.declared ?? interceptor) === undefined) return next.handle();
    return next.handle().pipe(map((result) => reply.convert(result, { serializer, isFirst: true, isLast: isPrivate })));
  }
}

const DECLARED_TYPE: NestInterceptor = new DeclaredTypeInterceptor();

function hasDeclaredType(handler: Handler): boolean {
  return handler.own<unknown[]>(KEYS.interceptors)?.includes(DECLARED_TYPE) ?? false;
}

/** Makes `DECLARED_TYPE` the last of a method's interceptors. */
export function putNextToHandler(method: object): void {
  const others = metadata<unknown[]>(KEYS.interceptors, method)?.filter((other) => other !== DECLARED_TYPE) ?? [];
  Reflect.defineMetadata(KEYS.interceptors, [...others, DECLARED_TYPE], method);
}

/** Stands outside all others, for the results that never pass `SerializerInterceptor`, such as those of a cache. */
export class OutermostInterceptor extends Companion {
  constructor(private readonly serializer: Serializer) {
    super();
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const exchange = exchangeOf(context);
    if (exchange.transport !== 'http') return next.handle();
    exchange.serializer = this.serializer;
    exchange.reply.isEnclosed = true;
    return next
      .handle()
      .pipe(
        map((result) =>
          exchange.reply.convert(result, { serializer: exchange.serializer, isFirst: false, isLast: true }),
        ),
      );
  }
}
