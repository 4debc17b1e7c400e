import { node } from './support/command';
import { scratch, tarball, tool } from './support/places';

test('publint finds nothing', () => {
  expect(node(scratch(), tool('publint/src/cli.js'), 'run', tarball(), '--strict')).toContain('All good!');
});

test('the types of every entry point resolve in every module mode', () => {
  expect(node(scratch(), tool('@arethetypeswrong/cli/dist/index.js'), tarball())).toContain('No problems found');
});
