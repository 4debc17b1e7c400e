import { ObjectId } from 'bson';
import { JsonIgnore, JsonProperty, JsonSubTypes, JsonType, ReadError, Serializer, t, WriteError } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { failure, make, serializer } from '../../support';
import { driverBson, roundTrip, store } from './support';

class Order {
  @JsonProperty({ formats: { bson: { name: '_id' } } }) @JsonType(ObjectId) id: ObjectId | null = null;
  @JsonType(Date) placedAt = new Date(0);
  @JsonIgnore({ format: 'bson' }) link = '/orders';
  @JsonIgnore({ format: 'json' }) passwordHash = 'x';
  @JsonIgnore() cache = 1;
  @JsonProperty({ groups: ['audit'] }) by = 'nobody';
}
const snake = new Serializer({ namingPolicy: 'snake_case' });

it('renames and ignores members in one format only', () => {
  expect(toDocument(snake, new Order())).toEqual({ _id: null, placed_at: new Date(0), password_hash: 'x' });
  expect(snake.toJson(new Order())).toBe('{"id":null,"placed_at":"1970-01-01T00:00:00.000Z","link":"/orders"}');
});

it('sets no member that is ignored in BSON', () => {
  const id = new ObjectId();
  const order = fromDocument(snake, { _id: id, link: 'a', password_hash: 'y', cache: 2 }, Order);
  expect(order).toEqual(make(Order, { id, passwordHash: 'y' }));
  expect(order).toBeInstanceOf(Order);
});

it('takes the options of a call', () => {
  const document = toDocument(serializer, make(Order, { by: 'me' }), { groups: ['audit'] });
  expect(fromDocument(serializer, document, Order).by).toBe('nobody');
  expect(fromDocument(serializer, document, Order, { groups: ['audit'] }).by).toBe('me');
  const error = failure(() => fromDocument(snake, { _id: 1, placed_at: true }, Order, { collectErrors: true }));
  expect(error.issues.map(({ path }) => path)).toEqual(['$._id', '$.placed_at']);
  expect(() => toDocument(serializer, {}, { group: [] } as never)).toThrow("Did you mean 'groups'");
});

it('finds a subtype by its tag, behind the _id that the server puts first', () => {
  @JsonSubTypes({ discriminator: 'kind', types: () => ({ 1: Cat }) })
  class Pet {}
  class Cat extends Pet {}
  const bytes = driverBson.serialize({ _id: new ObjectId(), ...toDocument(serializer, new Cat(), { type: Pet }) });
  expect(fromDocument(serializer, bytes, Pet)).toBeInstanceOf(Cat);
});

it("passes over the driver's _id where unknown members are errors, at the top only", () => {
  class Note {
    @JsonType(() => Note) reply: Note | null = null;
  }
  const strict = new Serializer({ unknownMembers: 'error' });
  const _id = new ObjectId();
  expect(fromDocument(strict, { _id }, t.nullable(Note))).toEqual(new Note());
  expect(failure(() => fromDocument(strict, { _id, reply: { _id } }, Note)).path).toBe('$.reply._id');
});

it('reads the null of a findOne that found nothing only under t.nullable', () => {
  expect(fromDocument(serializer, null, t.nullable(Order))).toBeNull();
  expect(failure(() => fromDocument(serializer, null, Order)).message).toContain('t.nullable');
});

it.each([[[1]], ['a'], [null], [new Date(0)], [new ObjectId()]])('refuses %p as a whole document', (value) => {
  const error = failure(() => toDocument(serializer, value));
  expect(error).toBeInstanceOf(WriteError);
  expect(error.message).toContain('A BSON document is an object');
});

it('never changes the document', () => {
  const bytes = store({ a: { $ref: 'b', $id: 1n }, c: [Uint8Array.of(1), 2n ** 70n] });
  const document = driverBson.deserialize(Uint8Array.from(bytes), { promoteValues: false });
  const { a, c } = Object.freeze(document);
  [a, c].forEach(Object.freeze);
  fromDocument(serializer, document, t.json);
  expect(driverBson.serialize(document)).toEqual(bytes);
});

it('refuses a cycle, and keeps one where references are preserved', () => {
  const ring: Record<string, unknown> = {};
  ring.next = ring;
  expect(failure(() => store(ring))).toMatchObject({ code: 'cycle', path: '$.next' });
  const read = roundTrip(ring, t.json, new Serializer({ references: 'preserve' })) as typeof ring;
  expect(read.next).toBe(read);
});

describe('limits', () => {
  it.each([
    [{ maxDepth: 2 }, { a: [[1]] }],
    [{ maxKeyLength: 3 }, { a: { abcd: 1 } }],
    [{ maxBytes: 50 }, { a: 'x'.repeat(51) }],
    [{ maxBytes: 50 }, { a: new Uint8Array(51) }],
    [{ maxNumberLength: 20 }, { a: 10n ** 30n }],
  ])('holds %j on writing, on reading and on reading bytes (%#)', (limits, value) => {
    const limited = new Serializer({ limits });
    const bytes = store(value);
    const errors = [
      failure(() => toDocument(limited, value)),
      failure(() => fromDocument(limited, driverBson.deserialize(bytes), t.json)),
      failure(() => fromDocument(limited, bytes, t.json)),
    ];
    for (const error of errors)
      expect(error).toMatchObject({ code: 'limit_exceeded', message: expect.stringContaining(Object.keys(limits)[0]) });
  });
});

describe('bytes', () => {
  const bytes = Buffer.from(store({ a: 'é', b: 'c' }));

  it('reads them from the middle of a buffer', () => {
    const framed = Buffer.concat([Buffer.alloc(3), bytes, Buffer.alloc(3)]).subarray(3, -3);
    expect(fromDocument(serializer, framed, t.json)).toEqual({ a: 'é', b: 'c' });
  });

  it.each([
    ['cut short', bytes.subarray(0, -1), 'syntax'],
    ['followed by more', Buffer.concat([bytes, bytes]), 'syntax'],
    ['empty', new Uint8Array(), 'syntax'],
    ['with invalid UTF-8 in a string', bytes.map((byte) => (byte === 0xc3 ? 0xff : byte)), 'syntax'],
    ['with invalid UTF-8 in a name', bytes.map((byte) => (byte === 0x62 ? 0xff : byte)), 'syntax'],
    ['with a name twice', bytes.map((byte) => (byte === 0x62 ? 0x61 : byte)), 'duplicate_key'],
  ])('refuses them %s', (_, bad, code) => {
    const error = failure(() => fromDocument(serializer, bad, t.json));
    expect(error).toBeInstanceOf(ReadError);
    expect(error.code).toBe(code);
  });

  it('reads them or throws a ReadError, whichever byte is damaged', () => {
    const good = store({ a: [1, { 2: new Date(0), 1: Uint8Array.of(1) }], b: new driverBson.BSONRegExp('x') });
    let refused = 0;
    for (let index = 0; index < good.length; index++) {
      for (const byte of [0, 3, 4, 0x7f, 0xff]) {
        try {
          fromDocument(serializer, good.with(index, byte), t.json);
        } catch (error) {
          expect(error).toBeInstanceOf(ReadError);
          refused++;
        }
      }
    }
    expect(refused).toBeGreaterThan(good.length);
  });
});
