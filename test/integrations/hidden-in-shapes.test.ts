import { EJSON } from 'bson';
import { DictionaryKeys, DictionaryValues, JsonExtensionData, JsonIgnore, JsonProperty } from 'keywise';
import { JsonSubTypes, JsonType, Serializer, t, type SerializerOptions } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { instanceToPlain, plainToInstance } from 'keywise/class-transformer';
import { toJsonSchema } from 'keywise/schema';
import { readItems, writeItems } from 'keywise/stream';
import { readValid } from 'keywise/validation';
import { all, textOf } from './stream/support';

let users: User[] = [];

class User {
  @JsonType(t.int32) id = 0;
  @JsonIgnore() password = 'own';
  constructor() {
    users.push(this);
  }
}

@JsonSubTypes({ wrapper: true, types: () => ({ wrapped: Wrapped }) })
class Wrapped extends User {}

@JsonSubTypes({ discriminator: 'ok', types: () => [[true, Flagged]] })
class Flagged extends User {}

class Everything {
  @JsonType(t.union(String, User)) union?: string | User;
  @JsonType(t.oneOrMany(User, { collapse: true })) many?: User[];
  @JsonType(t.tuple(String, t.rest(User))) row?: [string, ...User[]];
  @JsonType(t.byMember('kind', { user: User })) chosen?: User;
  @JsonType(String) kind = 'user';
  @JsonType(Wrapped) wrapped?: Wrapped;
  @JsonType(Flagged) flagged?: Flagged;
  @JsonProperty({ path: ['deep', 'user'] }) @JsonType(User) placed?: User;
  @JsonProperty({ inline: { prefix: 'in_' } }) @JsonType(User) inlined?: User;
  @JsonType(t.map(t.int32, User, { keyMember: 'id' })) keyed?: Map<number, User>;
  @JsonExtensionData() @DictionaryKeys(t.int32) @DictionaryValues(User) extras = new Map<number, User>();
}

const user = (id: number) => ({ id, password: 'input' });
const DATA = {
  union: user(1),
  many: user(2),
  row: ['a', user(3)],
  chosen: user(4),
  wrapped: { wrapped: user(5) },
  flagged: { ...user(6), ok: true },
  deep: { user: user(7) },
  in_id: 8,
  in_password: 'input',
  keyed: [user(9)],
  404: user(10),
};
const TEXT = JSON.stringify(DATA);

describe.each<SerializerOptions>([
  {},
  { order: 'sorted' },
  { order: 'source', unknownMembers: 'keep' },
  { typeNames: 'objects', knownTypes: { Everything, User } },
])('an ignored member in every shape, under %j', (options) => {
  const serializer = new Serializer(options);

  test.each<[string, () => unknown]>([
    ['text', () => serializer.fromJson(TEXT, Everything)],
    ['plain data', () => serializer.fromPlain(DATA, Everything)],
    ['populate', () => serializer.populate(serializer.fromJson(TEXT, Everything), DATA)],
    ['BSON', () => fromDocument(serializer, DATA, Everything)],
    ['a stream', () => all(readItems(serializer, [`[${TEXT}]`], Everything))],
    ['validated input', () => readValid(serializer, TEXT, Everything)],
    ['plainToInstance', () => plainToInstance(Everything, DATA, { serializer })],
  ])('is not set from %s', async (_, read) => {
    users = [];
    await read();
    expect(new Set(users.map(({ id }) => id).filter(Boolean)).size).toBe(10);
    expect(users.filter(({ password }) => password !== 'own')).toEqual([]);
  });

  test.each<[string, (value: Everything) => string | Promise<string>]>([
    ['text', (value) => serializer.toJson(value)],
    ['plain data', (value) => JSON.stringify(serializer.toPlain(value))],
    ['BSON', (value) => EJSON.stringify(toDocument(serializer, value))],
    ['a stream', (value) => textOf(writeItems(serializer, [value]))],
    ['instanceToPlain', (value) => JSON.stringify(instanceToPlain(value, { serializer }))],
  ])('is not written to %s', async (_, write) => {
    const written = await write(serializer.fromJson(TEXT, Everything));
    expect(written.match(/id":\d/g)).toHaveLength(10);
    expect(written).not.toContain('password');
  });

  test.each(['input', 'output'] as const)('is not in the %s schema', (direction) => {
    const schema = JSON.stringify(toJsonSchema(serializer, Everything, { direction }));
    expect(schema).toContain('in_id');
    expect(schema).not.toContain('password');
  });
});
