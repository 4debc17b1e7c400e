import {
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  OnDeserialized,
  OnDeserializing,
  OnSerialized,
  OnSerializing,
  Serializer,
  t,
} from 'keywise';
import { expectRoundTrip, make, mistake, places, read, readFailure, serializer, write, writeFailure } from '../support';

class Address {
  @JsonProperty({ required: true }) @JsonType(String) city = '';
  @JsonType(Number) zip = 0;
  @JsonIgnore() doorCode = 'hush';
}

class Order {
  id = 0;
  @JsonProperty({ inline: true }) address = new Address();
  @JsonProperty({ inline: { prefix: 'bill_' } }) @JsonType(Address) billing: Address | null = null;
}

const bath = make(Address, { city: 'Bath', zip: 1 });
const york = make(Address, { city: 'York', zip: 2 });
const order = make(Order, { address: bath, billing: york });
const JSON_TEXT = '{"id":0,"city":"Bath","zip":1,"bill_city":"York","bill_zip":2}';

test("has its class's members in the parent, and reads them in any order", () => {
  expect(expectRoundTrip(order, Order, JSON_TEXT).billing).toBeInstanceOf(Address);
  const strict = new Serializer({ unknownMembers: 'error' });
  expect(read('{"bill_zip":2,"zip":1,"id":0,"BILL_CITY":"York","city":"Bath"}', Order, strict)).toEqual(order);
  expect(places(readFailure('{"address":{}}', Order, strict))).toEqual(['unknown_member $.address']);
});

test('keeps its default where none of its names comes, unless it is required', () => {
  class Parcel {
    @JsonProperty({ inline: { prefix: 'to_' }, required: true }) @JsonType(Address) to?: Address;
  }
  expectRoundTrip(make(Order, { address: bath }), Order, '{"id":0,"city":"Bath","zip":1}');
  expect(read('{}', Order)).toEqual(new Order());
  expect(places(readFailure('{"bill_zip":2}', Order))).toEqual(['missing_member $.bill_city']);
  expect(places(readFailure('{}', Parcel))).toEqual(['missing_member $.to_city']);
  expect(places(writeFailure(new Parcel()))).toEqual(['missing_member $']);
});

test('reports faults by the wire names', () => {
  expect(places(readFailure('{"bill_zip":"x"}', Order))).toEqual(['wrong_type $.bill_zip']);
  const billing = make(Address, { city: undefined, zip: NaN });
  expect(places(writeFailure(make(Order, { billing }), Order, serializer, { collectErrors: true }))).toEqual([
    'missing_member $.bill_city',
    'unsupported_value $.bill_zip',
  ]);
});

test('refuses to write what would not come back', () => {
  const marked = Object.assign(new Address(), { id: 5 });
  expect(places(writeFailure(make(Order, { address: null as never })))).toEqual(['wrong_type $']);
  expect(places(writeFailure(make(Order, { address: marked })))).toEqual(['key_collision $.id']);
  expect(places(writeFailure(make(Order, { billing: marked })))).toEqual(['key_collision $.bill_id']);
});

test('nests, joins prefixes, and shares the objects on paths', () => {
  class Geo {
    @JsonProperty({ path: ['geo', 'lat'] }) lat = 1;
  }
  class Site {
    @JsonProperty({ inline: { prefix: 'b_' } }) place = new Geo();
  }
  class Firm {
    @JsonProperty({ inline: { prefix: 'a_' } }) site = new Site();
    @JsonProperty({ path: ['a_b_geo', 'lon'] }) lon = 2;
  }
  expect(write(new Firm())).toBe('{"a_b_geo":{"lat":1,"lon":2}}');
  expect(read('{"a_b_geo":{"lon":4,"lat":3}}', Firm)).toEqual({ site: { place: { lat: 3 } }, lon: 4 });
});

