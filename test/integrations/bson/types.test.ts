import { runInNewContext } from 'node:vm';
import * as bson from 'bson';
import { defineConverter, JsonType, RawJson, ReadError, Serializer, t, ValueMap, WriteError, type Type } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { jsonNet } from 'keywise/dotnet';
import { failure, Gender, serializer } from '../../support';
import { expectSame } from '../../support/sameness';
import { driverBson, FINDS, roundTrip, store, typesIn } from './support';

const UUID = '0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9';
const HEX = '123456789012345678901234';
const of = <const T extends Type>(type: T) => t.record(String, type);
const read = (v: unknown, type: Type, using = serializer) => fromDocument(using, { v }, of(type)).v;

const NATIVE: [type: Type, value: unknown, stored: unknown][] = [
  [Date, new Date(-1), { $date: { $numberLong: '-1' } }],
  [t.date({ pattern: 'yyyy' }), new Date(5), { $date: { $numberLong: '5' } }],
  [t.int32, 5, { $numberInt: '5' }],
  [Number, -0, { $numberDouble: '-0.0' }],
  [Number, NaN, { $numberDouble: 'NaN' }],
  [Number, 2 ** 53, { $numberDouble: '9007199254740992.0' }],
  ...[5n, 2n ** 53n - 1n, 2n ** 53n, -(2n ** 53n), 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)].map(
    (value): (typeof NATIVE)[number] => [t.int64, value, { $numberLong: String(value) }],
  ),
  [t.uint64, 2n ** 63n, { $numberDecimal: '9223372036854775808' }],
  [BigInt, 1n - 10n ** 34n, { $numberDecimal: `-${'9'.repeat(34)}` }],
  [t.decimal, '1.50', { $numberDecimal: '1.50' }],
  [t.decimal, '-0.000000150', { $numberDecimal: '-1.50E-7' }],
  [t.decimal, '0.00000000', { $numberDecimal: '0E-8' }],
  [t.decimal, '1E-6176', { $numberDecimal: '1E-6176' }],
  [Uint8Array, Uint8Array.of(1, 2), { $binary: { base64: 'AQI=', subType: '00' } }],
  [t.uuid, UUID, { $binary: { base64: 'ChssPU5fYHGCk6S1xtfo+Q==', subType: '04' } }],
  [String, 'a\0😀', 'a\0😀'],
  [Gender, Gender.Female, { $numberInt: '1' }],
];

describe('native types', () => {
  it.each(NATIVE.map((row) => [row[2], ...row] as const))(
    'stores %j, and reads it however it is found',
    (_, type, v, stored) => {
      const bytes = store({ v }, of(type), new Serializer({ bigints: 'string', dateFormat: 'microsoft' }));
      expect(typesIn(bytes)).toEqual({ v: stored });
      for (const find of Object.values(FINDS)) expectSame(fromDocument(serializer, find(bytes), of(type)), { v });
    },
  );

  it('keeps the digits and the value of a decimal with an exponent, but not its spelling', () => {
    expect(roundTrip({ a: '1.0e3', b: '15e-1' }, of(t.decimal))).toEqual({ a: '1.0E+3', b: '1.5' });
  });

  it.each([
    [t.decimal, `1.${'1'.repeat(34)}`],
    [t.decimal, `1.${'0'.repeat(34)}`],
    [t.decimal, '1e-6177'],
    [t.decimal, '1e6112'],
    [BigInt, 10n ** 34n],
    [t.json, -(10n ** 40n)],
  ])('refuses a number that a Decimal128 would change (%#)', (type, v) => {
    const error = failure(() => store({ v }, of(type)));
    expect(error).toBeInstanceOf(WriteError);
    expect(error).toMatchObject({ code: 'out_of_range', path: '$.v', message: expect.stringContaining('34 digits') });
  });

  it("stores such a bigint as text under bigints: 'string'", () => {
    const using = new Serializer({ bigints: 'string' });
    expect(roundTrip({ v: 10n ** 40n }, of(BigInt), using)).toEqual({ v: 10n ** 40n });
  });

  it.each([
    [Number, bson.Long.fromBigInt(2n ** 53n + 1n), 'out_of_range'],
    [Number, new bson.Decimal128('1E+400'), 'out_of_range'],
    [t.int64, 2 ** 60, 'out_of_range'],
    [t.int64, new bson.Decimal128('1.5'), 'wrong_type'],
    [t.int64, new bson.Timestamp({ t: 1, i: 1 }), 'wrong_type'],
    [t.decimal, new bson.Decimal128('NaN'), 'wrong_type'],
    [t.uuid, new bson.Binary(new Uint8Array(16), 3), 'wrong_type'],
    [String, new bson.ObjectId(HEX), 'wrong_type'],
    [of(String), new bson.ObjectId(HEX), 'wrong_type'],
    [of(String), /a/, 'wrong_type'],
    [Date, new Date(NaN), 'invalid_value'],
    [bson.ObjectId, HEX, 'wrong_type'],
    [bson.Int32, 2 ** 31, 'out_of_range'],
    [bson.UUID, new bson.Binary(new Uint8Array(3)), 'wrong_type'],
  ])('refuses a stored value that does not fit (%#)', (type, value, code) => {
    const error = failure(() => read(value, type));
    expect(error).toBeInstanceOf(ReadError);
    expect(error).toMatchObject({ code, path: '$.v' });
  });

  it('reads any kind of number that fits, and the text forms of JSON', () => {
    expect(read(new bson.Decimal128('1.50'), Number)).toBe(1.5);
    expect(read(bson.Long.fromNumber(7), t.decimal)).toBe('7');
    expect(read(new bson.Decimal128('1.2E+3'), t.int64)).toBe(1200n);
    expect(read('1970-01-01T00:00:00Z', Date)).toEqual(new Date(0));
    expect(read(UUID, t.uuid)).toBe(UUID);
  });

  it('keeps them under a .NET preset', () => {
    const [using, type] = [new Serializer(jsonNet), t.map(Boolean, t.tuple(t.decimal, Date))];
    const value = new Map([[true, ['1.50', new Date(5)]]]);
    expect(typesIn(store(value, type, using))).toEqual({
      True: { Item1: { $numberDecimal: '1.50' }, Item2: { $date: { $numberLong: '5' } } },
    });
    expect(roundTrip(value, type, using)).toEqual(value);
  });

  it('shares no date or bytes with the value or the document', () => {
    const value = { v: [new Date(1), Uint8Array.of(1)] };
    const type = of(t.tuple(Date, Uint8Array));
    const document = toDocument(serializer, value, { type });
    const again = fromDocument(serializer, document, type);
    document.v[0].setTime(2);
    document.v[1][0] = 2;
    for (const other of [value, again]) expectSame(other, { v: [new Date(1), Uint8Array.of(1)] });
  });
});

