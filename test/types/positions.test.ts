// Every feature of the object model, in every place where a value can stand, through text and plain data.
import {
  defineConverter,
  JsonConverter,
  JsonExtensionData,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  KeyValuePair,
  OnDeserialized,
  RawJson,
  Serializer,
  t,
  ValueMap,
  type Type,
} from 'keywise';
import { Gender, make, read, readFailure, write } from '../support';
import { expectSame } from '../support/sameness';

@JsonSubTypes({ discriminator: 'kind', types: () => ({ dog: Dog }) })
abstract class Pet {}
class Dog extends Pet {
  tricks = 0;
}
class Box<T> {
  @JsonType(t.param(0)) value!: T;
}
class Tree {
  @JsonType([() => Tree]) children: Tree[] = [];
}
class Open {
  @JsonExtensionData() rest = new Map<string, unknown>();
}
@JsonObject({ constructorParams: ['at'] })
class Stamp {
  @JsonType(Date) readonly at: Date;
  constructor(at: Date) {
    this.at = new Date(at.getTime());
  }
}
class Hooked {
  n = 1;
  @JsonProperty({ access: 'readOnly', omit: 'default' }) checked = false;
  @OnDeserialized() check() {
    if (this.n < 0) throw new Error('Negative.');
  }
}
@JsonConverter(
  defineConverter({ via: [Number], write: (range: Range) => range.ends, read: (ends) => make(Range, { ends }) }),
)
class Range {
  ends = [1, 2];
}
class Strict {
  @JsonProperty({ name: 'ID', required: true }) id = 1;
}

const using = new Serializer({ knownTypes: { Box, Dog } });
const ISO = '"1970-01-01T00:00:00.000Z"';

/** A type, a value, its JSON, and bad JSON with its code and the rest of its path. */
const FEATURES: [string, Type, unknown, string, string, string, string][] = [
  ['a subtype', Pet, new Dog(), '{"kind":"dog","tricks":0}', '{"kind":"cat"}', 'unknown_type', '.kind'],
  [
    'a generic class',
    t.generic(Box, Date),
    make(Box, { value: new Date(0) }),
    `{"value":${ISO}}`,
    '{"value":1}',
    'wrong_type',
    '.value',
  ],
  [
    'a recursive class',
    Tree,
    make(Tree, { children: [new Tree()] }),
    '{"children":[{"children":[]}]}',
    '{"children":[1]}',
    'wrong_type',
    '.children[0]',
  ],
  [
    'a dynamic value',
    t.dynamic,
    make(Box, { value: new Dog() }),
    '{"$type":"Box","value":{"$type":"Dog","kind":"dog","tricks":0}}',
    '{"$type":"Function"}',
    'unknown_type',
    '.$type',
  ],
  ['extension data', Open, make(Open, { rest: new Map([['a', [1]]]) }), '{"a":[1]}', '[]', 'wrong_type', ''],
  ['an immutable class', Stamp, new Stamp(new Date(0)), `{"at":${ISO}}`, '{}', 'callback_failed', ''],
  ['a hook', Hooked, new Hooked(), '{"n":1}', '{"n":-1}', 'callback_failed', ''],
  ['a converter', Range, new Range(), '[1,2]', '[1,"2"]', 'wrong_type', '[1]'],
  ['a required member', Strict, new Strict(), '{"ID":1}', '{}', 'missing_member', '.ID'],
  [
    'a dictionary',
    t.map(Gender, Number),
    new Map([[1, 2]]),
    '{"Female":2}',
    '{"Other":2}',
    'unknown_enum_value',
    '.Other',
  ],
  ['raw JSON', t.tuple(t.raw), [new RawJson('{"a":[1]}')], '[{"a":[1]}]', '[]', 'wrong_type', ''],
];

interface Position {
  type: (inner: Type) => Type;
  value: (inner: unknown, type: Type) => unknown;
  json: (inner: string) => string;
  path: string;
}

function holderOf(inner: Type) {
  class Holder {
    @JsonType(inner) member: unknown;
  }
  return Holder;
}

const POSITIONS: Record<string, Position> = {
  'the top value': { type: (inner) => inner, value: (inner) => inner, json: (inner) => inner, path: '$' },
  'a member': {
    type: holderOf,
    value: (member, type) => make(type as ReturnType<typeof holderOf>, { member }),
    json: (inner) => `{"member":${inner}}`,
    path: '$.member',
  },
  'an element': {
    type: (inner) => [t.nullable(inner)],
    value: (inner) => [null, inner],
    json: (inner) => `[null,${inner}]`,
    path: '$[1]',
  },
  'in a Set': { type: t.set, value: (inner) => new Set([inner]), json: (inner) => `[${inner}]`, path: '$[0]' },
  'a type argument': {
    type: (inner) => t.generic(Box, inner),
    value: (value) => make(Box, { value }),
    json: (inner) => `{"value":${inner}}`,
    path: '$.value',
  },
  "a Map's value": {
    type: (inner) => t.map(Gender, inner),
    value: (inner) => new Map([[0, inner]]),
    json: (inner) => `{"Male":${inner}}`,
    path: '$.Male',
  },
  "a record's value": {
    type: (inner) => t.record(String, inner),
    value: (inner) => ({ 'a.b': inner }),
    json: (inner) => `{"a.b":${inner}}`,
    path: '$["a.b"]',
  },
  'a key among tuples': {
    type: (inner) => t.map(inner, Number, { layout: 'tuples' }),
    value: (inner) => new ValueMap([[inner, 1]]),
    json: (inner) => `[[${inner},1]]`,
    path: '$[0][0]',
  },
  'the key of a pair': {
    type: (inner) => t.pairs(inner, Number),
    value: (inner) => [new KeyValuePair(inner, 1)],
    json: (inner) => `[{"key":${inner},"value":1}]`,
    path: '$[0].key',
  },
};

describe.each(FEATURES)('%s', (_, inner, innerValue, good, bad, code, steps) => {
  test.each(Object.entries(POSITIONS))('is written, read and refused as %s', (_, position) => {
    const type = position.type(inner);
    const value = position.value(innerValue, type);
    expect(write(value, type, using)).toBe(position.json(good));
    expectSame(read(position.json(good), type, using), value);
    expect(readFailure(position.json(bad), type, using)).toMatchObject({ code, path: position.path + steps });
  });

  test('is written, read and refused as the text of a key', () => {
    const [type, value] = [t.map(inner, Number), new ValueMap([[innerValue, 1]])];
    expect(write(value, type, using)).toBe(JSON.stringify({ [good]: 1 }));
    expect(read(JSON.stringify({ [good]: 1 }), type, using).get(innerValue)).toBe(1);
    expect(readFailure(JSON.stringify({ [bad]: 1 }), type, using)).toMatchObject({
      code,
      path: `$[${JSON.stringify(bad)}]`,
      column: 2,
    });
  });
});
