import {
  defineConverter,
  DictionaryKeys,
  JsonConverter,
  JsonType,
  Serializer,
  t,
  ValueMap,
  type CallContext,
  type Type,
} from 'keywise';
import {
  expectRoundTrip,
  Gender,
  make,
  mistake,
  places,
  read,
  readFailure,
  serializer,
  write,
  writeFailure,
} from '../support';

class Celsius {
  degrees = 20;
}
const suffixed = (suffix: string) =>
  defineConverter({
    type: Celsius,
    via: String,
    write: ({ degrees }) => `${degrees}${suffix}`,
    read: (text) => make(Celsius, { degrees: parseFloat(text) }),
  });
const cause = new Error('Refused.');
const refuse = (): never => {
  throw cause;
};

test('reaches every member, element, value and key of its type through the converters option', () => {
  class Report {
    inferred = new Celsius();
    @JsonType([t.map(Celsius, t.nullable(Celsius))]) deep = [
      new ValueMap<Celsius, Celsius | null>([[new Celsius(), null]]),
    ];
  }
  const using = new Serializer({ converters: [suffixed('C')] });
  expectRoundTrip(new Report(), Report, '{"inferred":"20C","deep":[{"20C":null}]}', using);
  expect(write({ untyped: [new Map([[new Celsius(), new Celsius()]])] }, undefined, using)).toBe(
    '{"untyped":[{"20C":"20C"}]}',
  );
});

test("lets a member's converter beat the serializer's, and the later of two the earlier", () => {
  class Report {
    @JsonConverter(suffixed('member')) own: Celsius | null = new Celsius();
    other = new Celsius();
  }
  const using = new Serializer({ converters: [suffixed('first'), suffixed('second')] });
  expectRoundTrip(new Report(), Report, '{"own":"20member","other":"20second"}', using);
  expectRoundTrip(make(Report, { own: null }), Report, '{"own":null,"other":"20second"}', using);
});

test('converts built-in types and enums, and does not convert its own result again', () => {
  const using = new Serializer({
    converters: [
      defineConverter({
        type: Date,
        via: Number,
        write: (date) => date.getUTCFullYear(),
        read: (year) => new Date(`${year}`),
      }),
      defineConverter({ type: String, via: String, write: (text) => `<${text}>`, read: (text) => text.slice(1, -1) }),
      defineConverter({ type: Gender, via: Boolean, write: (gender) => gender === Gender.Female, read: Number }),
    ],
  });
  const type = t.tuple(t.map(Date, String), t.map(String, Date), t.record(Gender, Gender));
  const value = [new ValueMap([[new Date(0), 'a']]), new Map([['b', new Date(0)]]), { 1: 0 }];
  expectRoundTrip(value, type, '[{"1970":"<a>"},{"<b>":1970},{"true":false}]', using);
});

test('converts a subclass too', () => {
  class Measured extends Celsius {}
  expect(write([new Measured()], undefined, new Serializer({ converters: [suffixed('C')] }))).toBe('["20C"]');
});

test('hands each function the serializer and the context', () => {
  const calls: CallContext[] = [];
  const note = <T>(value: T, call: CallContext) => (calls.push(call), value);
  const type = t.custom(
    defineConverter<string, StringConstructor>({ via: String, write: note, read: note, writeKey: note, readKey: note }),
  );
  const call = { type: t.map(type, type), context: 'mine' };
  serializer.fromJson(serializer.toJson({ a: 'b' }, call), call.type, call);
  expect(calls.map((given) => given.serializer === serializer && given.context)).toEqual(Array(4).fill('mine'));
});

test('may call the serializer again', () => {
  const embedded = t.custom(
    defineConverter({
      type: Celsius,
      via: String,
      write: (value, call) => call.serializer.toJson(value),
      read: (json, call) => call.serializer.fromJson(json, Celsius),
    }),
  );
  expectRoundTrip([new Celsius(), new Celsius()], [embedded], JSON.stringify(Array(2).fill('{"degrees":20}')));
});

test('works in one direction, and names the missing function in the other', () => {
  const writes = t.custom(defineConverter({ type: Celsius, write: () => 1, writeKey: () => 'k' }));
  const reads = t.custom(defineConverter({ type: Celsius, read: () => new Celsius(), readKey: () => new Celsius() }));
  const map = new ValueMap([[new Celsius(), new Celsius()]]);
  expect(write(map, t.map(writes, writes))).toBe('{"k":1}');
  expect(read('{"k":1}', t.map(reads, reads))).toEqual(map);
  expect(mistake(() => serializer.fromJson('1', writes))).toContain('no read function');
  expect(mistake(() => serializer.fromJson('{"k":1}', t.map(writes, reads)))).toContain('no readKey function');
  expect(mistake(() => write(map, t.map(writes, reads)))).toContain('no write function');
  expect(mistake(() => write(map, t.map(reads, writes)))).toContain('no writeKey function');
});

test('reports an exception with the path and the cause', () => {
  const type = t.custom(
    defineConverter({ type: Number, write: refuse, read: refuse, writeKey: refuse, readKey: refuse }),
  );
  const failed = { code: 'callback_failed', cause };
  expect(readFailure('{"1":[2]}', t.map(Number, type))).toMatchObject({ ...failed, path: '$["1"]', column: 6 });
  expect(readFailure('{"1":2}', t.map(type, Number))).toMatchObject({ ...failed, path: '$["1"]', column: 2 });
  expect(writeFailure({ 1: 2 }, t.map(Number, type))).toMatchObject({ ...failed, path: '$["1"]' });
  expect(writeFailure([{ 1: 2 }], [t.map(type, Number)])).toMatchObject({ ...failed, path: '$[0]' });
});

test('is never handed a value of another type', () => {
  const type = t.custom(suffixed('C'));
  expect(places(writeFailure(['20'], [type]))).toEqual(['wrong_type $[0]']);
  expect(places(readFailure('[20]', [type]))).toEqual(['wrong_type $[0]']);
  expect(places(readFailure('[null]', [type]))).toEqual(['wrong_type $[0]']);
});

test('refuses keys that it gives one text, and a look-up that finds nothing', () => {
  const known = new Map([['a', new Celsius()]]);
  const key = t.custom(defineConverter({ type: Celsius, writeKey: () => 'a', readKey: (text) => known.get(text)! }));
  class Holder {
    @DictionaryKeys(key) map = new Map([1, 2].map((degrees) => [make(Celsius, { degrees }), 1]));
  }
  expect(places(writeFailure(new Holder()))).toEqual(['key_collision $.map']);
  expect(places(readFailure('{"map":{"b":1}}', Holder))).toEqual(['invalid_value $.map.b']);
});

test('refuses a value that it would turn into nothing', () => {
  const type = t.custom(defineConverter({ type: Celsius, write: () => undefined, read: () => undefined as never }));
  expect(places(writeFailure([new Celsius()], [type]))).toEqual(['callback_failed $[0]']);
  expect(places(readFailure('{"a":1}', t.map(String, type)))).toEqual(['invalid_value $.a']);
});

test('takes each member of t for a type of its own', () => {
  const named = (type: Type, name: string) => defineConverter({ type, write: () => name });
  const using = new Serializer({ converters: [named(Date, 'Date'), named(t.int64, 'int64')] });
  const type = t.tuple(Date, t.date('unixMillis'), t.int64, BigInt);
  expect(using.toJson([new Date(0), new Date(0), 1n, 1n], { type })).toBe('["Date",0,"int64",1]');
});
