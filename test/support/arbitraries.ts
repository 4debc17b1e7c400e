import fc from 'fast-check';
import { Serializer, type SerializerOptions, type Type } from 'keywise';
import { outline } from './sameness';
import { classes } from './shapes/classes';
import { dictionaries, keyedLists, lists } from './shapes/collections';
import { dateFormats, freeForms, KNOWN_TYPES, scalars } from './shapes/scalars';
import { maybe, maybeOf, oneOf, policies, show, type Feature, type Place, type Shape } from './shapes/shape';
import { unions } from './shapes/unions';

export { expectSame, outline } from './sameness';
export type { Feature, Shape };

/** A value, its type, and a serializer under which it reads back the same. */
export interface Sample {
  readonly value: unknown;
  readonly type: Type;
  readonly options: SerializerOptions;
  readonly serializer: Serializer;
  /** Shared objects come back shared. Pass it to `expectSame`, since the value may then have cycles. */
  readonly identity: boolean;
}

export interface SampleOptions {
  /** Features to leave out. */
  readonly without?: readonly Feature[];
  /** Serializer options that are not left to chance. */
  readonly options?: SerializerOptions;
  /** How many levels of types may nest. */
  readonly depth?: number;
  /** Only classes at the top, as a BSON document needs. */
  readonly onlyClasses?: boolean;
}

/** Random options, none of which loses anything of a sample. */
export function serializerOptions(without: readonly Feature[] = []): fc.Arbitrary<SerializerOptions> {
  const has = (feature: Feature) => !without.includes(feature);
  return fc.record({
    namingPolicy: policies(has),
    keyPolicy: policies(has),
    enumKeys: maybeOf('name', 'numeric'),
    enumValues: maybeOf('name', 'numeric'),
    enumPolicy: policies(has),
    unknownEnumValues: maybeOf('error', 'keep'),
    duplicateKeys: maybeOf('error', 'first', 'last'),
    unknownMembers: maybeOf('ignore', 'error', 'keep'),
    caseInsensitive: maybe(fc.boolean()),
    coerce: maybe(fc.boolean()),
    omit: maybeOf('never', 'null', 'default'),
    order: maybeOf('instance', 'source'),
    dateFormat: maybe(dateFormats),
    bigints: maybeOf('number', 'string'),
    syntax: maybeOf('strict', 'lenient'),
    indent: maybeOf<number | string>(2, '\t'),
    ...(has('layouts') && {
      dictionaryLayout: maybeOf('object', 'pairs', 'tuples'),
      pairNames: maybeOf(['name', 'data'] as const),
      tupleValues: maybeOf('array', 'items'),
    }),
    ...(has('nonFinite') && { nonFinite: maybeOf('error', 'string', 'null') }),
    ...(has('references') && { references: maybeOf('preserve', 'preserve', 'ignoreCycles') }),
    ...(has('dynamic') && { knownTypes: fc.constant(KNOWN_TYPES), typeNames: maybeOf('objects', 'all') }),
  });
}

function shapesAt(place: Place): fc.Arbitrary<Shape> {
  const nests = place.depth > 0;
  return oneOf<Shape>(
    () => scalars(place),
    !nests && (() => scalars(place)),
    () =>
      nests
        ? oneOf(
            () => freeForms(place),
            () => lists(place),
          )
        : freeForms(place),
    nests && (() => lists(place)),
    nests && (() => dictionaries(place)),
    nests && place.has('layouts') && (() => keyedLists(place)),
    nests && (() => classes(place)),
    nests && (() => unions(place)),
  );
}

/** Random nested types, each with the values that fit it under these options. */
export function shapes(options: SerializerOptions, { without = [], depth = 3, onlyClasses }: SampleOptions = {}) {
  const place: Place = {
    options,
    depth,
    keyPolicy: options.keyPolicy,
    has: (feature) => !without.includes(feature),
    below: (outer) => shapesAt({ ...outer, depth: Math.max(0, outer.depth - 1) }),
  };
  return onlyClasses ? classes(place) : fc.oneof(shapesAt(place), dictionaries(place), classes(place));
}

/**
 * Random types, values and options in combination.
 *
 * @example
 * fc.assert(fc.property(samples({ without: ['raw'] }), ({ serializer, value, type, identity }) => {
 *   expectSame(serializer.fromJson(serializer.toJson(value, { type }), type), value, { identity });
 * }), seeded(200));
 */
export function samples(given: SampleOptions = {}): fc.Arbitrary<Sample> {
  return serializerOptions(given.without).chain((random) => {
    const chosen = { ...random, ...given.options };
    const identity = chosen.references === 'preserve';
    return shapes(chosen, given).chain(({ label, type, values }) => {
      // Listed, it is written with a `$type`. Under `t.dynamic` it would also claim every value that looks like it.
      const isListed = chosen.typeNames !== undefined && !label.includes('t.dynamic');
      const options = isListed ? { ...chosen, knownTypes: { ...chosen.knownTypes, Top: type } } : chosen;
      return values.map((value) => ({
        value,
        type,
        options,
        identity,
        serializer: new Serializer(options),
        [fc.toStringMethod]: () =>
          `\ntype ${label}\noptions ${show(options)}\nvalue ${JSON.stringify(outline(value, { identity }))}\n`,
      }));
    });
  });
}

/** The same runs every time, unless `FC_SEED` or `FC_RUNS` in the environment asks for others. */
export function seeded(numRuns: number, seed = 1) {
  return { seed: seed + Number(process.env.FC_SEED ?? 0), numRuns: Number(process.env.FC_RUNS ?? numRuns) };
}
