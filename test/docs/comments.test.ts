import { join } from 'node:path';
import ts from 'typescript';
import { commentFaults } from './comments';
import { ROOT } from './compile';

/** The entry points whose comments are checked. Those of keywise/t are checked as the members of `t`. */
const ENTRY_POINTS = [
  'keywise',
  'keywise/bson',
  'keywise/class-transformer',
  'keywise/dotnet',
  'keywise/nestjs',
  'keywise/schema',
  'keywise/stream',
  'keywise/temporal',
  'keywise/validation',
];

const SOURCES = join(ROOT, 'src');
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts'],
  types: [],
  module: ts.ModuleKind.Preserve,
};

const sourceOf = (name: string) =>
  join(SOURCES, name.replace('keywise/', 'integrations/').replace('keywise', ''), 'index.ts');

describe('every export, member and option has a comment that shows on hover', () => {
  let program: ts.Program;

  beforeAll(() => {
    program = ts.createProgram(ENTRY_POINTS.map(sourceOf), OPTIONS);
  });

  test.each(ENTRY_POINTS)('in %s', (name) => {
    // The core's types, which the integrations take, are checked with the root.
    const folder = name === 'keywise' ? SOURCES : join(SOURCES, 'integrations');
    expect(commentFaults(program, sourceOf(name), (source) => source.startsWith(folder))).toEqual([]);
  });
});

test('the check finds what is missing, at any depth, and what breaks a hover', () => {
  const text = `
    export function bare(): void {}
    interface Base {
      inherited?: boolean;
      /** Fine. */
      noted?: { nested: string }[];
    }
    /** Fine. */
    export function takes(options?: Pick<Base, 'inherited' | 'noted'>): void {}
    /** Fine. */
    export class Thing { private hidden = 1; static make(): void {} run(): void {} }
    /**
     * Fine.
     * @example
     * @Decorated() name = '';
     */
    export const unfenced = 1;
    /**
     * Fine.
     * @example
     * \`\`\`ts
     * fenced + 1;
     * \`\`\`
     */
    export const fenced = 1;`;
  const options = { ...OPTIONS, lib: ['lib.es5.d.ts'] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (path === '/sample.ts' ? text : readFile(path));
  const program = ts.createProgram(['/sample.ts'], options, host);
  expect(commentFaults(program, '/sample.ts', (source) => source === '/sample.ts').sort()).toEqual([
    'Thing.make has no comment',
    'Thing.run has no comment',
    'bare has no comment',
    'takes(options).inherited has no comment',
    'takes(options).noted.nested has no comment',
    'unfenced has an example outside a code fence',
    'unfenced has the unknown tag @Decorated',
  ]);
});
