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
import { make } from '../support';

@JsonSubTypes({ wrapper: true, types: () => ({ circle: Circle }) })
abstract class Shape {}

class Circle extends Shape {
  @JsonType(Number) r = 0;
}

@JsonSubTypes({ discriminator: 'ok', types: () => [[false, Failed]] })
abstract class Result {}

class Failed extends Result {
  @JsonType(String) error = '';
}

class Address {
  @JsonType(String) street = '';
  @JsonType(t.int32) number = 0;
}

class Members {
  @JsonType(Shape) shape?: Shape;
  @JsonType(Result) result?: Result;
  @JsonProperty({ required: true, nullable: true }) @JsonType(String) note: string | null = null;
  @JsonProperty({ path: ['home', 'town'] }) @JsonType(String) town = '';
  @JsonProperty({ path: ['home', 'geo', 'lat'] }) @JsonType(Number) latitude = 0;
  @JsonProperty({ inline: { prefix: 'bill_' } }) billing = new Address();
  @JsonExtensionData() @DictionaryKeys(t.int32) @DictionaryValues(String) byStatus = new Map<number, string>();
  @JsonExtensionData() rest = new Map<string, unknown>();
}

export const members = make(Members, {
  shape: make(Circle, { r: 1.5 }),
  result: make(Failed, { error: 'late' }),
  town: 'Bath',
  latitude: 51.5,
  billing: make(Address, { street: 'High', number: 7 }),
  byStatus: new Map([[404, 'missing']]),
  rest: new Map([['Note', true]]),
});

export const membersAsRead = new Serializer({ order: 'source' }).fromJson(
  '{"404":"missing","Note":true,"home":{"geo":{"lat":51.5}},"bill_number":7,"note":null,"result":{"error":"late","ok":false}}',
  Members,
);
