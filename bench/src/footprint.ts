import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import * as keywise from 'keywise';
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

const DECORATORS = Object.keys(keywise).filter((name) => /^(Json|Dictionary|On)[A-Z]/.test(name));

const USUAL_TYPES = [
  'map',
  'record',
  'nullable',
  'enum',
  'generic',
  'param',
  'uuid',
  'int32',
  'int64',
  'decimal',
  'json',
];

/** The size of a bundle that has only these exports of the root, and these of keywise/t. */
function size(label: string, names: string[], types: string[] = []): string[] {
  const contents = `export { ${names.join()} } from './index.mjs'; export { ${types.join()} } from './t.mjs';`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: join(ROOT, 'dist/module') },
    bundle: true,
    minify: true,
    format: 'esm',
    packages: 'external',
    write: false,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  return [`${label}, minified and gzipped, without the peers`, `${(bytes / 1000).toFixed(1)} kB`, ''];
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
      size('`ValueMap`', ['ValueMap']),
      size('Every decorator', DECORATORS),
      size('Every decorator and the usual types', DECORATORS, USUAL_TYPES),
      size('`Serializer` and the usual types', ['Serializer'], USUAL_TYPES),
      size("`Serializer` and the root's `t`", ['Serializer', 't']),
    ],
  );
}
