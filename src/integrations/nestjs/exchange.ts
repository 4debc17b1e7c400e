import { AsyncLocalStorage } from 'node:async_hooks';
import type { CallHandler, ExecutionContext } from '@nestjs/common';
import { of, type Observable } from 'rxjs';
import { concatMap } from 'rxjs/operators';
import { cached, type Serializer } from '../../internal';
import { DEFAULT_SERIALIZER } from './application';
import { handlerOf, type Handler } from './handler';
import type { PipeOptions } from './request/options';
import { Reply } from './response/reply';

/** One request or message on its way through the interceptors and pipes. */
export class Exchange {
  readonly handler: Handler;
  /** Nothing where the call is not ours to convert. */
  readonly transport: Handler['transport'];
  /** The innermost `SerializerInterceptor` so far, and its serializer. */
  interceptor: object | undefined;
  serializer: Serializer = DEFAULT_SERIALIZER;
  /** Only our own interceptors are on this route. */
  isPrivate = false;
  /** The options of the module's pipe, once that has been reached. */
  moduleOptions: PipeOptions | undefined;
  /** The module's pipe has been reached as a global one. */
  isPipedGlobally = false;
  private madeReply: Reply | undefined;

  constructor(readonly context: ExecutionContext) {
    this.handler = handlerOf(context.getClass(), context.getHandler());
    const type = context.getType();
    this.transport = type === 'http' || type === this.handler.transport ? type : undefined;
  }

  get reply(): Reply {
    const response = this.transport === 'http' ? this.context.getArgByIndex<object>(1) : undefined;
    return (this.madeReply ??= new Reply(this.handler, response));
  }

  /** Runs the rest of the call, and lets its pipes find this exchange. */
  proceed(next: CallHandler): Observable<unknown> {
    return this.handler.parameters.length > 0 ? currentExchange.run(this, () => next.handle()) : next.handle();
  }

  /** Converts each result. Another interceptor may have left a promise of it, which Nest would await at the end. */
  convert(results: Observable<unknown>, isFirst: () => boolean, isLast: boolean): Observable<unknown> {
    const convert = (result: unknown): unknown =>
      this.reply.convert(result, { serializer: this.serializer, isFirst: isFirst(), isLast });
    return results.pipe(
      concatMap((result) =>
        this.reply.isPending(result) ? Promise.resolve(result).then(convert) : of(convert(result)),
      ),
    );
  }
}

const exchanges = new WeakMap<ExecutionContext, Exchange>();

/** Nest hands every interceptor of one call the same context. */
export function exchangeOf(context: ExecutionContext): Exchange {
  return cached(exchanges, context, () => new Exchange(context));
}

/** Nest tells a pipe nothing of the request, so the interceptor leaves it here. */
export const currentExchange = new AsyncLocalStorage<Exchange>();
