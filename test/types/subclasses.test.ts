import { JsonType, t, ValueMap } from 'keywise';
import { make, read, readFailure, serializer, write } from '../support';

class Tags extends Array<unknown> {}
class Ids extends Set<unknown> {
  constructor(items: unknown[] = ['default']) {
    super(items);
  }
}
class Day extends Date {}
class Link extends URL {}

test.each([
  [Tags, '[3]'],
  [Ids, '[1,2]'],
  [Day, '"2026-03-05T00:00:00.000Z"'],
  [Link, '"https://example.com/"'],
])('reads a stated subclass of a built-in class as that subclass (%#)', (type, json) => {
  const value = serializer.fromJson(json, type);
  expect(value).toBeInstanceOf(type);
  expect(serializer.fromPlain(JSON.parse(json), type)).toBeInstanceOf(type);
  expect(write(value, type)).toBe(json);
});

test('keeps the subclass of an initializer, and of a key', () => {
  class Diary {
    ids = new Ids();
    day = new Day(0);
    @JsonType(t.map(Day, Number)) byDay = new ValueMap<Day, number>();
    @JsonType(t.map(Link, Number)) byLink = new ValueMap<Link, number>();
  }
  const diary = read('{"ids":[1],"day":"2026-03-05","byDay":{"2026-03-05":1},"byLink":{"a:b":1}}', Diary);
  const values = [diary.ids, diary.day, ...diary.byDay.keys(), ...diary.byLink.keys()];
  expect(values.map((value) => value.constructor)).toEqual([Ids, Day, Day, Link]);
});

test('lets a reference lead to the instance of the subclass', () => {
  class Holder {
    ids = new Ids();
  }
  const using = serializer.with({ references: 'preserve' });
  const ids = new Ids([]);
  ids.add(ids);
  const holder = using.fromJson(using.toJson(make(Holder, { ids })), Holder);
  expect(holder.ids).toBeInstanceOf(Ids);
  expect(holder.ids.has(holder.ids)).toBe(true);
});

test('asks for a converter where the constructor takes something else', () => {
  class Year extends Date {
    constructor(year: number) {
      super(Date.UTC(year, 0));
    }
  }
  expect(readFailure('"2026-01-01"', Year).message).toContain('Year makes another value. Give it a converter.');
});
