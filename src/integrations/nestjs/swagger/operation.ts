import { RequestMethod } from '@nestjs/common';
import {
  ClassNode,
  engineOf,
  propertyOptionsOf,
  resolveType,
  type Class,
  type Serializer,
  type Type,
} from '../../../internal';
import type { JsonSchema } from '../../schema/dialect';
import { KEYS, type Handler, type Parameter } from '../handler';
import { hasOwnParser, typeOf } from '../request/parameter-type';
import { responsePlan, serializeOptionsOf } from '../response/plan';
import { emittedResult } from '../start-up';
import { isUntyped, withoutNull } from './annotations';
import { OUTPUT, type Catalog, type Use } from './catalog';
import { referenceOf, type Content, type Operation, type ParameterObject } from './document';
import { inferredResponse } from './inferred-response';
import { modelName } from './models';

const JSON_TYPE = 'application/json';

/** What a handler writes. */
interface Result {
  readonly type: Type;
  /** Swagger has described the handler's return type, which is not what is sent. */
  readonly overrules: boolean;
}

function resultOf(handler: Handler, serializer: Serializer, status: string, usesPlugin: boolean): Result | undefined {
  const declared = handler.declared?.type;
  // The `type` of `@SerializeOptions` is that of the result or of its elements, so only the return type tells which.
  const item: Class | undefined = serializeOptionsOf(handler).type;
  const inferred = (declared ?? item) && inferredResponse(handler, status, declared ?? item, usesPlugin);
  if (declared) return { type: declared, overrules: inferred !== undefined };
  if (item && inferred) return { type: inferred.isArray ? [item] : item, overrules: true };
  const emitted = emittedResult(handler, serializer);
  return emitted && { type: item ?? emitted, overrules: false };
}

/** Describes the operations of one handler. */
export class OperationDescriber {
  private readonly output: Use;
  private readonly status: string;
  /** Made once: the catalog knows a type by its identity, and starts again for each new one. */
  private readonly result: Result | undefined;

  constructor(
    private readonly handler: Handler,
    private readonly catalog: Catalog,
    private readonly serializer: Serializer,
    private readonly input: Use,
  ) {
    const plan = responsePlan(serializer, handler);
    const { groups, version, declaredOnly, excludePrefixes } = plan.call;
    this.output = { direction: 'output', serializer: plan.serializer, groups, version, declaredOnly, excludePrefixes };
    const usual = handler.own(KEYS.method) === RequestMethod.POST ? 201 : 200;
    this.status = String(handler.own<number>('__httpCode__') ?? usual);
    this.result = handler.returnsBody ? resultOf(handler, serializer, this.status, catalog.usesPlugin) : undefined;
  }

  /** A copy of the operation that says what is really read and written. */
  describe(path: string, { parameters, requestBody, responses, ...rest }: Operation): Operation {
    const operation: Operation = this.catalog.adopt(rest, OUTPUT);
    const body = this.describeBody(requestBody);
    if (parameters) operation.parameters = this.describeParameters(path, parameters);
    if (body) operation.requestBody = body;
    if (responses) operation.responses = this.describeResponses(responses);
    return operation;
  }

  private typed(source: Parameter['source']): (Parameter & { type: Type })[] {
    return this.handler.parameters.flatMap((parameter) => {
      const type = parameter.source === source && !hasOwnParser(parameter) ? typeOf(parameter) : undefined;
      return type === undefined ? [] : [{ ...parameter, type }];
    });
  }

