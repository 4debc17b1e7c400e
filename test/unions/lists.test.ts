import { JsonProperty, JsonType, Serializer, t, type Type } from 'keywise';
import { expectRoundTrip, make, mistake, places, read, readFailure, serializer, writeFailure } from '../support';

describe('t.oneOrMany', () => {
  it('reads one value or a list, and writes a list', () => {
    expect(read('["a",["a"],[]]', [t.oneOrMany(String)])).toEqual([['a'], ['a'], []]);
    expectRoundTrip(['a'], t.oneOrMany(String), '["a"]');
    expect(places(readFailure('[1,[1]]', [t.oneOrMany(String)], serializer, { collectErrors: true }))).toEqual([
      'wrong_type $[0]',
      'wrong_type $[1][0]',
    ]);
  });

  it('keeps the digits, the order and the groups of one value', () => {
    class Item {
      @JsonType(t.decimal) price = '0';
      @JsonType(t.map(t.int32, String)) notes = new Map<number, string>();
      @JsonProperty({ groups: ['staff'] }) cost = 0;
    }
    const type = t.oneOrMany(Item, { collapse: true });
    const json = '{"price":1.50,"notes":{"2":"b","1":"a"},"cost":1}';
    const call = { type, groups: ['staff'] };
    expect(serializer.toJson(serializer.fromJson(json, type, { groups: ['staff'] }), call)).toBe(json);
  });

  it.each<[Type, unknown[], string]>([
    [String, ['a'], '"a"'],
    [String, ['a', 'b'], '["a","b"]'],
    [String, [], '[]'],
    [t.nullable(String), [null], '[null]'],
    [[Number], [[1]], '[[1]]'],
    [t.map(String, Number, { layout: 'tuples' }), [new Map()], '[[]]'],
    [t.union(Number, [Number]), [1], '1'],
    [t.union(Number, [Number]), [[1]], '[[1]]'],
    [t.json, [{ a: 1 }], '{"a":1}'],
    [t.json, [[1]], '[[1]]'],
  ])('collapses a list of one, unless that is null or a list (%#)', (element, value, json) => {
    expectRoundTrip(value, t.oneOrMany(element, { collapse: true }), json);
  });

  it('reads one value that is itself a list', () => {
    expect(read('[[1,2],[[1,2]]]', [t.oneOrMany(t.tuple(Number, Number))])).toEqual([[[1, 2]], [[1, 2]]]);
  });

  it.each(['preserve', 'preserveObjects'] as const)('keeps references under %s', (references) => {
    class Tag {
      name = '';
    }
    const using = new Serializer({ references });
    const type = [t.oneOrMany(Tag, { collapse: true })] as const;
    const tag = make(Tag, { name: 'a' });
    const [[first], [second]] = read(using.toJson([[tag], [tag]], { type }), type, using);
    expect(first).toEqual(tag);
    expect(second).toBe(first);
  });
});

describe('t.rest', () => {
  const row = t.tuple(String, t.rest(Number));

  it.each([serializer, new Serializer({ tupleValues: 'items', tupleKeys: 'parentheses' })])(
    'takes any number of further elements, always in an array (%#)',
    (using) => {
      expectRoundTrip([['a'], ['b', 1, 2]], [row], '[["a"],["b",1,2]]', using);
      expect(using.toJson(new Map([[['a', 1], 2]]), { type: t.map(row, Number) })).toBe('{"[\\"a\\",1]":2}');
    },
  );

  it.each([
    ['[]', '$', 'Expected at least 1 elements, found 0.'],
    ['["a",1,"b"]', '$[2]', 'Expected a number, found a string.'],
  ])('refuses %s', (json, path, message) => {
    expect(readFailure(json, row).issues).toEqual([{ code: 'wrong_type', path, message }]);
    expect(writeFailure(JSON.parse(json), row).issues).toEqual([{ code: 'wrong_type', path, message }]);
  });

  it('is a mistake anywhere but last in a tuple', () => {
    const rest = t.rest(Number) as unknown as Type;
    for (const type of [rest, t.array(rest), t.tuple(rest, String)])
      expect(mistake(() => serializer.fromJson('[]', type))).toContain('only as the last argument of t.tuple');
  });
});
