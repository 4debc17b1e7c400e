import { JsonType, Serializer, t, type Type } from 'keywise';
import { toDocument } from 'keywise/bson';
import { toJsonSchema } from 'keywise/schema';
import { accepts, TARGETS } from '../integrations/schema/ajv';
import { make, read, readFailure, write, writeFailure } from '../support';

const serializer = new Serializer({ nonFinite: 'null' });
const INVALID = new Date(NaN);

class Reading {
  @JsonType(Number) value = NaN;
  @JsonType(Date) at = INVALID;
  loose = -Infinity;
}

describe("nonFinite: 'null'", () => {
  test('writes what JSON.stringify does, also once a class is hot', () => {
    const value = [NaN, { a: Infinity, b: INVALID }, ...Array.from({ length: 3000 }, () => new Reading())];
    expect(write(value, undefined, serializer)).toBe(JSON.stringify(value));
  });

  test.each<[Type, unknown, string]>([
    [[t.float32], [Infinity, 1], '[null,1]'],
    [[t.date('unixSeconds')], [INVALID], '[null]'],
    [t.map(Number, Number), new Map([[NaN, NaN]]), '{"NaN":null}'],
    [t.set(Number), new Set([NaN, Infinity]), '[null,null]'],
    [[t.union(String, Number, Boolean)], [NaN], '[null]'],
    [[t.union(Number, Date)], [INVALID], '[null]'],
  ])('writes null where only the output schema has it: %#', (type, value, json) => {
    expect(write(value, type, serializer)).toBe(json);
    for (const target of TARGETS) {
      const passes = (direction) =>
        accepts(toJsonSchema(serializer, type, { target, direction }), JSON.parse(json), target);
      expect([passes('output'), passes('input')]).toEqual([true, false]);
    }
    expect(readFailure(json, type, serializer).code).toBe('wrong_type');
  });

  test('comes back as null where that is allowed', () => {
    expect(read(serializer.toJson(new Reading()), Reading, serializer)).toEqual({ value: null, at: null, loose: null });
  });

  test.each<[Type, unknown]>([
    [t.map(Number, Number, { layout: 'pairs' }), NaN],
    [t.map(t.tuple(Number), Number), [NaN]],
    [t.map(Date, Number), INVALID],
    [t.map(Date, Number, { layout: 'tuples' }), INVALID],
  ])('never makes null of a key: %#', (type, key) => {
    expect(writeFailure(new Map([[key, 1]]), type, serializer).message).toMatch(/NaN|Invalid Date/);
  });

  test('leaves an integer type strict, and a number that t.dynamic or BSON can hold', () => {
    expect(writeFailure(NaN, t.int32, serializer).code).toBe('wrong_type');
    expect(write([NaN, INVALID], t.dynamic, serializer)).toBe('[{"$type":"Number","$value":"NaN"},null]');
    expect(toDocument(serializer, make(Reading))).toMatchObject({ at: null });
    expect(toDocument(serializer, make(Reading))).not.toMatchObject({ value: null });
  });
});
