import { MinLength, ValidateNested } from 'class-validator';
import { JsonProperty, JsonType, Serializer, t } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { toJsonSchema } from 'keywise/schema';
import { readEntries, writeEntries } from 'keywise/stream';
import { validate } from 'keywise/validation';
import { Gender, make, serializer } from '../support';
import { accepts, TARGETS } from './schema/ajv';
import { all, textOf } from './stream/support';

class User {
  @JsonProperty({ formats: { bson: { name: '_id' } } }) @JsonType(t.int32) id = 0;
  @MinLength(1) name = 'a';
}

const OPTIONS = { keyMember: 'id' };
const USERS = t.map(t.int32, User, OPTIONS);
const users = new Map([9, 10].map((id) => [id, make(User, { id })]));

class Team {
  @ValidateNested() @JsonType(USERS) users = new Map<number, User>();
}

test.each([
  [{}, '[{"id":9,"name":"a"},{"id":10,"name":"a"}]'],
  [{ lines: true }, '{"id":9,"name":"a"}\n{"id":10,"name":"a"}\n'],
])('a stream with %j holds only the values', async (options, text) => {
  const own = { ...OPTIONS, ...options };
  expect(await textOf(writeEntries(serializer, users, t.int32, User, own))).toBe(text);
  expect(await all(readEntries(serializer, [...text], t.int32, User, own))).toStrictEqual([...users]);
});

test('a stream refuses a repeated key, and one that disagrees', async () => {
  await expect(all(readEntries(serializer, ['[{"id":1},{"id":1}]'], t.int32, User, OPTIONS))).rejects.toMatchObject({
    code: 'duplicate_key',
    path: '$[1]',
  });
  await expect(textOf(writeEntries(serializer, [[1, new User()]], t.int32, User, OPTIONS))).rejects.toMatchObject({
    code: 'invalid_value',
    path: '$[0]',
  });
});

test("BSON has the key under that format's name", () => {
  const team = make(Team, { users });
  const document = toDocument(serializer, team);
  expect(Object.keys(document['users'][0])).toEqual(['_id', 'name']);
  expect(fromDocument(serializer, document, Team)).toStrictEqual(team);
});

test('validation gives the place in the list', async () => {
  const team = serializer.fromJson('{"users":[{"id":9},{"id":5,"name":""}]}', Team);
  expect((await validate(serializer, team)).map(({ path }) => path)).toEqual(['$.users[1].name']);
});

describe.each(TARGETS)('a schema for %s', (target) => {
  const passes = (type, data: unknown, using = serializer, direction: 'input' | 'output' = 'input') =>
    accepts(toJsonSchema(using, type, { target, direction }), data, target);

  test('asks each value for its key', () => {
    for (const type of [USERS, t.map(t.int32, t.json, OPTIONS)]) {
      const verdicts = [[{ id: 1 }], [{}], [{ id: null }], [{ id: 'a' }], [1]].map((data) => passes(type, data));
      expect(verdicts).toEqual([true, false, false, false, false]);
    }
    expect(passes(USERS, [{}], new Serializer({ omit: 'default' }))).toBe(true);
  });

  test("has an enum's names under its policy, and any input where it has a fallback", () => {
    const gender = t.enum(Gender, { format: 'name', policy: 'snake_case', fallback: Gender.Male });
    const type = t.map(gender, gender);
    expect(passes(type, { male: 'female' }, serializer, 'output')).toBe(true);
    for (const data of [{ other: 'male' }, { male: 'other' }, { male: 7 }])
      expect([passes(type, data), passes(type, data, serializer, 'output')]).toEqual([true, false]);
    expect(passes(type, { male: true })).toBe(false);
  });
});
