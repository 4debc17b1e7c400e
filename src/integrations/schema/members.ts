import {
  cached,
  DictionaryType,
  isArray,
  shapeOfType,
  type Contract,
  type Member,
  type Placement,
} from '../../internal';
import type { SchemaContext } from './context';
import { anyOf, type JsonSchema } from './dialect';
import { keySchema } from './keys';
import { literal } from './patterns';

/** The properties of a class's object, or of one that its members' paths lead through. */
export class ObjectSchema {
  readonly properties = new Map<string, JsonSchema | ObjectSchema>();
  readonly required = new Set<string>();

  add([name = '', ...rest]: readonly string[], schema: JsonSchema, isRequired: boolean): void {
    if (isRequired) this.required.add(name);
    if (rest.length === 0) this.properties.set(name, schema);
    else {
      const inner = cached(this.properties, name, () => new ObjectSchema());
      if (inner instanceof ObjectSchema) inner.add(rest, schema, isRequired);
    }
  }

  /** `finishInner` completes the schema of each nested object. */
  build(finishInner: (schema: JsonSchema, isRequired: boolean) => JsonSchema): JsonSchema {
    const { properties, required } = this;
    const built = Array.from(properties, ([name, part]) => [
      name,
      part instanceof ObjectSchema ? finishInner(part.build(finishInner), required.has(name)) : part,
    ]);
    return {
      type: 'object',
      properties: Object.fromEntries(built),
      ...(required.size > 0 && { required: [...required] }),
    };
  }
}

/** An inlined member that is optional needs its class's required members as soon as one of its names is there. */
export function inlineConditions(
  placements: readonly Placement[],
  isNeeded: (placement: Placement) => boolean,
): JsonSchema[] {
  const groups = new Map<string, Placement[]>();
  for (const placement of placements.filter(isNeeded)) {
    const keys = placement.within.slice(0, placement.within.findLastIndex(({ required }) => !required) + 1);
    if (keys.length > 0) cached(groups, chainOf(keys), (): Placement[] => []).push(placement);
  }
  return Array.from(groups, ([chain, needed]) => {
    const all = placements.filter(({ within }) => chainOf(within).startsWith(chain));
    return {
      anyOf: [
        { allOf: needed.map(({ path }) => having(path)) },
        { not: { anyOf: all.map(({ path }) => having(path)) } },
      ],
    };
  });
}

function chainOf(members: readonly Member[]): string {
  return members.map(({ key }) => JSON.stringify(key)).join('');
}

function having([name = '', ...rest]: readonly string[]): JsonSchema {
  return { type: 'object', required: [name], ...(rest.length > 0 && { properties: { [name]: having(rest) } }) };
}

/** The keywords for the names that no member has. `taken` are the members' names. */
export function otherMembers(contract: Contract, taken: readonly string[], describer: SchemaContext): JsonSchema {
  const { writes, dialect, registry } = describer;
  const { known, unknownMembers, isMadeFromMembers } = contract;
  const patterns = new Map<string, JsonSchema>();
  /** The values of extension data whose names no pattern describes, and of all that comes after it. */
  const open: JsonSchema[] = [];
  const earlier = taken.length > 0 ? [`^(?:${taken.map(literal).join('|')})$`] : [];
  let takesAll = false;
  for (const { types, readable, writable } of known.extensions) {
    if (!(types.read instanceof DictionaryType) || !(writes ? writable : readable)) continue;
    const element = describer.elementOf(shapeOfType(types.read.value));
    const values = writes ? dialect.nullable(element) : element;
    const shape = types.read.withOptions({ keyPolicy: 'none', layout: 'object' }).shape(registry);
    const pattern = shape.kind === 'dictionary' ? patternOf(keySchema(shape.keys, describer)) : undefined;
    takesAll = types.read.key?.kind === 'string';
    // OpenAPI 3.0 has no `patternProperties`.
    if (pattern === undefined || open.length > 0 || dialect.target === 'openapi-3.0') open.push(values);
    else {
      patterns.set(`^${earlier.map((other) => `(?!${other})`).join('')}(?:${pattern})`, values);
      earlier.push(pattern);
    }
  }
  // Output stays open, since a subclass or an undecorated property may add to it. A class that is made from its members
  // may have fields that only an instance shows.
  const refuses =
    unknownMembers === undefined ? known.mayHaveErasedFields : unknownMembers === 'error' && !isMadeFromMembers;
  const isClosed = takesAll || (refuses && !writes);
  return {
    ...(patterns.size > 0 && { patternProperties: Object.fromEntries(patterns) }),
    ...(isClosed && { additionalProperties: open.length > 0 && anyOf(open) }),
  };
}

/** A regular expression, with its anchors, for the names that a schema allows. Nothing if it allows any. */
function patternOf({ pattern, enum: names, anyOf: choices }: JsonSchema): string | undefined {
  if (isArray(names)) return `^(?:${names.map((name) => literal(String(name))).join('|')})$`;
  if (!isArray(choices)) return typeof pattern === 'string' ? pattern : undefined;
  const parts = choices.map((choice) => patternOf(choice as JsonSchema));
  return parts.includes(undefined) ? undefined : parts.join('|');
}
