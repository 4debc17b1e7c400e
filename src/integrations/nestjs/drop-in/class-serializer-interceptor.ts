import {
  ClassSerializerInterceptor as NestInterceptor,
  Optional,
  type CallHandler,
  type ClassSerializerContextOptions,
  type ClassSerializerInterceptorOptions,
  type ExecutionContext,
  type PlainLiteralObject,
} from '@nestjs/common';
import type { Serializer } from '../../../internal';
import { instanceToPlain, plainToInstance } from '../../class-transformer/functions';
import { exchangeOf } from '../exchange';
import { isSerializer } from '../interceptor';
import { markDropIn } from './mark';
import { isForeign } from './nest-habits';

/** Whether this release of Nest also reads a result into the `type` of `@SerializeOptions` under those options. */
let readsWithOptions: boolean | undefined;

/**
 * Nest's `ClassSerializerInterceptor`, with the same options and answers, that also writes the members that keywise
 * decorates. It leaves a route with `@JsonResponse` or `SerializerInterceptor` alone.
 *
 * @example
 * ```ts
 * app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
 * ```
 */
export class ClassSerializerInterceptor extends NestInterceptor {
  static {
    Optional()(this, undefined, 1);
    markDropIn(this, 'ClassSerializerInterceptor');
  }

  constructor(
    reflector: unknown,
    defaultOptions: ClassSerializerInterceptorOptions & {
      /** Gives the policies for the members that keywise decorates. */
      serializer?: Serializer;
    } = {},
  ) {
    super(reflector, defaultOptions);
  }

  /** Called by Nest. */
  override intercept(context: ExecutionContext, next: CallHandler): ReturnType<NestInterceptor['intercept']> {
    if (!isWrittenByKeywise(context)) return super.intercept(context, next);
    // Nest takes an observable or a promise of one, though each release's own type names only one of them.
    return next.handle() as never;
  }

  /**
   * Called by Nest's `serialize`, for a result or for each of its elements.
   *
   * @throws `WriteError` for a cycle, and for a keywise member that cannot be written.
   */
  override transformToPlain(plainOrClass: unknown, options: ClassSerializerContextOptions): PlainLiteralObject {
    if (!plainOrClass || isForeign(this.defaultOptions?.transformerPackage))
      return super.transformToPlain(plainOrClass, options);
    const { type } = options;
    if (!type || plainOrClass instanceof type) return instanceToPlain(plainOrClass, options);
    const { serializer } = options as { serializer?: Serializer };
    readsWithOptions ??= this.watchReading();
    return instanceToPlain(plainToInstance(type, plainOrClass, readsWithOptions ? options : { serializer }), options);
  }

  private watchReading(): boolean {
    let isRead = false;
    class Probe {
      set hidden(_: unknown) {
        isRead = true;
      }
    }
    super.transformToPlain({ hidden: true }, { type: Probe, excludePrefixes: ['hidden'] });
    return !isRead;
  }
}

function isWrittenByKeywise(context: ExecutionContext): boolean {
  // A unit test's context often has less than Nest's own.
  if (typeof context.getType !== 'function' || typeof context.getClass() !== 'function') return false;
  if (typeof context.getHandler() !== 'function') return false;
  const { handler, transport } = exchangeOf(context);
  return (
    transport !== undefined && (handler.declared !== undefined || handler.enhancers('interceptors').some(isSerializer))
  );
}
