import { JsonIgnore, JsonType, Serializer, t, ValueMap, type Type } from 'keywise';
import { jsonNet } from 'keywise/dotnet';
import { toJsonSchema } from 'keywise/schema';
import { readEntries, readItems, writeEntries, writeItems } from 'keywise/stream';
import { expectRoundTrip, make, read, readFailure, write } from '../../support';
import { accepts, TARGETS } from '../schema/ajv';
import { all, textOf } from '../stream/support';

class Animal {
  @JsonIgnore() chip = 1;
}
class Dog extends Animal {}
class Stray extends Animal {}
class Box<T> {
  @JsonType(t.param(0)) item!: T;
}

const knownTypes = {
  Animal,
  Dog,
  IntBox: t.generic(Box, t.int32),
  Animals: [Animal] as const,
  Pens: t.map(t.int32, Animal),
  Pair: t.tuple(t.int32, String),
  Bytes: Uint8Array,
};
const objects = new Serializer({ ...jsonNet, typeNames: 'objects', knownTypes });
const everything = objects.with({ typeNames: 'all' });
const DOG = '{"$type":"Dog"}';
const PENS = new Map([[7, new Dog()]]);

function expectNamed(using: Serializer, type: Type, value: unknown, json: string) {
  expectRoundTrip(value, type, json, using);
  for (const target of TARGETS)
    for (const direction of ['input', 'output'] as const)
      expect(accepts(toJsonSchema(using, type, { target, direction }), JSON.parse(json), target)).toBe(true);
}

test.each<[string, Type, unknown, string]>([
  ['the stated class', Animal, new Animal(), '{"$type":"Animal"}'],
  ['a subclass', Animal, new Dog(), DOG],
  ['a closed generic class', t.generic(Box, t.int32), make(Box, { item: 1 }), '{"$type":"IntBox","Item":1}'],
  ['no generic class with other arguments', t.generic(Box, Number), make(Box, { item: 1 }), '{"Item":1}'],
  ['a dictionary', t.map(t.int32, t.nullable(Animal)), PENS, `{"$type":"Pens","7":${DOG}}`],
  ['no unlisted dictionary', t.map(t.int16, Animal), PENS, `{"7":${DOG}}`],
  ['a tuple', t.tuple(t.int32, String), [1, 'a'], '{"$type":"Pair","Item1":1,"Item2":"a"}'],
  ['bytes', Uint8Array, Uint8Array.of(1), '{"$type":"Bytes","$value":"AQ=="}'],
  ['bytes under t.dynamic once', t.dynamic, Uint8Array.of(1), '{"$type":"Bytes","$value":"AQ=="}'],
  ['no key', t.map(Animal, Boolean), new ValueMap([[new Animal(), true]]), '{"{}":true}'],
  ['a class in a union', t.union(String, Animal), new Dog(), DOG],
  ['a dictionary in a union', t.union(String, knownTypes.Pens), PENS, `{"$type":"Pens","7":${DOG}}`],
])("'objects' and 'all' name %s", (_, type, value, json) => {
  for (const using of [objects, everything]) expectNamed(using, type, value, json);
});

test("only 'all' names a list", () => {
  expectNamed(objects, [Animal], [new Dog()], `[${DOG}]`);
  expectNamed(everything, [Animal], [new Dog()], `{"$type":"Animals","$values":[${DOG}]}`);
  expectNamed(everything, t.union(String, [Animal]), [new Dog()], `{"$type":"Animals","$values":[${DOG}]}`);
  expectNamed(everything, [Dog], [new Dog()], `[${DOG}]`);
  const tuples = t.map(t.int32, Animal, { layout: 'tuples' });
  expectNamed(everything, tuples, PENS, `{"$type":"Pens","$values":[[7,${DOG}]]}`);
  const json = '{"$id":"1","$type":"Animals","$values":[{"$id":"2","$type":"Dog"}]}';
  expectNamed(everything.with({ references: 'preserve' }), [Animal], [new Dog()], json);
});

test('the output schema asks for the name', () => {
  expect(accepts(toJsonSchema(everything, [Animal], { direction: 'output' }), [])).toBe(false);
  expect(accepts(toJsonSchema(everything, [Animal], { direction: 'input' }), [])).toBe(true);
  expect(accepts(toJsonSchema(objects, knownTypes.Pens, { direction: 'output' }), { $type: 'Other' })).toBe(false);
});

test('an unlisted subclass gets no name, and input cannot name one', () => {
  expect(write(new Stray(), Animal, objects)).toBe('{}');
  expect(readFailure('{"$type":"Stray"}', Animal, objects).code).toBe('unknown_type');
  expect(read('{"$type":"Dog","Chip":2}', Animal, objects).chip).toBe(1);
});

test("a collection's name is passed over with nothing listed", () => {
  expect(read('{"$type":"Any","$values":[1]}', [Number], everything.with({ knownTypes: {} }))).toEqual([1]);
});

test('streams have the same names', async () => {
  const items = await textOf(writeItems(everything, [new Dog()], { type: Animal }));
  expect(items).toBe(everything.toJson([new Dog()], { type: [Animal] }));
  expect(await all(readItems(everything, [items], Animal))).toStrictEqual([new Dog()]);
  for (const layout of ['object', 'pairs'] as const) {
    const entries = await textOf(writeEntries(everything, PENS, t.int32, Animal, { layout }));
    expect(entries).toBe(everything.toJson(PENS, { type: t.map(t.int32, Animal, { layout }) }));
    expect(await all(readEntries(everything, [entries], t.int32, Animal, { layout }))).toStrictEqual([...PENS]);
  }
});
