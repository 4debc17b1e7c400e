import { DictionaryKeys, DictionaryValues, JsonObject, JsonType, t, ValueMap } from 'keywise';
import { Gender, make, mistake, read, serializer, write, writeFailure } from '../../support';
import { expectSame } from '../../support/sameness';

class Counter extends Map<Gender, number> {
  constructor(readonly unit = 'none') {
    super();
  }
}

test('chooses the container by the option, and else by the initializer, whose entries it replaces', () => {
  class Holder {
    @DictionaryKeys(Gender, { container: 'map' }) stated?: Map<Gender, number>;
    @DictionaryKeys(Gender, { container: 'record' }) statedRecord?: Record<Gender, number>;
    @DictionaryKeys(Gender) map = new Map([[Gender.Male, 9]]);
    @DictionaryKeys(Gender) record: Partial<Record<Gender, number>> = { [Gender.Male]: 9 };
    @DictionaryKeys(Gender) byValue = new ValueMap<Gender, number>();
    @DictionaryKeys(Gender) counter = new Counter('votes').set(Gender.Male, 9);
  }
  const json = JSON.stringify(Object.fromEntries(Object.keys(new Holder()).map((key) => [key, { Female: 1 }])));
  const holder = read(json, Holder);
  const map = new Map([[Gender.Female, 1]]);
  const counter = new Counter().set(Gender.Female, 1);
  const record = { 1: 1 } as Record<Gender, number>;
  expectSame(
    holder,
    make(Holder, { stated: map, statedRecord: record, map, record, byValue: new ValueMap(map), counter }),
  );
  expect(holder.counter.unit).toBe('votes');
  expect(write(holder)).toBe(json);
});

test('takes an emitted Map as the container, and without one names the fix', () => {
  class Holder {
    @DictionaryKeys(Gender) scores!: Map<Gender, number>;
  }
  const reading = () => serializer.fromJson('{"scores":{"Male":1}}', Holder);
  if (Reflect.hasMetadata('design:type', Holder.prototype, 'scores')) expectSame(reading().scores, new Map([[0, 1]]));
  else
    expect(mistake(reading)).toContain(
      "Holder.scores may be a Map or a plain object. Give it an initializer, or add { container: 'map' }",
    );
});

test('writes a dictionary whose container nothing tells, and refuses only to read it', () => {
  class Holder {
    @DictionaryValues(Number) scores: Record<string, number> | undefined;
  }
  expect(write(make(Holder, { scores: { a: 1 } }))).toBe('{"scores":{"a":1}}');
  expect(mistake(() => serializer.fromJson('{}', Holder))).toContain('Holder.scores may be a Map or a plain object');
});

test('reads object keys into a ValueMap, also where the initializer is a Map', () => {
  class Holder {
    @DictionaryKeys(Date) days = new Map<Date, number>();
  }
  expect(read('{"days":{"1970-01-01":1}}', Holder).days.get(new Date(0))).toBe(1);
});

test('leaves alone an initializer that instances share', () => {
  const shared = new Counter().set(Gender.Male, 9);
  class Holder {
    @DictionaryKeys(Gender) counter = shared;
  }
  expectSame(read('{"counter":{"Female":1}}', Holder).counter, new Counter().set(Gender.Female, 1));
  expect([...shared]).toEqual([[Gender.Male, 9]]);
});

test("follows the initializers of the fields that a constructor's parameters leave over", () => {
  @JsonObject({ constructorParams: ['id'] })
  class Holder {
    @DictionaryKeys(Gender) map = new Map<Gender, number>();
    @DictionaryKeys(Gender) record: Partial<Record<Gender, number>> = {};
    constructor(readonly id: number) {}
  }
  const expected = Object.assign(new Holder(1), { map: new Map([[0, 1]]), record: { 1: 2 } });
  expectSame(read('{"map":{"Male":1},"record":{"Female":2},"id":1}', Holder), expected);
});

test('writes a Map and a plain object alike', () => {
  for (const type of [t.map(Gender, Number), t.record(Gender, Number)])
    for (const value of [new Map([[1, 2]]), { 1: 2 }]) expect(write(value, type)).toBe('{"Female":2}');
});

test('takes string keys where only the values are stated, and names @DictionaryKeys for others', () => {
  class Holder {
    @DictionaryValues(Date) seen = new Map<unknown, Date>();
  }
  expectSame(read('{"seen":{"1":"1970-01-01"}}', Holder).seen, new Map([['1', new Date(0)]]));
  const error = writeFailure(make(Holder, { seen: new Map([[1, new Date(0)]]) }));
  expect(error).toMatchObject({
    code: 'wrong_type',
    path: '$.seen',
    message: expect.stringContaining('@DictionaryKeys'),
  });
});

test('gives an inner dictionary its own settings, and not those of the member', () => {
  class Holder {
    @DictionaryKeys(Gender, { format: 'numeric', layout: 'tuples' })
    @DictionaryValues(t.record(Gender, Number))
    outer = new Map([[Gender.Male, { [Gender.Male]: 1 }]]);
    @JsonType([t.map(Gender, Number, 'numeric')]) list = [new Map([[Gender.Female, 1]])];
  }
  const json = '{"outer":[[0,{"Male":1}]],"list":[{"1":1}]}';
  expect(write(new Holder())).toBe(json);
  expectSame(read(json, Holder), new Holder());
});
