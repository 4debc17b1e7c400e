import Immutable from 'immutable';
import { JsonIgnore, JsonType, t } from 'keywise';
import { proxyMap, proxySet } from 'valtio/vanilla/utils';
import { failure, serializer, write, writeFailure } from '../support';

class Point {
  x = 0;
}

describe('Immutable.js', () => {
  class State {
    counts = Immutable.Map<string, number>();
  }
  class Row extends Immutable.Record({ x: 1 }) {}

  test.each([
    ['{"counts":{"a":1}}', State],
    ['{"counts":{"size":7}}', State],
    ['{"x":5}', Row],
  ])('asks for a converter to read %s, and leaves the shared empty Map alone', (json, type) => {
    expect(failure(() => serializer.fromJson(json, type)).message).toContain('converter');
    expect(failure(() => serializer.populate(new type(), json)).message).toContain('converter');
    expect(Immutable.Map().size).toBe(0);
  });

  test('is refused as data, where only its internals would be read', () => {
    for (const type of [Point, t.map(String, t.json)])
      expect(failure(() => serializer.fromPlain(Immutable.Map({ x: 5 }), type)).message).toContain('plain data');
    expect(serializer.fromPlain(new Row({ x: 5 }), Point)).toEqual({ x: 5 });
  });

  test("does not show an ignored value among a Record's internals", () => {
    class Login extends Immutable.Record({ name: '', password: '' }) {}
    JsonIgnore()(Login.prototype, 'password');
    expect(writeFailure(new Login({ name: 'ann', password: 'hush' })).message).toContain("members: 'declared'");
  });
});

describe("Valtio's collections, which are plain objects", () => {
  class Store {
    @JsonType(t.map(Number, String)) names: Map<number, string> = proxyMap([[1, 'a']]);
    @JsonType(t.set(Number)) ids: Set<number> = proxySet([1]);
  }

  test('are written and read as a Map and a Set', () => {
    expect(write(new Store())).toBe('{"names":{"1":"a"},"ids":[1]}');
    expect(write({ ...new Store() })).toBe('{"names":{"1":"a"},"ids":[1]}');
    expect(serializer.fromPlain({ ...new Store() }, Store)).toEqual({ names: new Map([[1, 'a']]), ids: new Set([1]) });
  });

  test('give their kind to an untyped member', () => {
    class Untyped {
      names = proxyMap();
      ids = proxySet();
    }
    expect(serializer.fromJson('{"names":{"a":1},"ids":[1]}', Untyped)).toEqual({
      names: new Map([['a', 1]]),
      ids: new Set([1]),
    });
  });

  test('are populated, and put back after a failure', () => {
    const store = new Store();
    const { names } = store;
    failure(() => serializer.populate(store, '{"names":{"3":"c"},"ids":"bad"}'));
    serializer.populate(store, '{"names":{"2":"b"}}');
    expect([...names.keys()]).toEqual([1, 2]);
  });
});

test('reads an iterable instance with toJSON by its properties', () => {
  class Page {
    x = 2;
    *[Symbol.iterator]() {}
    toJSON() {
      return { meta: { x: this.x } };
    }
  }
  expect(serializer.fromPlain(new Page(), Point)).toEqual({ x: 2 });
});
