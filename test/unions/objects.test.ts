import { JsonExtensionData, JsonIgnore, JsonProperty, JsonSubTypes, JsonType, OnDeserialized } from 'keywise';
import { defineConverter, Serializer, t, type Type } from 'keywise';
import { expectRoundTrip, failure, make, mistake, places, read, readFailure, serializer } from '../support';
import { write, writeFailure } from '../support';

const events: string[] = [];

class Cat {
  @JsonType(String) name = '';
  @JsonType(t.int8) lives = 9;
  @JsonIgnore() secret = '';
  @OnDeserialized() done() {
    events.push('cat');
  }
}

class Dog {
  @JsonType(String) name = '';
  @JsonProperty('good_boy') goodBoy = true;
  @JsonIgnore() token = '';
  @OnDeserialized() done() {
    events.push('dog');
  }
}

class Circle {
  @JsonType(t.literal('circle')) kind = 'circle' as const;
  @JsonType(Number) size = 0;
}

class Square {
  @JsonType(t.literal('square')) kind = 'square' as const;
  @JsonType(Number) size = 0;
}

class Link {
  @JsonProperty({ required: true }) @JsonType(String) href = '';
}

const pet = t.union(Cat, Dog);
const figure = t.union(Circle, Square);
const CAT = '{"name":"","lives":9}';
const DOG = '{"name":"","good_boy":true}';

describe('choosing among classes', () => {
  it('takes the one that leaves the fewest members unknown, and then the earlier', () => {
    expectRoundTrip([new Dog(), new Cat()], [pet], `[${DOG},${CAT}]`);
    expect(read('[{"name":"a"},{"good_boy":true,"x":1}]', [pet]).map((one) => one.constructor)).toEqual([Cat, Dog]);
  });

  it('rules a class out by a literal, wherever that stands, and by a required member', () => {
    expect(read('{"size":1,"kind":"square"}', figure)).toBeInstanceOf(Square);
    expect(read('{}', t.union(Link, Cat))).toBeInstanceOf(Cat);
    expect(read('{"href":null}', t.union(Link, Cat))).toBeInstanceOf(Cat);
    expect(read('{"href":"a"}', t.union(Link, Cat))).toBeInstanceOf(Link);
  });

  it('tells required members of one name apart by their tokens', () => {
    class Index {
      @JsonProperty({ required: true }) @JsonType(Number) href = 0;
    }
    expect(read('{"href":1}', t.union(Link, Index))).toBeInstanceOf(Index);
  });

  it('lists why each class failed', () => {
    expect(readFailure('[{"kind":"oval"}]', [t.union(Circle, Link, String)]).issues).toEqual([
      {
        code: 'invalid_value',
        path: '$[0]',
        message:
          'The value fits no alternative. Circle at .kind: Expected "circle", found "oval". Link: The required member "href" is missing. String: Expected a scalar, found an object.',
      },
    ]);
  });

  it("keeps the winner's errors, and runs no hook but the winner's", () => {
    expect(places(readFailure('{"lives":"x"}', pet))).toEqual(['wrong_type $.lives']);
    const collected = readFailure('[{"lives":900},true]', [pet], serializer, { collectErrors: true });
    expect(places(collected)).toEqual(['out_of_range $[0].lives', 'wrong_type $[1]']);
    events.length = 0;
    serializer.fromJson(`[${DOG},${DOG}]`, t.union([Cat], [Dog]));
    expect(events).toEqual(['dog', 'dog']);
  });

  it('lets a dictionary beat a class that leaves members unknown', () => {
    const type = t.union(Cat, t.map(String, String));
    expect(read('{"name":"a"}', type)).toBeInstanceOf(Cat);
    expect(read('{"name":"a","x":"b"}', type)).toBeInstanceOf(Map);
    expect(read('{"name":"a","x":1}', type)).toBeInstanceOf(Cat);
  });

  it('prefers a member to extension data, and extension data to a dictionary', () => {
    class Open {
      @JsonExtensionData() rest = {};
    }
    expect(read('{"lives":1}', t.union(Open, Cat))).toBeInstanceOf(Cat);
    expect(read('{"x":1}', t.union(Cat, Open, t.map(String, Number)))).toBeInstanceOf(Open);
  });

  it('follows the tags of a hierarchy', () => {
    @JsonSubTypes({ discriminator: 'is', types: () => ({ car: Car }) })
    abstract class Vehicle {}
    class Car extends Vehicle {
      @JsonType(String) name = '';
    }
    expectRoundTrip([new Car(), new Cat()], [t.union(Vehicle, Cat)], `[{"is":"car","name":""},${CAT}]`);
    expect(write({ is: 'car', name: 'a' }, t.union(Cat, Vehicle))).toBe('{"is":"car","name":"a"}');
  });

  it('asks for a required member only in its groups', () => {
    class Staff {
      @JsonProperty({ required: true, groups: ['admin'] }) pay = 0;
    }
    expect(read('{}', t.union(Staff, Cat))).toBeInstanceOf(Staff);
    expect(read('{}', t.union(Staff, Cat), serializer, { groups: ['admin'] })).toBeInstanceOf(Cat);
  });

  it('reads an instance in memory as its own class', () => {
    const copy = serializer.fromPlain([make(Dog, { token: 'x' })], [t.union(t.map(String, String), Cat, Dog)]);
    expect(copy).toStrictEqual([new Dog()]);
  });

  it('merges into the instance that is there, unless the data is of another class', () => {
    class Owner {
      @JsonType(pet) pet: Cat | Dog = new Dog();
    }
    const owner = new Owner();
    const dog = owner.pet;
    expect(serializer.populate(owner, '{"pet":{"name":"a"}}').pet).toBe(dog);
    expect(serializer.populate(owner, '{"pet":{"lives":1}}').pet).toBeInstanceOf(Cat);
  });

  it('names a class that can never win, when it is read', () => {
    class Kitten extends Cat {
      weeks = 0;
    }
    expect(mistake(() => serializer.fromJson('{}', t.union(Kitten, Cat)))).toContain('Cat can never win, since Kitten');
    expectRoundTrip([new Kitten(), new Cat()], [t.union(Cat, Kitten)], `[{"name":"","lives":9,"weeks":0},${CAT}]`);
  });

  it('takes type arguments that make two alternatives alike', () => {
    class Box<T> {
      @JsonType(t.union(t.param(0), String)) content: T | string = '';
    }
    expect(read('{"content":"a"}', t.generic(Box, String)).content).toBe('a');
    expect(read('{"content":{}}', t.generic(Box, Cat)).content).toBeInstanceOf(Cat);
  });
});

