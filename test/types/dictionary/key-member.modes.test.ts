import {
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
  ValueMap,
  type Type,
} from 'keywise';
import {
  expectRoundTrip,
  failure,
  Gender,
  make,
  mistake,
  places,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../../support';

class User {
  id = 0;
  name = '';
}

class Team {
  @DictionaryKeys(Number, { keyMember: 'id' })
  @DictionaryValues(User)
  users = new Map<number, User>();
}

const user = (id: number, name = '') => make(User, { id, name });
const byId = (...users: User[]) => new Map(users.map((one) => [one.id, one]));
const keyed = <const K extends Type, const V extends Type>(key: K, value: V) => t.map(key, value, { keyMember: 'id' });
const USERS = keyed(Number, User);

test('writes a list of the values, and reads their keys from them', () => {
  const team = make(Team, { users: byId(user(7, 'Ann'), user(0)) });
  const back = expectRoundTrip(team, Team, '{"users":[{"id":7,"name":"Ann"},{"id":0,"name":""}]}');
  expect([...back.users.keys()]).toEqual([7, 0]);
  expectRoundTrip({ 7: user(7) }, t.record(Number, User, { keyMember: 'id' }), '[{"id":7,"name":""}]');
});

test("names the property, and beats the serializer's layout", () => {
  const using = new Serializer({ namingPolicy: (name) => `x${name}`, dictionaryLayout: 'pairs', order: 'instance' });
  expectRoundTrip(byId(user(7)), USERS, '[{"xid":7,"xname":""}]', using);
});

test('reads a member without a type as a key', () => {
  const days = read('[{"id":"2026-03-05"}]', keyed(Date, t.json));
  expect(days.get(new Date('2026-03-05'))).toEqual({ id: '2026-03-05' });
  expect(write(days, keyed(Date, t.json))).toBe('[{"id":"2026-03-05"}]');
  expect([...read('[{"id":"Female"}]', keyed(Gender, t.json)).keys()]).toEqual([Gender.Female]);
});

test('takes a key that is an object, a constructor parameter or a getter', () => {
  @JsonObject({ constructorParams: ['id'] })
  class Cell {
    @JsonType(t.tuple(Number, Number)) readonly id: [number, number];
    constructor(id: [number, number]) {
      this.id = id;
    }
  }
  const cells = new ValueMap([[[1, 2], new Cell([1, 2])]]);
  expectRoundTrip(cells, keyed(t.tuple(Number, Number), Cell), '[{"id":[1,2]}]');

  class Page {
    title = '';
    get id() {
      return this.title.toLowerCase();
    }
  }
  expectRoundTrip(new Map([['a', make(Page, { title: 'A' })]]), keyed(String, Page), '[{"title":"A"}]');
});

test('takes a member that stands in a nested object', () => {
  class Pod {
    @JsonProperty({ path: ['metadata', 'uid'] }) id = '';
  }
  expectRoundTrip(new Map([['a', make(Pod, { id: 'a' })]]), keyed(String, Pod), '[{"metadata":{"uid":"a"}}]');
});

test('takes a default that omit has left out', () => {
  expectRoundTrip(byId(user(0)), USERS, '[{}]', new Serializer({ omit: 'default' }));
});

test('also reads the object layout, and a Map in memory', () => {
  expect(read('{"7":{"id":7}}', USERS)).toEqual(byId(user(7)));
  expect(serializer.fromPlain(byId(user(7)), USERS)).toEqual(byId(user(7)));
  expect(serializer.fromPlain([user(7)], USERS)).toEqual(byId(user(7)));
  expect(places(readFailure('{"7":{"id":8}}', USERS))).toEqual(['invalid_value $["7"]']);
});

test.each([
  ['[{"id":1},{"name":"a"}]', 'missing_member $[1].id'],
  ['[{"id":null}]', 'missing_member $[0].id'],
  ['[{"id":"1"}]', 'wrong_type $[0].id'],
  ['[{"id":300}]', 'out_of_range $[0].id'],
  ['[{"id":1},{"id":1.0}]', 'duplicate_key $[1]'],
])('refuses %s', (json, place) => {
  for (const value of [User, t.json]) expect(places(readFailure(json, keyed(t.uint8, value)))).toEqual([place]);
});

test('follows duplicateKeys, and goes on after an issue', () => {
  const json = '[{"id":1,"name":"a"},{},{"id":1,"name":"b"}]';
  const skipping = { onError: () => 'skip' as const };
  expect(read(json, USERS, serializer.with({ duplicateKeys: 'first' }), skipping)).toEqual(byId(user(1, 'a')));
  expect(read(json, USERS, serializer.with({ duplicateKeys: 'last' }), skipping)).toEqual(byId(user(1, 'b')));
});

test('refuses to write a key that its value would not bring back', () => {
  const error = writeFailure(new Map([[7, user(8)]]), USERS);
  expect(places(error)).toEqual(['invalid_value $[0]']);
  expect(error.message).toContain('The key is 7, but its value\'s "id" is 8.');
  expect(writeFailure(new Map([[7, {}]]), keyed(Number, t.json)).code).toBe('missing_member');

  class Grouped {
    @JsonProperty({ groups: ['admin'] }) id = 7;
  }
  const map = new Map([[7, new Grouped()]]);
  expect(writeFailure(map, keyed(Number, Grouped)).code).toBe('missing_member');
  expect(write(map, keyed(Number, Grouped), serializer, { groups: ['admin'] })).toBe('[{"id":7}]');
});

test('merges each value into the one with its key', () => {
  const ann = user(7, 'Ann');
  const team = make(Team, { users: byId(ann, user(8, 'Bo')) });
  serializer.populate(team, '{"users":[{"id":9},{"name":"Anne","id":7},{"id":8}]}');
  expect(team.users).toEqual(byId(user(7, 'Anne'), user(8, 'Bo'), user(9)));
  expect(team.users.get(7)).toBe(ann);
  expect(failure(() => serializer.populate(team, { users: [{ id: 7, name: 'x' }, { id: 7 }] })).code).toBe(
    'duplicate_key',
  );
  expect(ann.name).toBe('Anne');
});

test('waits for the key of an object that the list stands in', () => {
  class Person {
    @JsonType(keyed(Number, () => Person)) friends: Map<number, unknown> = new Map();
    id = 0;
  }
  const [ann, bo, cy] = [1, 2, 3].map((id) => make(Person, { id }));
  ann.friends.set(2, bo);
  bo.friends.set(1, ann).set(3, cy).set(2, bo);
  const using = new Serializer({ references: 'preserve' });
  const back = read(using.toJson(ann), Person, using);
  const { friends } = back.friends.get(2) as Person;
  expect([...friends.keys()]).toEqual([1, 3, 2]);
  expect(friends.get(1)).toBe(back);
});

describe('a declaration that cannot work', () => {
  class Hidden extends User {
    @JsonIgnore() override id = 41;
  }
  class Coded {
    @JsonType(String) id = '';
  }

  test.each<[Type, RegExp]>([
    [t.map(Number, User, { keyMember: 'Id' }), /"Id", but User has no such property.*id/],
    [keyed(Number, Hidden), /"id", but Hidden.id is not both read and written/],
    [keyed(Number, t.union(Hidden, Coded)), /Hidden.id/],
    [keyed(Number, Coded), /keys are Number, but their keyMember Coded.id is String/],
    [keyed(Number, [User]), /"id", but a value of \[User\] has no members/],
    [t.map(Number, User, { keyMember: 'id', layout: 'pairs' }), /keyMember "id".*'pairs'/],
  ])('is refused in both directions: %#', (type, message) => {
    expect(mistake(() => serializer.fromJson('[]', type))).toMatch(message);
    expect(mistake(() => serializer.toJson(new Map(), { type }))).toMatch(message);
  });

  test('includes a subclass that hides the key, whose value stays hidden', () => {
    for (const type of [USERS, keyed(Number, t.json)])
      expect(mistake(() => serializer.toJson(new Map([[1, new Hidden()]]), { type }))).toMatch(/^\D*Hidden.id\D*$/);
  });

  test('includes extension data', () => {
    class Open {
      @JsonExtensionData() @DictionaryKeys(String, { keyMember: 'id' }) rest = new Map<string, unknown>();
    }
    expect(mistake(() => serializer.fromJson('{}', Open))).toMatch(/Open.rest.*keyMember/s);
  });
});
