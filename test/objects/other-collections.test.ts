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

  test.each([Immutable.Map({ x: 5 }), new Row({ x: 5 })])('gives its entries to fromPlain: %#', (data) => {
    expect(serializer.fromPlain(data, Point)).toEqual({ x: 5 });
    expect([...serializer.fromPlain(data, t.map(String, t.json))]).toEqual([['x', 5]]);
  });

  test('is no object where it is a list', () => {
    expect(failure(() => serializer.fromPlain(Immutable.List([1]), Point)).code).toBe('wrong_type');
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

  test('are populated, and put back after a failure', () => {
    const store = new Store();
    const { names } = store;
    failure(() => serializer.populate(store, '{"names":{"3":"c"},"ids":"bad"}'));
    serializer.populate(store, '{"names":{"2":"b"}}');
    expect([...names.keys()]).toEqual([1, 2]);
  });
});
