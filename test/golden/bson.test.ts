import { join } from 'node:path';
import { deserialize, serialize } from 'bson';
import { Serializer, type Type } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { golden } from './golden';
import { SAMPLES } from './samples';

const typed = (bytes: Uint8Array) => deserialize(bytes, { promoteValues: false });

test.each(SAMPLES)('writes and reads $name', ({ name, value, options }) => {
  const serializer = new Serializer(options);
  const written = serialize(toDocument(serializer, value));
  const file = golden(join(__dirname, 'files', `${name}.bson`), written);
  // The documents first, since their difference can be read.
  expect(typed(written)).toEqual(typed(file));
  expect(file.equals(written)).toBe(true);

  const read = fromDocument(serializer, file, value.constructor as Type);
  expect(read).toEqual(value);
  expect(file.equals(serialize(toDocument(serializer, read)))).toBe(true);
});
