import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { node, run } from './support/command';
import { compiledIntegrations, expectUnderJest, FORMATS, INTEGRATIONS_OUTPUT, TSC } from './support/consumer';
import { FULL_SET, install, locked } from './support/install';
import { FIXTURES, scratch, tarball, tool } from './support/places';
import { RUNTIMES } from './support/runtimes';

const { portable, nestjs } = INTEGRATIONS_OUTPUT;

let folder: string;

beforeAll(() => {
  folder = compiledIntegrations();
  cpSync(join(FIXTURES, 'programs'), folder, { recursive: true });
});

// tsc 7 has checked every declaration above. The others take long over those of the peers.
test.each([5, 6])('every integration compiles by tsc %s', (version) => {
  const built = compiledIntegrations(TSC[version], { skipLibCheck: true });
  expect(node(built, 'cjs/main.js')).toBe(portable + nestjs);
});

describe.each(RUNTIMES)('$name', ({ command, flags }) => {
  test.each(FORMATS)('runs every integration as %s', (format) => {
    expect(run(folder, command, ...flags, `${format}/main.js`)).toBe(portable + nestjs);
  });

  test('shares NestJS decorators between require and import', () => {
    expect(run(folder, command, ...flags, 'mixed-nest.mjs')).toBe(nestjs + nestjs);
  });
});

test("keywise/temporal and keywise/dotnet work with Node 26's native Temporal", () => {
  expect(run(folder, tool('node-26/bin/node'), 'native-temporal.mjs')).toBe('ok\n');
});

test('a Jest in ES module mode runs every integration', () => {
  expectUnderJest(folder, './esm/main.js', portable + nestjs, { transform: {} }, ['--experimental-vm-modules']);
});

describe('with NestJS 11', () => {
  let built: string;

  beforeAll(() => {
    const project = install(scratch('nestjs-11'), tarball(), ...locked(FULL_SET, 'test/integrations/nestjs/v11'));
    expect(node(project, '--print', "require('@nestjs/core/package.json').version")).toMatch(/^11\./);
    built = compiledIntegrations(TSC[7], {}, project);
  });

  test.each(FORMATS)('every integration runs as %s', (format) => {
    expect(node(built, `${format}/main.js`)).toBe(portable + nestjs);
  });

  test('a CommonJS Jest runs every integration', () => {
    // The polyfill is ES modules only, as NestJS 12 is.
    const outfile = join(built, 'polyfill.cjs');
    buildSync({ absWorkingDir: built, entryPoints: ['temporal-polyfill'], outfile, bundle: true, format: 'cjs' });
    const config = { transform: {}, moduleNameMapper: { '^temporal-polyfill$': outfile } };
    expectUnderJest(built, './cjs/main.js', portable + nestjs, config);
  });
});
