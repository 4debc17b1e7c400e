import {
  DictionaryKeys,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { make, serializer } from '../support';

class Size {
  width = 1;
  height = 2;
}

class Options {
  @JsonType(Boolean) flag?: boolean;
}

@JsonSubTypes({ discriminator: 'kind', types: () => ({ panel: Panel }) })
abstract class Item {}

class Panel extends Item {
  @JsonProperty({ aliases: ['label'] }) title: string | null = '';
  @JsonProperty({ path: ['pos', 'y'] }) y = 0;
  @JsonProperty({ path: ['pos', 'x'] }) x = 0;
  @JsonProperty({ inline: true }) size = new Size();
  @JsonType([String]) tags: string[] = [];
  @JsonType(Options) options = new Options();
  @JsonIgnore() secret = 'hush';
  @JsonExtensionData() rest: Record<string, unknown> = {};
}

describe("order: 'sorted'", () => {
  const sorted = new Serializer({ order: 'sorted' });

  test('sorts members, tags, extras, paths and untyped objects together', () => {
    expect(sorted.toJson(make(Panel, { rest: { m: { b: 1, 10: 1, 9: 1 }, Z: 1 } }))).toBe(
      '{"Z":1,"height":2,"kind":"panel","m":{"10":1,"9":1,"b":1},"options":{},"pos":{"x":0,"y":0},"tags":[],"title":"","width":1}',
    );
  });

  test('compares UTF-16 code units', () => {
    class Open {
      @JsonExtensionData() rest = new Map(['\ufb33', '😀', '€', 'ö', '1', '\r'].map((name) => [name, 0]));
    }
    expect(sorted.toJson(new Open())).toBe('{"\\r":0,"1":0,"ö":0,"€":0,"😀":0,"\ufb33":0}');
  });

  test('keeps $id and $type first', () => {
    @JsonSubTypes({ discriminator: '$type', types: () => ({ a: Marked }) })
    class Marked {
      '#' = 1;
    }
    expect(sorted.with({ references: 'preserve' }).toJson(new Marked())).toBe('{"$id":"1","$type":"a","#":1}');
  });

  test("on a class, beats the serializer's for that class's own names", () => {
    @JsonObject({ order: 'sorted' })
    class Sorted {
      size = new Size();
      id = 1;
    }
    @JsonObject({ order: 'instance' })
    class Unsorted extends Sorted {
      @JsonExtensionData() rest = { b: 1, a: 1 };
    }
    expect(serializer.toJson(new Sorted())).toBe('{"id":1,"size":{"width":1,"height":2}}');
    expect(sorted.toJson(new Unsorted())).toBe('{"size":{"height":2,"width":1},"id":1,"b":1,"a":1}');
  });
});

describe("order: 'source'", () => {
  const source = new Serializer({ order: 'source' });
  const edited = (json: string, edit: (panel: Panel) => unknown, using = source) => {
    const panel = using.fromJson(json, Panel);
    edit(panel);
    return using.toJson(panel);
  };

  test.each([
    '{"kind":"panel"}',
    '{"z":{"b":1,"2":[{"9":0,"1":0}],"1":3},"height":2,"7":0,"pos":{"x":0,"y":5},"kind":"panel","title":"","3":0,"width":1}',
    '{"pos":{},"tags":[],"options":{},"kind":"panel"}',
    '{"pos":null,"title":null,"kind":"panel"}',
    '{"Title":"b","kind":"panel","title":"a"}',
  ])('writes back %s', (json) => {
    for (const omit of ['never', 'null', 'default'] as const)
      expect(source.with({ omit }).toJson(source.fromJson(json, Item))).toBe(json);
  });

  test('keeps the place of a member that changes, and puts new ones last', () => {
    const json = '{"pos":{"x":1},"a":1,"b":2,"height":3,"kind":"panel"}';
    const result = edited(json, (panel) => {
      Object.assign(panel, { x: 0, y: 4 });
      panel.size.width = 5;
      panel.tags.push('new');
      panel.options.flag = true;
      panel.rest = { c: 3, b: 2 };
    });
    expect(result).toBe(
      '{"pos":{"x":0,"y":4},"b":2,"height":3,"kind":"panel","width":5,"tags":["new"],"options":{"flag":true},"c":3}',
    );
  });

  test('writes a member by its own name in the place of an alias, and never an ignored one', () => {
    expect(edited('{"a":1,"label":"x","secret":"x","kind":"panel"}', () => 0)).toBe(
      '{"a":1,"title":"x","kind":"panel"}',
    );
  });

  test('omits a member that has become null, where the rule says so', () => {
    class Note {
      text: string | null = null;
    }
    const using = source.with({ omit: 'null' });
    expect(using.toJson(Object.assign(using.fromJson('{"text":"a"}', Note), { text: null }))).toBe('{}');
  });

  test('writes an absent member whose default has changed in private, or differs for each instance', () => {
    let count = 0;
    class Counter {
      #value = 0;
      @JsonProperty() get value() {
        return this.#value;
      }
      set value(value) {
        this.#value = value;
      }
      name = '';
    }
    class Holder {
      counter = new Counter();
      id = ++count;
    }
    const holder = source.fromJson('{}', Holder);
    holder.counter.value++;
    expect(source.toJson(holder)).toBe(`{"counter":{"name":"","value":1},"id":${holder.id}}`);
  });

  test('knows the simple defaults of an immutable class', () => {
    @JsonObject({ constructorParams: ['a', 'b'] })
    class Pair {
      list: number[] = [];
      note = 'n';
      constructor(
        readonly a = 1,
        readonly b = 2,
      ) {}
    }
    const pair = source.fromJson('{"note":"n","b":2}', Pair);
    expect(source.toJson(pair)).toBe('{"note":"n","b":2}');
    pair.list.push(1);
    expect(source.toJson(pair)).toBe('{"note":"n","b":2,"list":[1]}');
  });

  test('knows the collections and dates that an immutable class starts with', () => {
    @JsonObject({ constructorParams: ['id'] })
    class Job {
      tags = { all: ['new'] };
      due = new Date(0);
      constructor(readonly id: number) {}
    }
    const job = source.fromJson('{"id":1}', Job);
    expect(source.toJson(job)).toBe('{"id":1}');
    job.tags.all[0] = 'old';
    job.due.setTime(1);
    expect(source.toJson(job)).toBe('{"id":1,"tags":{"all":["old"]},"due":"1970-01-01T00:00:00.001Z"}');
  });

  test('keeps its order under populate, and adds the new names', () => {
    const panel = source.fromJson('{"height":2,"kind":"panel","title":"a"}', Panel);
    expect(() => source.populate(panel, '{"width":1,"tags":0}')).toThrow('$.tags');
    expect(source.toJson(source.populate(panel, '{"tags":[],"title":"b"}'))).toBe(
      '{"height":2,"kind":"panel","title":"b","tags":[]}',
    );
  });

  test('needs the option on reading too, and may be set on the class alone', () => {
    @JsonObject({ order: 'source' })
    class Kept extends Size {}
    expect(source.toJson(serializer.fromJson('{"height":2}', Size))).toBe('{"width":1,"height":2}');
    expect(serializer.toJson(source.fromJson('{"height":2}', Size))).toBe('{"width":1,"height":2}');
    expect(serializer.toJson(serializer.fromJson('{"height":2}', Kept))).toBe('{"height":2}');
  });

  test('gives equal keys one text', () => {
    const key = source.fromJson('{"height":2}', Size);
    expect(source.toJson(new Map([[key, 1]]), { type: t.map(Size, Number) })).toBe(
      '{"{\\"width\\":1,\\"height\\":2}":1}',
    );
  });

  test('keeps several kinds of extras among each other', () => {
    class Responses {
      @JsonExtensionData() @DictionaryKeys(t.int32) byStatus = new Map<number, unknown>();
      @JsonExtensionData() rest = new Map<string, unknown>();
    }
    const json = '{"404":1,"x-a":2,"200":3}';
    expect(source.toJson(source.fromJson(json, Responses))).toBe(json);
  });
});
