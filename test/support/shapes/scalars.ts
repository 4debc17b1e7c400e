import fc from 'fast-check';
import { defineConverter, JsonConverter, RawJson, t, ValueMap, JsonType, type DateFormat, type Type } from 'keywise';
import { outline } from '../sameness';
import { few, maybeOf, oneOf, show, type Place, type Shape } from './shape';

/** Names that mean something to JavaScript, to JSON or to the serializer. */
const AWKWARD = [
  ...['', '__proto__', 'constructor', 'toString', 'toJSON', 'size', 'a.b', 'a, b', 'key', 'userID', 'é😀', '\ud800'],
  ...['0', '7', '30', '01', '-1', '1e3', 'null', 'true', 'NaN', '"', '"a"', '{}', '[1]', '\\', '\n'],
  ...['$id', '$ref', '$type', '$value', '$values', '$$id', '$$type'],
];

export const strings = fc.oneof(fc.constantFrom(...AWKWARD), fc.string(), fc.string({ unit: 'binary', maxLength: 6 }));
const finite = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.maxSafeInteger());
const bigints = fc.oneof(fc.bigInt({ min: -9n, max: 9n }), fc.bigInt({ min: -(2n ** 80n), max: 2n ** 80n }));
const bytes = fc.uint8Array({ maxLength: 8 });
const urls = fc
  .tuple(
    fc.constantFrom('https://example.com/', 'ftp://example.org:2121/a/'),
    fc.stringMatching(/^[a-zA-Z ?#=é]{0,6}$/),
  )
  .map(([base, rest]) => new URL(base + rest));

function dates(format: unknown) {
  const years = { min: new Date('0000-01-01T00:00:00Z'), max: new Date('9999-12-31T23:59:59.999Z') };
  const usual = fc.date({ ...years, noInvalidDate: true });
  return typeof format === 'object' ? usual : fc.oneof(usual, fc.date({ noInvalidDate: true }));
}

export const dateFormats = fc.constantFrom<DateFormat>('iso', 'unixMillis', 'unixSeconds', 'microsoft', {
  pattern: 'dd.MM.yyyy HH:mm:ss.fff',
});

function nested(leaf: fc.Arbitrary<unknown>, depth: number, ...more: ((inner) => fc.Arbitrary<unknown>)[]) {
  if (depth === 0) return leaf;
  const inner = nested(leaf, depth - 1, ...more);
  const objects = few(fc.tuple(strings, inner)).map((entries) => Object.fromEntries(entries));
  return fc.oneof(leaf, few(inner), objects, ...more.map((make) => make(inner)));
}

const jsonLeaves = fc.oneof(strings, finite, fc.boolean(), fc.constant(null));
export const jsonValues: fc.Arbitrary<unknown> = nested(jsonLeaves, 2);

/** Entries whose keys differ by value. */
export function entries(keys: fc.Arbitrary<unknown>, values: fc.Arbitrary<unknown>) {
  // As keys, -0 equals 0, and a ValueMap equals a Map with its entries.
  const selector = ([key]: [unknown, unknown]) =>
    JSON.stringify(outline(key))
      .replaceAll('number -0', 'number 0')
      .replace(/ValueMap#\d+/g, 'Map');
  return fc.uniqueArray(fc.tuple(keys, values), { maxLength: 3, selector });
}

class Note {
  text = '';
}

class Crate<T> {
  content: T | null = null;
}
JsonType(t.param(0))(Crate.prototype, 'content');

/** The `knownTypes` that the values of `t.dynamic` need. */
export const KNOWN_TYPES = { Note, Crate };

function dynamicValues({ options }: Place) {
  const notes = strings.map((text) => Object.assign(new Note(), { text }));
  const tagged = fc.oneof(bigints, dates(options.dateFormat), bytes, urls, notes, fc.constantFrom(NaN, -Infinity));
  return nested(
    fc.oneof(jsonLeaves, tagged),
    2,
    (inner) => few(inner).map((items) => new Set(items)),
    (inner) => entries(jsonLeaves, inner).map((all) => new Map(all)),
    (inner) => entries(fc.oneof(jsonLeaves, tagged), inner).map((all) => new ValueMap(all)),
    (inner) => inner.map((content) => Object.assign(new Crate(), { content })),
  );
}

enum Level {
  Low = -1,
  VitaminA,
  HTTPStatus = 404,
  Alias = HTTPStatus,
}
enum Status {
  Open = 'open',
  OnHold = 'onHold',
  Seven = '7',
}
enum Access {
  None = 0,
  Read = 1,
  WriteBack = 2,
  Run = 8,
  ReadWrite = 3,
}
const Size = { ExtraSmall: 1, Half: 0.5, Large: 'L' } as const;

const enums = fc
  .tuple(
    fc.constantFrom<[string, Record<string, string | number>, object, unknown[]]>(
      ['Level', Level, {}, [-1, 0, 404]],
      ['Level', Level, { names: { VitaminA: 'Vitamin A' } }, [-1, 0, 404]],
      ['Status', Status, {}, Object.values(Status)],
      ['Access', Access, { flags: true }, [0, 1, 2, 3, 8, 9, 10, 11]],
      ['Size', Size, {}, Object.values(Size)],
    ),
    maybeOf('name', 'numeric'),
    maybeOf('snake_case', 'none'),
    maybeOf(0, 1),
  )
  .map(([[name, source, rest, values], format, policy, spare]): Shape => {
    const options = { ...rest, format, policy, fallback: spare === undefined ? undefined : (values[spare] as number) };
    const type = show(options) === '{}' ? source : t.enum(source, options);
    return { label: `t.enum(${name}, ${show(options)})`, type, values: fc.constantFrom(...values), primitive: true };
  });

class OrderId {
  constructor(readonly value: bigint) {}
}
JsonConverter(
  defineConverter({ type: OrderId, via: t.int64, write: (id) => id.value, read: (value) => new OrderId(value) }),
)(OrderId);

class Rating {
  grade = '';
  steps = 0;
}
JsonConverter(
  defineConverter({
    type: Rating,
    writeKey: ({ grade, steps }) => `${steps}~${grade}`,
    readKey: (text) => Object.assign(new Rating(), { grade: text.slice(2), steps: Number(text[0]) }),
  }),
)(Rating);

const hex = defineConverter({
  type: t.uint16,
  via: String,
  write: (value) => value.toString(16),
  read: (text) => parseInt(text, 16),
});

const shape = (label: string, type: Type, values: fc.Arbitrary<unknown>, primitive = false) =>
  fc.constant<Shape>({ label, type, values, primitive });
const integer = (name: string, min: number, max: number) => shape(`t.${name}`, t[name], fc.integer({ min, max }), true);
const int64s = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });

/** Every type that nests no other, and that can be a key. */
export function scalars({ options, has }: Place): fc.Arbitrary<Shape> {
  const numbers = options.nonFinite === 'string' ? fc.oneof(finite, fc.constantFrom(NaN, Infinity, -Infinity)) : finite;
  const decimals = fc.stringMatching(/^-?(0|[1-9]\d{0,19})(\.\d{1,10})?$/).filter((text) => !/^-[0.]*$/.test(text));
  const ratings = fc.record({ grade: strings, steps: fc.nat(9) }).map((parts) => Object.assign(new Rating(), parts));
  return oneOf<Shape>(
    () => shape('String', String, strings, true),
    () => shape('Number', Number, numbers, true),
    () => shape('Boolean', Boolean, fc.boolean(), true),
    () => enums,
    () => shape('Date', Date, dates(options.dateFormat)),
    () => dateFormats.chain((format) => shape(`t.date(${JSON.stringify(format)})`, t.date(format), dates(format))),
    () =>
      fc.oneof(
        shape('BigInt', BigInt, bigints, true),
        shape('t.int64', t.int64, int64s, true),
        shape('t.uint64', t.uint64, fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }), true),
        shape('t.decimal', t.decimal, decimals, true),
      ),
    () =>
      fc.oneof(
        integer('int8', -128, 127),
        integer('int16', -32_768, 32_767),
        integer('int32', -(2 ** 31), 2 ** 31 - 1),
        integer('uint8', 0, 255),
        integer('uint16', 0, 65_535),
        integer('uint32', 0, 2 ** 32 - 1),
        shape('t.float32', t.float32, fc.float({ noNaN: true, noDefaultInfinity: true }), true),
      ),
    () =>
      fc.oneof(
        shape('t.char', t.char, fc.nat(0xffff).map(String.fromCharCode), true),
        shape('t.uuid', t.uuid, fc.uuid(), true),
        shape('Uint8Array', Uint8Array, bytes),
        shape('t.base64Url', t.base64Url, bytes),
        shape('URL', URL, urls),
      ),
    has('converters') &&
      (() =>
        fc.oneof(
          shape(
            'OrderId',
            OrderId,
            int64s.map((value) => new OrderId(value)),
          ),
          shape('Rating', Rating, ratings),
          shape('t.custom(hex)', t.custom(hex), fc.nat(65_535), true),
        )),
  );
}

/** The types that take any JSON. */
export function freeForms(place: Place): fc.Arbitrary<Shape> {
  const raws = jsonValues.filter((value) => value !== null).map((value) => new RawJson(JSON.stringify(value)));
  return oneOf<Shape>(
    () => shape('t.json', t.json, jsonValues),
    place.has('dynamic') && (() => shape('t.dynamic', t.dynamic, dynamicValues(place))),
    place.has('raw') && !place.inKey && (() => shape('t.raw', t.raw, raws)),
  );
}
