import { defineConverter, OnDeserialized, ReadError, Serializer, t, type Issue } from 'keywise';
import { readItems } from 'keywise/stream';
import { failure, serializer } from '../../support';
import { all, everyCut, untilFailure, visit, Visit } from './support';

const visits = [visit(1), visit(2, 'a "b" \\ ,]} \n'), visit(3)];

describe('an array', () => {
  const json = serializer.toJson(visits, { indent: 1 }).replace('ü', '\\u00fc');

  test.each([
    ['text', json],
    ['UTF-8', Buffer.from(json)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${json}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${json}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(json, 'utf16le').swap16()],
  ])('in %s is read alike wherever it is cut', async (_, input) => {
    for (const chunks of everyCut(input)) expect(await all(readItems(serializer, chunks, Visit))).toStrictEqual(visits);
  });

  test('that is empty has no items', async () => {
    expect(await all(readItems(serializer, ' [ ] ', Visit))).toEqual([]);
  });

  test('gives null, false and an item far larger than a chunk', async () => {
    const items = [null, false, 'é'.repeat(200_000), 0];
    expect(await all(readItems(serializer, serializer.toJsonBytes(items), t.json))).toEqual(items);
  });

  test('keeps a byte-order mark that is data, even at the start of a chunk', async () => {
    for (const chunks of everyCut(Buffer.from('["\ufeffa"]')))
      expect(await all(readItems(serializer, chunks, String))).toEqual(['\ufeffa']);
  });

  test('under lenient syntax may have brackets and commas in comments and single quotes', async () => {
    const lenient = serializer.with({ syntax: 'lenient' });
    for (const chunks of everyCut(`// [,\n[{a: '],"'}, /* ", **/ 2,] // ]`))
      expect(await all(readItems(lenient, chunks, t.json))).toEqual([{ a: '],"' }, 2]);
  });

  test('runs a hook once for each item, and only when that item is asked for', async () => {
    let runs = 0;
    class Counted {
      @OnDeserialized() count() {
        runs++;
      }
    }
    const stream = readItems(serializer, ['[{', '},{},{}]'], Counted);
    await stream.next();
    expect(runs).toBe(1);
    await all(stream);
    expect(runs).toBe(3);
  });

  test("hands the call's context to converters", async () => {
    const scaled = t.custom(defineConverter({ via: Number, read: (n, { context }) => n * (context as number) }));
    expect(await all(readItems(serializer, '[1,2]', scaled, { context: 10 }))).toEqual([10, 20]);
  });

  test("may be wrapped for its $type under typeNames: 'auto'", async () => {
    const json = '{"$type":"System.Int32[], mscorlib","$values":[1,2]}';
    const naming = serializer.with({ typeNames: 'auto', knownTypes: { Visit } });
    expect(await all(readItems(naming, json, Number))).toEqual([1, 2]);
    expect((await untilFailure(readItems(naming, '{"events":[1]}', Number))).error.message).toContain('Set path');
  });

  test('keeps preserved references between items', async () => {
    const preserving = serializer.with({ references: 'preserve' });
    for (const chunks of everyCut(preserving.toJson([visits[0], visits[1], visits[0]]))) {
      const [first, second, third] = await all(readItems(preserving, chunks, Visit));
      expect([first, second]).toEqual(visits.slice(0, 2));
      expect(third).toBe(first);
    }
  });
});

