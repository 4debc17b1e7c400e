import { outputOf } from './child';

test('no small result keeps its document, and no cache grows with input', () => {
  const growth: Record<string, number> = JSON.parse(
    outputOf('test/untrusted/programs/retained.ts', { flags: ['--expose-gc'] }),
  );
  // Each scenario goes through 4 MB or more. The controls do keep theirs, which shows that the measure works.
  const keeping = Object.keys(growth).filter((scenario) => growth[scenario] > 2_000_000);
  expect(keeping).toEqual(['control: a slice', 'control: a cache']);
});

test('80 MB streams out and in, in every form, under a heap of 48 MB', () => {
  const count = 40_000;
  const output = outputOf('test/untrusted/programs/small-heap.ts', {
    flags: ['--max-old-space-size=48'],
    args: [String(count)],
  });
  expect(JSON.parse(output)).toEqual({
    array: count,
    lines: count,
    uncheckedKeys: count,
    checkedKeys: count,
    afterSkipping: 1,
  });
});
