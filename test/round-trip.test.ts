import fc from 'fast-check';
import type { SerializerOptions } from 'keywise';
import { expectSame, outline, samples, seeded } from './support/arbitraries';

test('reads back what it writes as text, which is valid JSON', () => {
  const law = fc.property(samples(), ({ serializer, value, type, identity }) => {
    const json = serializer.toJson(value, { type });
    const read = serializer.fromJson(json, type);
    expectSame(read, value, { identity });
    expect(() => JSON.parse(json)).not.toThrow();
  });
  fc.assert(law, seeded(600));
});

test('writes as bytes the UTF-8 of its text, and reads them back', () => {
  const law = fc.property(samples(), ({ serializer, value, type, identity }) => {
    const bytes = serializer.toJsonBytes(value, { type });
    expect(new TextDecoder('utf-8', { fatal: true }).decode(bytes)).toBe(serializer.toJson(value, { type }));
    expectSame(serializer.fromJson(bytes, type), value, { identity });
  });
  fc.assert(law, seeded(300, 2));
});

test('reads back what it writes as plain data, and changes neither the value nor the data', () => {
  const law = fc.property(samples(), ({ serializer, value, type, identity }) => {
    const before = outline(value, { identity });
    const data = serializer.toPlain(value, { type });
    const json = JSON.stringify(data);
    expectSame(serializer.fromPlain(data, type), value, { identity, order: false });
    expect(outline(value, { identity })).toEqual(before);
    expect(JSON.stringify(data)).toBe(json);
  });
  fc.assert(law, seeded(600, 3));
});

test('gives plain data that JSON.stringify turns into a document of the same value', () => {
  const law = fc.property(samples({ without: ['raw'] }), ({ serializer, value, type, identity }) => {
    const read = serializer.fromJson(JSON.stringify(serializer.toPlain(value, { type })), type);
    // JSON.stringify drops the sign of a zero.
    const [actual, expected] = [read, value].map((side) =>
      JSON.stringify(outline(side, { identity, order: false })).replaceAll('number -0', 'number 0'),
    );
    expect(actual).toBe(expected);
  });
  fc.assert(law, seeded(300, 4));
});

test('finds no issue in good data, and changes nothing, when errors are collected', () => {
  const law = fc.property(samples(), ({ serializer, value, type, identity }) => {
    const json = serializer.toJson(value, { type, collectErrors: true });
    expect(json).toBe(serializer.toJson(value, { type }));
    expectSame(serializer.fromJson(json, type, { collectErrors: true }), value, { identity });
  });
  fc.assert(law, seeded(300, 5));
});

test.each<SerializerOptions>([{ typeNames: 'auto' }, { references: 'preserveObjects' }])(
  'reads back under %j',
  (options) => {
    const law = fc.property(samples({ options }), ({ serializer, value, type, identity }) => {
      expectSame(serializer.fromJson(serializer.toJson(value, { type }), type), value, { identity });
      expectSame(serializer.fromPlain(serializer.toPlain(value, { type }), type), value, { identity, order: false });
    });
    fc.assert(law, seeded(200, 6));
  },
);

test("reads back every entry under order: 'sorted', and then writes the same text", () => {
  const law = fc.property(samples({ options: { order: 'sorted' } }), ({ serializer, value, type, identity }) => {
    const json = serializer.toJson(value, { type });
    const read = serializer.fromJson(json, type);
    expectSame(read, value, { identity, order: false, propertyOrder: false });
    expect(serializer.toJson(read, { type })).toBe(json);
  });
  fc.assert(law, seeded(200, 7));
});

test("writes a document back as it came under order: 'source', whatever order it was written in", () => {
  const law = fc.property(samples({ onlyClasses: true, without: ['objectKeys'] }), ({ serializer, value, type }) => {
    const json = serializer.with({ order: 'sorted' }).toJson(value, { type });
    const source = serializer.with({ order: 'source' });
    expect(source.toJson(source.fromJson(json, type), { type })).toBe(json);
  });
  fc.assert(law, seeded(200, 7));
});
