import { JsonIgnore, JsonObject, JsonProperty, JsonType, Serializer, t, type Type } from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { accepts, TARGETS } from '../integrations/schema/ajv';
import { expectRoundTrip, failure, make, mistake, places, read, readFailure, serializer } from '../support';
import { write, writeFailure } from '../support';

class Card {
  @JsonType(t.int32) last = 0;
  @JsonIgnore() code = '';
}

class Bank {
  @JsonProperty({ required: true }) @JsonType(String) iban = '';
}

const DETAILS = t.byMember('kind', { card: Card, bank: Bank });

class Payment {
  @JsonType(DETAILS) details: Card | Bank | null = null;
  @JsonProperty({ aliases: ['method'] }) @JsonType(String) kind: string | null = 'card';
}

const BANK = '{"iban":"x"}';
const bank = () => make(Bank, { iban: 'x' });

it('takes the type from a sibling, before it or after it', () => {
  expectRoundTrip(make(Payment, { kind: 'bank', details: bank() }), Payment, `{"details":${BANK},"kind":"bank"}`);
  expect(read(`{"kind":"bank","details":${BANK}}`, Payment).details).toStrictEqual(bank());
});

it.each([
  ['an alias', `{"details":${BANK},"method":"bank"}`, {}],
  ['another letter case', `{"details":${BANK},"KIND":"bank"}`, {}],
  ['the first of two', `{"kind":"bank","details":${BANK},"kind":"card"}`, { duplicateKeys: 'first' }],
  ['the last of two', `{"kind":"card","details":${BANK},"kind":"bank"}`, { duplicateKeys: 'last' }],
] as const)('finds the sibling as its member does: %s', (_, json, options) => {
  expect(new Serializer(options).fromJson(json, Payment)).toStrictEqual(
    make(Payment, { kind: 'bank', details: bank() }),
  );
});

it("goes by the instance's own value where the input lacks the sibling", () => {
  expect(read('{"details":{"last":1}}', Payment).details).toBeInstanceOf(Card);
  const payment = make(Payment, { kind: 'bank', details: new Bank() });
  const { details } = payment;
  expect(serializer.populate(payment, `{"details":${BANK}}`).details).toBe(details);
  expect(details).toEqual(bank());
});

it.each([
  ['{"details":{},"kind":"cash"}', 'unknown_type $.details'],
  ['{"details":{},"kind":null}', 'missing_member $.details'],
  ['{"details":{},"kind":1}', 'wrong_type $.details'],
  ['{"details":{"last":"x"},"other":{},"kind":"card"}', 'wrong_type $.details.last'],
])('refuses %s', (json, place) => {
  expect(places(readFailure(json, Payment))).toEqual([place]);
});

it('needs no sibling for a null, and goes on after a fault', () => {
  expectRoundTrip(make(Payment, { kind: 'cash' }), Payment, '{"details":null,"kind":"cash"}');
  const skipping = { onError: () => 'skip' as const };
  expect(read('{"details":{},"kind":"cash"}', Payment, serializer, skipping)).toEqual(make(Payment, { kind: 'cash' }));
});

it('refuses to write a value that its sibling does not choose', () => {
  expect(writeFailure(make(Payment, { details: bank() })).message).toBe(
    '$.details: Expected Card, since "kind" is "card", found an instance of Bank.',
  );
  expect(places(writeFailure(make(Payment, { kind: 'cash', details: bank() })))).toEqual(['unknown_type $.details']);
});

it('writes a plain object through the chosen class, and hides what that hides', () => {
  const details = { last: 1, code: 'secret' };
  expect(write(make(Payment, { details }))).toBe('{"details":{"last":1},"kind":"card"}');
  expect(read(JSON.stringify({ details }), Payment).details).toEqual(make(Card, { last: 1 }));
});

enum Unit {
  Count,
  Moment,
  Text,
}

@JsonObject({ constructorParams: ['values', 'unit'] })
class Series {
  @JsonType([t.byMember('unit', { [Unit.Count]: t.int64, Moment: Date }, { fallback: t.json })]) values: unknown[];
  @JsonType(t.enum(Unit, 'name')) unit: Unit;

  constructor(values: unknown[], unit: Unit) {
    this.values = values;
    this.unit = unit;
  }
}

