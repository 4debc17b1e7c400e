import { RequestMethod } from '@nestjs/common';
import { KEYS, metadata, type Handler } from '../handler';
import type { Operation } from './document';

/** A path's segments, with every parameter and wildcard alike, in Nest's spelling or in OpenAPI's. */
function segmentsOf(path: string): string[] {
  return path
    .replaceAll('{/', '/{')
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) => (/[:{*]/.test(segment) ? '*' : segment));
}

/** How many segments of the path are the handler's own, or -1. Prefixes and versions stand before them. */
function lengthOfMatch(handler: Handler, path: string): number {
  const wanted = segmentsOf(path);
  const pathsOf = (target: object): string[] => [metadata<string | string[]>(KEYS.path, target) ?? ''].flat();
  const lengths = pathsOf(handler.owner)
    .flatMap((outer) => pathsOf(handler.method).map((inner) => segmentsOf(`${outer}/${inner}`)))
    .filter((own) => own.every((segment, index) => segment === wanted[wanted.length - own.length + index]))
    .map((own) => own.length);
  return Math.max(-1, ...lengths);
}

/** How well an operation's id names a handler. Swagger's own ids are `Controller_method`, and a version. */
function likeness(handler: Handler, id = ''): number {
  const own = handler.own<{ operationId?: string }>('swagger/apiOperation')?.operationId;
  if (id === own || `${id}_`.startsWith(`${handler.owner.name}_${handler.name}_`)) return 2;
  return id.toLowerCase().includes(handler.name.toLowerCase()) ? 1 : 0;
}

/** The handler that an operation describes. Ids are the user's to choose, so the path decides where they say nothing. */
export function handlerFor(
  handlers: readonly Handler[],
  path: string,
  method: string,
  { operationId }: Operation,
): Handler | undefined {
  const methods = [RequestMethod[method.toUpperCase() as keyof typeof RequestMethod], RequestMethod.ALL];
  const ranked = handlers
    .filter((handler) => methods.includes(handler.own<RequestMethod>(KEYS.method)!))
    .map((handler) => ({ handler, length: lengthOfMatch(handler, path), likeness: likeness(handler, operationId) }))
    .filter((match) => match.length > 0 || (match.length === 0 && (match.likeness > 0 || path === '/')))
    .sort(
      (a, b) => Number(b.likeness === 2) - Number(a.likeness === 2) || b.length - a.length || b.likeness - a.likeness,
    );
  return ranked[0]?.handler;
}
