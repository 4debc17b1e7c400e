import 'reflect-metadata';
import * as theirs from 'class-transformer';
import { ReadError, WriteError } from 'keywise';
import * as ours from 'keywise/class-transformer';
import {
  classToPlainFromExist,
  Exclude,
  Expose,
  instanceToInstance,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'keywise/class-transformer';

class User {
  @Expose({ name: 'full_name' }) name = 'Ann';
  @Exclude() password = 'hush';
}

function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('It did not throw.');
}

describe('the entry point', () => {
  test("has class-transformer's exports, and its very property decorators", () => {
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    for (const name of ['Exclude', 'Expose', 'Transform', 'Type', 'TransformationType'])
      expect(ours[name]).toBe(theirs[name]);
  });

  test.each([
    ['instanceToPlain', () => [new User()]],
    ['instanceToInstance', () => [new User()]],
    ['plainToInstance', () => [User, { full_name: 'Bo' }]],
    ['classToPlainFromExist', () => [new User(), { id: 1 }]],
    ['plainToClassFromExist', () => [new User(), { full_name: 'Bo' }]],
    ['classToClassFromExist', () => [new User(), new User()]],
    ['serialize', () => [new User()]],
    ['deserialize', () => [User, '{"full_name":"Bo"}']],
    ['deserializeArray', () => [User, '[{"full_name":"Bo"}]']],
  ])('has %s as a function and as a method', (name, given) => {
    const expected = theirs[name](...given());
    expect(ours[name](...given())).toStrictEqual(expected);
    expect(new ours.ClassTransformer()[name](...given())).toStrictEqual(expected);
  });

  test('has the earlier names', () => {
    expect(ours.classToPlain(ours.plainToClass(User, { full_name: 'Bo' }))).toEqual({ full_name: 'Bo' });
  });

  test("converts a method's result, and the value of its promise", async () => {
    class Service {
      user = new User();
      @ours.TransformInstanceToPlain() async plain() {
        return this.user;
      }
      @ours.TransformPlainToInstance(User) instance(name: string): unknown {
        return { full_name: name };
      }
      @ours.TransformInstanceToInstance({ ignoreDecorators: true }) copy() {
        return this.user;
      }
    }
    const service = new Service();
    expect(await service.plain()).toStrictEqual({ full_name: 'Ann' });
    expect(service.instance('Bo')).toStrictEqual(Object.assign(new User(), { name: 'Bo' }));
    expect(service.copy()).toStrictEqual(service.user);
    expect(service.copy()).not.toBe(service.user);
  });
});

describe('as in class-transformer', () => {
  test('a promise becomes a promise of the result', async () => {
    expect(await instanceToPlain({ user: Promise.resolve([new User()]) }).user).toEqual([{ full_name: 'Ann' }]);
    await expect(instanceToPlain(Promise.reject(new Error('no')))).rejects.toThrow('no');
  });

  test('a decorator counts that is applied after the first use', () => {
    class Late {
      secret = 1;
      shown = 2;
    }
    expect(instanceToPlain(new Late())).toEqual({ secret: 1, shown: 2 });
    Exclude()(Late.prototype, 'secret');
    Transform(({ value }) => value + 1)(Late.prototype, 'shown');
    expect(instanceToPlain(new Late())).toEqual({ shown: 3 });
    Transform(({ value }) => value * 10)(Late.prototype, 'shown');
    expect(instanceToPlain(new Late())).toEqual({ shown: 21 });
  });

  test('enableCircularCheck leaves out what leads back', () => {
    const node: Record<string, unknown> = { name: 'a' };
    Object.assign(node, { self: node, list: [node, 1] });
    expect(instanceToPlain(node, { enableCircularCheck: true })).toEqual({ name: 'a', list: [1] });
    expect(instanceToInstance(node, { enableCircularCheck: true }).self).toBe(node);
  });

  test('an object may come again as a class that does not lead back', () => {
    class Summary {
      @Exclude() friend: unknown;
    }
    class Person {
      @Type(() => Summary) friend: unknown = this;
      name = 'a';
    }
    expect(instanceToPlain(new Person())).toEqual({ friend: { name: 'a' }, name: 'a' });
  });
});

