import { JsonExtensionData, JsonIgnore, JsonObject, JsonProperty, JsonType, Serializer, t } from 'keywise';
import { fromDocument } from 'keywise/bson';
import { jsonNet } from 'keywise/dotnet';
import { readItems } from 'keywise/stream';
import { failure, make, places, read, readFailure } from '../../support';
import { all } from '../stream/support';

class Person {
  name = '';
  @JsonType(t.decimal) pay = '0';
  @JsonType(() => Person) boss: Person | null = null;
}

class Office {
  @JsonType(Person) boss: Person | null = null;
  @JsonType([Person]) staff: Person[] = [];
  @JsonIgnore() owner: Person | null = null;
}

class Open {
  @JsonExtensionData() rest: Record<string, unknown> = {};
}

const plain = new Serializer(jsonNet);
const preserving = plain.with({ references: 'preserve' });

describe('a $ref under jsonNet without references', () => {
  test.each([undefined, 'ignore', 'error'] as const)('is refused under unknownMembers %s', (unknownMembers) => {
    const error = readFailure('{"Boss":{"$ref":"1"}}', Office, plain.with({ unknownMembers }));
    expect(places(error)).toEqual(['bad_reference $.Boss.$ref']);
    expect(error.message).toContain("references: 'preserve'");
  });

  test('is refused before a constructor is handed nothing', () => {
    @JsonObject({ constructorParams: ['name'] })
    class Named {
      constructor(readonly name: string) {
        name.trim();
      }
    }
    expect(readFailure('{"$ref":"1"}', Named, plain).code).toBe('bad_reference');
  });

  test('is data where a member or extension data takes it', () => {
    class Link {
      @JsonProperty('$ref') target = '';
    }
    expect(read('{"$ref":"1"}', Link, plain).target).toBe('1');
    expect(read('{"$ref":"1"}', Open, plain).rest).toEqual({ $ref: '1' });
  });

  test('stays an unknown member for other serializers', () => {
    expect(read('{"$ref":"#/people/ann"}', Person)).toStrictEqual(new Person());
  });
});

describe('a list with an $id and a $type', () => {
  const LIST = '{"$id":"1","$type":"Shop.Node[], Shop","$values":[]}';

  test.each([{}, { Person }])('is an array without a class, knowing %p', (knownTypes) => {
    const using = preserving.with({ knownTypes });
    expect(read(LIST, t.json, using)).toEqual([]);
    expect(read(LIST, [Person], using)).toEqual([]);
    const { rest } = read(`{"a":${LIST},"b":{"$ref":"1"}}`, Open, using);
    expect(rest).toEqual({ a: [], b: [] });
    expect(rest.b).toBe(rest.a);
  });

  test('still has no room for data', () => {
    expect(readFailure('{"$id":"1","a":1,"$values":[]}', t.json, preserving).code).toBe('unknown_member');
  });
});

describe('a $ref into a member that the class lacks', () => {
  const JSON_TEXT = '{"Deputy":{"$id":"1","Name":"a"},"Boss":{"$ref":"1"},"Staff":[{"$ref":"1"}]}';

  test('is read from that place, once', () => {
    const stored = fromDocument(preserving, JSON.parse(JSON_TEXT), Office);
    for (const office of [read(JSON_TEXT, Office, preserving), stored]) {
      expect(office.boss).toStrictEqual(make(Person, { name: 'a' }));
      expect(office.staff[0]).toBe(office.boss);
    }
  });

  test('keeps digits, and lenient syntax', () => {
    const json = "{Old:[1,{x:{$id:'1',Pay:1.50,/* } */},y:2}],Boss:{$ref:'1'}}";
    expect(preserving.fromJson(json, Office).boss?.pay).toBe('1.50');
  });

  test('finds an inner object before the list around it, and closes cycles', () => {
    const old = '{"$id":"1","$values":[{"$id":"2","Name":"a","Boss":{"$id":"3","Name":"b","Boss":{"$ref":"2"}}}]}';
    const { boss, staff } = read(`{"Old":${old},"Boss":{"$ref":"3"},"Staff":{"$ref":"1"}}`, Office, preserving);
    expect([boss?.name, staff[0].name]).toEqual(['b', 'a']);
    expect(boss?.boss).toBe(staff[0]);
    expect(staff[0].boss).toBe(boss);
  });

  test('reaches an earlier item of a stream', async () => {
    const chunks = [...'[{"Old":{"$id":"1","Name":"a"}},{"Boss":{"$ref":"1"}}]'];
    expect((await all(readItems(preserving, chunks, Office)))[1].boss?.name).toBe('a');
  });

  test('reports a fault there at the $ref, with its own path', () => {
    const error = readFailure('{"Old":{"$id":"1","Boss":{"Pay":true}},"Boss":{"$ref":"1"}}', Office, preserving);
    expect(places(error)).toEqual(['wrong_type $.Boss']);
    expect(error.message).toContain('This is at $.Boss.Pay in the object with the $id "1".');
  });

  test.each([
    ['an ignored member', '{"Owner":{"$id":"1"},"Boss":{"$ref":"1"}}'],
    ['a later member', '{"Boss":{"$ref":"1"},"Old":{"$id":"1"}}'],
    ['nothing', '{"Old":{"$id":"2"},"Boss":{"$ref":"1"}}'],
  ])('does not lead into %s', (_, json) => {
    expect(places(readFailure(json, Office, preserving))).toEqual(['bad_reference $.Boss']);
  });

  test('counts a chain of them as depth', () => {
    const chain = Array.from({ length: 50 }, (_, id) => ({ $id: `${id + 1}`, Boss: id ? { $ref: `${id}` } : null }));
    const json = JSON.stringify({ Old: chain, Boss: { $ref: '50' } });
    expect(preserving.fromJson(json, Office).boss?.boss).toBeInstanceOf(Person);
    expect(failure(() => preserving.with({ limits: { maxDepth: 20 } }).fromJson(json, Office)).code).toBe(
      'limit_exceeded',
    );
  });
});
