import { join } from 'node:path';
import { deserialize, serialize } from 'bson';
import fc from 'fast-check';
import { JsonType, t } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { toJsonSchema } from 'keywise/schema';
import { golden } from '../golden/golden';
import { accepts } from '../integrations/schema/ajv';
import { expectRoundTrip, places, readFailure, serializer, writeFailure } from '../support';

const bytes = Uint8Array.of(0xfb, 0xff, 0xfe, 1);

class Keyring {
  @JsonType(t.base64Url) current = bytes;
  @JsonType(t.map(t.base64Url, Number)) uses = new Map([[bytes, 2]]);
}

test('writes the text that Node gives, which its schema accepts', () => {
  const schema = toJsonSchema(serializer, t.base64Url);
  fc.assert(
    fc.property(fc.uint8Array(), (value) => {
      const text = Buffer.from(value).toString('base64url');
      expectRoundTrip(value, t.base64Url, `"${text}"`);
      expect(text).toMatch(new RegExp(schema.pattern as string, 'u'));
    }),
  );
});

test('is a key that is found by value', () => {
  const file = golden(join(__dirname, '../golden/files/base64-url.json'), serializer.toJson(new Keyring()));
  expect(file.toString()).toBe('{"current":"-__-AQ","uses":{"-__-AQ":2}}');
  expect(serializer.fromJson(file, Keyring).uses.get(Uint8Array.from(bytes))).toBe(2);
});

test('reads padding, and so finds a key that comes twice', () => {
  expect(serializer.fromJson('"-__-AQ=="', t.base64Url)).toEqual(bytes);
  expect(places(readFailure('{"AQ":1,"AQ==":2}', t.map(t.base64Url, Number)))).toEqual(['duplicate_key $["AQ=="]']);
});

test.each(['+//+AQ==', 'A', 'AQ=', 'A Q', 'AQ\n'])('refuses %j, as its schema does', (text) => {
  expect(places(readFailure(JSON.stringify(text), t.base64Url))).toEqual(['invalid_value $']);
  expect(accepts(toJsonSchema(serializer, t.record(String, t.base64Url)), { a: text })).toBe(false);
  expect(accepts(toJsonSchema(serializer, t.map(t.base64Url, Number)), { [text]: 1 })).toBe(false);
});

test('refuses to write a string', () => {
  expect(writeFailure('AQ', t.base64Url).message).toContain('Expected a Uint8Array');
});

test('is binary data in BSON, and text as a key there', () => {
  const stored = serialize(toDocument(serializer, new Keyring()));
  expect(deserialize(stored)).toMatchObject({ current: { _bsontype: 'Binary' }, uses: { '-__-AQ': 2 } });
  expect(fromDocument(serializer, deserialize(stored), Keyring).current).toEqual(bytes);
});