describe('an error', () => {
  test.each([
    ['a wrong type', '[{"id":1},\r\n {"place":"😀","id":"x"}]', '$[1].id', 2, 21],
    ['a bad key', '[{},\n{},\r{"guests":{"Other":1}}]', '$[2].guests.Other', 3, 12],
    ['a bad escape', '[{},{"place":"é\\x"}]', '$[1].place', 1, 16],
    ['a missing comma', '[{}\n{}]', '$', 2, 1],
    ['a trailing comma', '[{},\n]', '$', 1, 4],
    ['text after the end', '[{}]\n[]', '$', 2, 1],
  ])('for %s is that of fromJson wherever the input is cut', async (_, json, path, line, column) => {
    const { message } = failure(() => serializer.fromJson(json, [Visit]));
    for (const chunks of everyCut(Buffer.from(json))) {
      const { error } = await untilFailure(readItems(serializer, chunks, Visit));
      expect(error).toBeInstanceOf(ReadError);
      expect(error).toMatchObject({ path, line, column, message });
    }
  });

  test('far into the input has its index, line and column', async () => {
    const json = `[${'\r\n{"id":1},'.repeat(20_000)}  {"id":true}]`;
    const { items, error } = await untilFailure(readItems(serializer, json, Visit));
    expect(items).toHaveLength(20_000);
    expect(error).toMatchObject({ path: '$[20000].id', line: 20_001, column: 18 });
  });

  test('ends a stream that is cut short at any byte', async () => {
    const bytes = serializer.toJsonBytes({ before: [1], visits, after: { a: 'é' } });
    for (let length = 0; length < bytes.length; length++) {
      const { items, error } = await untilFailure(
        readItems(serializer, bytes.slice(0, length), Visit, { path: '$.visits' }),
      );
      expect(error.message).toMatch(/cut short|is empty/);
      expect(items).toEqual(visits.slice(0, items.length));
    }
  });

  test('comes in place of a number that may have lost digits', async () => {
    const { items, error } = await untilFailure(readItems(serializer, '[1,23', Number));
    expect(items).toEqual([1]);
    expect(error.message).toContain('cut short');
  });

  test('for invalid UTF-8 follows the items before it', async () => {
    for (const chunks of everyCut(Buffer.from('["a",\n"caf\xe9","b"]', 'latin1'))) {
      const { items, error } = await untilFailure(readItems(serializer, chunks, String));
      expect(items).toEqual(['a']);
      expect(error).toMatchObject({ code: 'encoding', line: 2, column: 5 });
    }
  });

  test('for an object at the top names path and lines', async () => {
    const { error } = await untilFailure(readItems(serializer, '{"id":1}\n{"id":2}\n', Visit));
    expect(error.message).toMatch(/Expected an array, found an object\. Set path .* lines: true/);
  });

  test('can be skipped by onError', async () => {
    const paths: string[] = [];
    const onError = ({ path }: Issue) => (paths.push(path), 'skip' as const);
    const items = await all(readItems(serializer, ['[{"id":1},[5],', '{"id":"x","place":"p"}]'], Visit, { onError }));
    expect(items.map(({ id, place }) => [id, place])).toEqual([
      [1, ''],
      [0, 'p'],
    ]);
    expect(paths).toEqual(['$[1]', '$[2].id']);
  });

  test('under collectErrors has every issue of the first bad item', async () => {
    const json = '[{},{"id":"x","place":1},{"id":"y"}]';
    const { items, error } = await untilFailure(readItems(serializer, json, Visit, { collectErrors: true }));
    expect(items).toHaveLength(1);
    expect(error.issues.map(({ path }) => path)).toEqual(['$[1].id', '$[1].place']);
  });
});

describe('a path', () => {
  const json = '{"a":{"events":[0]},"pages":[[7],{"all.items":[1,2],"0":[3]}],"events":[4,5],"z":[[6]]}';

  test.each([
    ['$.events', [4, 5]],
    ['$.EVENTS', [4, 5]],
    ['$.a.events', [0]],
    ['$.pages[0]', [7]],
    ['$.pages[1]["all.items"]', [1, 2]],
    ["$.pages[1]['0']", [3]],
  ])('%s leads to its array', async (path, expected) => {
    for (const chunks of everyCut(json))
      expect(await all(readItems(serializer, chunks, Number, { path }))).toEqual(expected);
  });

  test.each([
    ['$.absent', json, 'missing_member', '$.absent'],
    ['$.pages[2]', json, 'missing_member', '$.pages[2]'],
    ['$.pages.first', json, 'wrong_type', '$.pages'],
    ['$.a[0]', json, 'wrong_type', '$.a'],
    ['$.z', json, 'wrong_type', '$.z[0]'],
    ['$.a', '{"a":null}', 'wrong_type', '$.a'],
    ['$.a', '{"a":[1],"a":[2]}', 'duplicate_key', '$.a'],
    ['$.a', '{"A":[1],"a":[2]}', 'duplicate_key', '$.a'],
    ['$.a', '{"a":[1],"b":{"c":[1,tru]}}', 'syntax', '$.b.c[1]'],
  ])('%s in %s is the error %s', async (path, input, code, at) => {
    for (const chunks of everyCut(input)) {
      const { error } = await untilFailure(readItems(serializer, chunks, Number, { path }));
      expect(error).toMatchObject({ code, path: at });
    }
  });

  test.each(['{"x":[1],"_" 1}', '{"x":[1],"_":?}', '{"x":[1] /* */,"y":1}', '{"_":{"x":1,"_":[1,?]}}'])(
    'gives the error of fromJson for what it passes over in %s',
    async (input) => {
      const { message } = failure(() => serializer.fromJson(input));
      for (const chunks of everyCut(input))
        expect((await untilFailure(readItems(serializer, chunks, Number, { path: '$.a' }))).error.message).toBe(
          message,
        );
    },
  );

  test('that leads nowhere is an error at the start of the object that lacks it', async () => {
    for (const chunks of everyCut('{"z":1,\n "a":{"b":[1],"c":{"d":2}}}')) {
      const { error } = await untilFailure(readItems(serializer, chunks, Number, { path: '$.a.d' }));
      expect(error).toMatchObject({ path: '$.a.d', line: 2, column: 6 });
    }
  });

  test.each([
    ['an exact name before another case', {}, '{"a":[1],"A":[2]}'],
    ['the exact name without caseInsensitive', { caseInsensitive: false }, '{"A":[2],"a":[1]}'],
    ["the first under duplicateKeys: 'first'", { duplicateKeys: 'first' }, '{"a":[1],"a":[2]}'],
  ] as const)('takes %s', async (_, options, input) => {
    expect(await all(readItems(new Serializer(options), input, Number, { path: '$.a' }))).toEqual([1]);
  });

  test.each(['events', '', '$.', '$..a', '$.a[*]', '$.*', '$[-1]', '$["\\x"]'])('%j is refused at the call', (path) => {
    expect(failure(() => readItems(serializer, '[]', Number, { path }))).toMatchObject({ code: 'invalid_option' });
  });
});

