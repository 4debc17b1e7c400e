import 'reflect-metadata';
import * as theirs from 'class-transformer';
import { Serializer } from 'keywise';
import { Exclude, Expose, instanceToPlain, plainToInstance } from 'keywise/class-transformer';

const MAY_GENERATE = process.env.COMPILE !== 'false';

/** Enough objects for the later ones to go through generated code. */
const many = <T>(make: () => T): T[] => Array.from({ length: 8 }, make);

/** How many functions an action generates. */
function generatedBy(action: () => void): number {
  const spy = jest.spyOn(globalThis, 'Function');
  try {
    action();
    return spy.mock.calls.length;
  } finally {
    spy.mockRestore();
  }
}

test('code is generated for a class that is used often, unless compile is false', () => {
  class Point {}
  const data = many(() => ({ x: 1 }));
  const serializer = new Serializer({ compile: false });
  expect(generatedBy(() => plainToInstance(Point, data, { serializer }))).toBe(0);
  expect(generatedBy(() => plainToInstance(Point, data[0]))).toBe(0);
  expect(generatedBy(() => plainToInstance(Point, data))).toBe(MAY_GENERATE ? 1 : 0);
});

test('keys that come once take no room from those that come often, and the code for one class is bounded', () => {
  class Bag {}
  const bags = Array.from({ length: 200 }, (_, index) => ({ [`key${index}`]: index }));
  const repeated = bags.flatMap((bag) => many(() => bag));
  expect(generatedBy(() => plainToInstance(Bag, bags))).toBe(0);
  expect(generatedBy(() => expect(plainToInstance(Bag, repeated)).toEqual(repeated))).toBe(MAY_GENERATE ? 32 : 0);
});

test.each(['a"b', "a'b", 'a\\', 'a\nb', '\u2028', '`${a}`', '*/', '', '0', '\ud800', 'toString'])(
  'the name %j is only a name',
  (name) => {
    class Renamed {
      @Expose({ name }) value = 1;
    }
    class Open {}
    const data = many(() => ({ [name]: 2 }));
    for (const type of [Renamed, Open]) {
      const instances = plainToInstance(type, data);
      expect(instances).toStrictEqual(theirs.plainToInstance(type, data));
      expect(instanceToPlain(instances)).toStrictEqual(theirs.instanceToPlain(instances));
    }
  },
);

test('nothing reaches a prototype', () => {
  class Renamed {
    @Expose({ name: '__proto__' }) value = { bad: 1 };
  }
  const data = many(() => JSON.parse('{"__proto__":{"bad":1},"constructor":{"prototype":{"bad":1}},"a":1}'));
  const results = [plainToInstance(class {}, data), instanceToPlain(data), instanceToPlain(many(() => new Renamed()))];
  expect([...results.flat(), {}].filter((result) => 'bad' in result)).toEqual([]);
});

test('a constructor may give a Map, or an object of another class', () => {
  class Other {
    get a() {
      return 'kept';
    }
  }
  class Factory {
    constructor() {
      return new Other();
    }
  }
  class Table extends Map {}
  const data = many(() => ({ a: 1, b: 2 }));
  for (const type of [Factory, Table])
    expect(plainToInstance(type, data)).toStrictEqual(theirs.plainToInstance(type, data));
});

test('a decorator counts that is applied after the code was generated', () => {
  class Late {
    secret = 1;
  }
  const instances = many(() => new Late());
  expect(instanceToPlain(instances)).toEqual(many(() => ({ secret: 1 })));
  Exclude()(Late.prototype, 'secret');
  expect(instanceToPlain(instances)).toEqual(many(() => ({})));
});
