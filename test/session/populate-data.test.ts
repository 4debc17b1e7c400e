import { DictionaryKeys, JsonIgnore, JsonType, Serializer, t } from 'keywise';
import { failure, Gender, make, places, serializer } from '../support';

class Window {
  width = 80;
  height = 24;
  @JsonIgnore() handle = 1;
}

class Config {
  window = new Window();
  theme: unknown = { dark: false, font: 'mono' };
  @JsonType(Date) savedAt = new Date(0);
  @DictionaryKeys(Gender) counts = new Map([[Gender.Male, 1]]);
  paths = ['a'];
}

test('merges parsed data as it merges its text, and shares nothing with it', () => {
  const data = { window: { width: 1, handle: 2 }, theme: { dark: true }, counts: { Female: 2 }, paths: ['b'] };
  const before = JSON.stringify(data);
  const config = serializer.populate(new Config(), data);
  expect(config).toStrictEqual(serializer.populate(new Config(), before));
  expect(config.window).toEqual({ width: 1, height: 24, handle: 1 });
  config.paths.push('c');
  expect(JSON.stringify(data)).toBe(before);
});

test('takes Maps and Dates', () => {
  const config = serializer.populate(new Config(), { savedAt: new Date(5), counts: new Map([[Gender.Female, 2]]) });
  expect([config.savedAt.getTime(), [...config.counts.keys()]]).toEqual([5, [0, 1]]);
  expect([...serializer.populate(new Map([['a', 1]]), new Map([['b', 2]])).keys()]).toEqual(['a', 'b']);
  const type = t.map(Gender, Number);
  expect(serializer.populate(new Map([[0, 1]]), new Map([[1, 2]]), { type }).size).toBe(2);
});

test('takes an instance, without its ignored members', () => {
  const source = make(Window, { width: 1, handle: 2 });
  const snake = new Serializer({ namingPolicy: 'SNAKE_CASE' });
  expect(snake.populate(new Window(), source)).toEqual({ width: 1, height: 24, handle: 1 });
  expect(serializer.populate({ depth: 3 }, source)).toEqual({ depth: 3, width: 1, height: 24 });
  const config = new Config();
  const { window } = config;
  serializer.populate(config, make(Config, { window: source }));
  expect(config.window).toBe(window);
  expect(window).toEqual({ width: 1, height: 24, handle: 1 });
});

test('leaves the target as it was after an error', () => {
  const config = new Config();
  const error = failure(() => serializer.populate(config, { window: { width: 1 }, counts: { Other: 1 } }));
  expect(places(error)).toEqual(['unknown_enum_value $.counts.Other']);
  expect(config).toStrictEqual(new Config());
});

test.each([null, undefined, 1, [], new Date(0), Promise.resolve({})])('refuses %p', (data) => {
  expect(failure(() => serializer.populate(new Config(), data))).toMatchObject({
    name: 'ReadError',
    code: 'wrong_type',
  });
});

test('never touches a prototype', () => {
  const config = serializer.populate(new Config(), JSON.parse('{"theme":{"__proto__":{"x":1}},"__proto__":{"x":1}}'));
  expect([config.constructor, {}['x'], (config.theme as object)['x']]).toEqual([Config, undefined, undefined]);
});
