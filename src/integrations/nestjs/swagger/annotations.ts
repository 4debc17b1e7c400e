import { isPlainObject, propertyOptionsOf, type Class, type Properties } from '../../../internal';
import type { NamedSchema } from '../../schema/definitions';
import { anyOf, type JsonSchema } from '../../schema/dialect';
import { deepPartialOf, isHidden, schemaOptionsOf } from './models';

/** The user's keywords that stay: they explain a value, or narrow it in a way that the contract does not know. */
const KEPT =
  /^(title|description|examples?|default|deprecated|externalDocs|xml|readOnly|writeOnly|pattern|multipleOf|uniqueItems|(exclusiveM|m)(in|ax)imum|(min|max)(Length|Items|Properties)|x-.*)$/;

/** Our schema with the user's annotations. In OpenAPI 3.0, whatever stands beside a reference is ignored. */
function annotated(ours: JsonSchema, theirs: Properties): JsonSchema {
  const kept = Object.entries(theirs).filter(([keyword, value]) => value !== undefined && KEPT.test(keyword));
  // The compiler emits an enum as a string or a number, and then only the user has listed its values.
  if ([ours['type']].flat().includes(theirs['type']) && !('enum' in ours || 'format' in ours))
    kept.push(
      ...Object.entries(theirs).filter(
        ([keyword, value]) => keyword === 'format' || (keyword === 'enum' && Array.isArray(value)),
      ),
    );
  if (kept.length === 0) return ours;
  return { ...('$ref' in ours ? { allOf: [ours] } : ours), ...Object.fromEntries(kept) };
}

export function withoutNull(schema: JsonSchema): JsonSchema {
  const { nullable: _, ...rest } = schema;
  const { type, enum: values, anyOf: choices, ...others } = rest;
  if (Array.isArray(choices)) {
    const isNull = (choice: JsonSchema): boolean =>
      choice['type'] === 'null' || JSON.stringify(choice['enum']) === '[null]';
    return { ...anyOf((choices as JsonSchema[]).filter((choice) => !isNull(choice)).map(withoutNull)), ...others };
  }
  const types = Array.isArray(type) ? (type as unknown[]).filter((name) => name !== 'null') : undefined;
  return {
    ...rest,
    ...(types && { type: types.length === 1 ? types[0] : types }),
    ...(Array.isArray(values) && { enum: values.filter((value) => value !== null) }),
  };
}

/** Whether the contract knows less of a value than `@ApiProperty` may: nothing, or only that it is a list. */
export function isUntyped(schema: JsonSchema): boolean {
  const { items } = schema;
  return isPlainObject(items) ? isUntyped(items) : Object.keys(schema).every((keyword) => KEPT.test(keyword));
}

function allowsNull({ nullable, type }: Properties): boolean {
  return nullable === true || [type].flat().includes('null');
}

/** What the user has told Swagger of a class, and how to lead its references to our definitions. */
export interface Notes {
  /** The class whose decorators are read. */
  readonly type: Class;
  /** What Swagger made of them, if it came upon the class. */
  readonly component: JsonSchema | undefined;
  /** One of Swagger's schemas, with our classes in it. */
  adopt(theirs: JsonSchema): JsonSchema;
  /** One of our schemas, whose classes are described by the decorators of this partial class. */
  asPartial(ours: JsonSchema, partial: Class): JsonSchema;
}

/**
 * A class's definition with what its Swagger decorators say. The contract decides names and types. For a member that the
 * user describes, they decide whether it is required and nullable, since validation may ask more than reading does.
 */
export function withUserNotes({ schema, members, type: own }: NamedSchema, notes: Notes): JsonSchema {
  const { type, component } = notes;
  const noted = annotated(schema, { description: schemaOptionsOf(type).description, ...component });
  if (!isPlainObject(schema['properties'])) return noted;
  const options = propertyOptionsOf(type);
  const described = (component?.['properties'] ?? {}) as Record<string, JsonSchema | undefined>;
  const required = new Set(schema['required'] as string[] | undefined);
  const properties = new Map(Object.entries(schema['properties'] as Record<string, JsonSchema>));
  for (const [name, { key }] of members) {
    const given = options.get(key);
    const partial = given && deepPartialOf(given);
    const declared = properties.get(name)!;
    const ours = partial ? notes.asPartial(declared, partial) : declared;
    if (isHidden(own ?? type, key)) {
      properties.delete(name);
      required.delete(name);
    } else if (given !== undefined) {
      const theirs = described[(given['name'] as string | undefined) ?? key];
      const kept = theirs ?? { ...given, type: typeof given['type'] === 'string' ? given['type'] : emittedName(given) };
      properties.set(
        name,
        theirs && isUntyped(ours) ? notes.adopt(theirs) : annotated(allowsNull(given) ? ours : withoutNull(ours), kept),
      );
      if (given['required'] !== false) required.add(name);
    }
  }
  const { required: _, ...rest } = noted;
  return { ...rest, properties: Object.fromEntries(properties), ...(required.size > 0 && { required: [...required] }) };
}

function emittedName({ type }: Properties): string | undefined {
  return type === String ? 'string' : type === Number ? 'number' : undefined;
}
