import { Expose, Transform } from 'class-transformer';
import fc from 'fast-check';
import { JsonProperty, JsonType, SerializationError, Serializer, t, type CallOptions } from 'keywise';
import { failure, make, serializer } from '../support';
import { outline, samples, seeded } from '../support/arbitraries';

/** A call that might recover takes the general paths. This one never does recover, so it must end the same. */
const GENERAL: CallOptions = { onError: () => undefined };

function outcome(action: () => unknown) {
  try {
    return outline(action(), { identity: true });
  } catch (error) {
    if (!(error instanceof SerializationError)) throw error;
    return { error: String(error), code: error.code };
  }
}

function expectAlike(action: (call: CallOptions) => unknown) {
  const general = outcome(() => action(GENERAL));
  // Twice, since the first call teaches the reader what to expect.
  expect(outcome(() => action({}))).toEqual(general);
  expect(outcome(() => action({}))).toEqual(general);
  return general;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|[^\s,:[\]{}"]+/g;
const SCALAR_MEMBER = /"(?:[^"\\]|\\.)*": ?(?:"(?:[^"\\]|\\.)*"|[^\s,:[\]{}"]+)/g;
const JUNK = ['null', '-0', '1.5', '1e400', '9007199254740993', '""', '"7"', 'true', '[]', '{}', '01', '"\\""'];

function replaceOne(json: string, pattern: RegExp, pick: number, change: (text: string) => string) {
  const matches = [...json.matchAll(pattern)];
  if (matches.length === 0) return json;
  const { index, 0: text } = matches[pick % matches.length];
  return json.slice(0, index) + change(text) + json.slice(index + text.length);
}

const damage = fc.oneof(
  fc.constant((json: string) => json),
  fc.tuple(fc.nat(), fc.constantFrom(...JUNK)).map(
    ([pick, junk]) =>
      (json: string) =>
        replaceOne(json, TOKEN, pick, () => junk),
  ),
  fc.nat().map((pick) => (json: string) => replaceOne(json, TOKEN, pick, (text) => text.toUpperCase())),
  fc.nat().map((pick) => (json: string) => replaceOne(json, SCALAR_MEMBER, pick, (text) => `${text},${text}`)),
);

/** Puts a value in one random place of an object graph. */
function spoil(root: unknown, pick: number, junk: unknown) {
  const objects = new Set([root]);
  const setters: (() => unknown)[] = [];
  for (const object of objects) {
    if (typeof object !== 'object' || object === null || ArrayBuffer.isView(object)) continue;
    for (const [key, value] of object instanceof Map ? object : Object.entries(object)) {
      objects.add(value);
      setters.push(() => (object instanceof Map ? object.set(key, junk) : Reflect.set(object, key, junk)));
    }
  }
  setters[pick % setters.length]?.();
}

test('reads whole and damaged documents as the general paths do', () => {
  fc.assert(
    fc.property(samples(), damage, ({ serializer, type, value }, change) => {
      const json = change(serializer.toJson(value, { type }));
      expectAlike((call) => serializer.fromJson(json, type, call));
      expectAlike((call) => serializer.fromJson(Buffer.from(json), type, call));
      expectAlike((call) => serializer.fromJson(json, t.json, call));
      const data = serializer.toPlain(value, { type });
      expectAlike((call) => serializer.fromPlain(data, type, call));
    }),
    seeded(400),
  );
});

test('writes whole and spoilt values as the general paths do', () => {
  const junk = fc.constantFrom<unknown>(null, undefined, NaN, -0, 'text', true, 1n, Math.max, Symbol.iterator);
  fc.assert(
    fc.property(samples(), fc.option(fc.nat()), junk, ({ serializer, type, value }, pick, junk) => {
      if (pick !== null) spoil(value, pick, junk);
      expectAlike((call) => serializer.toJson(value, { ...call, type }));
      expectAlike((call) => Buffer.from(serializer.toJsonBytes(value, { ...call, type })).toString());
      expectAlike((call) => serializer.toJson(value, call));
      expectAlike((call) => serializer.toPlain(value, { ...call, type }));
    }),
    seeded(400),
  );
});

describe('a class with more members than the reader has bits', () => {
  class Wide {}
  const names = Array.from({ length: 40 }, (_, index) => `m${index}`);
  for (const name of names) (JsonProperty({ required: true }) as PropertyDecorator)(Wide.prototype, name);
  const read = (list: string[]) =>
    expectAlike((call) => serializer.fromJson(`{${list.map((name) => `"${name}":1`)}}`, Wide, call));

  test('is read in any order', () => {
    expect(read(names.toReversed())).not.toHaveProperty('error');
  });

  test.each(names)('misses %s, and refuses it twice', (name) => {
    expect(read(names.filter((other) => other !== name))).toMatchObject({ code: 'missing_member' });
    expect(read([...names, name])).toMatchObject({ code: 'duplicate_key' });
  });
});

describe('a member whose @Transform takes only its value', () => {
  class Account {
    @Transform(({ value }) => value.trim()) name = '';
    @Expose() @Transform(({ value }) => Number(value)) page = 1;
    @Transform(({ value }) => (value === 0 ? undefined : value)) @JsonType(t.int32) size = 10;
  }
  class Label extends Account {
    @Transform(({ value, obj }) => `${value} of ${obj.name}`) text = '';
  }

  test.each([
    ['{"name":" a ","page":"2","size":5}', { name: 'a', page: 2, size: 5 }],
    ['{"size":0,"name":"a"}', { name: 'a', page: 1, size: 10 }],
    ['{"page":null}', { page: 0 }],
  ])('is read from %s', (json, members) => {
    for (const type of [Account, Label]) {
      expectAlike((call) => serializer.fromJson(json, type, call));
      expect(serializer.fromJson(json, type)).toMatchObject(members);
    }
  });

  test.each([
    ['{"page":1,\n "name":5}', 'callback_failed'],
    ['{"name":null}', 'callback_failed'],
    ['{"size":1.5}', 'wrong_type'],
    ['{"name":"a","name":"b"}', 'duplicate_key'],
  ])('refuses %s', (json, code) => {
    expect(expectAlike((call) => serializer.fromJson(json, Account, call))).toMatchObject({ code });
  });

  test('leaves the whole object to one that asks for it', () => {
    expect(serializer.fromJson('{"name":" a ","text":"b"}', Label)).toMatchObject({ name: 'a', text: 'b of  a ' });
  });
});

test('writes each instance by its own properties, whatever the one before had', () => {
  class Point {
    @JsonType(t.int32) x = 1;
  }
  const inheriting = Object.setPrototypeOf(new Point(), Object.assign(Object.create(Point.prototype), { y: 3 }));
  const points = [make(Point), Object.assign(new Point(), { y: 2 }), inheriting, make(Point)];
  expect(serializer.toJson(points, { type: [Point] })).toBe('[{"x":1},{"x":1,"y":2},{"x":1},{"x":1}]');
});

describe('a dictionary so large that collisions are sought by fingerprint', () => {
  const type = t.map(t.tuple(Number), Number);
  const entries = Array.from({ length: 1000 }, (_, index): [number[], number] => [[index], index]);

  test('is written whole', () => {
    expectAlike((call) => serializer.toJson(new Map(entries), { ...call, type }));
    expect(serializer.fromJson(serializer.toJson(new Map(entries), { type }), type).size).toBe(1000);
  });

  test.each([0, 500, 999])('is refused with a second key [%d]', (index) => {
    const map = new Map([...entries, [[index], 0]]);
    expect(expectAlike((call) => serializer.toJson(map, { ...call, type }))).toMatchObject({ code: 'key_collision' });
  });

  test('is still checked when it grows on the way', () => {
    const map = new Map<unknown, unknown>(entries);
    const grow = () => [...entries.map(([[index]]) => [~index]), [-1]].forEach((key) => map.set(key, 0));
    map.set([0.5], { toJSON: () => (grow(), 0) });
    expect(failure(() => serializer.toJson(map, { type: t.map([Number], t.json) })).code).toBe('key_collision');
  });
});

describe('generated code', () => {
  class Point {
    x = 1;
  }

  function functionsMadeBy(action: () => void) {
    const original = globalThis.Function;
    let made = 0;
    globalThis.Function = new Proxy(original, { construct: (type, args) => (made++, new type(...args)) });
    try {
      action();
    } finally {
      globalThis.Function = original;
    }
    return made;
  }

  test.each([true, false])('is made only if compile is on: %s', (compile) => {
    const own = new Serializer({ compile });
    const made = functionsMadeBy(() => expect(own.fromJson(own.toJson(new Point()), Point)).toEqual(new Point()));
    expect(made).toBe(compile && process.env.COMPILE !== 'false' ? 3 : 0);
  });

  test('is not made for an instance with hundreds of properties', () => {
    const point = Object.assign(new Point(), ...Array.from({ length: 300 }, (_, index) => ({ [`y${index}`]: index })));
    expect(functionsMadeBy(() => expect(new Serializer().toJson(point)).toBe(JSON.stringify(point)))).toBe(0);
  });

  test.each(['"', "'", '\\', '\n', '\u2028', '`${x}`', '*/', '//', '$0', '"];throw 1;//', '\ud800', '', '0'])(
    'takes the member name %j as text',
    (name) => {
      class Odd {}
      (JsonType(Number) as PropertyDecorator)(Odd.prototype, name);
      const json = JSON.stringify({ [name]: 7 });
      expect(serializer.toJson(serializer.fromJson(json, Odd))).toBe(json);
    },
  );

  test('leaves the instances of ever new shapes to the general writer', () => {
    const points = Array.from({ length: 40 }, (_, index) => Object.assign(new Point(), { [`y${index}`]: index }));
    expect(serializer.toJson([...points, ...points])).toBe(JSON.stringify([...points, ...points]));
  });
});

describe("the user's code runs once", () => {
  const calls: string[] = [];
  class Watched {
    constructor() {
      calls.push('new');
    }
    @JsonType([Number]) set first(_value: number[]) {
      calls.push('set');
    }
    @Transform(({ value }) => (calls.push('transform'), value)) second = 0;
    @JsonType(t.json) third: unknown;
  }
  const callsOf = (action: () => unknown) => {
    outcome(action);
    calls.length = 0;
    outcome(action);
    return calls;
  };

  test.each([
    '"third":1',
    '"unknown":1',
    '"THIRD":1',
    '"first":[]',
    '"third":[{"a":9007199254740993}]',
    '"third":[1,]',
  ])('in reading, when %s follows', (rest) => {
    const json = `{"first":[1],"second":2,${rest}}`;
    expect(callsOf(() => serializer.fromJson(json, Watched))).toEqual(['new', 'set', 'transform']);
  });

  test.each([1, null, NaN, 1n, new Map(), '日'])('in writing, when a getter gives %p', (value) => {
    const watch = (target: object) =>
      Object.defineProperty(target, 'third', { enumerable: true, get: () => (calls.push('get'), value) });
    const values = [watch({}), watch(new Watched())];
    expect(callsOf(() => serializer.toJson(values[0]))).toEqual(['get']);
    expect(callsOf(() => serializer.toJson(values[1]))).toEqual(['transform', 'get']);
  });
});

describe('untyped data', () => {
  test('keeps a large integer between parts that the engine may parse', () => {
    const json = '[{"a":[1]},{"b":[2,9007199254740993],"c":{}},[3]]';
    expect(serializer.fromJson(json)).toEqual([{ a: [1] }, { b: [2, 9007199254740993n], c: {} }, [3]]);
  });

  test.each([
    ['{"a":[[1]],"a":1}', { maxDepth: 2 }],
    ['{"a":{"abcd" :1},"a":1}', { maxKeyLength: 3 }],
    ['[0.0000]', { maxNumberLength: 5 }],
  ])('is held to the limits where the result would not show it: %s', (json, limits) => {
    expect(expectAlike((call) => new Serializer({ limits }).fromJson(json, t.json, call))).toMatchObject({
      code: 'limit_exceeded',
    });
  });

  test("has a getter's failure at its path", () => {
    const data = { list: [Object.defineProperty({ a: 1 }, 'b', { enumerable: true, get: () => JSON.parse('') })] };
    expect(expectAlike((call) => serializer.toJson(data, call))).toMatchObject({ code: 'callback_failed' });
  });
});

test('writes each kind of token across the end of the first buffer', () => {
  class Tokens {
    padding = '';
    aNameOfSeveralWords = [-0.0000123456789012345, 2147483647, 12.5, 1e300, true, null, 'a"é', '日'.repeat(47)];
    @JsonType(t.map(Number, Date)) dates = new Map([[2147483647, new Date(0)]]);
  }
  const tail = serializer.toJson(new Tokens()).slice('{"padding":"'.length);
  for (let room = 0; room < 600; room++) {
    // Numbers fill the buffer to the brim, where one long string would make it grow early.
    const filler = new Array<number>(5904 + Math.floor(room / 11)).fill(2147483647);
    const padding = 'x'.repeat(room % 11);
    const value = [filler, make(Tokens, { padding })];
    const json = `[${JSON.stringify(filler)},{"padding":"${padding}${tail}]`;
    expect(Buffer.from(serializer.toJsonBytes(value)).toString()).toBe(json);
  }
});

describe('a class that has been through the fast paths', () => {
  class Leaf {
    @JsonType(t.int32) a = 0;
    @JsonProperty({ required: true }) b = '';
    @Transform(({ value }) => value) c = 0;
    @JsonType([t.nullable(Number)]) d: (number | null)[] = [];
  }
  class Tree {
    @JsonType([Leaf]) leaves: unknown[] = [];
    @JsonType(() => Tree) next: Tree | null = null;
  }

  test('reads its members in any order, absent, null or repeated', () => {
    const members = ['"a":1', '"b":"x"', '"b":null', '"c":2', '"d":[1,null]', '"d":null', '"A":3', '"e":4'];
    const leaves = fc.array(fc.shuffledSubarray(members, { maxLength: 5 }), { maxLength: 3 });
    fc.assert(
      fc.property(leaves, fc.constantFrom(',', ' ,', ',\n  '), (lists, comma) => {
        const json = `{"leaves":[{"a":1,"b":"","c":2,"d":[]}${lists.map((list) => `,{${list.join(comma)}}`).join('')}]}`;
        expectAlike((call) => serializer.fromJson(json, Tree, call));
        expectAlike((call) => serializer.fromPlain(JSON.parse(json), Tree, call));
      }),
      seeded(400),
    );
  });

  test.each([0, 1, 2, 3, 4, 20])('reads a list of %d', (length) => {
    const d = Array.from({ length }, (_, index) => (index === 1 ? null : index + 0.5));
    expect(serializer.fromJson(JSON.stringify({ b: '', d }), Leaf).d).toEqual(d);
  });

  test('writes each value in its place by what that value is', () => {
    class Twig extends Leaf {
      e = 1;
    }
    const lacking = new Leaf();
    Reflect.deleteProperty(lacking, 'a');
    for (const odd of [new Twig(), { ...new Leaf() }, Object.assign(new Leaf(), { f: 1 }), lacking, null, 7, []]) {
      const tree = make(Tree, { leaves: [new Leaf(), odd, new Leaf()] });
      expectAlike((call) => serializer.toJson(tree, call));
    }
  });

  test('still finds a cycle', () => {
    const tree = make(Tree, { next: new Tree() });
    expectAlike((call) => serializer.toJson(tree, { ...call, type: Tree }));
    tree.next!.next = tree;
    expect(failure(() => serializer.toJson(tree, { type: Tree }))).toMatchObject({
      code: 'cycle',
      path: '$.next.next',
    });
  });
});

test('reads a Map as the general reader does, whichever keys come', () => {
  enum Side {
    Left,
    Right,
  }
  const names = fc.array(
    fc.constantFrom('Left', 'Right', 'left', '0', '1', '01', '1.0', '300', '2147483648', '[1]', '[1.0]', '[2]'),
  );
  const keys = fc.constantFrom(
    t.map(Side, Number),
    t.map(Number, Number),
    t.map(t.uint8, Number),
    t.map(String, Number),
    t.map([Number], Number),
  );
  fc.assert(
    fc.property(names, keys, (list, type) => {
      const json = `{${list.map((name, index) => `"${name}":${index}`)}}`;
      expectAlike((call) => serializer.fromJson(json, type, call));
    }),
    seeded(400),
  );
});

test('reads each length of number as the engine does', () => {
  const digits = fc.stringMatching(/^[0-9]{0,26}$/, { size: 'max' });
  fc.assert(
    fc.property(fc.constantFrom('', '-'), fc.nat({ max: 15 }), digits, digits, (sign, length, whole, fraction) => {
      const text = `${sign}${Number(whole.slice(0, length))}${fraction && '.'}${fraction}`;
      expect(serializer.fromJson(text, Number)).toBe(Number(text));
    }),
    seeded(5000),
  );
});

test('takes short and long text of any characters to bytes and back', () => {
  const characters = [...'a"\\\n\x7f\x80é\u07ff\u0800日\ud7ff\ue000\ufeff\uffff😀', '\ud800', 'abcdefgh'];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...characters), maxLength: 60, size: 'max' }), (text) => {
      // The padding keeps the document mostly ASCII, so that its bytes are read as they are.
      const value = [text, { [text]: text.slice(0, 9) }, 'x'.repeat(4000)];
      const json = JSON.stringify(value);
      expect(serializer.toJson(value)).toBe(json);
      expect(Buffer.from(serializer.toJsonBytes(value)).toString()).toBe(json);
      expect(serializer.fromJson(Buffer.from(json), t.tuple(String, t.record(String, String), String))).toEqual(value);
    }),
    seeded(1000),
  );
});
