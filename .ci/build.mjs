// Builds dist/. Usage: node .ci/build.mjs [--no-types] [--out FOLDER]
//
// The core is one CommonJS file that every entry point shares, by `require` and by `import`, so a process has one copy
// of its metadata and classes. Each entry point's own code comes in both forms, since an ES module must be able to
// import peers that are ES modules only.
// keywise/nestjs has state of its own, so its "module-sync" condition gives `require` the ES module too.
// Bundlers get other files, through the "module" condition: see bundler-modules.mjs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build, transform } from 'esbuild';
import { writeBundlerModules } from './bundler-modules.mjs';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const { values } = parseArgs({ options: { 'no-types': { type: 'boolean' }, out: { type: 'string' } } });
const dist = values.out ? resolve(values.out) : join(root, 'dist');
const entries = { index: 'index', t: 't' };
for (const path of Object.keys(require('../package.json').exports)) {
  const [, name] = /^\.\/([\w-]+)$/.exec(path) ?? [];
  if (name) entries[name] ??= `integrations/${name}/index`;
}

/** Makes every entry point reach the whole core, so that splitting puts the core in one piece. */
const wholeCore = {
  name: 'whole-core',
  setup(plugin) {
    plugin.onResolve({ filter: /^entry:/ }, ({ path }) => ({ path: path.slice(6), namespace: 'entry' }));
    plugin.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
      contents: `import './index'; export * from './${path}';`,
      resolveDir: join(root, 'src'),
    }));
  },
};

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: Object.entries(entries).map(([out, path]) => ({ in: `entry:${path}`, out })),
  plugins: [wholeCore],
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  packages: 'external',
  chunkNames: 'shared-[hash]',
  outdir: dist,
  write: false,
  metafile: true,
});

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist, { recursive: true });
await writeBundlerModules(root, entries, join(dist, 'module'));
for (const { path, text } of outputFiles) {
  const name = basename(path, '.js');
  const { code } = await transform(text, {
    format: 'cjs',
    platform: 'node',
    target: 'es2022',
    supported: { 'dynamic-import': false },
    // Less to load, with the names that stack traces show.
    minifyWhitespace: true,
    lineLimit: 120,
  });
  // esbuild exports through two getters, which an integration would run at each use of the core.
  const plainExports = name in entries ? '' : 'module.exports = { ...module.exports };\n';
  writeFileSync(join(dist, `${name}.js`), `'use strict';\n${code}${plainExports}`);
  if (!(name in entries)) {
    // To find what a CommonJS file exports, `import` scans all of it, which takes longer than loading it. So it gets a list.
    const [, { exports }] = Object.entries(metafile.outputs).find(([file]) => basename(file, '.js') === name);
    const list = exports.map((one) => `exports.${one} = shared.${one};\n`).join('');
    writeFileSync(join(dist, `${name}.cjs`), `const shared = require('./${name}.js');\n${list}`);
    continue;
  }
  writeFileSync(join(dist, `${name}.mjs`), text.replace(/("\.\/shared-\w+)\.js"/g, '$1.cjs"'));
  for (const [ending, index] of Object.entries({ 'd.ts': 'index.js', 'd.mts': 'index.mjs' })) {
    // A user's own declarations can name the core's types only if the compiler has loaded the root.
    const loadRoot = name === 'index' ? '' : `import './${index}';\n`;
    writeFileSync(join(dist, `${name}.${ending}`), `${loadRoot}export * from './types/${entries[name]}.js';\n`);
  }
}

if (!values['no-types']) {
  const tsc = require.resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', join(dist, 'types')];
  execFileSync(process.execPath, [tsc, '--project', root, ...flags], { stdio: 'inherit' });
}
