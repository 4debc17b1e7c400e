import { flatten, t, unflatten } from 'keywise';
import { serializer } from '../support';
import { outputOf } from './child';
import { pastLimit, READS } from './routes';

const preserving = serializer.with({ references: 'preserve' });

test('an array or an object that V8 cannot hold is an error, not the end of the process', () => {
  const output = outputOf('test/untrusted/programs/vast.ts', { flags: ['--max-old-space-size=4096'] });
  expect(output.trim().split('\n')).toEqual([
    expect.stringMatching(/^ReadError at \$ .*more than 100000000 elements/),
    expect.stringMatching(/^ReadError at \$ .*more than 8000000 members/),
  ]);
});

describe.each(READS)('reading %s', (_, read) => {
  const long = 'k'.repeat(8193);

  test.each([
    ['a key in tuples', `[["${long}",1]]`, t.map(String, Number)],
    ['a key in pairs', `[{"key":"${long}","value":1}]`, t.record(String, Number)],
    ['an $id', `{"$id":"${long}"}`, t.json],
  ])('holds %s to maxKeyLength', async (_, json, type) => {
    await expect(read(preserving, json, type)).rejects.toMatchObject(pastLimit('ReadError', 'maxKeyLength'));
  });

  test('refuses a key that references double at every level', async () => {
    let key = '{"$id":"0"}';
    for (let id = 1; id < 60; id++) key = `{"$id":"${id}","a":${key},"b":{"$ref":"${id - 1}"}}`;
    const reading = read(preserving, `[[${key},1]]`, t.map(t.json, Number));
    await expect(reading).rejects.toMatchObject(pastLimit('ReadError', 'maxKeyLength'));
  });
});

test('a lone integer name is an ordinary property', () => {
  for (const data of [serializer.fromJson('{"1000":1}'), unflatten(flatten({ 1000: 1 }))])
    expect(Object.getOwnPropertyDescriptors(data)).toEqual({
      1000: { value: 1, writable: true, enumerable: true, configurable: true },
    });
});
