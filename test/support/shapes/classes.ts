import fc from 'fast-check';
import {
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  t,
  type Type,
} from 'keywise';
import { dictionaries, type Dictionary } from './collections';
import { entries, jsonValues } from './scalars';
import { few, maybeOf, oneOf, policies, show, type Place, type Shape } from './shape';

type Class = new (...args: unknown[]) => object;
type Decorator = (target: object, key: string) => void;

interface Field {
  readonly key: string;
  readonly label: string;
  readonly decorators: readonly unknown[];
  readonly initial: () => unknown;
  readonly values: fc.Arbitrary<unknown>;
}

/** They differ under every naming policy, in any letter case. */
const KEYS = ['id', 'firstName', 'URLValue', 'line2', 'size', '$id', '$type', '$values'];
const EXTRA_NAMES = ['extra', 'Other Name', '__proto__', 'constructor', '', '7', '$ref', '$$id', 'a.b'];

interface Rules {
  readonly name: string | undefined;
  readonly parents: string[] | undefined;
  readonly required: boolean;
  readonly nullable: boolean | undefined;
}

const memberRules = fc.record<Rules>({
  name: maybeOf('@', 'wire.'),
  parents: fc.constantFrom(undefined, undefined, undefined, undefined, ['in'], ['in', 'deep'], ['$in']),
  required: fc.boolean(),
  nullable: maybeOf(true, false),
});

function field(key: string, shape: Shape, { name, parents, required, nullable }: Rules): Field {
  const place = parents ? { path: [...parents, key] } : { name: name && `${name}${key}` };
  const property = { ...place, required, nullable };
  const values = shape.values.filter((value) => value !== null);
  const common = {
    key,
    label: `${key} ${show(property)}: ${shape.label}`,
    values: (nullable ?? !required) ? fc.option(shape.values) : values,
  };
  if (!('container' in shape))
    return { ...common, decorators: [JsonType(shape.type), JsonProperty(property)], initial: () => null };
  const { key: keys, value, options, container } = shape as Dictionary;
  return {
    ...common,
    decorators: [
      DictionaryKeys(keys.type, { ...options, container }),
      DictionaryValues(value.type),
      JsonProperty(property),
    ],
    initial: () => null,
  };
}

function fields(place: Place, keys: readonly string[], minLength = 1): fc.Arbitrary<Field[]> {
  const shapes = oneOf<Shape>(
    () => place.below(place),
    () => place.below(place),
    () => dictionaries(place),
  );
  const one = (key: string) => fc.tuple(shapes, memberRules).map((parts) => field(key, ...parts));
  return fc.shuffledSubarray([...keys], { minLength, maxLength: 3 }).chain((chosen) => fc.tuple(...chosen.map(one)));
}

function extensionFields({ has, inKey }: Place): fc.Arbitrary<Field[]> {
  const extras = entries(fc.constantFrom(...EXTRA_NAMES), jsonValues);
  const common = { key: 'rest', decorators: [JsonExtensionData()] };
  const asMap = { ...common, label: 'rest: extension Map', initial: () => new Map() };
  const asRecord = { ...common, label: 'rest: extension record', initial: () => ({}) };
  if (!has('extensionData') || inKey) return fc.constant([]);
  const numbered: Field = {
    key: 'numbered',
    label: 'numbered: extension Map by t.int16',
    decorators: [JsonExtensionData(), DictionaryKeys(t.int16), DictionaryValues(Boolean)],
    initial: () => new Map(),
    values: entries(fc.constantFrom(-1, -404), fc.boolean()).map((all) => new Map(all)),
  };
  const named = entries(fc.constantFrom(...EXTRA_NAMES.filter((name) => name !== '7')), jsonValues);
  return fc.constantFrom(
    [],
    [numbered],
    [numbered, { ...asMap, values: named.map((all) => new Map(all)) }],
    [{ ...asMap, values: extras.map((all) => new Map(all)) }],
    [{ ...asRecord, values: extras.map((all) => Object.fromEntries(all)) }],
  );
}

let classCount = 0;

/** A class with these fields. Its constructor takes those in `params`, and gives the others their initial values. */
function defineClass(own: readonly Field[], params: readonly string[] = [], base: Class = class {}): Class {
  const type = class extends base {
    constructor(...args: unknown[]) {
      super();
      for (const { key, initial } of own) this[key] = params.includes(key) ? args[params.indexOf(key)] : initial();
    }
  };
  Object.defineProperty(type, 'name', { value: `Class${++classCount}` });
  for (const { key, decorators } of own)
    for (const decorate of decorators) (decorate as Decorator)(type.prototype, key);
  return type;
}

function instances(type: Class, all: readonly Field[]) {
  return fc
    .tuple(...all.map(({ values }) => values))
    .map((values) => Object.assign(new type(), Object.fromEntries(all.map(({ key }, at) => [key, values[at]]))));
}

const list = (all: readonly Field[]) => `{ ${all.map(({ label }) => label).join('; ')} }`;

