import { JsonType, RawJson, t } from 'keywise';
import { failure, serializer } from '../support';

class Envelope {
  @JsonType(t.raw) payload: RawJson | null = null;
}

const lenient = serializer.with({ syntax: 'lenient' });
const SOURCE = '{ "2": 1.50, "1": [18446744073709551615, "\\u00e9"] }';

test("keeps a value's exact source, and writes it back", () => {
  const envelope = serializer.fromJson(`{"payload":  ${SOURCE} }`, Envelope);
  expect(envelope.payload).toEqual(new RawJson(SOURCE));
  expect(serializer.toJson(envelope)).toBe(`{"payload":${SOURCE}}`);
});

test('checks the source on reading, and places the error', () => {
  expect(failure(() => serializer.fromJson('{"payload":[1,{"a":01}]}', Envelope))).toMatchObject({
    code: 'syntax',
    path: '$.payload[1].a',
    column: 20,
  });
});

test.each(['', '1,"admin":true', '{"a":1}}', '[1] [2]', '"\n"', '/**/1'])(
  'never writes the text %j into a document',
  (text) => {
    for (const write of [serializer.toJson, serializer.toPlain]) {
      const error = failure(() => write.call(serializer, { payload: new RawJson(text) }));
      expect(error).toMatchObject({ name: 'WriteError', code: 'invalid_value', path: '$.payload' });
    }
  },
);

test('writes what was read leniently as strict JSON, with every digit', () => {
  const raw = lenient.fromJson("{a: 'x', /* note */ b: [1.50,],}", t.raw);
  expect(raw.text).toContain('note');
  expect(lenient.toJson(raw)).toBe('{"a":"x","b":[1.50]}');
});

test('escapes half a surrogate pair', () => {
  expect(serializer.toJson(new RawJson('"\ud83d"'))).toBe('"\\ud83d"');
});

test('becomes plain data, in which what a double cannot hold is a string', () => {
  expect(serializer.toPlain(new RawJson(SOURCE))).toEqual({ 1: ['18446744073709551615', 'é'], 2: 1.5 });
  expect(serializer.toPlain(new RawJson('1e999'))).toBe('1e999');
});

test('is made from plain data, Dates, Maps and bigints', () => {
  const data = { at: new Date(0), map: new Map([[1, 2n ** 64n]]), list: [null, true] };
  expect(serializer.fromPlain(data, t.raw).text).toBe(serializer.toJson(data));
});
