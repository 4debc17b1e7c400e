import { isArray, propertyOptionsOf, type Class } from '../../../internal';
import type { Handler } from '../handler';
import { classesFrom, pluginFactsOf } from './models';

const RESPONSES = 'swagger/apiResponse';

/** The options of one `@ApiResponse`. */
export interface ResponseOptions {
  readonly type?: unknown;
  readonly isArray?: boolean;
}

/**
 * The `@ApiResponse` of this status, if it only repeats the handler's return type, as the one that Swagger's compiler
 * plugin adds does. The plugin leaves no mark on it, so it is told from the user's by the signs below.
 *
 * @param written - The type that the route writes.
 * @param usesPlugin - Whether the plugin has left its mark on any class of the application.
 */
export function inferredResponse(
  handler: Handler,
  status: string,
  written: unknown,
  usesPlugin: boolean,
): ResponseOptions | undefined {
  const response = handler.own<Record<string, ResponseOptions | undefined>>(RESPONSES)?.[status];
  if (response === undefined) return undefined;
  const { type, isArray: isList, ...notes } = response;
  if (typeof type !== 'function' || Object.values(notes).some(Boolean)) return undefined;
  // Under SWC the plugin writes a file of metadata, and that says so outright.
  const inferred = pluginFactsOf(handler.owner)?.[handler.name]?.['type'];
  if (inferred !== undefined) return [inferred].flat()[0] === type ? response : undefined;
  if (handler.returnType === type) return response;
  // The plugin's decorator stands last, and so runs first.
  if (Reflect.getOwnMetadataKeys(handler.method)[0] !== RESPONSES || contradicts(handler.returnType, isList))
    return undefined;
  if (propertyOptionsOf(type).size === 0) return response;
  return usesPlugin && !isEnvelope(type, written) ? response : undefined;
}

/** Whether the emitted return type rules the response out. That of a promise, a list or a union names no class. */
function contradicts(emitted: unknown, isList: boolean | undefined): boolean {
  if (emitted === Array) return !isList;
  return typeof emitted === 'function' && !['Object', 'Promise', 'Observable'].includes(emitted.name);
}

/** Whether a class looks like an interceptor's envelope: it holds the class that is written, or has none of its members. */
function isEnvelope(type: Class, written: unknown): boolean {
  const element: unknown = isArray(written) ? written[0] : written;
  if (typeof element !== 'function' || element === type) return false;
  const [own, shown] = [propertyOptionsOf(type), [...propertyOptionsOf(element).keys()]];
  return classesFrom(type).has(element) || (shown.length > 0 && !shown.some((key) => own.has(key)));
}
