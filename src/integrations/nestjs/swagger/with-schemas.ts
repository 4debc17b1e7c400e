import { Logger, type INestApplicationContext } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { cached, isObject, isPlainObject, optionError, Serializer } from '../../../internal';
import type { JsonSchema } from '../../schema/dialect';
import { DEFAULT_SERIALIZER } from '../application';
import type { Handler } from '../handler';
import { ModulePipe } from '../installation';
import { isCarrier } from '../request/parameter-type';
import { requestSerializer } from '../request/read';
import { Catalog, OUTPUT, type Use } from './catalog';
import { collectReferences, copyOf, type Document } from './document';
import { findModels } from './models';
import { OperationDescriber } from './operation';
import { Providers } from './providers';
import { handlerFor, routesOf } from './routes';

/** What `SwaggerModule.createDocument` returns. Its own type is not named, since that package may be absent. */
interface OpenApiDocument {
  /** The version of OpenAPI, which decides the dialect of the schemas. */
  openapi: string;
  /** The operations, by path and method. */
  paths: object;
}

/**
 * A copy of a document of `@nestjs/swagger` that says what is really read and written: wire names, dictionaries and their
 * keys, and no ignored member. Descriptions and examples stay. The serializer is the application's by default.
 *
 * @throws `ContractError` if the document is not Swagger's, or a class that it describes has a mistake.
 * @example
 * ```ts
 * SwaggerModule.setup('docs', app, withSchemas(app, SwaggerModule.createDocument(app, config)));
 * ```
 */
export function withSchemas<D extends OpenApiDocument>(
  app: Pick<INestApplicationContext, 'get'>,
  document: D,
  serializer?: Serializer,
): D {
  if (!isObject(document) || typeof document.openapi !== 'string' || !isObject(document.paths))
    throw optionError('withSchemas needs the document that SwaggerModule.createDocument returns.');
  const modules = app.get(ModulesContainer);
  const providers = new Providers(modules);
  const common = serializer ?? applicationSerializer(providers);
  const routes = routesOf(modules, providers.get(ApplicationConfig)?.getVersioning());
  const given = document as unknown as Document;
  const catalog = new Catalog(common, given, findModels(routes.map(({ handler }) => handler)));
  const pipeOptions = providers.get(ModulePipe)?.options ?? {};
  const input: Use = { direction: 'input', serializer: requestSerializer(common, pipeOptions, false) };
  const describers = new Map<Handler, OperationDescriber>();

  const describe = (path: string, method: string, operation: unknown): unknown => {
    const handler = isPlainObject(operation) ? handlerFor(routes, path, method, operation) : undefined;
    if (handler === undefined) return catalog.adopt(operation, OUTPUT);
    return cached(describers, handler, () => new OperationDescriber(handler, catalog, common, input)).describe(
      path,
      operation as object,
    );
  };

  let result: Document;
  do result = assemble(given, catalog, describe);
  while (catalog.rebuild());
  return copyOf(result) as unknown as D;
}

function applicationSerializer(providers: Providers): Serializer {
  const serializer = providers.get(Serializer);
  if (serializer === undefined && providers.has(Serializer)) {
    new Logger('keywise').warn(
      'The application has not made its Serializer, as in a preview, so withSchemas describes the default options. Pass it the serializer: withSchemas(app, document, serializer).',
    );
  }
  return serializer ?? DEFAULT_SERIALIZER;
}

function assemble(
  given: Document,
  catalog: Catalog,
  describe: (path: string, method: string, operation: unknown) => unknown,
): Document {
  const { paths, components: { schemas: theirs = {}, ...components } = {}, ...rest } = given;
  const items = Object.entries(paths).map(([path, item]) => {
    const operations = Object.entries(item).map(([method, operation]) => [method, describe(path, method, operation)]);
    return [path, Object.fromEntries(operations) as unknown];
  });
  const document = {
    ...given,
    ...catalog.adopt(rest, OUTPUT),
    paths: Object.fromEntries(items) as Document['paths'],
    components: catalog.adopt(components, OUTPUT),
  };

  // A class that Swagger listed for a route may be gone from that route now. One that it listed for none stays.
  const schemas = new Map<string, JsonSchema>();
  const wanted = collectReferences(document, new Set());
  const wasUsed = collectReferences(given, new Set());
  for (const [name, schema] of Object.entries(theirs)) {
    const type = catalog.modelOf(name);
    if (type === undefined) schemas.set(name, catalog.adopt(schema, OUTPUT));
    else if (!wasUsed.has(name) && !isCarrier(type)) collectReferences(catalog.schemaOf(type, OUTPUT), wanted);
  }
  collectReferences([...schemas.values()], wanted);
  // The set grows as it is walked.
  for (const name of wanted) {
    const schema = catalog.definitionOf(name)?.schema;
    if (schema === undefined) continue;
    schemas.set(name, schema);
    collectReferences(schema, wanted);
  }
  return { ...document, components: { ...document.components, schemas: Object.fromEntries(schemas) } };
}
