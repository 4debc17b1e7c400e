import {
  defineConverter,
  JsonExtensionData,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { expectRoundTrip, failure, make, mistake, places, read, readFailure, write, writeFailure } from '../support';
import { expectSame } from '../support/sameness';

@JsonSubTypes({ discriminator: 'kind', types: () => ({ circle: Circle, polygon: Polygon }) })
abstract class Shape {}
class Circle extends Shape {
  outerRadius = 1;
}
@JsonSubTypes({ discriminator: 'corners', types: () => ({ 3: Triangle, 4: Square }) })
abstract class Polygon extends Shape {
  side = 1;
}
class Triangle extends Polygon {}
@JsonSubTypes({ discriminator: 'kind', types: () => ({ tile: Tile }) })
class Square extends Polygon {}
class Tile extends Square {}

test.each<[Shape, string]>([
  [new Circle(), '{"kind":"circle","outerRadius":1}'],
  [new Triangle(), '{"kind":"polygon","corners":3,"side":1}'],
  [new Square(), '{"kind":"polygon","corners":4,"side":1}'],
  [new Tile(), '{"kind":"tile","corners":4,"side":1}'],
])('writes the tags of %p first, with or without a type, and reads them at any position', (shape, json) => {
  expectSame(expectRoundTrip(shape, Shape, json), shape);
  expect(write(shape)).toBe(json);
  const reversed = JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(json)).reverse()));
  expectSame(read(reversed, Shape, new Serializer({ unknownMembers: 'error' })), shape);
});

test('keeps the name of the discriminator from the naming policy, and reads it in any case', () => {
  const using = new Serializer({ namingPolicy: 'SNAKE_CASE' });
  expectRoundTrip(new Circle(), Shape, '{"kind":"circle","OUTER_RADIUS":1}', using);
  expect(read('{"KIND":"circle"}', Shape)).toBeInstanceOf(Circle);
});

test('needs no tag where the declared class leaves no choice', () => {
  expectSame(read('{}', Circle), new Circle());
  expectSame(read('{"corners":"3"}', Polygon), new Triangle());
});

test.each([
  ['{"a":1,"kind":"oval"}', Shape, 'unknown_type $[0].kind', 16],
  ['{"kind":"constructor"}', Shape, 'unknown_type $[0].kind', 10],
  ['{"kind":"circle"}', Polygon, 'unknown_type $[0].kind', 10],
  ['{"kind":"polygon","corners":5}', Shape, 'unknown_type $[0].corners', 30],
  ['{"kind":"tile","corners":3}', Shape, 'unknown_type $[0].corners', 27],
  ['{"kind":null}', Shape, 'wrong_type $[0].kind', 10],
  ['{"a":1}', Shape, 'missing_member $[0].kind', 2],
  ['{"kind":"polygon"}', Shape, 'missing_member $[0].corners', 2],
  ['"circle"', Shape, 'wrong_type $[0]', 2],
])('refuses %s as a %p', (json, type, place, column) => {
  const error = readFailure(`[${json}]`, [type]);
  expect([...places(error), error.column]).toEqual([place, column]);
});

test('lists the known tags for an unknown one', () => {
  expect(readFailure('{"kind":"oval"}', Shape).message).toContain('Expected "circle", "polygon" or "tile".');
});

test.each(['error', 'first', 'last'] as const)('refuses a second tag under duplicateKeys: %s', (duplicateKeys) => {
  const json = '{"kind":"circle","corners":3,"kind":"polygon"}';
  const error = failure(() => new Serializer({ duplicateKeys }).fromJson(json, Shape));
  expect(error).toMatchObject({ code: 'duplicate_key', path: '$.kind', column: 30 });
  expect(error.message).not.toContain('duplicateKeys');
});

test('refuses to write a class that no tag stands for', () => {
  class Oval extends Shape {}
  expect(places(writeFailure([new Oval()], [Shape]))).toEqual(['unknown_type $[0]']);
});

test("writes an unlisted subclass of a listed class with that class's tag", () => {
  class Ring extends Circle {
    inner = 0.5;
  }
  expect(write(new Ring(), Shape)).toBe('{"kind":"circle","outerRadius":1,"inner":0.5}');
});

describe('a member that holds the tag', () => {
  enum Kind {
    Card,
    Cash,
  }
  @JsonSubTypes({
    discriminator: 'kind',
    types: () => [
      [Kind.Card, Card],
      [Kind.Cash, Cash],
      ['money', Cash],
    ],
  })
  abstract class Payment {}
  class Card extends Payment {
    last4 = '';
    kind: number = Kind.Card;
  }
  @JsonObject({ constructorParams: ['kind'] })
  class Cash extends Payment {
    constructor(readonly kind: unknown) {
      super();
    }
  }

  test('is written once, and set from the tag', () => {
    expectRoundTrip(new Card(), Payment, '{"kind":0,"last4":""}');
    expectRoundTrip(new Cash(1), Payment, '{"kind":1}');
    expectRoundTrip(new Cash('money'), Payment, '{"kind":"money"}');
  });

  test("must agree with its class's tag", () => {
    expect(places(writeFailure(make(Card, { kind: Kind.Cash })))).toEqual(['key_collision $.kind']);
  });
});

describe('a fallback', () => {
  @JsonSubTypes({ discriminator: 'type', types: () => ({ click: Click }), fallback: () => Other })
  abstract class Event {}
  class Click extends Event {}
  class Other extends Event {
    @JsonExtensionData() rest = {};
  }

  test.each(['{"type":"scroll","by":1}', '{"type":null}', '{"by":1}'])('takes %s, and writes it back', (json) => {
    const event = read(json, Event);
    expect(event).toBeInstanceOf(Other);
    expect(write(event, Event)).toBe(json);
  });

  test('is not written with the tag of another class', () => {
    expect(places(writeFailure(make(Other, { rest: { type: 'click' } }), Event))).toEqual(['key_collision $.type']);
  });

  test('may be the base class itself', () => {
    @JsonSubTypes({ discriminator: 'type', types: () => ({ dog: Dog }), fallback: () => Animal })
    class Animal {
      @JsonProperty() name = '';
    }
    class Dog extends Animal {}
    const using = new Serializer({ unknownMembers: 'error' });
    expectSame(read('[{"type":"cat"},{"type":"dog"}]', [Animal], using), [new Animal(), new Dog()]);
  });
});

test("hands a generic base's arguments to its subclasses", () => {
  @JsonSubTypes({ discriminator: 'status', types: () => ({ ok: Ok }) })
  abstract class Result {}
  class Ok<T> extends Result {
    @JsonType(t.param(0)) value!: T;
  }
  const json = '{"status":"ok","value":"1970-01-01T00:00:00.000Z"}';
  expectRoundTrip(make(Ok, { value: new Date(0) }), t.generic(Result, Date), json);
});

test('refuses a converter on a subtype, which would lose its tag', () => {
  const converter = defineConverter({
    type: Circle,
    write: ({ outerRadius }) => ({ r: outerRadius }),
    read: () => new Circle(),
  });
  const using = new Serializer({ converters: [converter] });
  expect(mistake(() => write(new Circle(), Shape, using))).toContain('Circle has a converter');
  expect(mistake(() => read('{"kind":"circle","r":2}', Shape, using))).toContain('Circle has a converter');
});
