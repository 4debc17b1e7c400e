import { cached, engineOf, resolveType, type Class, type Serializer, type Type } from '../../internal';
import { nameDefinitions, withReferences, type Definition, type NamedSchema } from './definitions';
import { Describer, type Document } from './describer';
import { Dialect, type JsonSchema, type SchemaTarget } from './dialect';
import type { View } from './view';

/** One type to describe, in one direction and under one call's options. */
export interface SchemaRequest extends View {
  readonly type: Type;
  /** The serializer for this type, where it is not the common one. */
  readonly serializer?: Serializer;
}

export interface BuildOptions {
  readonly target: SchemaTarget;
  /** What stands before a definition's name in a `$ref`: `#/components/schemas/`. */
  readonly refPrefix: string;
  /** Names that the document uses for other things. */
  readonly taken?: Iterable<string>;
  /** A class's name, where it is not the one in the source. */
  readonly nameOf?: (type: Class) => string | undefined;
}

export interface BuiltSchemas {
  /** One for each request. For a class it is a `$ref`. */
  readonly schemas: JsonSchema[];
  /** By name. No two of the schemas share an object, so each may be edited. */
  readonly definitions: Map<string, NamedSchema>;
  /** The names of the definitions that each request's schema leads to, at any depth. */
  readonly uses: Set<string>[];
}

/**
 * Describes several types for one document. A class has one definition for each form that it takes: `User`, and
 * `UserInput` or `UserAdmin` only where those differ from it. Throws the ContractError of any class that it meets.
 */
export function buildSchemas(
  serializer: Serializer,
  requests: readonly SchemaRequest[],
  { target, refPrefix, taken = [], nameOf }: BuildOptions,
): BuiltSchemas {
  const document: Document = {
    dialect: new Dialect(target),
    definitions: [],
    nameOf: (type) => nameOf?.(type) ?? (type.name || 'Anonymous'),
  };
  const describers = new Map<Serializer, Map<string, Describer>>();
  const roots = requests.map(({ type, serializer: own = serializer, ...view }) => {
    const key = JSON.stringify([view.direction, view.groups, view.version, view.declaredOnly, view.excludePrefixes]);
    const views = cached(describers, own, () => new Map<string, Describer>());
    const describer = cached(views, key, () => new Describer(engineOf(own).registry, view, document));
    return describer.schemaOf(resolveType(type));
  });

  const names = nameDefinitions(document.definitions, taken);
  const links = new Map<unknown, Set<string>>();
  const finish = (schema: JsonSchema, owner: unknown): JsonSchema =>
    withReferences(schema, (definition: Definition) => {
      const name = names.get(definition)!;
      cached(links, owner, () => new Set<string>()).add(name);
      return refPrefix + name;
    });
  const definitions = new Map<string, NamedSchema>();
  for (const [{ schema, origin, members }, name] of names) {
    const type = typeof origin === 'function' ? origin : undefined;
    cached(definitions, name, () => ({ schema: finish(schema, name), type, members }));
  }
  const schemas = roots.map(finish);
  const uses = roots.map((_, index) => {
    // The set grows as it is walked.
    const reached = new Set(links.get(index));
    for (const name of reached) for (const next of links.get(name) ?? []) reached.add(next);
    return reached;
  });
  return { schemas, definitions, uses };
}