describe('unlike class-transformer', () => {
  class Cat {
    #lives = 9;
    @Expose() get lives() {
      return this.#lives;
    }
  }
  class Home {
    @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } }) pet: unknown;
    @Type(() => Number) sizes!: Map<string, number>;
  }

  test("a discriminator is neither taken from the caller's data nor added to it", () => {
    const home = plainToInstance(Home, { pet: Object.freeze({ kind: 'cat' }) });
    expect(home.pet).toStrictEqual(new Cat());
    Object.freeze(home.pet);
    expect(JSON.stringify(instanceToPlain(home))).toBe('{"pet":{"kind":"cat","lives":9}}');
  });

  test('a value that a discriminator cannot tag is an error with its path', () => {
    expect(failure(() => plainToInstance(Home, { pet: [null] }))).toMatchObject({
      code: 'unknown_type',
      path: '$.pet[0]',
    });
    expect(failure(() => instanceToPlain(Object.assign(new Home(), { pet: new User() })))).toMatchObject({
      code: 'unknown_type',
      path: '$.pet',
    });
  });

  test('a Map loses no entry', () => {
    const text = '{"size":1,"get":2,"constructor":3,"__proto__":4}';
    const { sizes } = plainToInstance(Home, { sizes: JSON.parse(text) });
    expect([...sizes]).toEqual(Object.entries(JSON.parse(text)));
    expect(JSON.stringify(instanceToPlain({ sizes }).sizes)).toBe(text);
    expect(JSON.stringify(instanceToPlain(sizes))).toBe(text);
    expect(plainToInstance(Home, { sizes }).sizes).toEqual(sizes);
    expect(instanceToInstance({ sizes }).sizes).toEqual(sizes);
  });

  test("two of a Map's keys with one text are an error", () => {
    const byObject = new Map([
      [{ id: 1 }, 'a'],
      [{ id: 2 }, 'b'],
    ]);
    expect(failure(() => instanceToPlain({ byObject }))).toMatchObject({ code: 'key_collision', path: '$.byObject' });
  });

  test('a data key named constructor is dropped', () => {
    expect(instanceToPlain({ meta: { constructor: 'Ferrari', year: 1 } })).toEqual({ meta: { year: 1 } });
    expect(plainToInstance(User, { meta: { constructor: { prototype: {} } } })).toMatchObject({ meta: {} });
  });

  test('a cycle is an error with its path', () => {
    const team = { members: [] as object[] };
    team.members.push({ team });
    const error = failure(() => instanceToPlain({ team }));
    expect(error).toBeInstanceOf(WriteError);
    expect(error).toMatchObject({ code: 'cycle', path: '$.team.members[0].team' });
  });

  test('data that is too deep is an error', () => {
    const nested = (depth: number) => JSON.parse(`${'{"a":['.repeat(depth / 2)}${']}'.repeat(depth / 2)}`);
    expect(plainToInstance(User, nested(500))).toBeInstanceOf(User);
    const error = failure(() => plainToInstance(User, nested(20_000)));
    expect(error).toBeInstanceOf(ReadError);
    expect(error).toMatchObject({ code: 'limit_exceeded' });
  });

  test('nothing reaches a prototype, or a function that objects share', () => {
    const text = '{"__proto__":{"bad":1},"constructor":{"prototype":{"bad":1}},"toString":{"bad":1}}';
    const results = [
      plainToInstance(User, JSON.parse(text)),
      ours.plainToClassFromExist({}, JSON.parse(text)),
      classToPlainFromExist(JSON.parse(text), {}),
      classToPlainFromExist(new Map(Object.entries(JSON.parse(text))), {}),
    ];
    for (const target of [...results, {}, new User(), Object.prototype.toString, Object])
      expect('bad' in target).toBe(false);
  });
});
