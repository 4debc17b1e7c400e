import { cached, type Class, type Serializer, type Type } from '../../../internal';
import { buildSchemas, type BuiltSchemas, type SchemaRequest } from '../../schema/build';
import type { JsonSchema } from '../../schema/dialect';
import { withUserNotes } from './annotations';
import { copyOf, REF_PREFIX, referenceOf, type Document } from './document';
import { modelName } from './models';

export type Use = Omit<SchemaRequest, 'type'>;

export const OUTPUT: Use = { direction: 'output' };

/**
 * The schemas of one document. A definition's name depends on all the others, so a type that is new gets an empty
 * schema at first, and the document is assembled again until `rebuild` has nothing to do.
 */
export class Catalog {
  private readonly requests: SchemaRequest[] = [];
  private readonly places = new Map<Use, Map<Type, number>>();
  private readonly theirs: Readonly<Record<string, JsonSchema>>;
  private built: BuiltSchemas = { schemas: [], definitions: new Map(), uses: [] };

  /** `models` are the classes behind the document's own components. */
  constructor(
    private readonly serializer: Serializer,
    private readonly document: Document,
    private readonly models: Map<string, Class>,
  ) {
    this.theirs = document.components?.schemas ?? {};
  }

  schemaOf(type: Type, use: Use): JsonSchema {
    const places = cached(this.places, use, () => new Map<Type, number>());
    return copyOf(this.built.schemas[cached(places, type, () => this.requests.push({ ...use, type }) - 1)] ?? {});
  }

  /** A copy of something that the user wrote, whose references to classes lead to our schemas. */
  adopt<T>(part: T, use: Use): T {
    return copyOf(part, (name) => {
      const type = this.modelOf(name);
      return type && this.schemaOf(type, use);
    });
  }

  /** One of our definitions, with the user's descriptions and examples. */
  definitionOf(name: string | undefined): { schema: JsonSchema; keys: Map<string, string> } | undefined {
    const definition = this.built.definitions.get(name ?? '');
    if (definition === undefined) return undefined;
    const { type, members } = definition;
    const keys = new Map([...members].map(([wireName, { key }]) => [wireName, key]));
    if (type === undefined) return { schema: definition.schema, keys };
    const component = this.modelOf(modelName(type)) === type ? this.theirs[modelName(type)] : undefined;
    return { schema: withUserNotes(definition, type, component, (part) => this.adopt(part, OUTPUT)), keys };
  }

  /** The class behind one of the document's components. */
  modelOf(name: string): Class | undefined {
    return Object.hasOwn(this.theirs, name) ? this.models.get(name) : undefined;
  }

  /** The schema that a reference of ours leads to. */
  follow(schema: JsonSchema): ReturnType<Catalog['definitionOf']> {
    return this.definitionOf(referenceOf(schema));
  }

  /** Builds the schemas if a type has been asked for since the last time, and says whether it did. */
  rebuild(): boolean {
    if (this.built.schemas.length === this.requests.length) return false;
    do this.build();
    while (this.recognizeModels());
    return true;
  }

  private build(): void {
    this.built = buildSchemas(this.serializer, this.requests, {
      target: this.document.openapi.startsWith('3.0') ? 'openapi-3.0' : 'openapi-3.1',
      refPrefix: REF_PREFIX,
      taken: Object.keys(this.theirs).filter((name) => this.modelOf(name) === undefined),
      nameOf: modelName,
    });
  }

  /** A component from the `extraModels` option shows its class only once one of our types leads there. */
  private recognizeModels(): boolean {
    const { size } = this.models;
    for (const { type } of this.built.definitions.values())
      if (type && !this.models.has(modelName(type))) this.models.set(modelName(type), type);
    return this.models.size > size;
  }
}
