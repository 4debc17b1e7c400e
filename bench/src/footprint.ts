import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { ROOT, run, table } from './processes';
import { median } from './timing';

const LOADS = {
  require: `require('reflect-metadata'); require('class-transformer'); const start = performance.now(); require('keywise');`,
  import: `await import('reflect-metadata'); await import('class-transformer'); const start = performance.now(); await import('keywise');`,
};

function loadMillis(how: keyof typeof LOADS): string {
  const script = `(async () => { ${LOADS[how]} console.log(performance.now() - start); })()`;
  return `${median(Array.from({ length: 21 }, () => Number(run(['--eval', script])))).toFixed(1)} ms`;
}

function gzippedSize(): string {
  const { outputFiles } = buildSync({
    entryPoints: [join(ROOT, 'dist/module/index.mjs')],
    bundle: true,
    minify: true,
    format: 'esm',
    packages: 'external',
    write: false,
  });
  return `${(gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000).toFixed(1)} kB`;
}

function peak(job: string): string[] {
  const cells = ['keywise', 'hand-written'].map((name) => `${run([join(__dirname, 'memory.js'), name, job])} MiB`);
  return [`Peak memory to ${job} a million-entry Map`, ...cells];
}

export function footprint(): string {
  return table(
    ['', 'keywise', 'hand-written'],
    [
      peak('write'),
      peak('read'),
      ['Loading the root by `require`, after its peers', loadMillis('require'), ''],
      ['Loading the root by `import`, after its peers', loadMillis('import'), ''],
      ['The root, minified and gzipped, without its peers', gzippedSize(), ''],
    ],
  );
}
