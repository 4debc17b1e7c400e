import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformFileSync } from '@swc/core';
import { buildSync } from 'esbuild';
import { node } from './support/command';
import { compiled, consumer, expectOutput, FORMATS, MODES, OUTPUT, TSC, writeJson } from './support/consumer';
import { FIXTURES, ownTool } from './support/places';

describe.each(MODES)('with %s decorators', (mode) => {
  const legacy = mode === 'legacy';
  const files = ['survey', mode];

  describe.each(['es2021', 'es2022'] as const)('and target %s', (target) => {
    test.each(Object.entries(TSC))('compiles by tsc %s', (_, tsc) => {
      expectOutput(compiled(mode, { compilerOptions: { target } }, tsc), mode);
    });

    test('compiles by SWC', () => {
      const folder = consumer(mode);
      for (const format of FORMATS) {
        for (const file of files) {
          const { code } = transformFileSync(join(folder, format, `${file}.ts`), {
            swcrc: false,
            module: { type: format === 'esm' ? 'es6' : 'commonjs' },
            jsc: {
              target,
              parser: { syntax: 'typescript', decorators: true },
              transform: legacy ? { legacyDecorator: true, decoratorMetadata: true } : { decoratorVersion: '2023-11' },
            },
          });
          writeFileSync(join(folder, format, `${file}.js`), code);
        }
      }
      expectOutput(folder, mode);
    });

    test('compiles by esbuild, which emits no type metadata', () => {
      const folder = consumer(mode, { compilerOptions: { target } });
      for (const format of FORMATS) {
        const entryPoints = files.map((file) => `${format}/${file}.ts`);
        buildSync({ absWorkingDir: folder, entryPoints, outdir: format, format, target });
        expect(readFileSync(join(folder, format, 'survey.js'), 'utf8')).not.toContain('design:type');
      }
      expectOutput(folder, mode);
    });
  });

  test.each(FORMATS)('runs under tsx as %s', (format) => {
    expect(node(consumer(mode), ownTool('tsx/dist/cli.mjs'), `${format}/${mode}.ts`)).toBe(OUTPUT);
  });

  test('runs under a CommonJS Jest', () => {
    const folder = consumer(mode, { compilerOptions: { isolatedModules: true, module: 'commonjs' } });
    copyFileSync(join(FIXTURES, 'programs/consumer.spec.js'), join(folder, 'consumer.spec.js'));
    writeJson(join(folder, 'jest.config.json'), {
      globals: { MAIN: `./cjs/${mode}.ts`, OUTPUT },
      transform: { '\\.ts$': ownTool('ts-jest') },
      moduleNameMapper: { '^\\./survey\\.js$': './survey' },
      cacheDirectory: join(folder, 'cache'),
    });
    const results = JSON.parse(node(folder, ownTool('jest/bin/jest.js'), '--json', '--no-watchman'));
    expect(results).toMatchObject({ success: true, numPassedTests: 1 });
  });
});
