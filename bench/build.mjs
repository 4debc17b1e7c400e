// Compiles the benchmark into dist/. typia and Deepkit each need a compiler plugin.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const ts = require('typescript');
const here = import.meta.dirname;

const config = ts.getParsedCommandLineOfConfigFile(join(here, 'tsconfig.json'), {}, ts.sys);
const program = ts.createProgram(config.fileNames, config.options);
const diagnostics = [...ts.getPreEmitDiagnostics(program)];
const typia = require('typia/lib/transform').transform(program, {}, { addDiagnostic: (one) => diagnostics.push(one) });

rmSync(config.options.outDir, { recursive: true, force: true });
program.emit(undefined, undefined, undefined, false, { before: [typia] });
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(config.options)));
  process.exit(1);
}

// One file at a time, Deepkit's plugin cannot follow an import of types, so it gets their text.
const fileName = join(here, 'src/contenders/deepkit.ts');
const source = readFileSync(fileName, 'utf8').replace(/^import .* '..\/wire';$/m, () =>
  readFileSync(join(here, 'src/wire.ts'), 'utf8'),
);
const { outputText } = ts.transpileModule(source, {
  fileName,
  compilerOptions: { ...config.options, configFilePath: join(here, 'tsconfig.json') },
  transformers: { before: [require('@deepkit/type-compiler').transformer] },
});
writeFileSync(join(config.options.outDir, 'bench/src/contenders/deepkit.js'), outputText);
