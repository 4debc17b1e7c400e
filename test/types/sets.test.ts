import { defineConverter, t } from 'keywise';
import { expectRoundTrip, places, serializer, writeFailure } from '../support';

const UUID = '0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9';
const lower = t.custom(defineConverter({ via: String, write: (text: string) => text.toLowerCase(), read: String }));

describe.each([
  ['UUIDs in two cases', t.uuid, UUID, UUID.toUpperCase()],
  ['converted values', lower, 'a', 'A'],
  ['converted values that may be null', t.nullable(lower), 'a', 'A'],
  ['null and undefined', t.nullable(Number), null, undefined],
])('a Set of %s that are written alike', (_, element, first, second) => {
  const type = t.set(element);
  const set = new Set([first, second]);

  it('is refused, since it could not be read', () => {
    expect(places(writeFailure(set, type))).toEqual(['key_collision $[1]']);
    expectRoundTrip(new Set([first]), type, JSON.stringify([first]));
  });

  it('is written where repeats are allowed', () => {
    const using = serializer.with({ duplicateKeys: 'first' });
    expect(using.fromJson(using.toJson(set, { type }), type)).toEqual(new Set([first]));
  });
});

test('a Set keeps equal objects, which are read as two', () => {
  expectRoundTrip(new Set([new Date(0), new Date(0)]), t.set(t.nullable(t.date('unixMillis'))), '[0,0]');
});