/** A member whose class has its members in the parent, under a prefix that no other name has. */
function inlinedFields(place: Place): fc.Arbitrary<Field[]> {
  const inlined = fc.tuple(fields(place, KEYS), fc.nat(1)).map(([members, passed]): Field[] => {
    const params = members.slice(0, passed).map(({ key }) => key);
    const type = defineClass(members, params);
    JsonObject({ omit: 'never', ...(passed > 0 && { constructorParams: params }) })(type);
    return [
      {
        key: 'part',
        label: `part inline ${show(params)} ${list(members)}`,
        decorators: [JsonType(type), JsonProperty({ inline: { prefix: 'part:' } })],
        initial: () => null,
        values: fc.option(instances(type, members)),
      },
    ];
  });
  return oneOf(
    () => fc.constant([]),
    () => fc.constant([]),
    () => inlined,
  );
}

function plainClasses(place: Place): fc.Arbitrary<Shape> {
  const rules = fc.record({
    namingPolicy: policies(place.has),
    keyPolicy: policies(place.has),
    omit: maybeOf('never', 'null', 'default'),
  });
  return rules.chain((options) => {
    const inside = { ...place, keyPolicy: options.keyPolicy ?? place.keyPolicy };
    const order = maybeOf('instance', 'sorted', 'source');
    const parts = fc.tuple(fields(inside, KEYS), inlinedFields(place), extensionFields(place), fc.nat(2), order);
    return parts.map(([members, inlined, extension, passed, order]) => {
      const all = [...members, ...inlined, ...extension];
      const params = members.slice(0, passed).map(({ key }) => key);
      const type = defineClass(all, params);
      // Sorting would change the order of the extras, which a round trip is expected to keep.
      const whole = {
        ...options,
        order: extension.length > 0 && order === 'sorted' ? undefined : order,
        ...(passed > 0 && { constructorParams: params, omit: 'never' as const }),
      };
      JsonObject(whole)(type);
      return { label: `class ${show(whole)} ${list(all)}`, type, values: instances(type, all), referable: true };
    });
  });
}

/** An abstract base, a subclass, a subclass of that, and a sibling. */
function hierarchies(place: Place): fc.Arbitrary<Shape> {
  const parts = fc.tuple(
    fields(place, KEYS.slice(0, 3), 0),
    extensionFields(place),
    fields(place, KEYS.slice(3, 6), 0),
    fc.constantFrom('kind', '@type', '$kind', undefined),
    fc.constantFrom<(string | number | boolean)[]>(['one', 'Two', ''], [0, 1, -2], [true, false, '$id']),
  );
  return parts.map(([members, extension, own, discriminator, tags]) => {
    const common = [...members, ...extension];
    const base = defineClass(common);
    const child = defineClass(own, [], base);
    const types = [child, defineClass([], [], child), defineClass([], [], base)];
    JsonSubTypes({
      discriminator,
      wrapper: discriminator === undefined,
      types: () => types.map((type, at) => [tags[at], type] as const),
    })(base);
    return {
      label: `hierarchy ${discriminator ?? 'wrapper'} ${show(tags)} ${list(common)} ${list(own)}`,
      type: base,
      values: fc.oneof(...types.map((type, at) => instances(type, at < 2 ? [...common, ...own] : common))),
      referable: true,
    };
  });
}

const typed = (key: string, type: Type, values: fc.Arbitrary<unknown>): Field => ({
  key,
  label: key,
  decorators: [JsonType(type)],
  initial: () => null,
  values,
});

function generics(place: Place): fc.Arbitrary<Shape> {
  return fc.tuple(place.below(place), place.below(place)).map(([first, second]) => {
    const all = [
      typed('head', t.param(0), first.values),
      typed('tail', [t.param(1)], few(second.values)),
      typed(
        'byFlag',
        t.map(Boolean, t.param(0)),
        entries(fc.boolean(), first.values).map((pairs) => new Map(pairs)),
      ),
    ];
    const type = defineClass(all);
    const label = `t.generic(${first.label}, ${second.label})`;
    return { label, type: t.generic(type, first.type, second.type), values: instances(type, all), referable: true };
  });
}

/** A linked list, which is a ring where references are preserved. */
function chains(place: Place): fc.Arbitrary<Shape> {
  const closes = place.options.references === 'preserve' && !place.inKey;
  return place.below(place).map((item) => {
    const all = [typed('next', () => type, fc.constant(null)), typed('item', item.type, item.values)];
    const type: Class = defineClass(all);
    const values = fc.array(instances(type, all), { minLength: 1, maxLength: 3 }).map((given) => {
      const links = given.map((link) => Object.assign(new type(), link));
      return links.map((link, at) => Object.assign(link, { next: links[at + 1] ?? (closes ? links[0] : null) }))[0];
    });
    return { label: `chain of ${item.label}`, type, values, referable: true };
  });
}

/** Classes made at run time. */
export function classes(outer: Place): fc.Arbitrary<Shape> {
  // A class's key policy does not reach into other classes.
  const place = { ...outer, keyPolicy: outer.options.keyPolicy };
  return oneOf<Shape>(
    () => plainClasses(place),
    () => plainClasses(place),
    () => chains(place),
    place.has('subTypes') && (() => hierarchies(place)),
    place.has('generics') && (() => generics(place)),
  );
}
