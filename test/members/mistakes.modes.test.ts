import {
  ContractError,
  DictionaryKeys,
  JsonConverter,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { failure, Gender, mistake, serializer } from '../support';

class Point {
  x = 0;
}

describe('a class with many mistakes', () => {
  @JsonSubTypes({
    discriminator: 'kind',
    types: () => [
      ['a', Point],
      ['a', Broken],
    ],
  })
  class Broken {
    @JsonProperty('same') first = 1;
    @JsonProperty('same') second = 2;
    @JsonType(undefined as never) circular: unknown;
    @JsonType(t.json) @DictionaryKeys(Gender) twice = new Map<Gender, number>();
    @DictionaryKeys(Point) byPoint: unknown = {};
    @DictionaryKeys(Gender) unsure?: Map<Gender, number> | Record<Gender, number>;
    @JsonExtensionData() rest = {};
    @JsonExtensionData() more = {};
    fine = true;
  }
  const EITHER_WAY = [
    /^@JsonSubTypes of Broken: The tag "a" stands for both Point and Broken/,
    /^Broken\.first and Broken\.second both have the wire name "same"/,
    /^Broken\.circular: Expected a type, found undefined\..*circle/,
    /^Broken\.twice: @JsonType and the @Dictionary decorators both state its type/,
    /^Broken has @JsonExtensionData on more than one member/,
  ];
  const READING = [
    /^Broken\.byPoint: A plain object cannot hold keys that are objects/,
    /^Broken\.unsure may be a Map or a plain object/,
  ];

  test.each([
    ['reading', () => serializer.fromJson('{}', Broken), [...EITHER_WAY, ...READING]],
    ['writing', () => serializer.toJson(new Broken()), EITHER_WAY],
  ])('has them all in one error on %s, each time', (_, action, patterns) => {
    const error = failure(action);
    expect(error).toBeInstanceOf(ContractError);
    expect(error.issues).toHaveLength(patterns.length);
    for (const pattern of patterns)
      expect(error.issues).toContainEqual({
        code: 'invalid_declaration',
        path: '$',
        message: expect.stringMatching(pattern),
      });
    expect(error.message.split('\n')).toHaveLength(patterns.length);
    expect(failure(action).issues).toEqual(error.issues);
  });

  test('cannot be skipped or collected', () => {
    const call = { collectErrors: true, onError: () => 'skip' as const };
    expect(mistake(() => serializer.fromJson('[{}]', [Broken], call))).toContain('Broken.first');
  });
});

test('members that only a naming policy makes alike are a mistake under that policy', () => {
  class Ids {
    userId = 1;
    user_id = 2;
  }
  const snake = new Serializer({ namingPolicy: 'snake_case' });
  expect(serializer.toJson(new Ids())).toBe('{"userId":1,"user_id":2}');
  for (const action of [() => snake.toJson(new Ids()), () => snake.fromJson('{}', Ids)])
    expect(mistake(action)).toContain('Ids.userId and Ids.user_id both have the wire name "user_id"');
});

test('an alias that is another member’s name is a mistake', () => {
  class Person {
    name = '';
    @JsonProperty({ aliases: ['name'] }) label = '';
  }
  expect(mistake(() => serializer.fromJson('{}', Person))).toContain('Person.name and Person.label');
});

test('two members may share a name where one is only read and the other only written', () => {
  class Secret {
    @JsonProperty({ name: 'pin', access: 'writeOnly' }) given = '';
    @JsonProperty({ name: 'pin', access: 'readOnly' }) masked = '****';
  }
  const secret = serializer.fromJson('{"pin":"1234"}', Secret);
  expect(secret).toEqual({ given: '1234', masked: '****' });
  expect(serializer.toJson(secret)).toBe('{"pin":"****"}');
});

test('an ignored member’s type is nobody’s mistake', () => {
  class Cache {
    @JsonIgnore() @JsonType(undefined as never) entries: unknown;
    size = 1;
  }
  expect(serializer.toJson(serializer.fromJson('{"size":2}', Cache))).toBe('{"size":2}');
});

test('what a constructor or a forward reference throws is the cause', () => {
  const cause = new Error('no');
  const fail = (): never => {
    throw cause;
  };
  class Needy {
    value = fail();
  }
  class Forward {
    @JsonType(fail as () => StringConstructor) value = '';
  }
  expect(failure(() => serializer.fromJson('{}', Needy))).toMatchObject({
    cause,
    message: expect.stringContaining('constructorParams'),
  });
  expect(failure(() => serializer.fromJson('{}', Forward))).toMatchObject({
    cause,
    message: expect.stringContaining('Forward.value'),
  });
});

describe('a decorator refuses at once', () => {
  test.each<[string, () => unknown, string]>([
    ['a misspelt option', () => JsonProperty({ requird: true } as never), "Did you mean 'required'?"],
    ['a misspelt value', () => JsonProperty({ access: 'readonly' } as never), "Did you mean 'readOnly'?"],
    ['an unknown format', () => JsonProperty({ formats: { xml: {} } } as never), '"xml" is not an option'],
    [
      'a misspelt option of a format',
      () => JsonProperty({ formats: { bson: { nam: '' } } } as never),
      "Did you mean 'name'?",
    ],
    ['an unknown format to ignore', () => JsonIgnore({ format: 'xml' } as never), "must be 'json' or 'bson'"],
    ['a misspelt key format', () => DictionaryKeys(Gender, 'number' as never), "'numeric'"],
    ['a misspelt class option', () => JsonObject({ member: 'all' } as never), "Did you mean 'members'?"],
    ['subtypes without a list', () => JsonSubTypes({ discriminator: 'k' } as never), 'needs a discriminator and types'],
    ['what is no converter', () => JsonConverter({} as never), 'takes a converter'],
  ])('%s', (_, action, advice) => {
    expect(mistake(action)).toContain(advice);
  });

  test('a static member and a symbol', () => {
    const key = Symbol('key');
    const onStatic = () => {
      class Counter {
        @JsonProperty() static count = 0;
      }
      return Counter;
    };
    const onSymbol = () => {
      class Tagged {
        @(JsonProperty() as PropertyDecorator) [key] = 0;
      }
      return Tagged;
    };
    expect(mistake(onStatic)).toContain('@JsonProperty cannot decorate count');
    expect(mistake(onSymbol)).toContain('@JsonProperty cannot decorate Symbol(key)');
  });
});