describe('choosing among collections', () => {
  it.each<[Type, unknown, string]>([
    [t.union([Number], [[Number]]), [[1]], '[[1]]'],
    [t.union([t.int32], [Number]), [1.5], '[1.5]'],
    [t.union([t.uuid], [String]), ['a'], '["a"]'],
    [t.union(t.tuple(Number, Number), t.set(Number)), new Set([1]), '[1]'],
    [t.union([Cat], [Dog]), [new Dog()], `[${DOG}]`],
    [t.union(t.map(t.int32, Number), t.record(String, Number)), { a: 1 }, '{"a":1}'],
    [t.union(t.record(t.int32, Number), t.record(String, Number)), { a: 1 }, '{"a":1}'],
    [t.union(t.map(String, Cat), t.map(String, Dog)), new Map([['a', new Dog()]]), `{"a":${DOG}}`],
    [t.union([String], t.pairs(String, Number)), [{ key: 'a', value: 1 }], '[{"key":"a","value":1}]'],
  ])('looks at what they hold (%#)', (type, value, json) => {
    expectRoundTrip(value, type, json);
  });

  it('says where inside each one failed', () => {
    expect(readFailure('[1,true]', t.union([Number], t.tuple(t.json))).message).toMatch(
      /\[Number\] at \[1\]: Expected a number, found a boolean. t.tuple\(t.json\): Expected 1 elements, found more.$/,
    );
  });

  it('asks a converter of untyped JSON', () => {
    const range = defineConverter({ write: String, read: (data) => (data as { from?: number }).from });
    expect(read('[{"from":1},{"name":"a"}]', [t.union(t.custom(range), Cat)])).toEqual([1, make(Cat, { name: 'a' })]);
  });

  it('may hold itself, and looks at each level once', () => {
    const tree: Type = t.union(
      Number,
      t.tuple(() => tree, t.literal('a')),
      t.tuple(() => tree, t.literal('b')),
    );
    const json = `${'['.repeat(80)}1${',"b"]'.repeat(80)}`;
    expectRoundTrip(JSON.parse(json), tree, json);
    expect(readFailure(json.replace('1', 'true'), tree).message.length).toBeLessThan(500);
  });

  it('cannot be its own alternative', () => {
    const loop: Type = t.union(Number, () => loop);
    expect(mistake(() => serializer.fromJson('1', loop))).toContain('has itself as an alternative');
  });

  it('keeps a syntax error what it is', () => {
    expect(failure(() => serializer.fromJson('[1,]', t.union([String], [Number]))).code).toBe('syntax');
  });
});

