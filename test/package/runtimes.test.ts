import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './support/command';
import { compiled, FORMATS, MODES, OUTPUT } from './support/consumer';
import { FIXTURES } from './support/places';
import { RUNTIMES } from './support/runtimes';

describe.each(MODES)('with %s decorators', (mode) => {
  let folder: string;

  beforeAll(() => {
    folder = compiled(mode, { compilerOptions: { outDir: 'out', rootDir: '.' } });
    for (const format of FORMATS) {
      copyFileSync(join(folder, format, 'package.json'), join(folder, 'out', format, 'package.json'));
    }
    copyFileSync(join(FIXTURES, 'programs/mixed.mjs'), join(folder, 'out/mixed.mjs'));
  });

  describe.each(RUNTIMES)('$name', ({ name, command, flags }) => {
    test.each(FORMATS)('runs the consumer as %s', (format) => {
      expect(run(folder, command, ...flags, `out/${format}/${mode}.js`)).toBe(OUTPUT);
    });

    test('shares classes, errors and ValueMap between require and import', () => {
      const json = '{"answers":{},"visits":{},"questions":[]}';
      const understood = { key: 2, json, valueMap: true, error: true, unshared: [] };
      expect(JSON.parse(run(folder, command, ...flags, 'out/mixed.mjs'))).toEqual([understood, understood]);
    });

    if (name === 'Bun') {
      test('runs the TypeScript itself', () => {
        expect(run(folder, command, ...flags, `esm/${mode}.ts`)).toBe(OUTPUT);
      });
    }
  });
});
