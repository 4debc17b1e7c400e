import { join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(__dirname, '../..');

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
  skipLibCheck: true,
  paths: {
    keywise: [join(ROOT, 'src/index.ts')],
    'keywise/t': [join(ROOT, 'src/t.ts')],
    'keywise/*': [join(ROOT, 'src/integrations/*/index.ts')],
  },
};

/** The library's and the peers' files, parsed once for all pages. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Type-checks modules against src/, and gives their JavaScript and their errors. */
export function compile(sources: string[]): { scripts: string[]; errors: string[] } {
  const names = sources.map((_, index) => join(ROOT, `example-${index}.ts`).replaceAll('\\', '/'));
  const files = ts.createCompilerHost(OPTIONS);
  const program = ts.createProgram(names, OPTIONS, {
    ...files,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getCurrentDirectory: () => ROOT,
    getSourceFile(name, version) {
      if (names.includes(name)) return ts.createSourceFile(name, sources[names.indexOf(name)], version);
      if (!parsed.has(name)) parsed.set(name, files.getSourceFile(name, version));
      return parsed.get(name);
    },
  });

  const scripts: string[] = [];
  const errors: string[] = [];
  for (const name of names) {
    const file = program.getSourceFile(name)!;
    for (const error of [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]) {
      const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
      errors.push(`Line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`);
    }
    program.emit(file, (_, script) => scripts.push(script));
  }
  return { scripts, errors };
}
