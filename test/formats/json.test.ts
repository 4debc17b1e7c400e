import fc from 'fast-check';
import { Serializer, t, type Issue } from 'keywise';
import { failure, serializer } from '../support';
import { seeded } from '../support/arbitraries';

const utf8 = (bytes: Uint8Array) => Buffer.from(bytes).toString();

describe('a string', () => {
  // Around a word, the short and the long strings, a piece of either direction, and the first buffer.
  const LENGTHS = [0, 13, 32, 48, 64, 160, 1024, 4096, 8192, 65_536].flatMap((edge) =>
    [-5, -4, -3, -2, -1, 0, 1, 2].map((step) => Math.max(edge + step, 0)),
  );

  test.each(['', '"', '\\', '\\"', '\n', '\0', '\x7f', 'é', 'Ģ', 'Ŝ', '日', '😀', '\ud83d', '\ude00', '\ufeff'])(
    'is written and read as the engine does, with %j at every edge',
    (special) => {
      for (const length of LENGTHS) {
        const texts = [`${'a'.repeat(length)}${special}z`, `${special}${'a'.repeat(length)}${special}`];
        const json = JSON.stringify(texts);
        expect(serializer.toJson(texts)).toBe(json);
        expect(utf8(serializer.toJsonBytes(texts))).toBe(json);
        expect(serializer.fromJson(json, [String])).toEqual(texts);
        expect(serializer.fromJson(Buffer.from(json), [String])).toEqual(texts);
      }
    },
  );

  test.each([3, 300])('keeps a lone surrogate that stands unescaped after %d units of text', (length) => {
    const text = `${'a'.repeat(length)}\ud800`;
    expect(serializer.fromJson(`"${text}"`, String)).toBe(text);
  });

  test('beyond ASCII is taken back with the element that failed', () => {
    const rows = [
      ['日', 1],
      ['本', 'x'],
      ['語', 3],
    ];
    expect(serializer.toJson(rows, { type: [t.tuple(String, Number)], onError: () => 'skip' })).toBe(
      '[["日",1],["語",3]]',
    );
  });

  test('beyond ASCII counts for maxBytes by its UTF-8', () => {
    const write = (maxBytes: number) => new Serializer({ limits: { maxBytes } }).toJson(['日本語']);
    expect(write(13)).toBe('["日本語"]');
    expect(failure(() => write(12)).code).toBe('limit_exceeded');
  });
});

test('a name is not taken for the one whose UTF-8 its units spell', () => {
  class Café {
    é = 1;
  }
  expect(serializer.fromJson('{"Ã©":2}', Café).é).toBe(1);
  expect(serializer.fromJson(Buffer.from('{"é":2}'), Café).é).toBe(2);
});

test('issues in bytes are placed in UTF-16 units, forwards and backwards', () => {
  const json = `[["é日😀",1,2]${' '.repeat(200)},\n["😀"],["😀","😀"]]`;
  const places = (input: string | Buffer) => {
    const issues: Issue[] = [];
    const call = { collectErrors: true, onError: (issue: Issue) => void issues.push(issue) };
    return [String(failure(() => serializer.fromJson(input, [t.tuple(String, Number)], call))), issues];
  };
  expect(places(Buffer.from(json))).toEqual(places(json));
  expect(failure(() => serializer.fromJson(Buffer.from(`["é日😀",1]${' '.repeat(200)}`), [String]))).toMatchObject({
    line: 1,
    column: 9,
  });
});

describe('a double', () => {
  const view = new DataView(new ArrayBuffer(8));
  const neighbour = (value: number, steps: number) => {
    view.setFloat64(0, value);
    view.setBigInt64(0, view.getBigInt64(0) + BigInt(steps));
    return view.getFloat64(0);
  };
  const fraction = fc.noBias(fc.integer({ min: 1, max: 2 ** 53 - 1 })).map((whole) => whole / 2 ** 53);
  const anySize = fc.tuple(fraction, fc.integer({ min: -7, max: 15 })).map(([part, power]) => part * 10 ** power);
  const round = fc.oneof(
    fc.integer({ min: -6, max: 15 }).map((power) => 10 ** power),
    fc.integer({ min: -20, max: 52 }).map((power) => 2 ** power),
  );
  const doubles = fc.array(
    fc.oneof(
      anySize,
      fc.tuple(anySize, fc.integer({ min: 1, max: 17 })).map(([value, digits]) => -value.toPrecision(digits)),
      fc.tuple(round, fc.integer({ min: -3, max: 3 })).map(([value, steps]) => neighbour(value, steps)),
    ),
    { minLength: 100, maxLength: 100 },
  );

  test('gets the digits that the engine gives it', () => {
    fc.assert(
      fc.property(doubles, (values) => serializer.toJson(values) === JSON.stringify(values)),
      seeded(200),
    );
  });

  test('is read as the engine reads it, from any number of decimals', () => {
    fc.assert(
      fc.property(doubles, fc.nat(24), (values, decimals) => {
        const json = `[${values.map((value) => value.toFixed(decimals))}]`;
        expect(serializer.fromJson(json, [Number])).toEqual(JSON.parse(json));
      }),
      seeded(200),
    );
  });

  test.each([
    '4503599627370496.5',
    '4503599627370497.5',
    '2251799813685248.25',
    '2251799813685248.251',
    '1125899906842624.375',
  ])('is rounded to even only at a true tie: %s', (text) => {
    expect(serializer.fromJson(text, Number)).toBe(Number(text));
  });
});
