import { JsonExtensionData, JsonIgnore, JsonSubTypes, JsonType, Serializer, t } from 'keywise';
import { expectRoundTrip, make, mistake, places, read, readFailure, serializer, write, writeFailure } from '../support';

describe('a wrapper', () => {
  @JsonSubTypes({ wrapper: true, types: () => ({ circle: Circle, group: Group, polygon: Polygon }) })
  abstract class Shape {}
  class Circle extends Shape {
    @JsonType(Number) r = 0;
    @JsonIgnore() secret = 'hush';
  }
  class Group extends Shape {
    @JsonType([Shape]) parts: Shape[] = [];
  }
  @JsonSubTypes({ discriminator: 'sides', types: () => ({ 3: Triangle }) })
  class Polygon extends Shape {}
  class Triangle extends Polygon {}
  const circle = make(Circle, { r: 2 });

  test('has the tag as its only name, wherever an instance is written', () => {
    const group = make(Group, { parts: [circle, new Triangle()] });
    const { parts } = expectRoundTrip(
      group,
      Shape,
      '{"group":{"parts":[{"circle":{"r":2}},{"polygon":{"sides":3}}]}}',
    ) as Group;
    expect(parts.map((part) => part.constructor)).toEqual([Circle, Triangle]);
    expect([write(circle), write({ ...circle }, Circle)]).toEqual(['{"circle":{"r":2}}', '{"circle":{"r":2}}']);
    expect(read('{"circle":{"r":2,"secret":"x"}}', Circle)).toEqual(circle);
    expect(serializer.fromPlain(group, Shape)).toEqual(group);
  });

  test.each([
    ['{}', 'missing_member $'],
    ['{"oval":{}}', 'unknown_type $.oval'],
    ['{"circle":1}', 'wrong_type $.circle'],
    ['{"circle":null}', 'wrong_type $.circle'],
    ['{"circle":{"r":"x"}}', 'wrong_type $.circle.r'],
    ['{"circle":{},"group":{}}', 'unknown_member $.group'],
  ])('refuses %s', (json, place) => {
    expect(places(readFailure(json, Shape))).toEqual([place]);
  });

  test('holds the $id', () => {
    const json = '{"$id":"1","$values":[{"$id":"2","circle":{"r":2}},{"$ref":"2"}]}';
    const [first, second] = expectRoundTrip(
      [circle, circle],
      [Shape],
      json,
      new Serializer({ references: 'preserve' }),
    );
    expect(first).toBe(second);
  });

  test('is merged into by populate, and chosen in a union', () => {
    class Label {
      text = '';
    }
    expect(serializer.populate(new Circle(), '{"circle":{"r":2}}')).toEqual(circle);
    expect(read('[{"circle":{"r":2}},{"text":""}]', [t.union(Label, Shape)])).toStrictEqual([circle, new Label()]);
  });

  test('is read whole by a fallback, whose extension data keeps the tag', () => {
    @JsonSubTypes({ wrapper: true, types: () => ({ on: On }), fallback: () => Other })
    abstract class Event {}
    class On extends Event {
      at = 0;
    }
    class Other extends Event {
      @JsonExtensionData() rest: Record<string, unknown> = {};
    }
    expectRoundTrip([new On(), make(Other, { rest: { off: 1 } })], [Event], '[{"on":{"at":0}},{"off":1}]');
    expect(places(writeFailure(make(Other, { rest: { on: {} } })))).toEqual(['key_collision $.on']);
  });

  test('cannot have a discriminator, or stand below one', () => {
    @JsonSubTypes({ discriminator: 'kind', types: () => ({ inner: Inner }) })
    class Outer {}
    @JsonSubTypes({ wrapper: true, types: () => ({ inner: Inner }) })
    class Inner extends Outer {}
    expect(mistake(() => serializer.toJson(new Inner()))).toContain(
      'Inner has a wrapper, but is found by the discriminator "kind"',
    );
    expect(mistake(() => JsonSubTypes({ wrapper: true, discriminator: 'a', types: () => ({}) }))).toContain(
      'or else wrapper',
    );
  });
});

describe('boolean tags', () => {
  @JsonSubTypes({
    discriminator: 'ok',
    types: () => [
      [true, Done],
      [false, Failed],
    ],
  })
  abstract class Result {}
  class Done extends Result {
    ok = true;
  }
  class Failed extends Result {
    error = '';
  }

  test('are written and read as booleans', () => {
    const results = expectRoundTrip([new Done(), new Failed()], [Result], '[{"ok":true},{"ok":false,"error":""}]');
    expect(results.map((result) => result.constructor)).toEqual([Done, Failed]);
    expect(write({ ok: false, error: 'e', other: 1 }, Result)).toBe('{"ok":false,"error":"e"}');
    expect(readFailure('{"ok":1}', Result).message).toContain('Expected true or false');
  });

  test('must agree with the member that holds them', () => {
    expect(places(writeFailure(make(Done, { ok: false })))).toEqual(['key_collision $.ok']);
  });

  test('are a mistake as the names of an object, beside a boolean member', () => {
    @JsonSubTypes({ discriminator: 'ok', types: () => ({ true: Yes }) })
    abstract class Answer {}
    class Yes extends Answer {
      ok = true;
    }
    for (const action of [() => serializer.toJson(new Yes()), () => serializer.fromJson('{"ok":true}', Answer)])
      expect(mistake(action)).toContain('[[true, Done], [false, Failed]]');
  });
});
