import type { Registry, TypeNode, WireShape } from '../../internal';
import type { Definition } from './definitions';
import type { Dialect, JsonSchema } from './dialect';
import type { View } from './view';

/** What the schema of a class or a collection needs of the `Describer` that it is part of. */
export interface SchemaContext {
  readonly registry: Registry;
  readonly view: View;
  readonly dialect: Dialect;
  /** It describes output, not input. */
  readonly writes: boolean;
  /** References are preserved, so objects have an `$id`. */
  readonly preserves: boolean;
  /** A subclass may stand for its base, under a `$type`. */
  readonly namesTypes: boolean;
  schemaOf(node: TypeNode): JsonSchema;
  /** Inside a collection, class-transformer's `@Type` is taken to name the elements themselves. */
  elementOf(shape: WireShape): JsonSchema;
  newDefinition(origin: object, node: TypeNode, suffix?: string): Definition;
  /** The schema, or where references are preserved a `$ref` in its place. */
  referable(schema: JsonSchema): JsonSchema;
  idProperty(): [name: string, schema: JsonSchema][];
  /** A member's name or a key, escaped where it would mean metadata. */
  wireName(name: string, reservesType?: boolean): string;
}
