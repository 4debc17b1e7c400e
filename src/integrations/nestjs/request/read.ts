import type { ArgumentMetadata } from '@nestjs/common';
import {
  engineOf,
  formatPath,
  isObject,
  PlainReader,
  ReadError,
  resolveType,
  type Call,
  type Engine,
  type Serializer,
  type TypeNode,
} from '../../../internal';
import { readerFor } from '../../validation/strict-reader';
import { MOST_ISSUES, validateValue } from '../../validation/validate-value';
import { currentExchange, type Exchange } from '../exchange';
import { readFailure, refusal } from '../failures';
import { variantOf } from '../variants';
import { currentJson } from './edited-body';
import type { PipeOptions } from './options';
import { hasOwnParser, isCarrier, typeOf } from './parameter-type';
import { bodyBytes, isForm, type PlatformRequest } from './text';

/** What Nest's `ValidationPipe` converts for a parameter's own pipes. For any other type they expect the text. */
const PRIMITIVES: readonly TypeNode['kind'][] = ['number', 'boolean'];

/** What a pipe of ours has made. A second one only validates it. */
const made = new WeakSet<object>();

/** The serializer that reads requests. `coerce` is for queries, routes and forms, where every value is text. */
export function requestSerializer(serializer: Serializer, { validation }: PipeOptions, coerce: boolean): Serializer {
  const base = readerFor(serializer, validation || {});
  const { settings, options } = engineOf(base);
  return variantOf(base, {
    // A guard that deletes or checks `body.role` does not see "Role".
    ...(options.caseInsensitive === undefined && { caseInsensitive: false }),
    ...(coerce && !settings.coerce && { coerce }),
    ...(settings.unknownMembers === undefined && { unknownMembers: 'ignore' }),
  });
}

/** Reads and validates the value of one parameter. */
export async function readParameter(
  value: unknown,
  argument: ArgumentMetadata & { readonly schema?: unknown },
  serializer: Serializer,
  options: PipeOptions,
): Promise<unknown> {
  const { type: source, data, metatype, schema } = argument;
  const exchange = currentExchange.getStore();
  if (source === 'custom' || schema !== undefined || (exchange && !exchange.transport)) return value;
  const parameter = { source, name: data || undefined, metatype };
  const type = typeOf(parameter);
  if (type === undefined) return value;

  const node = resolveType(type);
  const request =
    source === 'body' && exchange?.transport === 'http'
      ? exchange.context.getArgByIndex<PlatformRequest>(0)
      : undefined;
  const isText = source !== 'body' || (request !== undefined && isForm(request));
  const engine = engineOf(requestSerializer(serializer, options, isText));
  const path = parameter.name === undefined ? [] : [parameter.name];
  const isAbsent = value === undefined || (value === null && parameter.name !== undefined);
  // As in Nest's ValidationPipe, a missing object is an empty one, so that its required members are missed.
  const needsObject = node.kind === 'class' && engine.registry.converters(node).length === 0;
  const isOptional = isCarrier(metatype) ? node.kind === 'nullable' : !needsObject;
  if (isAbsent && (isOptional || leavesToOthers(argument, node, exchange))) return value;

  const isForParser = source !== 'body' && typeof value === 'string' && !PRIMITIVES.includes(node.kind);
  if (isForParser && leavesToOthers(argument, node, exchange)) return value;

  let result = value;
  if (!isObject(value) || !made.has(value)) {
    const { groups, version, context } = options;
    const call: Call = { groups, version, context, collectErrors: true, wrapsSingles: isText, origin: { path } };
    try {
      result = isAbsent
        ? readData(engine, needsObject ? {} : null, node, call)
        : read(engine, value, node, call, request, parameter.name);
    } catch (error) {
      if (error instanceof ReadError && !isObject(value) && leavesToOthers(argument, node, exchange)) return value;
      throw await readFailure(error, exchange?.transport);
    }
    if (isObject(result)) made.add(result);
  }

  if (options.validation === false || !isObject(result)) return result;
  const issues = await validateValue(engine, result, node, { forbidUnknownValues: false, ...options.validation });
  if (issues.length === 0) return result;
  const placed = issues
    .slice(0, MOST_ISSUES)
    .map((issue) => ({ ...issue, path: formatPath(path) + issue.path.slice(1) }));
  throw await refusal(placed, exchange?.transport);
}

/** Whether a value may be for the parameter's own pipes to judge. */
function leavesToOthers(given: ArgumentMetadata, node: TypeNode, exchange: Exchange | undefined): boolean {
  // Without the exchange those pipes are not known, but only one of them could make an instance of a route's value.
  if (exchange === undefined) return given.type === 'param' && Boolean(given.data) && node.kind === 'class';
  return exchange.handler.holdsFor(given, hasOwnParser);
}

function read(
  engine: Engine,
  value: unknown,
  node: TypeNode,
  call: Call,
  request: PlatformRequest | undefined,
  name: string | undefined,
): unknown {
  const bytes = request && bodyBytes(request);
  const json = bytes && currentJson(bytes, value, name, engine.settings.limits);
  return json === undefined ? readData(engine, value, node, call) : engine.readJson(json, node, call);
}

function readData(engine: Engine, data: unknown, node: TypeNode, call: Call): unknown {
  return engine.read(new PlainReader(data, engine.settings.limits), engine.registry.codec(node), call);
}
