import {
  asClassNode,
  cached,
  EachType,
  escapeName,
  hasValueForm,
  REFERENCE_NAMES,
  TYPE,
  type Class,
  type Converter,
  type Registry,
  type TypeNode,
  type WireShape,
} from '../../internal';
import { ClassSchemas } from './classes';
import { dictionarySchema, listSchema } from './collections';
import type { SchemaContext } from './context';
import { Definition } from './definitions';
import { anyOf, objectOf, type Dialect, type JsonSchema } from './dialect';
import { enumValueSchema } from './enums';
import { keySchema } from './keys';
import { labelOf } from './labels';
import { dateSchema, literalSchema, mayBecomeNull, numberSchema, stringSchema } from './scalars';
import { namedSchema } from './type-names';
import type { View } from './view';

/** What all the describers of one document share. */
export interface Document {
  readonly dialect: Dialect;
  readonly definitions: Definition[];
  readonly nameOf: (type: Class) => string;
}

/** Gives the schemas of types under one registry and one view, as the registry gives their codecs. */
export class Describer implements SchemaContext {
  readonly dialect: Dialect;
  readonly writes: boolean;
  readonly preserves: boolean;
  readonly namesTypes: boolean;
  private readonly classes = new ClassSchemas(this);
  /** The describers for the types that stand in for converted ones. */
  private readonly others = new Map<Registry, Describer>();
  /** The converters being described. One that is met inside itself gets a definition. */
  private readonly converting = new Set<Converter>();
  private readonly recursive = new Map<Converter | TypeNode, Definition>();

  constructor(
    readonly registry: Registry,
    readonly view: View,
    private readonly document: Document,
  ) {
    this.dialect = document.dialect;
    this.writes = view.direction === 'output';
    this.preserves = registry.settings.references === 'preserve';
    this.namesTypes = registry.settings.typeNames !== 'dynamic';
  }

  schemaOf(node: TypeNode): JsonSchema {
    const converter = this.registry.converters(node).find(hasValueForm);
    if (converter !== undefined) return this.converted(converter, node);
    const shape = node.shape(this.registry);
    const schema = namedSchema(node, shape, this, () => this.describe(shape));
    return mayBecomeNull(shape, this) ? this.dialect.nullable(schema) : schema;
  }

  elementOf(shape: WireShape): JsonSchema {
    if (shape.kind === 'type' && shape.type instanceof EachType) return this.schemaOf(shape.type.inner);
    return this.describe(shape);
  }

  newDefinition(origin: object, node: TypeNode, suffix = ''): Definition {
    const definition = new Definition(origin, labelOf(node, this.document.nameOf) + suffix, this.view);
    this.document.definitions.push(definition);
    return definition;
  }

  referable(schema: JsonSchema): JsonSchema {
    if (!this.preserves) return schema;
    return anyOf([schema, { ...objectOf([['$ref', { type: 'string' }]]), additionalProperties: false }]);
  }

  idProperty(): [name: string, schema: JsonSchema][] {
    return this.preserves ? [['$id', { type: 'string' }]] : [];
  }

  wireName(name: string, reservesType = this.namesTypes): string {
    return escapeName(name, {
      reserved: [...(this.preserves ? REFERENCE_NAMES : []), ...(reservesType ? [TYPE] : [])],
    });
  }

  /** A union that holds itself needs a name. */
  private defineUnion(node: TypeNode): Definition {
    let definition = this.recursive.get(node);
    if (definition === undefined) {
      this.recursive.set(node, (definition = new Definition(node, 'Union', this.view)));
      this.document.definitions.push(definition);
      definition.schema = this.schemaOf(node);
    }
    return definition;
  }

  private converted(converter: Converter, node: TypeNode): JsonSchema {
    if (this.converting.has(converter) || this.recursive.has(converter))
      return cached(this.recursive, converter, () => this.newDefinition(node.source ?? converter, node)).reference;
    const via = this.registry.via(converter);
    const registry = via.resolver;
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

  private describe(shape: WireShape): JsonSchema {
    const { dialect } = this;
    switch (shape.kind) {
      case 'any':
        return {};
      case 'boolean':
        return { type: 'boolean' };
      case 'string':
        return stringSchema(shape, dialect);
      case 'integer':
      case 'number':
        return numberSchema(shape, dialect);
      case 'date':
        // Generators know a date only by a `format` that stands alone, so OpenAPI keeps that.
        return dateSchema(shape.format, this.writes && !dialect.isOpenApi);
      case 'enum':
        return enumValueSchema(shape.spelling, this.writes);
      case 'literal':
        return literalSchema(shape.values, dialect);
      case 'recursive':
        return this.defineUnion(shape.type).reference;
      case 'type':
        return this.schemaOf(shape.type);
      case 'class':
        return this.classes.schemaOf(asClassNode(shape.type));
      case 'nullable':
        return dialect.nullable(this.describe(shape.inner));
      case 'anyOf':
        if (this.writes && shape.written) return this.describe(shape.written);
        return anyOf(shape.alternatives.map((alternative) => this.describe(alternative)));
      case 'list':
        return listSchema(shape, this);
      case 'tuple':
        return dialect.tuple(
          shape.elements.map((element) => this.describe(element)),
          shape.rest && this.describe(shape.rest),
        );
      case 'object':
        return objectOf(shape.members.map(([name, member]) => [name, this.describe(member)]));
      case 'dictionary':
        return dictionarySchema(shape, this);
      case 'jsonText':
      case 'renamed':
        return { type: 'string', ...keySchema(shape, this) };
    }
  }
}
