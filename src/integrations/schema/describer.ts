import {
  cached,
  EnumNames,
  escapeName,
  hasValueForm,
  REFERENCE_NAMES,
  resolveType,
  TYPE,
  type Class,
  type Converter,
  type Registry,
  type TypeNode,
} from '../../internal';
import { ClassSchemas } from './classes';
import { dictionarySchema, listSchema, pairsSchema, tupleSchema } from './collections';
import { Definition } from './definitions';
import { anyOf, objectOf, type Dialect, type JsonSchema } from './dialect';
import { enumValueSchema } from './enums';
import { labelOf } from './labels';
import { bigIntSchema, CHAR_SCHEMA, dateSchema, numberSchema, URL_SCHEMA } from './scalars';
import type { View } from './view';

/** What all the describers of one document share. */
export interface Document {
  readonly dialect: Dialect;
  readonly definitions: Definition[];
  readonly nameOf: (type: Class) => string;
}

/** Gives the schemas of types under one registry and one view, as the registry gives their codecs. */
export class Describer {
  readonly dialect: Dialect;
  readonly writes: boolean;
  readonly preserves: boolean;
  /** A subclass may stand for its base, under a `$type`. */
  readonly namesTypes: boolean;
  private readonly classes = new ClassSchemas(this);
  /** The describers for the types that stand in for converted ones. */
  private readonly others = new Map<Registry, Describer>();
  /** The converters being described. One that is met inside itself gets a definition. */
  private readonly converting = new Set<Converter>();
  private readonly recursive = new Map<Converter, Definition>();

  constructor(
    readonly registry: Registry,
    readonly view: View,
    private readonly document: Document,
  ) {
    this.dialect = document.dialect;
    this.writes = view.direction === 'output';
    this.preserves = registry.settings.references === 'preserve';
    this.namesTypes = registry.settings.typeNames === 'auto';
  }

  schemaOf(node: TypeNode): JsonSchema {
    const converter = this.registry.converters(node).find(hasValueForm);
    return converter === undefined ? this.builtIn(node) : this.converted(converter, node);
  }

  /** Inside a collection, class-transformer's `@Type` is taken to name the elements themselves. */
  elementOf(node: TypeNode): JsonSchema {
    return this.schemaOf(node.kind === 'each' ? node.inner : node);
  }

  newDefinition(origin: object, node: TypeNode, suffix = ''): Definition {
    const definition = new Definition(origin, labelOf(node, this.document.nameOf) + suffix, this.view);
    this.document.definitions.push(definition);
    return definition;
  }

  /** The schema, or where references are preserved a `$ref` in its place. */
  referable(schema: JsonSchema): JsonSchema {
    if (!this.preserves) return schema;
    return anyOf([schema, { ...objectOf([['$ref', { type: 'string' }]]), additionalProperties: false }]);
  }

  idProperty(): [name: string, schema: JsonSchema][] {
    return this.preserves ? [['$id', { type: 'string' }]] : [];
  }

  /** A member's name or a key, escaped where it would mean metadata. */
  wireName(name: string, reservesType = this.namesTypes): string {
    return escapeName(name, {
      reserved: [...(this.preserves ? REFERENCE_NAMES : []), ...(reservesType ? [TYPE] : [])],
    });
  }

  private converted(converter: Converter, node: TypeNode): JsonSchema {
    if (this.converting.has(converter) || this.recursive.has(converter))
      return cached(this.recursive, converter, () => this.newDefinition(node.source ?? converter, node)).reference;
    const via = this.registry.via(converter);
    const registry = via.resolver as Registry;
    const describer =
      registry === this.registry
        ? this
        : cached(this.others, registry, () => new Describer(registry, this.view, this.document));
    this.converting.add(converter);
    const schema = describer.schemaOf(via.node);
    this.converting.delete(converter);
    const definition = this.recursive.get(converter);
    if (definition === undefined) return schema;
    definition.schema = schema;
    return definition.reference;
  }

  private builtIn(node: TypeNode): JsonSchema {
    const { dialect } = this;
    const { settings } = this.registry;
    switch (node.kind) {
      case 'string':
      case 'boolean':
        return { type: node.kind };
      case 'number':
        return numberSchema(node, settings, dialect);
      case 'bigint':
        return bigIntSchema(node, settings, dialect);
      case 'decimal':
        return { type: 'number' };
      case 'char':
        return CHAR_SCHEMA;
      case 'uuid':
        return { type: 'string', format: 'uuid' };
      case 'url':
        return URL_SCHEMA;
      case 'bytes':
        return dialect.bytes();
      case 'date':
        // Generators know a date only by a bare `format`, so OpenAPI keeps that.
        return dateSchema(node.format ?? settings.dateFormat, this.writes && !dialect.isOpenApi);
      case 'enum':
        return enumValueSchema(new EnumNames(node, settings, settings.enumValues));
      case 'array':
      case 'set':
        return listSchema(node, this);
      case 'tuple':
        return tupleSchema(node.elements, this);
      case 'nullable':
        return dialect.nullable(this.schemaOf(node.inner));
      case 'each':
        return anyOf([this.schemaOf(node.inner), listSchema({ kind: 'array', element: node.inner }, this)]);
      case 'dictionary':
        return dictionarySchema(node, this);
      case 'pairs':
        return pairsSchema(node, this);
      case 'class':
        return this.classes.schemaOf(node);
      case 'json':
      case 'param':
      case 'raw':
      case 'dynamic':
        return {};
      case 'custom':
        return node.converter.type === undefined ? { type: 'string' } : this.schemaOf(resolveType(node.converter.type));
    }
  }
}
