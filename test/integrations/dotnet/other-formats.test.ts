import { deserialize, serialize } from 'bson';
import { JsonType, Serializer, t, ValueMap } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { aspNetCore, jsonNet, systemTextJson } from 'keywise/dotnet';

class Stock {
  @JsonType(t.decimal) price = '';
  @JsonType(t.map(Boolean, t.decimal)) rates = new Map<boolean, string>();
  @JsonType(t.map(Number, t.int64)) counts = new Map<number, bigint>();
  @JsonType(t.map(t.tuple(Number, String), Date)) seen = new ValueMap<[number, string], Date>();
}

test.each(Object.entries({ systemTextJson, aspNetCore, jsonNet }))('%s stores .NET key text as BSON', (_, preset) => {
  const using = new Serializer({ ...preset, namingPolicy: 'none' });
  const stock = new Stock();
  stock.price = '1.50';
  stock.rates.set(true, '0.0000001');
  stock.counts.set(1e21, 2n ** 60n);
  stock.seen.set([1, 'a'], new Date(1));
  const document = toDocument(using, stock);
  expect(document).toMatchObject({ price: { _bsontype: 'Decimal128' }, counts: { '1E+21': 2n ** 60n } });
  expect(using.toJson(fromDocument(using, deserialize(serialize(document)), Stock))).toBe(using.toJson(stock));
});
