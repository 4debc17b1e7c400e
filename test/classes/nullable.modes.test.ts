import { JsonProperty, JsonType, Serializer, t } from 'keywise';
import { expectRoundTrip, make, places, read, readFailure, write, writeFailure } from '../support';

class Feature {
  @JsonProperty({ required: true, nullable: true }) @JsonType(Number) geometry?: number | null = null;
  @JsonProperty({ nullable: false }) @JsonType(Number) id?: number | null;
}

test('a required member that is nullable must be there, and is never omitted', () => {
  expectRoundTrip(new Feature(), Feature, '{"geometry":null}', new Serializer({ omit: 'default' }));
  expect(places(readFailure('{}', Feature))).toEqual(['missing_member $.geometry']);
  expect(places(writeFailure(make(Feature, { geometry: undefined })))).toEqual(['missing_member $.geometry']);
});

test('a member that is not nullable may be absent, but not null', () => {
  expectRoundTrip(make(Feature, { id: 1 }), Feature, '{"geometry":null,"id":1}');
  expect(places(readFailure('{"geometry":1,"id":null}', Feature))).toEqual(['wrong_type $.id']);
  expect(places(writeFailure(make(Feature, { id: null })))).toEqual(['wrong_type $.id']);
  expect(write(make(Feature, { id: null }), Feature, new Serializer({ omit: 'null' }))).toBe('{"geometry":null}');
});

test('null counts as present for it in a union', () => {
  class Other {
    name = '';
  }
  expect(read('{"geometry":null}', t.union(Other, Feature))).toBeInstanceOf(Feature);
});
