import {
  defineConverter,
  DictionaryKeys,
  JsonConverter,
  JsonExtensionData,
  JsonIgnore,
  JsonType,
  t,
  ValueMap,
} from 'keywise';
import { make, serializer } from '../support';

const cents = defineConverter({ via: Number, write: (euros: number) => euros * 100, read: (value) => value / 100 });
const tagged = defineConverter({ writeKey: (key: string) => `#${key}`, readKey: (text) => text.slice(1) });

class Sku {
  constructor(readonly code: string) {}
}

class Product {
  @JsonConverter(cents) price = 0;
  @JsonType([t.custom(cents)]) history: number[] = [];
  @JsonType(t.custom(tagged)) tag = '';
  @JsonType(Sku) sku: Sku | null = null;
  @DictionaryKeys(t.custom(tagged)) byTag = new ValueMap<string, number>();
  @DictionaryKeys(String, { keyPolicy: { write: (key) => `_${key}`, read: (key) => key.slice(1) } })
  byName: Record<string, number> = {};
}

const using = serializer.with({
  converters: [defineConverter({ type: Sku, via: String, write: ({ code }) => code, read: (code) => new Sku(code) })],
});

test('fromPlain converts nothing in an instance a second time, and still converts the data after it', () => {
  const product = make(Product, {
    price: 5,
    history: [4],
    tag: 'new',
    sku: new Sku('A'),
    byTag: new ValueMap([['sale', 1]]),
    byName: { red: 2 },
  });
  expect(using.fromPlain([product, using.toPlain(product)], [Product])).toEqual([product, product]);
});

test("fromPlain converts a wire value that was put on an instance and is plainly not of the member's type", () => {
  expect(using.fromPlain(Object.assign(new Product(), { sku: 'A' }), Product).sku).toStrictEqual(new Sku('A'));
});

describe('an ignored member of an instance that fromPlain is given', () => {
  class User {
    name = 'ada';
    @JsonIgnore() passwordHash = 'secret';
  }
  class Copy {
    name = '';
    passwordHash: string | undefined;
  }
  class Open {
    @JsonExtensionData() rest = {};
  }

  it.each([
    ['a Map', t.map(String, String)],
    ['a record', t.record(String, t.json)],
    ['another class', Copy],
    ['extension data', Open],
  ])('does not reach %s', (_, type) => {
    const user = new User();
    expect(serializer.toJson(serializer.fromPlain([user], [type]))).toBe('[{"name":"ada"}]');
    expect(user).toStrictEqual(new User());
  });
});
