import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformFileSync } from '@swc/core';
import { buildSync } from 'esbuild';
import { node } from './support/command';
import { compiled, consumer, expectOutput, expectUnderJest, FORMATS, MODES, OUTPUT, TSC } from './support/consumer';
import { bareProject, ownTool, tool } from './support/places';

describe.each(Object.entries(TSC))("tsc %s writes the declarations of a library's", (_, tsc) => {
  test.each([
    ['own copy of t', "import { t } from 'keywise'; export const types = { ...t, money: t.decimal };"],
    ['own copy of keywise/t', "import * as t from 'keywise/t'; export const types = { ...t, money: t.decimal };"],
  ])('%s', (_, program) => {
    const folder = mkdtempSync(join(bareProject(), 'library-'));
    writeFileSync(join(folder, 'main.mts'), program);
    node(folder, tsc, 'main.mts', '--declaration', '--strict', '--module', 'nodenext', '--target', 'es2022');
    expect(readFileSync(join(folder, 'main.d.mts'), 'utf8')).toContain(
      'money: import("keywise").TypeDescriptor<string>',
    );
  });
});

test("a library's declarations name no private file where the compiler ignores `exports`", () => {
  const folder = mkdtempSync(join(bareProject(), 'library-'));
  writeFileSync(join(folder, 'main.ts'), "import { t } from 'keywise'; export const types = { ...t };");
  node(folder, TSC[5], 'main.ts', '--declaration', '--module', 'commonjs', '--target', 'es2022');
  const imported = readFileSync(join(folder, 'main.d.ts'), 'utf8').match(/import\(.*?\)/g);
  expect(new Set(imported)).toEqual(new Set(['import("keywise")']));
});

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
    expectUnderJest(folder, `./cjs/${mode}.ts`, OUTPUT, {
      transform: { '\\.ts$': ownTool('ts-jest') },
      moduleNameMapper: { '^\\./survey\\.js$': './survey' },
    });
  });

  test('compiles by tsc 5.4, the first with NoInfer', () => {
    expectOutput(compiled(mode, {}, tool('typescript-oldest/bin/tsc')), mode);
  });
});
