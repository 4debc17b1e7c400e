// The files pin the wire format: a change to one breaks users' stored data.
// To add a sample: UPDATE_GOLDEN=1 npm test -- test/golden
import { join } from 'node:path';
import { Serializer, type Type } from 'keywise';
import { golden } from './golden';
import { JSON_SAMPLES, SAMPLES } from './samples';

test.each([...SAMPLES, ...JSON_SAMPLES])('writes and reads $name', ({ name, value, options, readAs = value }) => {
  const serializer = new Serializer({ indent: 2, ...options });
  const written = `${serializer.toJson(value)}\n`;
  const file = golden(join(__dirname, 'files', `${name}.json`), written);
  expect(written).toBe(file.toString());

  const read = serializer.fromJson(file, value.constructor as Type);
  expect(read).toEqual(readAs);
  expect(`${serializer.toJson(read)}\n`).toBe(written);
});
