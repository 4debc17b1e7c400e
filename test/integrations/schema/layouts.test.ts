import {
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  t,
  type Type,
} from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { Gender, serializer } from '../../support';
import { accepts, TARGETS } from './ajv';

class Nulls {
  @JsonProperty({ required: true, nullable: true }) @JsonType(Number) a?: number;
  @JsonProperty({ nullable: false }) @JsonType(t.nullable(Number)) b?: number;
  @JsonProperty({ nullable: false }) c?: unknown;
}

@JsonObject({ unknownMembers: 'error' })
class Paths {
  @JsonProperty({ path: ['home', 'city'], required: true }) @JsonType(String) city?: string;
  @JsonProperty({ path: ['home', 'geo', 'lat'] }) @JsonType(Number) lat?: number;
}

class Address {
  @JsonProperty({ required: true }) @JsonType(String) city?: string;
  @JsonType(Number) zip?: number;
  @JsonIgnore() doorCode = '';
}

class Inlines {
  @JsonProperty({ inline: true, required: true }) @JsonType(Address) to?: Address;
  @JsonProperty({ inline: { prefix: 'b_' } }) @JsonType(Address) billing?: Address;
}

@JsonSubTypes({ wrapper: true, types: () => ({ to: Wrapped, also: Wrapped, none: Empty }) })
abstract class Wrapper {}
class Wrapped extends Wrapper {
  @JsonType(Number) r = 0;
}
class Empty extends Wrapper {}

@JsonSubTypes({ wrapper: true, types: () => ({ known: Known }), fallback: () => Other })
abstract class Open {}
class Known extends Open {
  @JsonType(Number) r = 0;
}
class Other extends Open {
  @JsonExtensionData() rest = {};
}

@JsonSubTypes({
  discriminator: 'ok',
  types: () => [
    [true, Done],
    [false, Failed],
  ],
})
abstract class Result {}
class Done extends Result {
  @JsonType(Number) value = 0;
}
class Failed extends Result {
  @JsonType(String) value = '';
}

@JsonObject({ unknownMembers: 'error' })
class Typed {
  @JsonType(Boolean) 7 = false;
  @JsonExtensionData() @DictionaryKeys(t.int8) @DictionaryValues(String) small = new Map();
  @JsonExtensionData() @DictionaryKeys(t.int32) @DictionaryValues(Number) large = new Map();
  @JsonExtensionData() @DictionaryKeys(Gender) @DictionaryValues([Number]) named = new Map();
}

class TypedAndOpen extends Typed {
  @JsonExtensionData() @DictionaryValues(Boolean) rest = new Map();
}

const CASES: [name: string, type: Type, good: object[], bad: object[]][] = [
  ['nullable', Nulls, [{ a: null }, { a: 1, b: 1, c: 0 }], [{}, { a: 1, b: null }, { a: 1, c: null }]],
  [
    'paths',
    Paths,
    [{ home: { city: '' } }, { home: { city: '', geo: null } }, { home: { city: '', geo: { lat: 1 } } }],
    [{}, { home: null }, { home: {} }, { home: { city: '', geo: { lat: '' } } }, { home: { city: '', zip: 1 } }],
  ],
  [
    'inlined classes',
    Inlines,
    [{ city: '' }, { city: '', zip: 1, b_city: '' }],
    [{}, { city: '', zip: '' }, { city: '', b_zip: 1 }, { city: '', b_city: 1 }],
  ],
  [
    'wrappers',
    Wrapper,
    [{ to: { r: 1 } }, { also: {} }, { none: {} }],
    [{}, { r: 1 }, { to: { r: '' } }, { to: {}, none: {} }, { to: null }],
  ],
  ['a wrapper with a fallback', Open, [{ known: {} }, { other: 1 }, {}], [{ known: 1 }, { known: {}, other: 1 }]],
  [
    'boolean tags',
    Result,
    [
      { ok: true, value: 1 },
      { ok: false, value: '' },
    ],
    [{}, { ok: 1 }, { ok: false, value: 1 }],
  ],
  [
    'typed extras',
    Typed,
    [{ 7: true, 8: '', 300: 1, Male: [] }],
    [{ 7: '' }, { 8: 1 }, { 300: '' }, { Male: 1 }, { other: 1 }],
  ],
  ['typed and other extras', TypedAndOpen, [{ 8: '', other: true }], [{ 8: true }, { other: '' }]],
];

const reads = (data: object, type: Type) => {
  try {
    return Boolean(serializer.fromPlain(data, type));
  } catch (error) {
    expect(error).toHaveProperty('name', 'ReadError');
    return false;
  }
};

describe.each(CASES)('%s', (name, type, good, bad) => {
  it.each(TARGETS)('has a schema that takes what is read and written: %s', (target) => {
    const [input, output] = (['input', 'output'] as const).map((direction) =>
      toJsonSchema(serializer, type, { direction, target }),
    );
    const written = good.map((data) => serializer.toPlain(serializer.fromPlain(data, type), { type }));
    expect(good.filter((data) => !accepts(input, data, target))).toEqual([]);
    expect(written.filter((data) => !accepts(output, data, target))).toEqual([]);
  });

  // OpenAPI 3.0 cannot tie a value's schema to a pattern of names.
  it.each(TARGETS.filter((target) => target !== 'openapi-3.0' || !name.startsWith('typed')))(
    'has a schema that refuses what reading does: %s',
    (target) => {
      const input = toJsonSchema(serializer, type, { direction: 'input', target });
      expect(bad.filter((data) => reads(data, type) || accepts(input, data, target))).toEqual([]);
    },
  );
});

it('does not show an ignored member of an inlined class', () => {
  expect(Object.keys(toJsonSchema(serializer, Inlines).properties as object)).toEqual([
    'city',
    'zip',
    'b_city',
    'b_zip',
  ]);
});
