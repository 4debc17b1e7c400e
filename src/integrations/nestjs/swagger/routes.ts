import { RequestMethod, VersioningType, type VersioningOptions } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { handlersOf, KEYS, metadata, type Handler } from '../handler';
import type { Operation } from './document';

const VERSION = '__version__';
const MODULE_PATH = '__module_path__';

/** One path of one handler, without the global prefix, which a document may leave out. */
export interface Route {
  readonly handler: Handler;
  readonly segments: readonly string[];
  readonly version: string | undefined;
  /** It lacks the version that the real path has, as in a document made before `enableVersioning`. */
  readonly lacksVersion: boolean;
}

/** A path's segments, with every parameter and wildcard alike, in Nest's spelling or in OpenAPI's. */
function segmentsOf(path: string): string[] {
  return path
    .replaceAll('{/', '/{')
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) => (/[:{*]/.test(segment) ? '*' : segment));
}

/** The routes of an application, in the order in which Swagger meets them. */
export function routesOf(modules: ModulesContainer, versioning: VersioningOptions | undefined): Route[] {
  return [...modules.values()].flatMap(({ metatype: module, controllers }) => {
    const base = metadata<string>(MODULE_PATH + modules.applicationId, module) ?? metadata<string>(MODULE_PATH, module);
    return [...controllers.values()]
      .flatMap(({ metatype }) => (typeof metatype === 'function' ? handlersOf(metatype) : []))
      .filter(({ transport }) => transport === 'http')
      .flatMap((handler) => routesOfHandler(handler, base ?? '', versioning));
  });
}

function routesOfHandler(handler: Handler, base: string, versioning: VersioningOptions | undefined): Route[] {
  const pathsOf = (target: object): string[] => [metadata<string | string[]>(KEYS.path, target) ?? ''].flat();
  const paths = pathsOf(handler.owner).flatMap((outer) =>
    pathsOf(handler.method).map((inner) => `${base}/${outer}/${inner}`),
  );
  const stated: unknown = handler.own(VERSION) ?? metadata(VERSION, handler.owner) ?? versioning?.defaultVersion;
  // `VERSION_NEUTRAL` is a symbol.
  const versions = [stated].flat().map((version) => (typeof version === 'string' ? version : undefined));
  return paths.flatMap((path) =>
    versions.flatMap((version) => {
      const route = { handler, version, segments: segmentsOf(path), lacksVersion: false };
      if (version === undefined || versioning?.type !== VersioningType.URI) return [route];
      const prefix = versioning.prefix === false ? '' : (versioning.prefix ?? 'v');
      return [
        { ...route, segments: segmentsOf(`${prefix}${version}/${path}`) },
        { ...route, lacksVersion: true },
      ];
    }),
  );
}

/** How well an operation's id names a handler. Swagger's own ids are `Controller_method`, and a version. */
function likeness(handler: Handler, id: string): number {
  const own = handler.own<{ operationId?: string }>('swagger/apiOperation')?.operationId;
  if (id === own || `${id}_`.startsWith(`${handler.owner.name}_${handler.name}_`)) return 2;
  return id.toLowerCase().includes(handler.name.toLowerCase()) ? 1 : 0;
}

/** The handler that an operation describes. Ids are the user's to choose, so the path decides where they say nothing. */
export function handlerFor(
  routes: readonly Route[],
  path: string,
  method: string,
  { operationId = '' }: Operation,
): Handler | undefined {
  const methods: unknown[] = [RequestMethod[method.toUpperCase() as keyof typeof RequestMethod], RequestMethod.ALL];
  const wanted = segmentsOf(path);
  const endsPath = (segments: readonly string[]): boolean =>
    segments.every((segment, index) => segment === wanted[wanted.length - segments.length + index]);
  const ranked = routes
    .filter(({ handler, segments }) => methods.includes(handler.own(KEYS.method)) && endsPath(segments))
    .map((route, order) => ({
      ...route,
      order,
      likeness: likeness(route.handler, operationId),
      namesVersion: route.version !== undefined && operationId.endsWith(`_${route.version}`),
    }))
    .filter((match) => match.segments.length > 0 || match.likeness > 0 || path === '/')
    .sort(
      (a, b) =>
        Number(b.likeness === 2) - Number(a.likeness === 2) ||
        b.segments.length - a.segments.length ||
        b.likeness - a.likeness ||
        Number(a.lacksVersion) - Number(b.lacksVersion) ||
        Number(b.namesVersion) - Number(a.namesVersion) ||
        // Of several handlers for one path, Swagger keeps the last.
        b.order - a.order,
    );
  return ranked[0]?.handler;
}
