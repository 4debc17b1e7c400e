import fc from 'fast-check';
import { t, WriteError } from 'keywise';
import { fromDocument, toDocument } from 'keywise/bson';
import { expectSame, samples, seeded, type Sample } from '../../support/arbitraries';
import { driverBson, FINDS, holdsDbRef } from './support';

/** JSON.stringify escapes only lone surrogates, and a key's own JSON has more backslashes before them. */
const NOT_FOR_BSON = /\\u(?:0000|d[89a-f])|\\*"\$ref\\*":/;

/** Checks a sample as the one member of a document. Returns false if BSON refuses it, for a reason that its JSON shows. */
function survives({ serializer, value, type, identity }: Sample, find: (document: object) => unknown, order: boolean) {
  const wrapper = t.record(String, type, { layout: 'object', keyPolicy: 'none' });
  let document: object;
  try {
    document = toDocument(serializer, { value }, { type: wrapper });
  } catch (error) {
    expect(error).toBeInstanceOf(WriteError);
    expect(error).toMatchObject({ code: 'unsupported_value', message: expect.stringMatching(/surrogate|NUL|DBRef/) });
    expect(serializer.toJson(value, { type })).toMatch(NOT_FOR_BSON);
    return false;
  }
  const read = fromDocument(serializer, find(document), wrapper).value;
  // Where references are preserved, integer keys are stored in the order that the driver will give them.
  if (holdsDbRef(JSON.parse(serializer.toJson(value, { type })))) return false;
  expectSame(read, value, { identity, order: order && !identity });
  return true;
}

const ROUTES: [name: string, find: (document: object) => unknown, order: boolean][] = [
  ...Object.entries(FINDS).map(([name, find]): (typeof ROUTES)[number] => [
    `real bytes, found under ${name}`,
    (document) => find(driverBson.serialize(document)),
    name === 'raw',
  ]),
  ['the document itself', (document) => document, true],
];

it.each(ROUTES)('reads random typed values back from %s', (name, find, order) => {
  const run = seeded(400, name.length);
  let stored = 0;
  fc.assert(
    fc.property(samples(), (sample) => void (stored += Number(survives(sample, find, order)))),
    run,
  );
  expect(stored).toBeGreaterThan(run.numRuns * 0.85);
});
