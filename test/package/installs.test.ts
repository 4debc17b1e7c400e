import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from './support/command';
import { compiled, expectOutput, MODES } from './support/consumer';
import { install, locked, ROOT } from './support/install';
import { bareProject, scratch } from './support/places';

function expectToWork(project: string): void {
  for (const mode of MODES) expectOutput(compiled(mode, { project }), mode);
}

/** A repository of the checkout as it is now, uncommitted changes included, with nothing built or installed. */
function repository(): string {
  const folder = scratch('repository');
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=keywise', '-c', 'user.email=', 'commit', '--no-gpg-sign', '-m', 'Snapshot');
  return folder;
}

test('installs from the tarball, with nothing but the required peers', () => {
  const installed = readdirSync(join(bareProject(), 'node_modules')).filter((name) => !name.startsWith('.'));
  expect(installed).toEqual(['class-transformer', 'keywise', 'reflect-metadata']);
  expectToWork(bareProject());
});

test('installs from a git URL', () => {
  expectToWork(install(scratch('from-git'), `git+${pathToFileURL(repository())}`));
}, 600_000);

test('installs from a path, as a copy', () => {
  expectToWork(install(scratch('from-path'), '--install-links', ROOT));
});

test('installs from a path, as a link, beside another copy of class-transformer', () => {
  expectToWork(install(scratch('linked'), '--ignore-scripts', ROOT, ...locked(['class-transformer'])));
});
