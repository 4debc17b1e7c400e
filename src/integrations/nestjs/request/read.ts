import type { ArgumentMetadata } from '@nestjs/common';
import {
  engineOf,
  formatPath,
  isObject,
  resolveType,
  type Call,
  type Issue,
  type Serializer,
  type TypeNode,
} from '../../../internal';
import { readerFor } from '../../validation/strict-reader';
import { validateValue } from '../../validation/validate-value';
import { currentExchange, type Exchange } from '../exchange';
import { logWithheld, refusal } from '../failures';
import { variantOf } from '../variants';
import { currentJson } from './edited-body';
import type { PipeOptions } from './options';
import { hasOwnParser, isCarrier, typeOf } from './parameter-type';
import { readForClient } from './reading';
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

  const validate = async (data: unknown): Promise<Issue[]> => {
    if (options.validation === false || !isObject(data)) return [];
    const issues = await validateValue(engine, data, node, { forbidUnknownValues: false, ...options.validation });
    return issues.map((issue) => ({ ...issue, path: formatPath(path) + issue.path.slice(1) }));
  };

  let result = value;
  if (!isObject(value) || !made.has(value)) {
    const { groups, version, context } = options;
    const keepsUnlisted =
      engineOf(serializer).settings.unknownMembers === undefined && engine.settings.unknownMembers === 'ignore';
    const call: Call = { groups, version, context, keepsUnlisted, wrapsSingles: isText, origin: { path } };
    const bytes = request && !isAbsent ? bodyBytes(request) : undefined;
    const json = bytes && currentJson(bytes, value, parameter.name, engine.settings.limits);
    const data = isAbsent ? (needsObject ? {} : null) : value;
    const { value: read, error, withheld } = readForClient(engine, node, { json, data }, call);
    if (error) {
      if (!isObject(value) && leavesToOthers(argument, node, exchange)) return value;
      logWithheld(withheld, exchange?.handler);
      // A constraint may throw for what is missing, and what it says of a member that was not read means nothing.
      const more = (await validate(read).catch(() => [])).filter(
        (issue) => !error.issues.some((other) => overlap(issue, other)),
      );
      throw await refusal([...error.issues, ...more], exchange?.transport, error);
    }
    if (isObject((result = read))) made.add(result);
  }
  const issues = await validate(result);
  if (issues.length > 0) throw await refusal(issues, exchange?.transport);
  return result;
}

/** Whether one issue is at the other's place or inside it. */
function overlap(first: Issue, second: Issue): boolean {
  const [short, long] = first.path.length < second.path.length ? [first.path, second.path] : [second.path, first.path];
  return long.startsWith(short) && /^[.[]?$/.test(long.charAt(short.length));
}

/** Whether a value may be for the parameter's own pipes to judge. */
function leavesToOthers(given: ArgumentMetadata, node: TypeNode, exchange: Exchange | undefined): boolean {
  // Without the exchange those pipes are not known, but only one of them could make an instance of a route's value.
  if (exchange === undefined) return given.type === 'param' && Boolean(given.data) && node.kind === 'class';
  return exchange.handler.holdsFor(given, hasOwnParser);
}
