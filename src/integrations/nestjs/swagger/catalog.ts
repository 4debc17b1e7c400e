import { cached, isPartialType, type Class, type Serializer, type Type } from '../../../internal';
import { buildSchemas, type BuiltSchemas, type SchemaRequest } from '../../schema/build';
import type { JsonSchema } from '../../schema/dialect';
import { withUserNotes } from './annotations';
import { copyOf, REF_PREFIX, type Document } from './document';
import { modelName, pluginFactsOf } from './models';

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
  /** By name, the definitions that repeat a built one under the decorators of a class from `DeepPartialType`. */
  private readonly partials = new Map<string, { readonly of: string; readonly type: Class }>();
  /** Whether Swagger's compiler plugin has described any of the application's classes. */
  readonly usesPlugin: boolean;

  /** `models` are the classes behind the document's own components. */
  constructor(
    private readonly serializer: Serializer,
    private readonly document: Document,
    private readonly models: Map<string, Class>,
  ) {
    this.theirs = document.components?.schemas ?? {};
    this.usesPlugin = [...models.values()].some((type) => pluginFactsOf(type) !== undefined);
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
    const partial = this.partials.get(name ?? '');
    const definition = this.built.definitions.get(partial?.of ?? name ?? '');
    if (definition === undefined) return undefined;
    const { type } = partial ?? definition;
    const keys = new Map([...definition.members].map(([wireName, { key }]) => [wireName, key]));
    if (type === undefined) return { schema: definition.schema, keys };
    const component = this.modelOf(modelName(type)) === type ? this.theirs[modelName(type)] : undefined;
    const schema = withUserNotes(definition, {
      type,
      component,
      adopt: (theirs) => this.adopt(theirs, OUTPUT),
      asPartial: (ours, other) => copyOf(ours, (of) => this.partialOf(of, other)),
    });
    return { schema, keys };
  }

  /** `DeepPartialType` changes a member's class for Swagger alone. `@Type` still makes it an instance of the whole class. */
  private partialOf(of: string, type: Class): JsonSchema | undefined {
    const { definitions } = this.built;
    const whole = definitions.get(of);
    if (whole?.type === undefined || isPartialType(whole.type) || whole.members.size === 0) return undefined;
    const isTaken = (name: string): boolean =>
      definitions.has(name) ||
      (Object.hasOwn(this.theirs, name) && this.modelOf(name) === undefined) ||
      (this.partials.get(name)?.of ?? of) !== of;
    let name = `DeepPartial${of}`;
    for (let count = 2; isTaken(name); count++) name = `DeepPartial${of}${count}`;
    this.partials.set(name, { of, type });
    return { $ref: REF_PREFIX + name };
  }

  /** The class behind one of the document's components. */
  modelOf(name: string): Class | undefined {
    return Object.hasOwn(this.theirs, name) ? this.models.get(name) : undefined;
  }

  /** Builds the schemas if a type has been asked for since the last time, and says whether it did. */
  rebuild(): boolean {
    if (this.built.schemas.length === this.requests.length) return false;
    do this.build();
    while (this.recognizeModels());
    return true;
  }

  private build(): void {
    this.partials.clear();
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
