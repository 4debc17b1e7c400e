import { flatten, unflatten } from 'keywise';
import { failure } from '../support';

test.each([
  ['a vast index', { 'a.4000000000': 1 }, 'index far beyond'],
  ['an index beyond a double', { [`a.${'9'.repeat(400)}`]: 1 }, 'index far beyond'],
  ['many gaps', Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`a${index}.900`, 1])), 'index far beyond'],
  ['a deep path', { ['a.'.repeat(512) + 'a']: 1 }, 'limits.maxDepth'],
  ['a long path', { ['a'.repeat(8193)]: 1 }, 'limits.maxKeyLength'],
])('unflatten stops at %s', (_, flat, message) => {
  expect(failure(() => unflatten(flat))).toMatchObject({
    name: 'ReadError',
    code: 'limit_exceeded',
    message: expect.stringContaining(message),
  });
});

function wrapped(times: number, wrap: (inner: object) => object): object {
  let data: object = { a: 1 };
  for (let time = 1; time < times; time++) data = wrap(data);
  return data;
}

test('goes as deep as maxDepth', () => {
  const data = wrapped(512, (a) => ({ a }));
  expect(unflatten(flatten(data))).toEqual(data);
});

test.each([
  ['maxDepth', wrapped(50_000, (a) => ({ a }))],
  ['maxKeyLength', wrapped(10, (a) => ({ ['k'.repeat(1000)]: a }))],
  ['maxBytes', { ['k'.repeat(8000)]: wrapped(60, (a) => ({ a, b: a })) }],
])('flatten stops at %s', (limit, data) => {
  expect(failure(() => flatten(data))).toMatchObject({
    name: 'WriteError',
    message: expect.stringContaining(`limits.${limit}`),
  });
});

test('flatten takes only the elements of an array', () => {
  expect(flatten({ match: /b/.exec('ab')! })).toEqual({ 'match.0': 'b' });
});