describe('metadata', () => {
  it('keeps shared objects and lists shared', () => {
    const using = new Serializer({ references: 'preserve' });
    const [dog, list] = [new Dog(), [new Dog()]];
    const type = [t.union(Cat, Dog, [Cat], [Dog], t.map(String, Number))] as const;
    const value = [dog, dog, list, list, new Map([['a', 1]])];
    const back = read(using.toJson(value, { type }), type, using);
    expect(back).toStrictEqual(value);
    expect([back[0] === back[1], back[2] === back[3]]).toEqual([true, true]);
  });

  it('follows a $type', () => {
    class Puppy extends Dog {}
    const using = new Serializer({ typeNames: 'auto', knownTypes: { Puppy } });
    expect(read('{"$type":"Puppy"}', pet, using)).toBeInstanceOf(Puppy);
  });
});

describe('writing a plain object', () => {
  it('goes through the one class that is possible', () => {
    expect(write({ ...new Dog(), token: 'x' }, t.union(String, Dog))).toBe(DOG);
    expect(write({ kind: 'square', size: 1, other: 2 }, figure)).toBe('{"kind":"square","size":1}');
    expect(write([{ ...new Dog(), token: 'x' }], t.union([Cat], [Dog], t.json))).toBe(`[${DOG}]`);
  });

  it('leaves out what any possible class hides', () => {
    class Guest {
      name = '';
      secret = '';
      token = '';
    }
    const data = { name: 'a', secret: 'x', token: 'y' };
    expect(write(data, t.union(Cat, Dog, Guest))).toBe('{"name":"a"}');
    expect(write({ ...data, other: 'b' }, t.union(Cat, Dog, t.record(String, String)))).toBe(
      '{"name":"a","other":"b"}',
    );
    expect(write({ ...data, other: 'b' }, t.union(Cat, Dog, t.json))).toBe('{"name":"a","other":"b"}');
    expect(data).toEqual({ name: 'a', secret: 'x', token: 'y' });
  });

  it('goes through a class that hides one of its properties, rather than out as untyped JSON', () => {
    const copy = { ...new Cat(), secret: 'x', other: 1 };
    expect(write([copy], t.union([Cat], t.json))).toBe(`[${CAT}]`);
    expect(write({ a: copy }, t.union(t.record(String, Cat), t.json))).toBe(`{"a":${CAT}}`);
  });

  it('is a dictionary where a class would leave out every entry', () => {
    const type = t.union(Dog, t.record(String, String));
    expect(write({ name: 'a', other: 'b', none: undefined }, type)).toBe('{"name":"a","other":"b"}');
    expect(places(writeFailure({ a: 1 }, type))).toEqual(['wrong_type $.a']);
    expect(write({ a: { name: 'b', other: 1 } }, t.union(Dog, t.record(String, Cat)))).toBe('{"a":{"name":"b"}}');
  });

  it('fails where no class is possible', () => {
    expect(writeFailure({ kind: 'oval' }, figure).message).toBe('$: Expected Circle or Square, found an object.');
  });
});
