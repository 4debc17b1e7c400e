import { serializer } from '../support';
import { sharedJson } from './shared';

const documents = Object.entries(sharedJson<Record<string, string>>('data/valid-json.json'));

function withDoubles(value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withDoubles);
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, withDoubles(member)]));
}

test.each(documents)('reads %s as JSON.parse does', (_name, base64) => {
  const bytes = Buffer.from(base64, 'base64');
  const expected = JSON.parse(bytes.toString());
  expect(withDoubles(serializer.fromJson(bytes))).toEqual(expected);
  expect(withDoubles(serializer.fromJson(bytes.toString()))).toEqual(expected);
});