describe("the package's own classes", () => {
  const VALUES = [
    new bson.ObjectId(HEX),
    new bson.UUID(UUID),
    new bson.Binary(Uint8Array.of(1)),
    new bson.Decimal128('1.50'),
    bson.Long.fromNumber(5),
    bson.Long.fromBigInt(-(2n ** 62n)),
    new bson.Int32(5),
    new bson.Double(5),
    new bson.Timestamp({ t: 2 ** 32 - 1, i: 2 }),
    new bson.BSONRegExp('a.b', 'is'),
    new bson.BSONSymbol('a'),
    new bson.Code('f()', { a: 'b' }),
    new bson.DBRef('users', new bson.ObjectId(HEX), 'shop'),
    new bson.MinKey(),
    new bson.MaxKey(),
  ];

  it.each(VALUES)('stores %p as it is, and reads it as the stated class from another copy', (v) => {
    const type = of(v.constructor);
    const bytes = store({ v }, type);
    expect(bytes).toEqual(bson.serialize({ v }));
    expect(store({ v })).toEqual(bytes);
    for (const find of Object.values(FINDS)) {
      const again = fromDocument(serializer, find(bytes), type);
      expect(again.v).toBeInstanceOf(v.constructor);
      expect(bson.serialize(again)).toEqual(bytes);
    }
  });

  it('writes a value of the other copy, and refuses one of another kind', () => {
    expect(driverBson.ObjectId).not.toBe(bson.ObjectId);
    expect(typesIn(store({ v: new driverBson.ObjectId(HEX) }, of(bson.ObjectId)))).toEqual({ v: { $oid: HEX } });
    for (const v of [HEX, new bson.Decimal128('1'), { _bsontype: 'ObjectId' }])
      expect(failure(() => store({ v }, of(bson.ObjectId)))).toMatchObject({ code: 'wrong_type', path: '$.v' });
  });

  it('has ObjectIds and UUIDs as keys, found by value', () => {
    class Tenant {
      @JsonType(bson.ObjectId) id = new bson.ObjectId(HEX);
    }
    const [id, uuid] = [new bson.ObjectId(HEX), new bson.UUID(UUID)];
    const type = of(
      t.tuple(
        t.map(bson.ObjectId, Number),
        t.map(bson.UUID, Number),
        t.map(bson.ObjectId, Number, { layout: 'tuples' }),
        t.map(Tenant, Number),
      ),
    );
    const keys = [id, uuid, id, new Tenant()];
    const value = { v: keys.map((key) => new ValueMap([[key, 1]])) };
    expect(toDocument(serializer, value, { type }).v).toEqual([
      { [HEX]: 1 },
      { [UUID]: 1 },
      [[id, 1]],
      { [`{"id":"${HEX}"}`]: 1 },
    ]);
    expect(roundTrip(value, type).v.map((map, index) => map.get(keys[index] as never))).toEqual([1, 1, 1, 1]);
    expect(failure(() => read({ no: 1 }, t.map(bson.ObjectId, Number)))).toMatchObject({ path: '$.v.no' });
    expect(failure(() => read({ '{"id":"no"}': 1 }, t.map(Tenant, Number))).code).toBe('invalid_value');
  });

  it("stays native beside a converter for JSON, which reads a document's text", () => {
    const asText = defineConverter({
      type: bson.ObjectId,
      via: String,
      write: String,
      read: (text) => new bson.ObjectId(text),
    });
    const using = new Serializer({ converters: [asText] });
    const value = { v: new bson.ObjectId(HEX) };
    expect(typesIn(store(value, of(bson.ObjectId), using))).toEqual({ v: { $oid: HEX } });
    expect(roundTrip(value, of(bson.ObjectId), using)).toEqual(value);
    expect(read(HEX, bson.ObjectId, using)).toEqual(value.v);
  });

  it("can stand in for a converter's values", () => {
    const id = t.custom(
      defineConverter({ type: String, via: bson.ObjectId, write: (text) => new bson.ObjectId(text), read: String }),
    );
    expect(typesIn(store({ v: HEX }, of(id)))).toEqual({ v: { $oid: HEX } });
    expect(roundTrip({ v: HEX }, of(id))).toEqual({ v: HEX });
  });
});

