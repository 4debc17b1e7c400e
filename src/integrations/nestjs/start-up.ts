import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import {
  checkContracts,
  ClassNode,
  ContractError,
  declarationError,
  engineOf,
  resolveType,
  type Class,
  type Serializer,
  type Type,
} from '../../internal';
import { allHandlers, globalEnhancers, isKind, type Application } from './application';
import { applicationOf } from './discovery';
import { isDropIn } from './drop-in/mark';
import { KEYS, metadata, type EnhancerKind, type Handler } from './handler';
import { hasOwnParser, isCarrier, typeOf } from './request/parameter-type';
import { requestSerializer } from './request/read';
import { responsePlan } from './response/plan';

const PIPE_ADVICE =
  'It would rebuild what keywise reads, and lose the entries of Maps. keywise validates by itself: move options such as whitelist to KeywiseModule.forRoot({ validation }).';
const INTERCEPTOR_ADVICE =
  'It would rebuild what keywise writes, and lose the keys of Maps. keywise honours @Exclude, @Expose and @SerializeOptions by itself.';
const DROP_IN_ADVICE =
  'has a SerializerPipe and a ValidationPipe, and both would read its parameter. The ValidationPipe steps aside only for @JsonBody.';
const RESOLVER_ADVICE =
  'keywise leaves GraphQL alone, so put it on the resolver classes, with @UsePipes or @UseInterceptors.';

/** The handlers that an enhancer serves. A route names one that Nest makes by its class. */
function servedBy(enhancer: object, kind: EnhancerKind, { config, modules }: Application): Handler[] {
  const listedAs = applicationOf(enhancer) ? enhancer.constructor : enhancer;
  const isGlobal = globalEnhancers(config, kind).includes(enhancer);
  return allHandlers(modules).filter(
    (handler) => handler.transport !== undefined && (isGlobal || handler.enhancers(kind).includes(listedAs)),
  );
}

/** Nest's own enhancer would undo our work. A drop-in steps aside for single routes, but not for a whole application. */
function rivalTest(kind: Class, isGlobal: boolean): (other: unknown) => boolean {
  return (other) => isKind(other, kind) && (isGlobal || !isDropIn(other));
}

export function hasResolvers({ modules }: Application): boolean {
  return allHandlers(modules).some((handler) => handler.own(KEYS.resolverType) !== undefined);
}

function globalAdvice(advice: string, application: Application): string {
  return hasResolvers(application) ? `${advice} ${RESOLVER_ADVICE}` : advice;
}

/** Gathers the mistakes of all routes into one error. */
class Findings {
  private readonly messages = new Map<string, string>();

  add(message: string): void {
    this.messages.set(message, message);
  }

  check(handler: Handler, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof ContractError)) throw error;
      for (const { message } of error.issues)
        if (!this.messages.has(message)) this.messages.set(message, `${message} (Used by ${handler.label}.)`);
    }
  }

  throwIfAny(): void {
    if (this.messages.size > 0) throw declarationError([...this.messages.values()]);
  }
}

/** Without a serializer, which then is known only during a request, the classes are not checked. */
export function checkRequests(pipe: object, serializer: Serializer | undefined, application: Application): void {
  const handlers = servedBy(pipe, 'pipes', application);
  const globals = globalEnhancers(application.config, 'pipes');
  const isRival = rivalTest(ValidationPipe, globals.includes(pipe));
  const findings = new Findings();
  if (handlers.length > 0 && globals.some(isRival))
    findings.add(`Remove the global ValidationPipe. ${globalAdvice(PIPE_ADVICE, application)}`);
  for (const handler of handlers) {
    for (const parameter of handler.parameters) {
      const type = typeOf(parameter);
      if (type === undefined) continue;
      findings.check(handler, () => {
        const node = resolveType(type);
        const isRebuilt = isCarrier(parameter.metatype) || node.kind === 'class' || node.kind === 'dictionary';
        if (isRebuilt && [...handler.enhancers('pipes'), ...parameter.pipes].some(isRival))
          findings.add(`Remove the ValidationPipe of ${handler.label}. ${PIPE_ADVICE}`);
        const others = [...globals, ...handler.enhancers('pipes'), ...parameter.pipes];
        if (isRebuilt && !isCarrier(parameter.metatype) && !globals.includes(pipe) && others.some(isDropIn))
          findings.add(`${handler.label} ${DROP_IN_ADVICE}`);
        if (serializer === undefined || hasOwnParser(parameter)) return;
        const { registry } = engineOf(requestSerializer(serializer, {}, parameter.source !== 'body'));
        checkContracts(registry, node, 'read');
      });
    }
  }
  findings.throwIfAny();
}

export function checkResponses(
  interceptor: object,
  serializer: Serializer | undefined,
  application: Application,
): void {
  const handlers = servedBy(interceptor, 'interceptors', application);
  const globals = globalEnhancers(application.config, 'interceptors');
  const isRival = rivalTest(ClassSerializerInterceptor, globals.includes(interceptor));
  const findings = new Findings();
  if (handlers.length > 0 && globals.some(isRival))
    findings.add(`Remove the global ClassSerializerInterceptor. ${globalAdvice(INTERCEPTOR_ADVICE, application)}`);
  for (const handler of handlers) {
    if (handler.enhancers('interceptors').some(isRival))
      findings.add(`Remove the ClassSerializerInterceptor of ${handler.label}. ${INTERCEPTOR_ADVICE}`);
    if (serializer === undefined) continue;
    findings.check(handler, () => {
      const plan = responsePlan(serializer, handler);
      const type = plan.call.type ?? emittedResult(handler, plan.serializer);
      if (type !== undefined) checkContracts(engineOf(plan.serializer).registry, resolveType(type), 'write');
    });
  }
  findings.throwIfAny();
}

/** The emitted type of a handler's result, if it is a decorated class. An async method shows only `Promise`. */
export function emittedResult(handler: Handler, serializer: Serializer): Type | undefined {
  const emitted = metadata(KEYS.returnType, handler.owner.prototype as object, handler.name);
  if (typeof emitted !== 'function' || !handler.returnsBody) return undefined;
  const node = resolveType(emitted);
  const isDecorated = node instanceof ClassNode && engineOf(serializer).registry.contract(node).decorated;
  return isDecorated ? emitted : undefined;
}