it('stands inside a collection, takes an enum by value or by name, and has a fallback', () => {
  expectRoundTrip(new Series([1n], Unit.Count), Series, '{"values":[1],"unit":"Count"}');
  const moments = '{"values":["1970-01-01T00:00:00.000Z"],"unit":"Moment"}';
  expectRoundTrip(new Series([new Date(0)], Unit.Moment), Series, moments);
  expectRoundTrip(new Series([{ a: 1 }], Unit.Text), Series, '{"values":[{"a":1}],"unit":"Text"}');
});

class Message {
  @JsonProperty({ path: ['body', 'data'] }) @JsonType(t.byMember('ok', { true: Card, false: String })) data: unknown;
  @JsonProperty({ path: ['head', 'ok'] }) @JsonType(Boolean) ok = false;
}

class Order {
  @JsonProperty({ inline: { prefix: 'pay_' } }) @JsonType(Payment) payment = new Payment();
}

it('finds its sibling along paths and under a prefix', () => {
  expectRoundTrip(
    make(Message, { ok: true, data: new Card() }),
    Message,
    '{"body":{"data":{"last":0}},"head":{"ok":true}}',
  );
  expect(failure(() => serializer.fromJson('{"body":{"data":1},"x":{},"head":{}}', Message)).path).toBe('$.body.data');
  const order = make(Order, { payment: make(Payment, { kind: 'bank', details: bank() }) });
  expectRoundTrip(order, Order, `{"pay_details":${BANK},"pay_kind":"bank"}`);
});

it.each(TARGETS)('has a schema for %s that ties the member to its sibling', (target) => {
  const documents: [Type, string][] = [
    [Payment, `{"kind":"bank","details":${BANK}}`],
    [Payment, '{"kind":"bank","details":{"last":1}}'],
    [Payment, '{"details":{"last":1}}'],
    [Payment, '{"details":{"last":"x","iban":"x"}}'],
    [Payment, '{"kind":"cash","details":null}'],
    [Payment, '{"kind":"cash","details":{}}'],
    [Series, '{"unit":"Count","values":[1]}'],
    [Series, '{"unit":"Count","values":[true]}'],
    [Series, '{"unit":"Text","values":[true]}'],
    [Message, '{"body":{"data":"a"}}'],
    [Message, '{"body":{"data":"a"},"head":{"ok":true}}'],
    [Order, `{"pay_kind":"bank","pay_details":${BANK}}`],
    [Order, '{"pay_kind":"bank","pay_details":{}}'],
  ];
  const verdicts = documents.map(([type, json]) =>
    accepts(toJsonSchema(serializer, type, { target, direction: 'input' }), JSON.parse(json), target),
  );
  expect(verdicts).toEqual([true, false, true, false, true, false, true, false, true, true, false, true, false]);
});

it('names both sides of a declaration that cannot work', () => {
  class Lonely {
    @JsonType(DETAILS) details = null;
  }
  class Hidden {
    @JsonType(DETAILS) details = null;
    @JsonIgnore() kind = '';
  }
  class Misspelt {
    @JsonType(DETAILS) details = null;
    @JsonType(t.literal('card', 'Bank')) kind = 'card' as const;
  }
  expect(mistake(() => serializer.fromJson('{}', Lonely))).toMatch(
    /^Lonely.details: t.byMember names "kind", but Lonely/,
  );
  expect(mistake(() => serializer.toJson(new Hidden()))).toMatch(/^Hidden.details: t.byMember names "kind"/);
  expect(mistake(() => serializer.toJson(new Misspelt()))).toMatch(/lists "bank", which Misspelt.kind cannot be/);
  expect(mistake(() => serializer.fromJson('{}', DETAILS))).toContain("can only be a member's type");
});

test('populate merges into the value of the same choice, and replaces that of another', () => {
  class Event {
    @JsonType(String) kind = 'card';
    @JsonType(t.byMember('kind', { card: Card, note: t.json }, { fallback: t.record(String, Number) })) data: unknown;
  }
  const event = read('{"data":{"last":1}}', Event);
  expect(serializer.populate(event, { kind: 'note', data: { a: 1 } }).data).toStrictEqual({ a: 1 });
  expect(serializer.populate(event, '{"data":{"b":2},"kind":"note"}').data).toStrictEqual({ a: 1, b: 2 });
  expect(serializer.populate(event, '{"kind":"other","data":{"c":3}}').data).toStrictEqual({ c: 3 });
});