describe('free-form data', () => {
  const data = { a: [1, 1.5, null, { b: true }], c: 'x' };

  it.each([
    [t.json, data],
    [t.raw, new RawJson(JSON.stringify(data))],
    [t.dynamic, data],
  ])('is stored with no wrappers (%#)', (type, v) => {
    expect(driverBson.deserialize(store({ v }, of(type)))).toEqual({ v: data });
    expect(roundTrip({ v }, of(type))).toEqual({ v });
  });

  it('reads as the same values however it is found', () => {
    const value = { small: 5, long: 10n ** 18n, huge: 10n ** 30n, at: new Date(1), bytes: Uint8Array.of(1) };
    for (const find of Object.values(FINDS)) expectSame(fromDocument(serializer, find(store(value)), t.json), value);
  });

  it('keeps the values that plain data would change, and writes them back', () => {
    const bytes = bson.serialize({
      id: new bson.ObjectId(HEX),
      nested: [new bson.UUID(UUID), new bson.Decimal128('0.10'), new bson.Decimal128('5')],
      secret: new bson.Binary(Uint8Array.of(1), 6),
      at: new bson.Timestamp({ t: 1, i: 2 }),
    });
    expect(store(fromDocument(serializer, driverBson.deserialize(bytes), t.json))).toEqual(bytes);
  });

  it('keeps the digits of a fraction beyond a double under t.raw, or refuses it', () => {
    const v = new RawJson('[0.12345678901234567890123,1E-400,0.1,-250.5,0]');
    expect(roundTrip({ v }, of(t.raw))).toEqual({ v });
    expect(toDocument(serializer, { v: new RawJson('[1.50,1e2,0.0]') })).toEqual({ v: [1.5, 100, 0] });
    const error = failure(() => toDocument(serializer, { v: new RawJson(`[0.${'1'.repeat(35)}]`) }));
    expect(error).toMatchObject({ code: 'out_of_range', path: '$.v[0]' });
  });

  it('gives native values as JSON under t.raw', () => {
    const stored = [new bson.ObjectId(HEX), new bson.Decimal128('1.50'), bson.Long.MAX_VALUE, new Date(0)];
    expect(read(stored, t.raw)).toEqual(new RawJson(`["${HEX}",1.50,9223372036854775807,"1970-01-01T00:00:00.000Z"]`));
  });
});

describe('a RegExp', () => {
  it.each(['', 'i', 'm', 's', 'im'])('is written back as it was found, with the BSON flags %j', (flags) => {
    const pattern = new bson.BSONRegExp('^a.\\d', flags);
    const bytes = bson.serialize({ v: pattern });
    for (const find of Object.values(FINDS)) {
      for (const type of [t.json, of(t.json), of(RegExp)]) {
        expect(store(fromDocument(serializer, find(bytes), type), type)).toEqual(bytes);
      }
    }
  });

  it('is stored from a list, a Map and another realm', () => {
    const v = [/a/i, new Map([['k', /b/]]), runInNewContext('/c/m')];
    expect(String(Object.values(driverBson.deserialize(store({ v })).v[1]))).toBe('/b/');
    expect(store({ v })).toEqual(bson.serialize({ v }));
  });

  it.each([/a/s, /a/u, /a/y, new RegExp(String.fromCharCode(0)), new RegExp('\ud800')])(
    'is refused as %p, which the driver would change',
    (v) => {
      expect(failure(() => store({ v }))).toMatchObject({ code: 'unsupported_value', path: '$.v' });
    },
  );

  it.each([
    [new bson.BSONRegExp('a', 'x'), 'invalid_value'],
    [new bson.BSONRegExp('a++'), 'invalid_value'],
    ['a', 'wrong_type'],
  ])('is not read from %p', (v, code) => {
    expect(failure(() => fromDocument(serializer, { v }, of(RegExp)))).toMatchObject({ code, path: '$.v' });
  });

  it('is stored by its converter, if it has one', () => {
    const using = serializer.with({
      converters: [
        { type: RegExp, via: String, write: (v: RegExp) => v.source, read: (text: string) => new RegExp(text) },
      ],
    });
    expect(toDocument(using, { v: /a/ })).toEqual({ v: 'a' });
  });
});
