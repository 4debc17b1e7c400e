import { JsonSubTypes, JsonType, Serializer, t, type SerializerOptions } from 'keywise';
import { jsonNet } from 'keywise/dotnet';
import { expectRoundTrip, failure, make } from '../../support';

class Animal {
  name = '';
}
class Dog extends Animal {
  bark = 0;
}
class Box<T> {
  @JsonType(t.param(0)) item!: T;
}

const knowing = (knownTypes: SerializerOptions['knownTypes']) => new Serializer({ ...jsonNet, knownTypes });
const serializer = knowing({
  'Zoo.Dog, Zoo': Dog,
  'Zoo.Box`1[[System.Int64, mscorlib]], Zoo': t.generic(Box, t.int64),
  'Zoo.Box`1': Box,
});
const DOG = '{"$type":"Zoo.Dog, Zoo","Name":"","Bark":0}';

describe('$type where a class is stated', () => {
  test('names a listed subclass, and not the class itself', () => {
    const read = expectRoundTrip([new Dog(), new Animal()], [Animal], `[${DOG},{"Name":""}]`, serializer);
    expect(read).toStrictEqual([new Dog(), new Animal()]);
  });

  test.each(['Zoo.Dog', 'Zoo.Dog,Other', 'Zoo.Dog, Zoo, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null'])(
    'matches %s, at any position',
    (name) => {
      expect(serializer.fromJson(`{"Bark":2,"$type":"${name}"}`, Animal)).toStrictEqual(make(Dog, { bark: 2 }));
    },
  );

  test.each(['Other.Dog, Zoo', 'Zoo.Dog[], Zoo', 'Zoo.Box`1[[System.Int64]], Zoo', 'Map', '', ']]['])(
    'refuses %s, which is no listed subclass',
    (name) => {
      const error = failure(() => serializer.fromJson(`{"$type":"${name}"}`, Animal));
      expect(error).toMatchObject({ code: 'unknown_type', path: '$.$type' });
    },
  );

  test("keeps a generic class's stated arguments", () => {
    const json = '{"$type":"Zoo.Box`1[[Zoo.Animal, Zoo]], Zoo","Item":{"Name":""}}';
    expect(serializer.fromJson(json, t.generic(Box, Animal)).item).toStrictEqual(new Animal());
  });

  test('gives a subclass the stated arguments', () => {
    class Crate<T> extends Box<T> {}
    const crate = make(Crate<Animal>, { item: new Animal() });
    const json = '{"$type":"Zoo.Crate","Item":{"Name":""}}';
    const read = expectRoundTrip(crate, t.generic(Box, Animal), json, knowing({ 'Zoo.Crate': Crate }));
    expect(read).toStrictEqual(crate);
  });

  test('leaves a discriminator of that name to @JsonSubTypes', () => {
    @JsonSubTypes({ discriminator: '$type', types: () => ({ circle: Circle }) })
    class Shape {}
    class Circle extends Shape {}
    expect(expectRoundTrip(new Circle(), Shape, '{"$type":"circle"}', serializer)).toBeInstanceOf(Circle);
  });

  test('is not written or heeded without knownTypes, as by a default service', () => {
    const plain = new Serializer(jsonNet);
    expect(plain.toJson(new Dog(), { type: Animal })).toBe('{"Name":"","Bark":0}');
    expect(plain.fromJson(DOG, Animal)).toStrictEqual(new Animal());
    expectRoundTrip(new Map([['$type', 'a']]), t.map(String, String), '{"$type":"a"}', plain);
  });
});

describe('$type where a collection is stated', () => {
  test('is passed over', () => {
    const json = '{"$type":"Any","a":{"$type":"Any","$values":[{"$type":"Any","$value":"AQ=="}]}}';
    expect(serializer.fromJson(json, t.map(String, [Uint8Array]))).toEqual(new Map([['a', [Uint8Array.of(1)]]]));
  });

  test('does not swallow a key of that name', () => {
    const type = t.map(String, String);
    expectRoundTrip(new Map([['$type', 'a']]), type, '{"$$type":"a"}', serializer);
    expect([...serializer.fromJson('{"a":"b","$type":"c"}', type).keys()]).toEqual(['a', '$type']);
  });
});

describe('$type under t.dynamic', () => {
  test.each([
    ['Zoo.Box`1[[System.Int64, System.Private.CoreLib, Version=8.0.0.0]], App', 1n],
    ['Zoo.Box`1[System.Int64]', 1n],
    ['Zoo.Box`1[[System.Int32, mscorlib]], Zoo', 1],
    ['Zoo.Box`1[[System.Int64[,], mscorlib]], Zoo', 1],
  ])('matches %s by its arguments, or else by its definition', (name, item) => {
    expect(serializer.fromJson(`{"$type":"${name}","Item":1}`, t.dynamic)).toStrictEqual(make(Box, { item }));
  });

  test.each([
    ['System.Collections.Generic.List`1[[Zoo.Dog, Zoo]], mscorlib', `"$values":[${DOG}]`, [new Dog()]],
    ['Zoo.Box`1[[System.Int64, mscorlib]][], Zoo', '"$values":[]', []],
    ['System.Collections.Generic.HashSet`1[[System.Int32, mscorlib]], mscorlib', '"$values":[1]', new Set([1])],
    ['System.Collections.Generic.Dictionary`2[System.String,System.Object]', `"1":${DOG}`, { 1: new Dog() }],
    ['System.Byte[], mscorlib', '"$value":"AQ=="', Uint8Array.of(1)],
  ])('reads %s without a listing', (name, rest, expected) => {
    expect(serializer.fromJson(`{"$type":"${name}",${rest}}`, t.dynamic)).toStrictEqual(expected);
  });

  test('names an array that fits a listed type', () => {
    const json = '[{"$type":"System.Int64[], mscorlib","$values":[1]},["a"]]';
    expectRoundTrip([[1n], ['a']], [t.dynamic], json, knowing({ 'System.Int64[], mscorlib': [t.int64] }));
  });

  test('refuses two names that differ only in their assembly', () => {
    const error = failure(() => knowing({ 'Zoo.Dog, A': Dog, 'Zoo.Dog, B': Animal }).fromJson(DOG, t.dynamic));
    expect(error.name).toBe('ContractError');
  });
});

describe('references', () => {
  test('come before the $type', () => {
    const dog = new Dog();
    const json = `{"$id":"1","$values":[{"$id":"2",${DOG.slice(1)},{"$ref":"2"}]}`;
    const [first, second] = expectRoundTrip([dog, dog], [Animal], json, serializer.with({ references: 'preserve' }));
    expect(second).toBe(first);
  });

  test('leave arrays bare under preserveObjects, which still reads wrapped ones', () => {
    const objects = new Serializer({ ...jsonNet, references: 'preserveObjects' });
    const animal = new Animal();
    const [first, second] = expectRoundTrip(
      [animal, animal],
      [Animal],
      '[{"$id":"1","Name":""},{"$ref":"1"}]',
      objects,
    );
    expect(second).toBe(first);
    expect(objects.fromJson('{"$id":"1","$values":[2]}', [Number])).toEqual([2]);
  });

  test('may lead to a tuple', () => {
    const [first, second] = serializer
      .with({ references: 'preserve', unknownMembers: 'error' })
      .fromJson('[{"$id":"1","Item1":2},{"$ref":"1"}]', [t.tuple(Number)]);
    expect(first).toEqual([2]);
    expect(second).toBe(first);
  });
});