  private describeBody(given: Operation['requestBody']): Operation['requestBody'] {
    const { catalog, input } = this;
    const parameters = this.typed('body');
    const whole = parameters.find(({ name }) => name === undefined);
    if (given?.content === undefined && parameters.length > 0) {
      const members = parameters.map(({ name, type }) => [name, catalog.schemaOf(type, input)] as const);
      const schema = whole
        ? catalog.schemaOf(whole.type, input)
        : { type: 'object', properties: Object.fromEntries(members) as unknown };
      return { required: true, ...given, content: { [JSON_TYPE]: { schema } } };
    }
    if (whole === undefined || given === undefined) return catalog.adopt(given, input);
    // What `@ApiBody` states stays. What Swagger took from the parameter, or `@ApiBody`'s default, says less than we do.
    const stated = this.handler.own<{ in?: string; type?: unknown; schema?: unknown }[]>('swagger/apiParameters') ?? [];
    const isStated = stated.some(
      (entry) => entry.in === 'body' && (entry.schema !== undefined || entry.type !== String),
    );
    const isInferred = (schema: JsonSchema | undefined): boolean =>
      !isStated || referenceOf(schema) === modelName(whole.metatype as Class);
    const content = Object.entries(given.content!).map(([media, { schema, ...rest }]) => [
      media,
      { ...rest, schema: isInferred(schema) ? catalog.schemaOf(whole.type, input) : catalog.adopt(schema, input) },
    ]);
    return { ...given, content: Object.fromEntries(content) as Content };
  }

  private describeParameters(path: string, given: readonly ParameterObject[]): ParameterObject[] {
    let parameters = given;
    const added: ParameterObject[] = [];
    for (const [source, place] of [
      ['param', 'path'],
      ['query', 'query'],
    ] as const) {
      for (const { type } of this.typed(source).filter(({ name }) => name === undefined)) {
        const node = resolveType(type);
        if (!(node instanceof ClassNode)) continue;
        const { members } = engineOf(this.serializer).registry.contract(node).known;
        const options = propertyOptionsOf(node.source);
        const names = members.flatMap(({ key, name }) => [key, name, options.get(key)?.['name']]);
        const replaced = parameters.filter((parameter) => parameter.in === place && names.includes(parameter.name));
        parameters = parameters.filter((parameter) => !replaced.includes(parameter));
        const made = this.membersAsParameters(type, place, replaced);
        added.push(...made.filter(({ name }) => place === 'query' || path.includes(`{${name}}`)));
      }
    }
    return [...this.catalog.adopt(parameters, this.input), ...added];
  }

  /** `theirs` are the parameters that Swagger has made of the same class. */
  private membersAsParameters(type: Type, place: string, theirs: readonly ParameterObject[]): ParameterObject[] {
    const { catalog } = this;
    const definition = catalog.definitionOf(referenceOf(catalog.schemaOf(type, this.input)));
    const { properties = {}, required = [] } = (definition?.schema ?? {}) as {
      properties?: Record<string, JsonSchema>;
      required?: string[];
    };
    return Object.entries(properties).map(([name, property]) => {
      const other = theirs.find((candidate) => [name, definition!.keys.get(name)].includes(candidate.name));
      const { description, ...ours } = withoutNull(property);
      return {
        ...(description !== undefined && { description }),
        ...other,
        name,
        in: place,
        required: place === 'path' || required.includes(name) || other?.required === true,
        schema: other?.schema && isUntyped(ours) ? catalog.adopt(other.schema, this.input) : ours,
      };
    });
  }

  private describeResponses(given: NonNullable<Operation['responses']>): Operation['responses'] {
    const { catalog, result, status } = this;
    const responses = Object.fromEntries(
      Object.entries(given).map(([code, response]) => [
        code,
        // An exception's body does not pass the handler's groups and version.
        catalog.adopt(response, code.startsWith('2') || code === 'default' ? this.output : OUTPUT),
      ]),
    );
    if (result === undefined || status === '204') return responses;
    const code = [status, ...Object.keys(given).filter((other) => other.startsWith('2'))].find(
      (other) => other in given,
    );
    const response = (responses[code ?? status] ??= { description: '' });
    const content = (response.content ??= { [JSON_TYPE]: {} });
    // A schema of the user's stays, since it may describe an envelope that an interceptor adds.
    for (const media of Object.values(content)) {
      if (result.overrules || media.schema === undefined) media.schema = catalog.schemaOf(result.type, this.output);
    }
    return responses;
  }
}