test("makes an immutable class, runs hooks, and takes a generic class's arguments", () => {
  const calls: string[] = [];
  @JsonObject({ constructorParams: ['value'] })
  class Boxed<T> {
    @JsonType(t.param(0)) readonly value: T;
    @JsonProperty() at = new Date(0);
    constructor(value: T) {
      this.value = value;
    }
    @OnDeserializing() @OnDeserialized() @OnSerializing() @OnSerialized() note() {
      calls.push(`${this.value} ${this.at.getTime()}`);
    }
  }
  class Row {
    @JsonProperty({ inline: true }) @JsonType(t.generic(Boxed, t.int64)) box?: Boxed<bigint>;
  }
  const row = serializer.fromJson('{"at":"1970-01-01T00:00:00.001Z","value":5}', Row);
  expect([row.box?.value, serializer.toJson(row)]).toEqual([5n, '{"value":5,"at":"1970-01-01T00:00:00.001Z"}']);
  expect(calls).toEqual(['5 0', '5 1', '5 1', '5 1']);
});

test('keeps hidden members hidden, in a copy and in a subclass too', () => {
  class Secret extends Address {
    @JsonIgnore() override zip = 9;
  }
  class Open extends Order {
    @JsonExtensionData() rest: Record<string, unknown> = {};
  }
  class Guarded {
    @JsonProperty({ inline: true, groups: ['admin'] }) address = new Address();
    @JsonProperty({ inline: { prefix: 'x' } }) @JsonIgnore() other = new Address();
  }
  const open = read('{"city":"","doorCode":"x","bill_city":"","BILL_DOORCODE":"x","more":1}', Open);
  expect([open.address.doorCode, open.billing?.doorCode, open.rest]).toEqual(['hush', 'hush', { more: 1 }]);
  expect(write(make(Order, { address: { ...bath }, billing: new Secret() }))).toBe(
    '{"id":0,"city":"Bath","zip":1,"bill_city":""}',
  );
  expect([write(new Guarded()), read('{"city":"x","xcity":"x"}', Guarded)]).toEqual(['{}', new Guarded()]);
});

test('is merged into by populate, which an error undoes', () => {
  const target = serializer.fromPlain(order, Order);
  const { address } = target;
  expect([target, address === bath]).toEqual([order, false]);
  expect(() => serializer.populate(target, '{"zip":7,"bill_zip":"x"}')).toThrow('$.bill_zip');
  expect(target).toEqual(order);
  expect(serializer.populate(target, '{"zip":7}').address).toBe(address);
  expect(address).toEqual({ ...bath, zip: 7 });
});

test('reads references in the order of the document', () => {
  class Inner {
    @JsonType(Address) first?: Address = bath;
    @JsonType(Address) third?: Address = york;
  }
  class Outer {
    @JsonProperty({ inline: true }) inner = new Inner();
    @JsonType(Address) second?: Address = york;
  }
  const using = new Serializer({ references: 'preserve', order: 'sorted' });
  const { inner, second } = using.fromJson(using.toJson(new Outer()), Outer);
  expect([inner.third === second, second]).toEqual([true, york]);
});

test('takes part in a union by its names', () => {
  class Note {
    id = 0;
    text = '';
  }
  expect(
    read('[{"id":1,"city":"Bath"},{"id":1,"text":""}]', [t.union(Note, Order)]).map((one) => one.constructor),
  ).toEqual([Order, Note]);
});

test('is a mistake where it cannot work', () => {
  class Twice extends Order {
    zip = 0;
  }
  class Loop {
    @JsonProperty({ inline: { prefix: 'next' } }) @JsonType(() => Loop) next?: unknown;
  }
  class Scalar {
    @JsonProperty({ inline: true }) count = 0;
  }
  class Open {
    @JsonExtensionData() rest = {};
  }
  class HasOpen {
    @JsonProperty({ inline: true }) open = new Open();
  }
  expect(mistake(() => serializer.toJson(new Twice()))).toContain(
    'Twice.address.zip and Twice.zip both have the wire name "zip"',
  );
  expect(mistake(() => serializer.fromJson('{}', Loop))).toContain('Loop.next: Loop cannot be inlined in itself');
  expect(mistake(() => serializer.fromJson('{}', Scalar))).toContain('Scalar.count: Only a class can be inlined');
  expect(mistake(() => serializer.toJson(new HasOpen()))).toContain('HasOpen.open: Open cannot be inlined');
});
