import { Min, ValidateNested } from 'class-validator';
import { JsonIgnore, JsonType, t, type Type } from 'keywise';
import { instanceToPlain, plainToInstance } from 'keywise/class-transformer';
import { toJsonSchema } from 'keywise/schema';
import { readEntries, readItems } from 'keywise/stream';
import { readValid } from 'keywise/validation';
import { accepts, TARGETS } from '../integrations/schema/ajv';
import { all } from '../integrations/stream/support';
import { make, mistake, places, serializer } from '../support';

class Box {
  @Min(0) @JsonType(Number) size = 0;
  @JsonIgnore() code = '';
}

class Tube {
  @Min(0) @JsonType(Number) length = 0;
}

const tree: Type = t.union(Number, [() => tree]);

describe.each(TARGETS)('a schema for %s', (target) => {
  it.each<[string, Type, unknown[], unknown[]]>([
    ['a literal', t.literal('a', 1, true, null), ['a', 1, true, null], ['b', 2, false, {}]],
    ['null alone', t.literal(null), [null], ['a', 0, {}]],
    ['a union', t.union(t.uint8, [String], Box), [1, ['a'], { size: 1 }], [256, 'a', [1], { size: 'a' }, null]],
    ['a union that holds itself', tree, [1, [[1], []]], [[['a']]]],
    ['one or many', t.oneOrMany(String), ['a', ['a'], []], [1, [1]]],
    ['a rest', t.tuple(String, t.rest(Number)), [['a'], ['a', 1, 2]], [[], ['a', true]]],
    ['listed keys', t.map(t.union(Boolean, t.literal('a')), Number), [{ true: 1, a: 1 }], [{ b: 1 }]],
  ])('takes exactly %s', (_, type, good, bad) => {
    const schema = toJsonSchema(serializer, type, { target, direction: 'input' });
    expect([...good, ...bad].filter((data) => accepts(schema, data, target))).toEqual(good);
  });

  it('has one value in the output only where lists collapse', () => {
    const schemaOf = (collapse: boolean) =>
      toJsonSchema(serializer, t.oneOrMany(String, { collapse }), { target, direction: 'output' });
    expect([true, false].map((collapse) => accepts(schemaOf(collapse), 'a', target))).toEqual([true, false]);
  });
});

it('gives the keys of a union a pattern or a list', () => {
  const schema = toJsonSchema(serializer, t.map(t.union(t.uint8, t.literal('default')), Number));
  expect(['1', 'default', '256', 'a'].filter((key) => accepts(schema, { [key]: 1 }))).toEqual(['1', 'default']);
});

class Parcel {
  @ValidateNested() @JsonType(t.union(Box, Tube, String, t.record(t.int32, Box))) content: unknown;
  @ValidateNested() @JsonType(t.oneOrMany(Box)) boxes: Box[] = [];
  @ValidateNested() @JsonType(t.tuple(String, t.rest(Box))) row?: [string, ...Box[]];
  @ValidateNested() @JsonType(t.byMember('kind', { box: Box, tubes: t.record(String, Tube) })) chosen: unknown;
  @JsonType(String) kind = 'box';
}

it.each([
  ['{"content":{"length":-1}}', ['$.content.length']],
  ['{"content":{"7":{"size":-1}}}', ['$.content["7"].size']],
  ['{"content":"a"}', []],
  ['{"boxes":{"size":-1}}', ['$.boxes.size']],
  ['{"boxes":[{"size":-1}]}', ['$.boxes[0].size']],
  ['{"row":["a",{},{"size":-1}]}', ['$.row[2].size']],
  ['{"chosen":{"size":-1}}', ['$.chosen.size']],
  ['{"chosen":{"a":{"length":-1}},"kind":"tubes"}', ['$.chosen.a.length']],
])('validates %s at the paths of the input', async (json, paths) => {
  const found = await readValid(serializer, json, Parcel).then(() => [], places);
  expect(found).toEqual(paths.map((path) => `validation ${path}`));
});

it('reads a stream in small chunks', async () => {
  const chunks = (json: string) => Array.from(Buffer.from(json), (byte) => Uint8Array.of(byte));
  const items = readItems(serializer, chunks('[[{"length":1}],[{"size":2}],"a"]'), t.union([Box], [Tube], String));
  expect(await all(items)).toStrictEqual([[make(Tube, { length: 1 })], [make(Box, { size: 2 })], 'a']);
  const key = t.union(t.int32, t.literal('default'));
  const entries = await all(
    readEntries(serializer, chunks('{"1":{"chosen":{},"kind":"tubes"},"default":{}}'), key, Parcel),
  );
  expect(entries).toEqual([
    [1, make(Parcel, { chosen: {}, kind: 'tubes' })],
    ['default', new Parcel()],
  ]);
});

it("works in a member that keywise decorates, under class-transformer's functions", () => {
  const data = { content: { length: 1 }, boxes: { size: 2, code: 'x' }, chosen: { a: { length: 3 } }, kind: 'tubes' };
  const parcel = plainToInstance(Parcel, data);
  expect(parcel.content).toBeInstanceOf(Tube);
  expect(parcel.boxes).toStrictEqual([make(Box, { size: 2 })]);
  expect(parcel.chosen).toStrictEqual({ a: make(Tube, { length: 3 }) });
  expect(instanceToPlain(parcel)).toEqual({ ...data, boxes: [{ size: 2 }] });
});

it("needs a sibling that keywise decorates, under class-transformer's functions", () => {
  class Loose {
    kind = 'box';
    @JsonType(t.byMember('kind', { box: Box, tube: Tube })) chosen: unknown;
  }
  expect(mistake(() => plainToInstance(Loose, { kind: 'tube' }))).toContain('Declare one with @JsonType');
});
