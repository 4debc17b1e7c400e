import { cached, isArray, isPlainObject, type Class, type Member } from '../../internal';
import type { JsonSchema } from './dialect';
import { viewLabel, type View } from './view';

/** A schema that others refer to. Until the names are given out, it stands in their `$ref` itself. */
export class Definition {
  schema: JsonSchema = {};
  /** The members behind its properties, by wire name. */
  readonly members = new Map<string, Member>();

  constructor(
    /** Its class or converter. Definitions with one origin and label are forms of one thing. */
    readonly origin: object,
    readonly label: string,
    readonly view: View,
  ) {}

  get reference(): JsonSchema {
    return { $ref: this };
  }
}

/** A finished definition. */
export interface NamedSchema {
  readonly schema: JsonSchema;
  /** The class that it describes. */
  readonly type: Class | undefined;
  /** The members behind its properties, by wire name. A union of subclasses has none. */
  readonly members: ReadonlyMap<string, Member>;
}

/** A copy of a schema with text in the place of each definition. */
export function withReferences(schema: JsonSchema, textOf: (definition: Definition) => string): JsonSchema {
  const copy = (value: unknown): unknown => {
    if (value instanceof Definition) return textOf(value);
    if (isArray(value)) return value.map(copy);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, copy(part)]));
  };
  return copy(schema) as JsonSchema;
}

function groupBy(definitions: readonly Definition[], keyOf: (definition: Definition) => unknown): Definition[][] {
  const groups = new Map<unknown, Definition[]>();
  for (const definition of definitions) cached(groups, keyOf(definition), (): Definition[] => []).push(definition);
  return [...groups.values()];
}

/**
 * Each family's definitions, in sets that say the same. Classes may refer to each other, so a family starts as one
 * set, and sets are split until none holds two different schemas.
 */
function distinctForms(families: readonly Definition[][]): Definition[][][] {
  let forms = families.map((family) => [family]);
  for (;;) {
    const sets = forms.flat();
    const index = new Map(sets.flatMap((set, at) => set.map((definition) => [definition, String(at)] as const)));
    const textOf = ({ schema }: Definition): string => JSON.stringify(withReferences(schema, (to) => index.get(to)!));
    forms = forms.map((family) => family.flatMap((set) => (set.length > 1 ? groupBy(set, textOf) : [set])));
    if (forms.flat().length === sets.length) return forms;
  }
}

/** What sets a form apart from the plainest one: `Admin`, `V2`, `Input`. */
function suffixOf(form: readonly Definition[]): string {
  return form.map(({ view }) => viewLabel(view)).sort((a, b) => a.length - b.length)[0]!;
}

/** A name for each definition. Those that say the same of one class share it. */
export function nameDefinitions(definitions: readonly Definition[], taken: Iterable<string>): Map<Definition, string> {
  const used = new Set(taken);
  const claim = (wanted: string): string => {
    // The characters that OpenAPI allows in a component's name, which also need no escape in a reference.
    const stem = wanted.replace(/[^A-Za-z0-9._-]|^_(?=_proto__$)/g, '-');
    let name = stem;
    for (let count = 2; used.has(name); count++) name = `${stem}${/\d$/.test(stem) ? '_' : ''}${count}`;
    used.add(name);
    return name;
  };
  const families = groupBy(definitions, ({ origin }) => origin).flatMap((all) => groupBy(all, ({ label }) => label));
  // Every class has its own name before a suffix can take it.
  const stems = families.map(([first]) => claim(first!.label));
  const names = new Map<Definition, string>();
  distinctForms(families).forEach((forms, index) => {
    const ranked = forms.map((form) => ({ form, suffix: suffixOf(form) }));
    const rank = (suffix: string): number => (suffix === '' ? 0 : suffix === 'Input' ? 1 : 2);
    ranked.sort((a, b) => rank(a.suffix) - rank(b.suffix));
    ranked.forEach(({ form, suffix }, place) => {
      const name = place === 0 ? stems[index]! : claim(stems[index]! + suffix);
      for (const definition of form) names.set(definition, name);
    });
  });
  return names;
}
