import { instanceToPlain } from 'class-transformer';
import {
  defineConverter,
  DictionaryKeys,
  DictionaryValues,
  JsonConverter,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  OnDeserialized,
  t,
} from 'keywise';
import { expectRoundTrip, failure, Gender, serializer } from '../support';

test('rules pass through an undecorated class, and never to a sibling or the base', () => {
  class Base {
    @JsonProperty('A') a = 1;
  }
  class Middle extends Base {}
  class Left extends Middle {
    @JsonProperty('left') a = 1;
  }
  class Right extends Middle {
    @JsonIgnore() a = 1;
  }
  expect(serializer.toJson([new Left(), new Right(), new Middle(), new Base()])).toBe(
    '[{"left":1},{},{"A":1},{"A":1}]',
  );
});

test('a member’s options merge one by one', () => {
  class Base {
    @JsonProperty({ name: 'A', required: true }) a = 1;
  }
  class Sub extends Base {
    @JsonProperty({ aliases: ['old'] }) a = 1;
  }
  expect(serializer.toJson(serializer.fromJson('{"old":2}', Sub))).toBe('{"A":2}');
  expect(failure(() => serializer.fromJson('{}', Sub))).toMatchObject({ code: 'missing_member', path: '$.A' });
});

test('a dictionary’s keys and values are overridden apart', () => {
  class Base {
    @DictionaryKeys(Gender, 'numeric') @DictionaryValues(Number) map = new Map<Gender, unknown>([[Gender.Male, 1]]);
  }
  class Values extends Base {
    @DictionaryValues(Date) map = new Map([[Gender.Male, new Date(0)]]);
  }
  class Keys extends Base {
    @DictionaryKeys(Gender) map = new Map([[Gender.Male, 1]]);
  }
  expectRoundTrip(new Values(), Values, '{"map":{"0":"1970-01-01T00:00:00.000Z"}}');
  expectRoundTrip(new Keys(), Keys, '{"map":{"Male":1}}');
  expect(failure(() => serializer.fromJson('{"map":{"Male":"x"}}', Keys)).code).toBe('wrong_type');
});

test('a new type or converter replaces whatever stated the old one', () => {
  const hex = defineConverter({
    via: String,
    write: (n: number) => n.toString(16),
    read: (text) => parseInt(text, 16),
  });
  class Base {
    @JsonConverter(hex) a = 255;
    @JsonType(t.uint8) b = 255;
    @DictionaryKeys(Gender) c = new Map([[Gender.Male, 1]]);
  }
  class Sub extends Base {
    @JsonType(Number) a = 255;
    @JsonConverter(hex) b = 255;
    @JsonType(t.map(Number, Number)) c = new Map([[Gender.Male, 1]]);
  }
  expectRoundTrip(new Base(), Base, '{"a":"ff","b":255,"c":{"Male":1}}');
  expectRoundTrip(new Sub(), Sub, '{"a":255,"b":"ff","c":{"0":1}}');
});

test('a subclass’s initializer chooses its container', () => {
  class Base {
    @DictionaryKeys(Gender) votes: Map<Gender, number> | Partial<Record<Gender, number>> = new Map();
  }
  class Sub extends Base {
    votes = {};
  }
  expect(serializer.fromJson('{"votes":{"Female":1}}', Base).votes).toEqual(new Map([[1, 1]]));
  expect(serializer.fromJson('{"votes":{"Female":1}}', Sub).votes).toEqual({ 1: 1 });
});

test('a class’s options merge, and reach the inherited members', () => {
  @JsonObject({ namingPolicy: 'snake_case', omit: 'null' })
  class Base {
    firstName = 'a';
    gone = null;
  }
  @JsonObject({ namingPolicy: 'kebab-case' })
  class Sub extends Base {
    lastName = 'b';
  }
  expectRoundTrip(new Sub(), Sub, '{"first-name":"a","last-name":"b"}');
  expectRoundTrip(new Base(), Base, '{"first_name":"a"}');
});

test('constructorParams is inherited, and create is not', () => {
  @JsonObject({ constructorParams: ['id'] })
  class Entity {
    constructor(readonly id: number) {}
  }
  class User extends Entity {}
  @JsonObject({ create: () => new Made() })
  class Made {
    n = 0;
  }
  class Sub extends Made {}
  expect(serializer.fromJson('{"id":7}', User)).toStrictEqual(new User(7));
  expect(serializer.fromJson('{}', Sub)).toBeInstanceOf(Sub);
});

test('an overridden hook runs once, in its base’s place', () => {
  const calls: string[] = [];
  class Base {
    @OnDeserialized() first() {
      calls.push('base');
    }
  }
  class Sub extends Base {
    @OnDeserialized() second() {
      calls.push('second');
    }
    @OnDeserialized() first() {
      calls.push('override');
    }
  }
  serializer.fromJson('{}', Sub);
  expect(calls).toEqual(['override', 'second']);
});

test('class-transformer hides an inherited member that we ignore', () => {
  class Base {
    @JsonIgnore() hash = 'h';
  }
  class Sub extends Base {
    id = 1;
  }
  expect(instanceToPlain(new Sub())).toEqual({ id: 1 });
});
