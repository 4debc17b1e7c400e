import { JsonExtensionData, JsonIgnore, JsonObject, JsonProperty, JsonSubTypes, JsonType, Serializer } from 'keywise';
import {
  expectRoundTrip,
  failure,
  make,
  mistake,
  places,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../support';

class Person {
  @JsonProperty({ path: ['home', 'city'], aliases: ['town'] }) @JsonType(String) city?: string = undefined;
  name = '';
  @JsonProperty({ path: ['home', 'geo', 'lat'] }) @JsonType(Number) latitude?: number = undefined;
}

const ada = make(Person, { city: 'Bath', name: 'Ada', latitude: 51 });

test('stands in nested objects, which members share, and which no policy renames', () => {
  const using = new Serializer({ namingPolicy: 'PascalCase' });
  expectRoundTrip(ada, Person, '{"home":{"city":"Bath","geo":{"lat":51}},"Name":"Ada"}', using);
});

test('is read by an alias and in any letter case, but not from the top', () => {
  expect(read('{"HOME":{"town":"Bath","Geo":{"LAT":51}},"name":"Ada","city":"x","latitude":0}', Person)).toEqual(ada);
});

test('writes no object that would be empty, and reads null as an empty one', () => {
  expectRoundTrip(make(Person, { city: 'Bath' }), Person, '{"home":{"city":"Bath"},"name":""}');
  expect([write(new Person()), read('{"home":null}', Person)]).toEqual(['{"name":""}', new Person()]);
});

test('reports each fault at its path', () => {
  class Parcel {
    @JsonProperty({ path: ['to', 'zip'], required: true }) @JsonType(Number) zip?: number;
  }
  const all = readFailure('{"home":{"city":1,"geo":{"lat":"x"}}}', Person, serializer, { collectErrors: true });
  expect(places(all)).toEqual(['wrong_type $.home.city', 'wrong_type $.home.geo.lat']);
  expect(places(readFailure('{"home":[]}', Person))).toEqual(['wrong_type $.home']);
  expect(places(readFailure('[{}]', [Parcel]))).toEqual(['missing_member $[0].to.zip']);
  expect(places(writeFailure([new Parcel()]))).toEqual(['missing_member $[0].to.zip']);
  expect(places(writeFailure(make(Person, { latitude: NaN })))).toEqual(['unsupported_value $.home.geo.lat']);
  expect(places(failure(() => serializer.fromJson('{"home":{},"home":{}}', Person)))).toEqual(['duplicate_key $.home']);
});

test('passes over an unknown name on the way, unless the class refuses or keeps unknown members', () => {
  class Open extends Person {
    @JsonExtensionData() rest = new Map<string, unknown>();
  }
  const json = '{"home":{"zip":1}}';
  expect(read(json, Person)).toEqual(new Person());
  expect(places(readFailure(json, Person, new Serializer({ unknownMembers: 'error' })))).toEqual([
    'unknown_member $.home.zip',
  ]);
  expect(places(readFailure(json, Open))).toEqual(['unknown_member $.home.zip']);
  expect(read(json, Open, new Serializer({ unknownMembers: 'ignore' }))).toEqual(new Open());
  expect(places(writeFailure(make(Open, { rest: new Map([['home', 1]]) })))).toEqual(['key_collision $.home']);
});

test('keeps a hidden member hidden', () => {
  class Account extends Person {
    @JsonIgnore() @JsonProperty({ path: ['home', 'key'] }) key = 'hush';
    @JsonIgnore() @JsonProperty({ path: ['auth', 'hash'] }) hash = 'hush';
    @JsonProperty({ path: ['home', 'alarm'], groups: ['owner'] }) alarm = 'hush';
  }
  const json = '{"home":{"key":"x","alarm":"x"},"auth":{"hash":"x"},"key":"x","hash":"x"}';
  expect(read(json, Account, new Serializer({ unknownMembers: 'keep' }))).toEqual(new Account());
  expect([write(new Account()), write({ ...new Account() }, Account)]).toEqual(['{"name":""}', '{"name":""}']);
});

test('gives an immutable class its parameters, and its other fields the types of their initializers', () => {
  @JsonObject({ constructorParams: ['id'] })
  class Ticket {
    @JsonProperty({ path: ['meta', 'id'] }) readonly id: number;
    @JsonProperty({ path: ['meta', 'for', 'person'] }) person = new Person();
    constructor(id: number) {
      this.id = id;
    }
  }
  const ticket = read('{"meta":{"for":{"person":{"name":"Ada"}},"id":7},"other":[]}', Ticket);
  expect([ticket.id, ticket.person]).toStrictEqual([7, make(Person, { name: 'Ada' })]);
  expect(places(readFailure('[{"meta":{"for":{"person":1}}}]', [Ticket]))).toEqual(['wrong_type $[0].meta.for.person']);
});

test('is merged into by populate, and copied from an instance', () => {
  const person = serializer.populate(make(Person, ada), '{"home":{"geo":{"lat":0}}}');
  expect(person).toEqual({ ...ada, latitude: 0 });
  expect(serializer.fromPlain(ada, Person)).toEqual(ada);
});

test('names both sides of a clash', () => {
  class WithMember extends Person {
    home = '';
  }
  class WithPath extends Person {
    @JsonProperty({ path: ['home', 'city', 'name'] }) cityName = '';
  }
  @JsonSubTypes({ discriminator: 'home', types: () => ({ a: WithTag }) })
  class WithTag extends Person {}
  class WithName {
    @JsonProperty({ name: 'a', path: ['b'] }) value = '';
  }
  expect(mistake(() => serializer.fromJson('{}', WithMember))).toContain(
    'WithMember.city and WithMember.home both have the wire name "home"',
  );
  expect(mistake(() => serializer.toJson(new WithPath()))).toContain(
    'WithPath.city and WithPath.cityName both have the wire name "city"',
  );
  expect(mistake(() => serializer.toJson(new WithTag()))).toContain('The discriminator of WithTag and WithTag.city');
  expect(mistake(() => serializer.toJson(new WithName()))).toContain('only one of a name, a path');
  expect(mistake(() => JsonProperty({ path: [] }))).toContain('one or more strings');
});
