import {
  DictionaryKeys,
  DictionaryValues,
  JsonObject,
  JsonProperty,
  JsonType,
  OnDeserialized,
  Serializer,
  t,
  type Issue,
} from 'keywise';
import { failure, Gender, make, places, read, readFailure, serializer, write, writeFailure } from '../support';

class Line {
  @JsonProperty({ required: true }) sku = '';
  @JsonType(t.uint8) count = 1;
}
class Order {
  @JsonType(Date) placed = new Date(0);
  @JsonType([Line]) lines: Line[] = [];
  @DictionaryKeys(Gender) @DictionaryValues(Number) totals = new Map<Gender, number>();
  @JsonType(t.map(Number, Number)) pairs = new Map<number, number>();
}

const BAD =
  '{"placed":{"a":[1]},"lines":[{"sku":"a","count":300},7,{}],"totals":{"Other":1,"Male":"x","Female":2},"pairs":[[1],[2,3]]}';
const READ_ISSUES = [
  'wrong_type $.placed',
  'out_of_range $.lines[0].count',
  'wrong_type $.lines[1]',
  'missing_member $.lines[2].sku',
  'unknown_enum_value $.totals.Other',
  'wrong_type $.totals.Male',
  'wrong_type $.pairs[0]',
];
const badOrder = make(Order, {
  placed: new Date(NaN),
  lines: [make(Line, { count: 300 }), null as never, new Line()],
  totals: new Map([
    [7 as Gender, 1],
    [Gender.Male, NaN],
    [Gender.Female, 2],
  ]),
});
const WRITE_ISSUES = [
  'invalid_value $.placed',
  'out_of_range $.lines[0].count',
  'wrong_type $.lines[1]',
  'unknown_enum_value $.totals',
  'unsupported_value $.totals.Male',
];
const collectErrors = true;
const skip = () => 'skip' as const;

test('stops at the first issue by default', () => {
  expect(places(readFailure(BAD, Order))).toEqual(READ_ISSUES.slice(0, 1));
  expect(places(writeFailure(badOrder))).toEqual(WRITE_ISSUES.slice(0, 1));
});

describe('collectErrors', () => {
  test('reports every issue in one error, whose code and place are those of the first', () => {
    const error = readFailure(BAD, Order, serializer, { collectErrors });
    expect(places(error)).toEqual(READ_ISSUES);
    expect(error).toMatchObject({ code: 'wrong_type', path: '$.placed', line: 1, column: 11 });
    expect(error.message.split('\n')).toHaveLength(READ_ISSUES.length);
    expect(places(writeFailure(badOrder, Order, serializer, { collectErrors }))).toEqual(WRITE_ISSUES);
  });

  test('stops at 100', () => {
    expect(
      readFailure(JSON.stringify(Array(500).fill('x')), [Number], serializer, { collectErrors }).issues,
    ).toHaveLength(100);
  });

  test('ends at a syntax error, and keeps what came before', () => {
    const error = failure(() => serializer.fromJson('["a",1 2,"b"]', [Number], { collectErrors }));
    expect(error.issues.map(({ code }) => code)).toEqual(['wrong_type', 'syntax']);
  });

  test('hands no constructor or hook a value with a hole in it', () => {
    const calls: string[] = [];
    @JsonObject({ constructorParams: ['line'] })
    class Made {
      @JsonType(Line) line: Line;
      constructor(line: Line) {
        calls.push('constructor');
        this.line = line;
      }
    }
    class Hooked {
      @JsonType(Made) made?: Made;
      @OnDeserialized() done() {
        calls.push('hook');
      }
    }
    expect(places(readFailure('{"made":{"line":{}}}', Hooked, serializer, { collectErrors }))).toEqual([
      'missing_member $.made.line.sku',
    ]);
    expect(calls).toEqual([]);
  });

  test('does not take a member with an issue for a missing one too', () => {
    class Strict {
      @JsonProperty({ required: true }) @JsonType(Number) n = 0;
    }
    expect(places(readFailure('{"n":"x"}', Strict, serializer, { collectErrors }))).toEqual(['wrong_type $.n']);
  });
});

describe('onError', () => {
  const listening = (answer?: 'skip') => {
    const issues: Issue[] = [];
    return { issues, onError: (issue: Issue) => (issues.push(issue), answer) };
  };

  test("hears of each issue once, and 'skip' leaves that member, element or entry out on reading", () => {
    const { issues, onError } = listening('skip');
    const lines = [make(Line, { sku: 'a' }), new Line()];
    expect(read(BAD, Order, serializer, { onError })).toEqual(
      make(Order, { lines, totals: new Map([[1, 2]]), pairs: new Map([[2, 3]]) }),
    );
    expect(places({ issues })).toEqual([...READ_ISSUES, ...READ_ISSUES]);
  });

  test.each([0, 2])('leaves them out on writing, with the indent %i', (indent) => {
    const { issues, onError } = listening('skip');
    const expected = { lines: [{ sku: '' }, { sku: '', count: 1 }], totals: { Female: 2 }, pairs: {} };
    expect(write(badOrder, Order, serializer, { onError, indent })).toBe(JSON.stringify(expected, null, indent));
    expect(places({ issues })).toEqual([...WRITE_ISSUES, ...WRITE_ISSUES]);
  });

  test('leaves out a whole tuple, since it has no place for a hole', () => {
    expect(read('[[1,"x"],[2,3]]', [t.tuple(Number, Number)], serializer, { onError: skip })).toEqual([[2, 3]]);
  });

  test('lets the error stand where it returns nothing', () => {
    const { issues, onError } = listening();
    expect(failure(() => serializer.fromJson(BAD, Order, { onError })).issues).toEqual(issues);
    expect(issues).toHaveLength(1);
  });

  test('skips some issues while collectErrors keeps the others', () => {
    const onError = ({ code }: Issue) => (code === 'wrong_type' ? skip() : undefined);
    expect(places(readFailure(BAD, Order, serializer, { onError, collectErrors }))).toEqual(
      READ_ISSUES.filter((place) => !place.startsWith('wrong_type')),
    );
  });

  test.each([
    ['"x"', 'wrong_type'],
    ['[[1,]]', 'syntax'],
    ['[[[]]]', 'limit_exceeded'],
  ])('cannot skip the top value, bad syntax or a limit: %s', (json, code) => {
    const using = new Serializer({ limits: { maxDepth: 2 } });
    expect(failure(() => using.fromJson(json, [t.json], { onError: skip })).code).toBe(code);
  });

  test('may throw an error of its own, which reaches the caller as it is', () => {
    const own = new Error('Stop.');
    const onError = () => {
      throw own;
    };
    expect(failure(() => serializer.fromJson(BAD, Order, { onError }))).toBe(own);
    expect(failure(() => serializer.toJson(badOrder, { onError }))).toBe(own);
  });
});
