import Big from 'big.js';
import { Decimal128, Long, ObjectId } from 'bson';
import { Type } from 'class-transformer';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { defineConverter, JsonType, Serializer, t, ValueMap, type Type as Stated } from 'keywise';
import { DateTime } from 'luxon';
import { failure, serializer, write, writeFailure } from '../support';

const ISO = '2026-03-05T06:07:08.000Z';
const ID = '0123456789abcdef01234567';
const Dayjs = dayjs().constructor;

describe.each<[string, Stated, string, (text: string) => { toJSON(): unknown }]>([
  ['big.js', Big, '1.5', (text) => new Big(text)],
  ['decimal.js', Decimal, '1.5', (text) => new Decimal(text)],
  ['Luxon', DateTime, ISO, (text) => DateTime.fromISO(text, { zone: 'utc' })],
  ['Day.js', Dayjs, ISO, dayjs],
  ['an ObjectId', ObjectId, ID, (text) => new ObjectId(text)],
])('a value of %s', (_, type, text, parse) => {
  class Holder {
    @JsonType(type) value: unknown = parse(text);
  }

  test('is written through toJSON, with or without its type, as a value and as a key', () => {
    expect([write(parse(text)), write(parse(text), type)]).toEqual([`"${text}"`, `"${text}"`]);
    expect(write(new Holder())).toBe(`{"value":"${text}"}`);
    expect(Object.keys(JSON.parse(write(new Map([[parse(text), 1]]))))[0]).toContain(text);
  });

  test('stays itself in plain data', () => {
    expect(write(serializer.fromPlain({ value: parse(text) }, Holder))).toBe(`{"value":"${text}"}`);
    expect(write(serializer.fromPlain({ value: parse(text) }))).toBe(`{"value":"${text}"}`);
  });

  test.each([JSON.stringify(text), '{"$value":"1"}', '{}'])('asks for a converter to be read from %s', (json) => {
    expect(failure(() => serializer.fromJson(json, type)).message).toContain('converter');
  });

  test('is read by a converter, also as a key', () => {
    const converter = defineConverter({ type, via: String, write: (value) => `${value.toJSON()}`, read: parse });
    const using = new Serializer({ converters: [converter] });
    const json = `{"${text}":"${text}"}`;
    const map = using.fromJson(json, t.map(type, type));
    expect(map).toBeInstanceOf(ValueMap);
    expect(using.toJson(map)).toBe(json);
  });
});

test.each([
  [ObjectId, `{"$oid":"${ID}"}`],
  [Long, '{"$numberLong":"5"}'],
  [Decimal128, '{"$numberDecimal":"5"}'],
  [RegExp, '{}'],
  [RegExp, '{"source":"a"}'],
  [URLSearchParams, '{"a":"1"}'],
  [Headers, '{}'],
])('never reads a blank %p from %s', (type, json) => {
  expect(failure(() => serializer.fromJson(json, type)).message).toContain('converter');
});

test('still reads a class with toJSON from its own members', () => {
  class Money {
    cents = 0;
    toJSON() {
      return { cents: this.cents };
    }
  }
  expect(serializer.fromJson('{"cents":5,"more":1}', Money).cents).toBe(5);
  expect(serializer.fromJson('{}', Money).cents).toBe(0);
});

class Vault {
  #secret = 1;
  get secret() {
    return this.#secret;
  }
}

const states = new WeakMap<object, number>();

class Sealed {
  constructor() {
    states.set(this, 1);
  }
  get secret() {
    return states.get(this);
  }
}

test.each([
  ['an instance whose state is in a WeakMap', new Sealed()],
  ['URLSearchParams', new URLSearchParams('a=1')],
  ['Headers', new Headers({ a: '1' })],
  ['Blob', new Blob(['a'])],
  ['FormData', new FormData()],
  ['a generator', (function* () {})()],
  ["a Map's iterator", new Map().keys()],
  ['a Float64Array', Float64Array.of(1)],
  ['an instance with only #private state', new Vault()],
])('refuses to write %s', (_, value) => {
  class Doc {
    @JsonType(Number) n = 1;
  }
  expect(writeFailure({ value })).toMatchObject({
    code: 'unsupported_value',
    path: '$.value',
    message: expect.stringContaining('converter'),
  });
  if (!(value instanceof Float64Array)) expect(failure(() => serializer.fromPlain(value, Doc)).code).toBe('wrong_type');
});

test("converts values in memory as class-transformer's @Type does", () => {
  class Row {
    @Type(() => String) id = '';
    @Type(() => Number) price = 0;
    @Type(() => BigInt) count = 0n;
    @Type(() => Date) at = new Date(0);
  }
  const row = { id: new ObjectId(ID), price: new Decimal('1.5'), count: Long.fromNumber(5), at: dayjs(ISO) };
  expect(serializer.fromPlain(row, Row)).toEqual({ id: ID, price: 1.5, count: 5n, at: new Date(ISO) });
  expect(failure(() => serializer.fromPlain({ id: {} }, Row))).toMatchObject({ code: 'wrong_type', path: '$.id' });
});

test("asks for a converter where a class's toJSON has other names than its members", () => {
  class Money {
    cents = 0;
    toJSON() {
      return { amount: this.cents / 100 };
    }
  }
  expect(failure(() => serializer.fromJson('{"amount":2.5}', Money)).message).toContain('converter');
  expect([serializer.fromJson('{"cents":5}', Money).cents, serializer.fromJson('{}', Money).cents]).toEqual([5, 0]);
});

test('asks for a converter where a class with toJSON has its defaults on the prototype, as protobuf.js does', () => {
  class Message {
    tags: string[] = [];
    toJSON() {
      return { ...this };
    }
  }
  Object.assign(Message.prototype, { id: 0 });
  expect(failure(() => serializer.fromJson('{"tags":["a"],"id":5}', Message))).toMatchObject({
    path: '$.id',
    message: expect.stringContaining('converter'),
  });
  expect(serializer.fromJson('{"tags":["a"],"id":0}', Message).tags).toEqual(['a']);
});

test('reads the form of a default instance, although it has no member', () => {
  class Options {
    size?: number;
    toJSON() {
      return { kind: 'options', ...(this.size && { size: this.size }) };
    }
  }
  expect(serializer.fromJson(write(new Options()), Options)).toEqual(new Options());
});

test('does not look into an unknown member of a class with toJSON', () => {
  class Money {
    cents = 0;
    toJSON() {
      return { cents: this.cents };
    }
  }
  const data = { parent: {}, cents: 5 };
  data.parent = data;
  expect(serializer.fromPlain(data, Money).cents).toBe(5);
});
