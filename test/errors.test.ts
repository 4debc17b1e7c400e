import {
  ContractError,
  JsonProperty,
  JsonType,
  ReadError,
  SerializationError,
  Serializer,
  t,
  WriteError,
  type Type,
} from 'keywise';
import { temporalConverters } from 'keywise/temporal';
import { Temporal } from './integrations/temporal/polyfill';
import { failure, Gender, make, readFailure, serializer, writeFailure } from './support';

describe.each([
  [
    ReadError,
    () => serializer.fromJson('{\n  "a": true}', t.map(String, Number)),
    'ReadError at $.a (line 2, column 8): Expected a number, found a boolean.',
  ],
  [
    WriteError,
    () => serializer.toJson([true], { type: [Number] }),
    'WriteError at $[0]: Expected a number, found true.',
  ],
  [
    ContractError,
    () => new Serializer({ omit: 1 as never }),
    "ContractError: The option omit of Serializer must be 'never', 'null' or 'default', not 1.",
  ],
])('%p', (type, action, text) => {
  const error = failure(action);

  test('is a SerializationError with one issue that repeats its code and path', () => {
    expect([error instanceof type, error instanceof SerializationError, error instanceof Error]).toEqual([
      true,
      true,
      true,
    ]);
    expect(error.issues).toEqual([{ code: error.code, path: error.path, message: expect.any(String) }]);
    expect('cause' in error).toBe(false);
  });

  test('prints its class, its place and its reason', () => {
    expect(String(error)).toBe(text);
  });

  test('starts its stack with its class', () => {
    expect(error.stack!.split('\n')[0]).toBe(`${type.name}: ${error.message}`);
  });
});

test('gives the path in wire names', () => {
  class Order {
    @JsonProperty('sum.total') @JsonType(t.map(Gender, Number)) totals = new Map([[Gender.Male, NaN]]);
  }
  class Shop {
    @JsonType([Order]) openOrders: Order[] = [];
  }
  const using = new Serializer({ namingPolicy: 'snake_case', keyPolicy: 'SNAKE_CASE' });
  const path = '$.open_orders[0]["sum.total"].MALE';
  expect(writeFailure(make(Shop, { openOrders: [new Order()] }), Shop, using).path).toBe(path);
  expect(readFailure('{"open_orders":[{"sum.total":{"MALE":[]}}]}', Shop, using).path).toBe(path);
});

test.each([
  ['größe', '$.größe'],
  ['0', '$["0"]'],
  ['', '$[""]'],
  ['a"]\n\u001b\u2028', '$["a\\"]\\n\\u001b\\u2028"]'],
])('spells the key %j in a path as %s', (key, path) => {
  expect(readFailure(JSON.stringify({ [key]: null }), t.map(String, Number)).path).toBe(path);
});

test.each([
  ['[1,\n\n true]', 3, 2],
  ['[1,\r\n2,\r\n\ttrue]', 3, 2],
  ['[1,\r2,\rtrue]', 3, 1],
  ['\ufeff[true]', 1, 2],
])('counts lines and columns in %j from 1, in text and in bytes', (json, line, column) => {
  for (const input of [json, new TextEncoder().encode(json)])
    expect(failure(() => serializer.fromJson(input, [Number]))).toMatchObject({ line, column });
});

test.each([
  ['', '$', 1],
  ['{"a":[1,2', '$.a', 10],
  ['{"a" 1}', '$.a', 6],
  ['{"a":tru}', '$.a', 6],
  ['{"a":01}', '$.a', 6],
  ['{"a":"b', '$.a', 6],
  ['{} {}', '$', 4],
])('places the bad syntax of %j', (json, path, column) => {
  const error = failure(() => serializer.fromJson(json));
  expect([error.code, error.path.slice(0, path.length), error.line, error.column]).toEqual(['syntax', path, 1, column]);
});

test.each<Type>([
  Number,
  BigInt,
  t.decimal,
  Boolean,
  Date,
  t.uuid,
  t.char,
  URL,
  Uint8Array,
  [String],
  t.map(String, String),
  class Empty {},
])('never shows a string that it refuses (%#)', (type) => {
  const secret = 'hunter2!';
  for (const using of [serializer, new Serializer({ coerce: true })]) {
    expect(readFailure(`"${secret}"`, type, using).message).not.toContain('hunter');
    expect(writeFailure(secret, type, using).message).not.toContain('hunter');
  }
});

test('shortens and escapes the text that it shows', () => {
  const { issues, message } = readFailure(JSON.stringify({ ['\n\u001b[31m'.repeat(500)]: 1 }), t.map(Gender, Number));
  expect(issues[0].message.length).toBeLessThan(300);
  expect(message.length).toBeLessThan(800);
  expect([...message].filter((char) => char < ' ')).toEqual([]);
});

test.each<[Type, string]>([
  [Date, '1970-01-01T00:00:00.000Z'],
  [Temporal.Duration, 'PT1H'],
])('shows a key that is a time by its text (%#)', (type, text) => {
  const using = new Serializer({ converters: temporalConverters(Temporal) });
  const { issues } = failure(() => using.fromJson(`{"${text}":1,"${text}":2}`, t.map(type, Number)));
  expect(issues[0].message).toContain(text);
});
