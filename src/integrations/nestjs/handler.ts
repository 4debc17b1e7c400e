import type { ArgumentMetadata } from '@nestjs/common';
import { cached, isObject, lineage, type CallOptions, type Class, type Type } from '../../internal';

/** The keys of Nest's metadata. Its packages do not all export them, and most of those packages are optional. */
export const KEYS = {
  interceptors: '__interceptors__',
  pipes: '__pipes__',
  parameters: '__routeArguments__',
  parameterTypes: 'design:paramtypes',
  returnType: 'design:returntype',
  passthrough: '__responsePassthrough__',
  template: '__renderTemplate__',
  redirect: '__redirect__',
  events: '__sse__',
  path: 'path',
  method: 'method',
  serializeOptions: 'class_serializer:options',
  gatewayMessage: 'websockets:message_mapping',
  pattern: 'microservices:pattern',
  patternKind: 'microservices:handler_type',
  transport: 'microservices:transport',
  resolverType: 'graphql:resolver_type',
  response: 'keywise:response',
} as const;

/** Nest's `RouteParamtypes`. A message's payload has the number of a body. */
const SOURCES: Readonly<Record<string, Source>> = { 3: 'body', 4: 'query', 5: 'param' };
const RESPONSE_OR_NEXT = /^[12]:/;
const EVENT_PATTERN = 2;
const GRPC = 4;

export type EnhancerKind = 'pipes' | 'interceptors';
export type Source = 'body' | 'query' | 'param';

/** A parameter that takes data from the request. */
export interface Parameter {
  readonly source: Source;
  /** The one member that it takes: `@Query('limit')`. */
  readonly name: string | undefined;
  readonly metatype: unknown;
  readonly pipes: readonly unknown[];
}

/** What `@JsonResponse` says. */
export interface DeclaredResponse {
  readonly type: Type;
  readonly call: CallOptions;
}

interface ParameterRecord {
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
  /** NestJS 12's Standard Schema, which has a pipe of its own. */
  readonly schema?: unknown;
}

export function metadata<T>(key: string, target: object, property?: string | symbol): T | undefined {
  return Reflect.getMetadata(key, target, property!) as T | undefined;
}

/** Moves an enhancer to a place among the others of a class or method, by default the first. At -1 it is taken away. */
export function placeEnhancer(
  enhancer: object,
  kind: EnhancerKind,
  target: object,
  indexIn: (others: unknown[]) => number = () => 0,
): void {
  const list = metadata<unknown[]>(KEYS[kind], target)?.filter((other) => other !== enhancer) ?? [];
  const index = indexIn(list);
  if (index >= 0) list.splice(index, 0, enhancer);
  if (list.length > 0) Reflect.defineMetadata(KEYS[kind], list, target);
  else Reflect.deleteMetadata(KEYS[kind], target);
}

/** Whether a handler or a call is a gateway's or a microservice's. */
export function isMessage({ transport }: Pick<Handler, 'transport'>): boolean {
  return transport === 'ws' || transport === 'rpc';
}

/** One method of a controller, gateway or other provider, as its decorators describe it. */
export class Handler {
  /** Nothing for a method that is not ours to convert, such as a GraphQL resolver or a gRPC method. */
  readonly transport: 'http' | 'ws' | 'rpc' | undefined;
  readonly parameters: readonly Parameter[];
  readonly declared: DeclaredResponse | undefined;
  readonly sendsEvents: boolean;
  /** Its result is the model of a template. */
  readonly renders: boolean;
  /** Whether its result is the body of the reply, rather than a redirect, a view's model or nothing. */
  readonly returnsBody: boolean;
  /** The return type that the compiler has emitted. */
  readonly returnType: unknown;

  constructor(
    readonly owner: Class,
    readonly name: string,
    readonly method: object,
  ) {
    const records = Object.entries(metadata<Record<string, ParameterRecord>>(KEYS.parameters, owner, name) ?? {});
    this.transport = this.findTransport();
    this.parameters = this.findParameters(records);
    this.returnType = metadata(KEYS.returnType, owner.prototype as object, name);
    this.declared = this.own(KEYS.response);
    this.sendsEvents = this.own(KEYS.events) !== undefined;
    this.renders = this.own(KEYS.template) !== undefined;
    const answersItself =
      this.transport === 'http' &&
      records.some(([key]) => RESPONSE_OR_NEXT.test(key)) &&
      !metadata(KEYS.passthrough, owner, name);
    this.returnsBody =
      !answersItself &&
      !this.sendsEvents &&
      !this.renders &&
      this.own(KEYS.redirect) === undefined &&
      this.own(KEYS.patternKind) !== EVENT_PATTERN;
  }

  get label(): string {
    return `${this.owner.name}.${this.name}`;
  }

  own<T>(key: string): T | undefined {
    return metadata<T>(key, this.method);
  }

  /** The pipes or interceptors of its class, and then its own. Each is an instance or a class. */
  enhancers(kind: EnhancerKind): unknown[] {
    return [this.owner, this.method].flatMap((target) => metadata<unknown[]>(KEYS[kind], target) ?? []);
  }

  /** Whether this is one of its parameters, and passes a test. A pipe cannot tell apart those that look alike, so all must. */
  holdsFor({ type, data, metatype }: ArgumentMetadata, test: (parameter: Parameter) => boolean): boolean {
    const alike = this.parameters.filter(
      (other) => other.source === type && other.name === (data || undefined) && other.metatype === metatype,
    );
    return alike.length > 0 && alike.every(test);
  }

  private findTransport(): Handler['transport'] {
    if (this.own(KEYS.method) !== undefined && this.own(KEYS.path) !== undefined) return 'http';
    if (this.own(KEYS.gatewayMessage) !== undefined) return 'ws';
    return this.own(KEYS.pattern) !== undefined && this.own(KEYS.transport) !== GRPC ? 'rpc' : undefined;
  }

  private findParameters(records: readonly (readonly [string, ParameterRecord])[]): Parameter[] {
    const types = metadata<unknown[]>(KEYS.parameterTypes, this.owner.prototype as object, this.name) ?? [];
    // Without decorators, a gateway is handed (client, payload) and a microservice (payload).
    if (records.length === 0 && isMessage(this))
      return [{ source: 'body', name: undefined, metatype: types[this.transport === 'ws' ? 1 : 0], pipes: [] }];
    return records.flatMap(([key, { index, data, pipes = [], schema }]) => {
      const source = SOURCES[key.slice(0, key.indexOf(':'))];
      const name = typeof data === 'string' && data !== '' ? data : undefined;
      return source === undefined || schema !== undefined ? [] : [{ source, name, metatype: types[index], pipes }];
    });
  }
}

const byClass = new WeakMap<Class, Map<object, Handler>>();

function handlerTable(owner: Class): Map<object, Handler> {
  return cached(byClass, owner, () => {
    const methods = new Map<string, unknown>();
    for (const { prototype } of lineage(owner)) {
      if (!isObject(prototype)) continue;
      for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
        if (name !== 'constructor') methods.set(name, value);
    }
    const table = new Map<object, Handler>();
    for (const [name, method] of methods)
      if (typeof method === 'function') table.set(method, new Handler(owner, name, method));
    return table;
  });
}

/** Every method of a class, inherited ones too. */
export function handlersOf(owner: Class): Handler[] {
  return [...handlerTable(owner).values()];
}

export function handlerOf(owner: Class, method: object & { readonly name: string }): Handler {
  return cached(handlerTable(owner), method, () => new Handler(owner, method.name, method));
}
