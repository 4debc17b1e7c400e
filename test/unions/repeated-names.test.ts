import { JsonExtensionData, JsonProperty, JsonType, Serializer, t } from 'keywise';
import { failure, places, read } from '../support';

const under = (duplicateKeys: 'error' | 'first' | 'last') => new Serializer({ duplicateKeys });

class Open {
  @JsonExtensionData() rest = new Map<string, unknown>();
}

class Circle extends Open {
  @JsonType(t.literal('circle')) kind = 'circle';
}

class Square extends Open {
  @JsonType(t.literal('square')) kind = 'square';
}

class Boxed extends Open {
  @JsonProperty({ path: ['box', 'kind'] }) @JsonType(t.literal('boxed')) kind = 'boxed';
}

class Setting {
  @JsonType(t.byMember('kind', { count: Number, label: String })) value?: number | string;
  @JsonType(String) kind = 'count';
}

class OpenSetting extends Setting {
  @JsonExtensionData() rest = new Map<string, unknown>();
}

class Holder extends Open {
  @JsonProperty({ inline: true }) setting = new Setting();
}

const figure = t.union(Circle, Square);

describe('a name that comes twice', () => {
  test('is a duplicate in a union, as anywhere else', () => {
    const error = failure(() => under('error').fromJson('{"kind":"square","kind":"circle"}', figure));
    expect(places(error)).toEqual(['duplicate_key $.kind']);
  });

  test("chooses by its first value under duplicateKeys: 'first'", () => {
    const first = under('first');
    expect(first.fromJson('{"kind":"square","kind":"circle"}', figure)).toBeInstanceOf(Square);
    expect(first.fromJson('{"box":{},"box":{"kind":"x"}}', t.union(Circle, Boxed))).toBeInstanceOf(Boxed);
    const dictionary = t.union(t.record(String, String), t.record(String, Number));
    expect(first.fromJson('{"a":1,"a":"x"}', dictionary)).toEqual({ a: 1 });
  });

  test.each([
    ['first', '{"value":"a","Kind":"label","kind":"count"}'],
    ['first', '{"value":"a","Kind":"label","KIND":"count"}'],
    ['last', '{"value":"a","kind":"count","Kind":"label"}'],
  ] as const)('chooses as a sibling by its %s value, in %s', (duplicateKeys, json) => {
    expect(under(duplicateKeys).fromJson(json, Setting)).toEqual({ value: 'a', kind: 'label' });
  });
});

describe.each(['error', 'first', 'last'] as const)('an extra in another letter case, under %s', (duplicateKeys) => {
  const using = under(duplicateKeys);

  test.each(['{"Kind":"circle","kind":"square"}', '{"kind":"square","Kind":"circle"}'])(
    'rules no class out: %s',
    (json) => {
      expect(read(`[${json},{"Kind":"square"}]`, [figure], using)).toEqual([
        { kind: 'square', rest: new Map([['Kind', 'circle']]) },
        new Square(),
      ]);
    },
  );

  test.each(['{"value":"a","Kind":"count","kind":"label"}', '{"value":"a","kind":"label","Kind":"count"}'])(
    'is not taken for the sibling: %s',
    (json) => {
      const [setting, rest] = [{ value: 'a', kind: 'label' }, new Map([['Kind', 'count']])];
      expect(read(json, OpenSetting, using)).toEqual({ ...setting, rest });
      expect(read(json, Holder, using)).toEqual({ setting, rest });
    },
  );
});
