import { copyFileSync, cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node } from './command';
import { bareProject, FIXTURES, fullProject, ownTool, tool } from './places';

/** What the consumer prints, in every build. */
export const OUTPUT = readFileSync(join(FIXTURES, 'output.txt'), 'utf8');

/** The decorator modes. Each has a main file of its name. */
export const MODES = ['legacy', 'standard'] as const;
export type Mode = (typeof MODES)[number];

/** The folders of a consumer: the same sources, as CommonJS and as ES modules. */
export const FORMATS = ['cjs', 'esm'] as const;

export const TSC = {
  5: tool('typescript-5/bin/tsc'),
  6: ownTool('typescript/bin/tsc'),
  7: tool('typescript-7/bin/tsc'),
};

/** What the program that uses every integration prints. */
export const INTEGRATIONS_OUTPUT = {
  portable: readFileSync(join(FIXTURES, 'integrations-output.txt'), 'utf8'),
  nestjs: 'nestjs: {"10":9007199254740992,"1":9007199254740993}\n',
};

export function writeJson(path: string, data: unknown): void {
  writeFileSync(path, JSON.stringify(data));
}

interface Layout {
  project?: string;
  /** The folder in fixtures/ that has the sources. */
  sources?: string;
  compilerOptions?: object;
}

/** Lays a consumer's sources and its tsconfig.json in a new folder of a project that has keywise installed. */
export function consumer(mode: Mode, { project = bareProject(), sources = 'consumer', compilerOptions }: Layout = {}) {
  const folder = mkdtempSync(join(project, `${mode}-`));
  for (const format of FORMATS) {
    cpSync(join(FIXTURES, sources), join(folder, format), { recursive: true });
    writeJson(join(folder, format, 'package.json'), { type: format === 'esm' ? 'module' : 'commonjs' });
  }
  writeJson(join(folder, 'tsconfig.json'), {
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      module: 'nodenext',
      types: [],
      // keywise's own declarations are checked with the program.
      skipDefaultLibCheck: true,
      experimentalDecorators: mode === 'legacy',
      emitDecoratorMetadata: mode === 'legacy',
      ...compilerOptions,
    },
    exclude: mode === 'legacy' ? [] : ['*/legacy.ts'],
  });
  return folder;
}

/** A consumer with the JavaScript from tsc beside its sources. */
export function compiled(mode: Mode, layout?: Layout, tsc = TSC[7]): string {
  const folder = consumer(mode, layout);
  node(folder, tsc);
  return folder;
}

/** The program that uses every integration, compiled. The peers' declarations need Node's. */
export function compiledIntegrations(tsc?: string, compilerOptions?: object, project = fullProject()): string {
  const layout = { project, sources: 'integrations' };
  return compiled('legacy', { ...layout, compilerOptions: { types: ['node'], ...compilerOptions } }, tsc);
}

/** Runs one test under the checkout's Jest: that `main` prints `output`. */
export function expectUnderJest(
  folder: string,
  main: string,
  output: string,
  config: object,
  flags: string[] = [],
): void {
  copyFileSync(join(FIXTURES, 'programs/prints.spec.js'), join(folder, 'prints.spec.js'));
  const globals = { MAIN: main, OUTPUT: output, ESM: flags.includes('--experimental-vm-modules') };
  writeJson(join(folder, 'jest.config.json'), { globals, cacheDirectory: join(folder, 'cache'), ...config });
  const results = node(folder, ...flags, ownTool('jest/bin/jest.js'), '--json', '--no-watchman');
  expect(JSON.parse(results)).toMatchObject({ success: true, numPassedTests: 1 });
}

/** Runs a compiled consumer by `require` and by `import`. */
export function expectOutput(folder: string, mode: Mode): void {
  for (const format of FORMATS) expect(node(folder, `${format}/${mode}.js`)).toBe(OUTPUT);
}