describe('JSON Lines', () => {
  const lines = { lines: true };

  test('may have a mark, any line ending, blank lines and no last line break', async () => {
    const [a, b, c] = visits.map((item) => serializer.toJson(item));
    for (const chunks of everyCut(Buffer.from(`\ufeff\n${a}\r\n\r\n \t\n ${b} \r${c}`)))
      expect(await all(readItems(serializer, chunks, Visit, lines))).toStrictEqual(visits);
  });

  test('may be empty', async () => {
    expect(await all(readItems(serializer, [], Visit, lines))).toEqual([]);
  });

  test('may have lines of comments under lenient syntax only', async () => {
    const text = '// counts\n1 // one\n/* two */ 2\n';
    expect(await all(readItems(serializer.with({ syntax: 'lenient' }), text, Number, lines))).toEqual([1, 2]);
    expect((await untilFailure(readItems(serializer, text, Number, lines))).error.message).toContain(
      "syntax: 'lenient'",
    );
  });

  test.each([
    ['a wrong type', '{}\r\n\r\n {"id":"x"}\n', { code: 'wrong_type', path: '$[1].id', line: 3, column: 8 }],
    ['two values on a line', '{}\n{} {}\n', { code: 'syntax', path: '$[1]', line: 2, column: 4 }],
    ['a value on two lines', '{}\n{"id":\n1}\n', { code: 'syntax', path: '$[1].id', line: 2, column: 7 }],
    ['a last line that is cut short', '{}\n{"id":1', { code: 'syntax', path: '$[1]', line: 2, column: 8 }],
  ])('with %s is an error with its place', async (_, text, expected) => {
    for (const chunks of everyCut(text)) {
      const { items, error } = await untilFailure(readItems(serializer, chunks, Visit, lines));
      expect(items).toHaveLength(1);
      expect(error).toMatchObject(expected);
    }
  });

  test('lets onError skip a malformed line', async () => {
    const paths: string[] = [];
    const onError = ({ path }: Issue) => (paths.push(path), 'skip' as const);
    expect(await all(readItems(serializer, '1\noops\n"x"\n4 4\n5\n', Number, { lines: true, onError }))).toEqual([
      1, 5,
    ]);
    expect(paths).toEqual(['$[1]', '$[2]', '$[3]']);
  });

  test('has its own references on each line', async () => {
    const preserving = serializer.with({ references: 'preserve' });
    const line = `${preserving.toJson(visits[0])}\n`;
    expect(await all(readItems(preserving, line + line, Visit, lines))).toEqual([visits[0], visits[0]]);
  });

  test.each([0, 2])('that is really an array with an indent of %i is an error that says so', async (indent) => {
    const { error } = await untilFailure(readItems(serializer, serializer.toJson(visits, { indent }), Visit, lines));
    expect(error.message).toContain('read it without lines: true');
  });

  test('takes no path', () => {
    expect(failure(() => readItems(serializer, '', Visit, { lines: true, path: '$.a' })).code).toBe('invalid_option');
  });
});

test('suggests the nearest option', () => {
  const options = { line: true } as never;
  expect(failure(() => readItems(serializer, '[]', Number, options)).message).toContain("Did you mean 'lines'?");
});
