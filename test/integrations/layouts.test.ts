import { IsInt, Length, ValidateNested } from 'class-validator';
import {
  DictionaryKeys,
  DictionaryValues,
  JsonExtensionData,
  JsonProperty,
  JsonSubTypes,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { instanceToPlain, plainToInstance } from 'keywise/class-transformer';
import { readItems, writeItems } from 'keywise/stream';
import { validate } from 'keywise/validation';
import { serializer } from '../support';
import { all, textOf } from './stream/support';

class Address {
  @Length(2) city: string = 'Bath';
}

@JsonSubTypes({ wrapper: true, types: () => ({ circle: Circle }) })
abstract class Shape {}

class Circle extends Shape {
  @IsInt() r: number = 1;
}

class Site {
  @JsonProperty({ path: ['meta', 'id'], formats: { bson: { name: '_id' } } }) @IsInt() id: number = 0;
  @JsonProperty({ inline: { prefix: 'to_' } }) @ValidateNested() address: Address = new Address();
  @JsonType(Shape) @ValidateNested() shape?: Shape;
  @JsonExtensionData() @DictionaryKeys(t.int32) @DictionaryValues(Address) @ValidateNested() byCode = new Map<
    number,
    Address
  >();
}

const JSON_TEXT = '{"shape":{"circle":{"r":1.5}},"404":{"city":"x"},"to_city":"y","meta":{"id":0.5}}';
const site = serializer.fromJson(JSON_TEXT, Site);

test('validation gives the paths of the wire', async () => {
  const issues = await validate(serializer, site);
  expect(issues.map(({ path, message }) => `${path} ${message.split(' ')[0]}`)).toEqual([
    '$.meta.id id',
    '$.to_city to_city',
    '$.shape.circle.r r',
    '$["404"].city city',
  ]);
});

test("a member's name for BSON takes the place of its path", () => {
  const document = toDocument(serializer, site);
  expect(Object.keys(document)).toEqual(['_id', 'to_city', 'shape', '404']);
  expect(fromDocument(serializer, document, Site)).toEqual(site);
});

test("a stream writes its items back as they came under order: 'source'", async () => {
  const source = new Serializer({ order: 'source' });
  const json = `[${JSON_TEXT},{}]`;
  const chunks = Array.from(Buffer.from(json), (byte) => Uint8Array.of(byte));
  const sites = await all(readItems(source, chunks, Site));
  expect([sites, await textOf(writeItems(source, sites))]).toEqual([[site, new Site()], json]);
});

test("class-transformer's functions leave such a class to keywise", () => {
  expect(plainToInstance(Site, JSON.parse(JSON_TEXT))).toEqual(site);
  expect(instanceToPlain(site)).toEqual(JSON.parse(JSON_TEXT));
});
