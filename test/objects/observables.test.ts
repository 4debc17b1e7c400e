import { effect, reactive, ref } from '@vue/reactivity';
import { enableMapSet, produce } from 'immer';
import { DictionaryKeys, JsonExtensionData, JsonIgnore, JsonType, t } from 'keywise';
import { autorun, configure, isObservable, makeAutoObservable, observable } from 'mobx';
import { failure, serializer, write } from '../support';

configure({ enforceActions: 'never' });
enableMapSet();

describe('a MobX store', () => {
  class Store {
    title = 'old';
    @JsonType(Number) count = 0;
    @DictionaryKeys(Number) scores = new Map<number, string>();
    tags = new Set<string>();
    list: number[] = [];
    nested = { a: 1 };
    @JsonIgnore() token = 'hush';
    @JsonExtensionData() extras: Record<string, unknown> = {};
    constructor() {
      makeAutoObservable(this);
    }
    get label() {
      return this.title.toUpperCase();
    }
  }
  const json =
    '{"title":"new","count":2,"scores":{"30":"a","2":"b"},"tags":["x"],"list":[1],"nested":{"a":2},"more":1}';

  test('is read with its typed keys, stays observable, and is written back', () => {
    const store = serializer.fromJson(json, Store);
    expect(store.scores.get(30)).toBe('a');
    expect([store.scores, store.tags, store.list, store.extras].map((part) => isObservable(part))).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(serializer.toJson(store)).toBe(json);
    expect(serializer.toJson(serializer.fromPlain(store, Store))).toBe(json);
  });

  test('is populated in place, and its reactions run', () => {
    const store = new Store();
    const { scores } = store;
    scores.set(1, 'kept');
    const seen: unknown[] = [];
    const stop = autorun(() => seen.push(store.scores.get(404)));
    serializer.populate(store, '{"scores":{"404":"found"}}');
    stop();
    expect(store.scores).toBe(scores);
    expect([...scores.keys()]).toEqual([1, 404]);
    expect(seen).toEqual([undefined, 'found']);
  });

  test('is unchanged after a failed populate', () => {
    const store = serializer.fromJson(json, Store);
    const bad = '{"title":"x","scores":{"5":"c"},"nested":{"a":9,"b":1},"list":[],"other":1,"count":"bad"}';
    expect(failure(() => serializer.populate(store, bad)).path).toBe('$.count');
    expect(serializer.toJson(store)).toBe(json);
    expect(isObservable(store.nested)).toBe(true);
  });

  test('keeps a map observable that an initializer made, also one with keys that are objects', () => {
    class Diary {
      @DictionaryKeys(Date) days = observable.map<Date, number>();
    }
    const { days } = serializer.fromJson('{"days":{"1970-01-01":1}}', Diary);
    expect([isObservable(days), [...days]]).toEqual([true, [[new Date(0), 1]]]);
  });

  test('has maps and sets that are written and populated without a type', () => {
    const map = observable.map({ a: 1 });
    expect(write({ map, set: observable.set([1]) })).toBe('{"map":{"a":1},"set":[1]}');
    expect(write(serializer.populate(map, '{"b":2}'))).toBe('{"a":1,"b":2}');
  });
});

describe("Vue's reactivity", () => {
  test.each(['404', '17', 'name'])('runs effects when populate adds the key %s', (key) => {
    const state = reactive({ d: {} as Record<string, number> });
    const seen: unknown[] = [];
    effect(() => seen.push(state.d[key]));
    serializer.populate(state, `{"d":{"${key}":1}}`);
    expect(seen).toEqual([undefined, 1]);
  });

  test('sees an instance change, and change back after a failure', () => {
    class Form {
      name = 'a';
      @JsonType(t.map(Number, String)) answers = new Map<number, string>();
      age = ref(1);
      @JsonType(Number) size = 0;
    }
    const form = reactive(new Form());
    let shown = '';
    effect(() => (shown = `${form.name} ${form.answers.get(2)}`));
    serializer.populate(form, '{"name":"b","answers":{"2":"yes"}}');
    expect(shown).toBe('b yes');
    failure(() => serializer.populate(form, '{"name":"c","answers":{"2":"no"},"size":"bad"}'));
    expect(shown).toBe('b yes');
    expect(write(form)).toBe('{"name":"b","answers":{"2":"yes"},"age":1,"size":0}');
  });
});

describe('an Immer draft', () => {
  const base = { d: { 1: 0 } as Record<string, number>, map: new Map([['a', 1]]), set: new Set([1]), n: 1 };

  test('is populated, and leaves its base alone', () => {
    const next = produce(base, (draft) => void serializer.populate(draft, '{"d":{"404":1},"map":{"b":2}}'));
    expect(write(next)).toBe('{"d":{"1":0,"404":1},"map":{"a":1,"b":2},"set":[1],"n":1}');
    expect(write(base)).toBe('{"d":{"1":0},"map":{"a":1},"set":[1],"n":1}');
  });

  test('is written, and is as it was after a failed populate', () => {
    produce(base, (draft) => {
      failure(() => serializer.populate(draft, '{"n":2,"d":{"404":1},"map":{"b":2},"oops'));
      expect(write(draft)).toBe(write(base));
    });
  });
});
