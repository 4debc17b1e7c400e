// The same tests, with bson 6 in the place of 7 both in keywise and as the driver's copy.
jest.mock('bson', () => jest.requireActual('bson-6'));

it('runs with bson 6', () => {
  expect(jest.requireActual('./support').MAJOR_VERSION).toBe(6);
});

for (const name of ['types', 'dictionaries', 'random']) describe(name, () => void jest.requireActual(`./${name}.test`));
