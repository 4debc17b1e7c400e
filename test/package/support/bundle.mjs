// Bundles and minifies for a browser, with a bundler's default resolution, into bundle/main.js.
// Usage: node bundle.mjs BUNDLER ENTRY [--without-peers]
import { resolve } from 'node:path';
import { promisify } from 'node:util';

const [bundler, file, flag] = process.argv.slice(2);
const entry = resolve(file);
const outDir = resolve('bundle');
const external =
  flag === '--without-peers' ? ['class-transformer', 'class-transformer/cjs/storage.js', 'reflect-metadata'] : [];

const bundlers = {
  async esbuild({ build }) {
    await build({
      entryPoints: { main: entry },
      outdir: outDir,
      target: 'es2022',
      bundle: true,
      minify: true,
      format: 'esm',
      external,
    });
  },
  async vite({ build }) {
    await build({
      build: {
        outDir,
        assetsDir: '',
        rolldownOptions: { input: entry, external, output: { entryFileNames: 'main.js' } },
      },
    });
  },
  async webpack({ default: webpack }) {
    const stats = await promisify(webpack)({
      mode: 'production',
      entry,
      output: { path: outDir, trustedTypes: 'bundle' },
      externals: external.map((name) => ({ [name]: `commonjs ${name}` })),
      performance: false,
    });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());
  },
};

await bundlers[bundler](await import(bundler));
