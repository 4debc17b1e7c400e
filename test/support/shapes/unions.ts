import fc from 'fast-check';
import { JsonProperty, JsonType, t, type Type } from 'keywise';
import { scalars } from './scalars';
import { few, oneOf, type Place, type Shape } from './shape';

const LITERALS = ['default', 'Two_Words', '', 404, 0.5, true];

const literals = fc.subarray(LITERALS, { minLength: 1 }).map((values): Shape => ({
  label: `t.literal(${JSON.stringify(values).slice(1, -1)})`,
  type: t.literal(...values),
  values: fc.constantFrom(...values),
  primitive: true,
}));

function unionOf(parts: Shape[]): Shape {
  return {
    label: `t.union(${parts.map(({ label }) => label).join(', ')})`,
    type: t.union(...parts.map(({ type }) => type)),
    values: fc.oneof(...parts.map(({ values }) => values)),
    primitive: parts.every(({ primitive }) => primitive),
  };
}

/** No text is a value of two of these, so they may be keys in any order. */
const KEY_PARTS: Shape[] = [
  { label: 't.int16', type: t.int16, values: fc.integer({ min: -999, max: 999 }), primitive: true },
  { label: 'Boolean', type: Boolean, values: fc.boolean(), primitive: true },
  { label: 't.uuid', type: t.uuid, values: fc.uuid(), primitive: true },
  { label: "t.literal('default')", type: t.literal('default'), values: fc.constant('default'), primitive: true },
];

function classWith(members: Record<string, Type>, name: string) {
  const type = class {
    constructor() {
      for (const key of Object.keys(members)) this[key] = null;
    }
  };
  Object.defineProperty(type, 'name', { value: name });
  for (const [key, member] of Object.entries(members))
    (JsonType(member) as (target: object, key: string) => void)(type.prototype, key);
  JsonProperty({ required: true })(type.prototype, 'kind');
  return type;
}

/** A class that a literal tells from the others, after the member that they all have. */
function marked(kind: string, { label, type, values }: Shape): Shape {
  const made = classWith({ content: type, kind: t.literal(kind) }, kind);
  return {
    label: `class ${kind} { ${label} }`,
    type: made,
    values: values.map((content) => Object.assign(new made(), { content, kind })),
  };
}

/** A scalar, a list, a dictionary and two classes. No two of them write the same JSON. */
function mixed(place: Place): fc.Arbitrary<Shape> {
  // A class's key policy does not reach into other classes.
  const inClass = place.below({ ...place, keyPolicy: place.options.keyPolicy });
  return fc
    .tuple(scalars(place), place.below(place), inClass, inClass)
    .chain(([scalar, item, left, right]) => {
      const list = { label: `[${item.label}]`, type: [item.type] as const, values: few(item.values) };
      const dictionary = {
        label: `t.map(t.int8, ${item.label})`,
        type: t.map(t.int8, item.type, { layout: 'object', keyPolicy: 'none' }),
        // An empty one would be read as a class that needs no member.
        values: fc.tuple(fc.nat(99), item.values).map((entry) => new Map([entry])),
      };
      const parts = [scalar, list, dictionary, marked('Left', left), marked('Right', right)];
      return fc.shuffledSubarray<Shape>(parts, { minLength: 2 });
    })
    .map((parts) => ({ ...unionOf(parts), primitive: false }));
}

/** A class whose last member chooses the type of its first. */
function chosen(place: Place): fc.Arbitrary<Shape> {
  const inClass = place.below({ ...place, keyPolicy: place.options.keyPolicy });
  return fc.tuple(inClass, inClass).map(([listed, other]) => {
    const content = t.byMember('kind', { 1: listed.type }, { fallback: other.type });
    const type = classWith({ content, kind: t.int8 }, 'Chosen');
    const instances = ({ values }: Shape, kind: number) =>
      values.map((content) => Object.assign(new type(), { content, kind }));
    return {
      label: `class { t.byMember('kind', { 1: ${listed.label} }, { fallback: ${other.label} }) }`,
      type,
      values: fc.oneof(instances(listed, 1), instances(other, 2)),
      referable: true,
    };
  });
}

/** Literals, unions, one-or-many, tuples with a rest, and members that a sibling chooses. */
export function unions(place: Place): fc.Arbitrary<Shape> {
  const inner = place.below(place);
  return oneOf<Shape>(
    () => literals,
    () => chosen(place),
    () => fc.shuffledSubarray(KEY_PARTS, { minLength: 2 }).map(unionOf),
    !place.inKey && (() => mixed(place)),
    !place.inKey && (() => mixed(place)),
    () =>
      fc.tuple(inner, fc.boolean()).map(([{ label, type, values }, collapse]) => ({
        label: `t.oneOrMany(${label}, { collapse: ${collapse} })`,
        type: t.oneOrMany(type, { collapse }),
        values: few(values),
      })),
    () =>
      fc.tuple(inner, inner).map(([first, rest]) => ({
        label: `t.tuple(${first.label}, t.rest(${rest.label}))`,
        type: t.tuple(first.type, t.rest(rest.type)),
        values: fc.tuple(first.values, few(rest.values)).map(([one, others]) => [one, ...others]),
      })),
  );
}
