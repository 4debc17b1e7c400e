import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import {
  checkContracts,
  ClassNode,
  ContractError,
  declarationError,
  engineOf,
  resolveType,
  type Serializer,
  type Type,
} from '../../internal';
import { allHandlers, globalEnhancers, isKind, type Application } from './application';
import { applicationOf } from './discovery';
import { isDropIn } from './drop-in/mark';
import { KEYS, type EnhancerKind, type Handler } from './handler';
import { hasOwnParser, isCarrier, isObjectKind, typeOf } from './request/parameter-type';
import { requestSerializer } from './request/read';
import { responsePlan } from './response/plan';

/** Nest's own enhancers, which would undo our work. */
const RIVALS = {
  pipes: {
    type: ValidationPipe,
    advice:
      'It would rebuild what keywise reads, and lose the entries of Maps. keywise validates by itself: move options such as whitelist to KeywiseModule.forRoot({ validation }).',
  },
  interceptors: {
    type: ClassSerializerInterceptor,
    advice:
      'It would rebuild what keywise writes, and lose the keys of Maps. keywise honours @Exclude, @Expose and @SerializeOptions by itself.',
  },
};
const DROP_IN_ADVICE =
  'has a SerializerPipe and a ValidationPipe, and both would read its parameter. The ValidationPipe steps aside only for @JsonBody.';
const RESOLVER_ADVICE =
  'keywise leaves GraphQL alone, so put it on the resolver classes, with @UsePipes or @UseInterceptors.';

export function hasResolvers({ modules }: Application): boolean {
  return allHandlers(modules).some((handler) => handler.own(KEYS.resolverType) !== undefined);
}

/** Gathers the mistakes of all routes that one enhancer serves into one error. */
class Inspection {
  readonly globals: readonly unknown[];
  readonly isGlobal: boolean;
  readonly handlers: readonly Handler[];
  private readonly messages = new Map<string, string>();

  constructor(
    enhancer: object,
    private readonly kind: EnhancerKind,
    application: Application,
  ) {
    this.globals = globalEnhancers(application.config, kind);
    this.isGlobal = this.globals.includes(enhancer);
    // A route names one that Nest makes by its class.
    const listedAs = applicationOf(enhancer) ? enhancer.constructor : enhancer;
    this.handlers = allHandlers(application.modules).filter(
      (handler) => handler.transport !== undefined && (this.isGlobal || handler.enhancers(kind).includes(listedAs)),
    );
    if (this.handlers.length > 0)
      this.refuseRivals(this.globals, undefined, hasResolvers(application) ? ` ${RESOLVER_ADVICE}` : '');
  }

  /** A drop-in steps aside for single routes, but not for a whole application. */
  refuseRivals(others: readonly unknown[], handler: Handler | undefined, more = ''): void {
    const { type, advice } = RIVALS[this.kind];
    if (others.some((other) => isKind(other, type) && (this.isGlobal || !isDropIn(other))))
      this.add(`Remove the ${handler ? `${type.name} of ${handler.label}` : `global ${type.name}`}. ${advice}${more}`);
  }

  add(message: string, note = ''): void {
    if (!this.messages.has(message)) this.messages.set(message, message + note);
  }

  check(handler: Handler, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof ContractError)) throw error;
      for (const { message } of error.issues) this.add(message, ` (Used by ${handler.label}.)`);
    }
  }

  throwIfAny(): void {
    if (this.messages.size > 0) throw declarationError([...this.messages.values()]);
  }
}

/** Without a serializer, which then is known only during a request, the classes are not checked. */
export function checkRequests(pipe: object, serializer: Serializer | undefined, application: Application): void {
  const inspection = new Inspection(pipe, 'pipes', application);
  for (const handler of inspection.handlers) {
    for (const parameter of handler.parameters) {
      const type = typeOf(parameter);
      if (type === undefined) continue;
      inspection.check(handler, () => {
        const node = resolveType(type);
        const others = [...handler.enhancers('pipes'), ...parameter.pipes];
        const isStated = isCarrier(parameter.metatype);
        if (isStated || isObjectKind(node.kind)) inspection.refuseRivals(others, handler);
        if (
          !isStated &&
          isObjectKind(node.kind) &&
          !inspection.isGlobal &&
          [...inspection.globals, ...others].some(isDropIn)
        )
          inspection.add(`${handler.label} ${DROP_IN_ADVICE}`);
        if (serializer === undefined || hasOwnParser(parameter)) return;
        checkContracts(engineOf(requestSerializer(serializer, {}, parameter.source !== 'body')).registry, node, 'read');
      });
    }
  }
  inspection.throwIfAny();
}

export function checkResponses(own: object, serializer: Serializer | undefined, application: Application): void {
  const inspection = new Inspection(own, 'interceptors', application);
  for (const handler of inspection.handlers) {
    inspection.refuseRivals(handler.enhancers('interceptors'), handler);
    if (serializer === undefined) continue;
    inspection.check(handler, () => {
      const plan = responsePlan(serializer, handler);
      const type = plan.call.type ?? emittedResult(handler, plan.serializer);
      if (type !== undefined) checkContracts(engineOf(plan.serializer).registry, resolveType(type), 'write');
    });
  }
  inspection.throwIfAny();
}

/** The emitted type of a handler's result, if it is a decorated class. An async method shows only `Promise`. */
export function emittedResult(handler: Handler, serializer: Serializer): Type | undefined {
  const emitted = handler.returnType;
  if (typeof emitted !== 'function' || !handler.returnsBody) return undefined;
  const node = resolveType(emitted);
  const isDecorated = node instanceof ClassNode && engineOf(serializer).registry.contract(node).decorated;
  return isDecorated ? emitted : undefined;
}
