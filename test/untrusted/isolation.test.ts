import { defineConverter, JsonType, OnDeserialized, Serializer, t } from 'keywise';
import { readItems, writeItems } from 'keywise/stream';
import { all, textOf, visit, Visit } from '../integrations/stream/support';
import { failure, serializer } from '../support';

// The reader and the writer reuse their buffers, and have another kind for what is beyond 64 KiB.
const SIZES = [3, 5000];
const visitsOf = (count: number, place: string) => Array.from({ length: count }, (_, id) => visit(id, place));

describe.each(SIZES)('with documents of %i items', (count) => {
  const [first, second] = [visitsOf(count, 'first'), visitsOf(count, 'other')];
  const [firstJson, secondJson] = [first, second].map((visits) => serializer.toJson(visits));

  test('a converter can call the serializer in the middle of a value or a key', () => {
    const embedded = t.custom(
      defineConverter({
        via: String,
        write: (visits: Visit[], context) => context.serializer.toJson(visits),
        read: (json, context) => context.serializer.fromJson(json, [Visit]) as Visit[],
      }),
    );
    const roomy = new Serializer({ limits: { maxKeyLength: Infinity } });
    const type = t.tuple([Visit], embedded, t.map(t.tuple(embedded), Number), [Visit]);
    const value = [first, second, new Map([[[second], 1]]), first];
    const json = roomy.toJson(value, { type });
    const key = JSON.stringify(JSON.stringify([secondJson]));
    expect(json).toBe(`[${firstJson},${JSON.stringify(secondJson)},{${key}:1},${firstJson}]`);
    const [before, inner, map, after] = roomy.fromJson(json, type);
    expect([before, inner, [...map], after]).toEqual([first, second, [[[second], 1]], first]);
  });

  test('an inner call that fails leaves the outer one and its error paths alone', () => {
    class Checked {
      @JsonType(Number) n = 0;
      @OnDeserialized() check() {
        failure(() => serializer.fromJson(secondJson.slice(0, -1), [Visit]));
        failure(() => serializer.toJson([second, NaN]));
      }
    }
    const type = t.tuple(Checked, [Visit], Checked);
    expect(serializer.fromJson(`[{},${firstJson},{}]`, type)[1]).toEqual(first);
    expect(failure(() => serializer.fromJson(`[{},${firstJson},\n{"n":""}]`, type))).toMatchObject({
      path: '$[2].n',
      line: 2,
      column: 6,
    });
  });

  test.each(['error', 'preserve'] as const)(
    'a call that throws leaves nothing for the next, under references: %s',
    (references) => {
      const using = new Serializer({ references, indent: 1 });
      const json = using.toJson(first);
      const failures = [
        () => using.toJson([first, new Map([[[NaN], 1]])]),
        () =>
          using.toPlain([
            first,
            {
              get broken() {
                throw new Error('no');
              },
            },
          ]),
        () => using.fromJson(json.slice(0, -9), [Visit]),
        () => using.fromJson(json, t.array(t.map(t.tuple(Number), Number)), { collectErrors: true }),
        () => using.fromJson('['.repeat(600)),
        () => using.fromJson(Buffer.from([0x22, 0x61, 0xe2, 0x82])),
      ];
      for (const fail of failures) {
        failure(fail);
        expect(using.toJson(first)).toBe(json);
        expect(using.toJson(using.fromJson(Buffer.from(json), [Visit]))).toBe(json);
      }
    },
  );

  test('what is left of a longer document never completes a shorter one', () => {
    for (let cut = 1; cut < 40; cut++) {
      serializer.fromJson(firstJson, [Visit]);
      expect(failure(() => serializer.fromJson(firstJson.slice(0, -cut), [Visit])).code).toBe('syntax');
    }
  });

  test('returned bytes are never overwritten, and show nothing of other calls', async () => {
    const bytes = serializer.toJsonBytes(first);
    const chunks = await all(writeItems(serializer, first));
    serializer.fromJson(serializer.toJsonBytes(second), [Visit]);
    await all(writeItems(serializer, second));
    expect([Buffer.from(bytes).toString(), Buffer.concat(chunks).toString()]).toEqual([firstJson, firstJson]);
    for (const { buffer, length } of [bytes, ...chunks]) expect(buffer.byteLength).toBe(length);
  });

  test('streams and calls can take turns', async () => {
    const [left, right] = [firstJson, secondJson].map((json) => readItems(serializer, json, Visit));
    async function* alternating() {
      for await (const item of left) {
        serializer.fromJson(serializer.toJson(second[0]), Visit);
        yield* [item, (await right.next()).value];
      }
    }
    const expected = serializer.toJson(first.flatMap((item, index) => [item, second[index]]));
    expect(await textOf(writeItems(serializer, alternating()))).toBe(expected);
  });
});

test('bytes that were read have memory of their own, and the input is not changed', () => {
  const input = Buffer.from('["AQID","BAUG"]');
  const values = serializer.fromJson(input, [Uint8Array]);
  expect(input.toString()).toBe('["AQID","BAUG"]');
  input.fill(0);
  expect(values.map(({ buffer }) => [...new Uint8Array(buffer)])).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
});
