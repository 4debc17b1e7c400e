// Builds what bundlers get: an ES module for each source file, so that they can drop the files that a program does not
// use. Each entry point is a list of exports at the top of the folder, and the rest lies under src/.
//
// package.json's `sideEffects` names the files that must stay even if none of their exports is used. It also names the
// sources, which are not published, so that esbuild drops none of them here.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import { build } from 'esbuild';

/** Loads reflect-metadata and defines `Symbol.metadata`. Every entry point promises both, whatever is imported from it. */
const SET_UP = 'src/sources/store';

const slashed = (path) => path.replaceAll('\\', '/');

/** `entries` has the source of each entry point, by its name. */
export async function writeBundlerModules(root, entries, folder) {
  const { imports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const sources = readdirSync(join(root, 'src'), { recursive: true })
    .map((file) => `src/${slashed(file)}`)
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'));
  const entryFiles = {
    name: 'entry-files',
    setup(plugin) {
      plugin.onResolve({ filter: /^entry:/ }, ({ path }) => ({ path: path.slice(6), namespace: 'entry' }));
      // esbuild would make the namespace that t-object.ts imports inside t.ts, where it would keep every member alive.
      plugin.onResolve({ filter: /^\.\/t$/ }, () => ({ path: './t.js', external: true }));
      plugin.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
        contents: `import './${SET_UP}'; export * from './src/${entries[path]}';`,
        resolveDir: root,
      }));
    },
  };
  // With every file as an entry point, splitting gives each a chunk of its own. Compiling the files one by one would
  // not put the values of another file's enums in place, and the JSON reader's speed depends on that.
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      ...Object.keys(entries).map((name) => ({ in: `entry:${name}`, out: name })),
      ...sources.map((file, index) => ({ in: file, out: `source-${index}` })),
    ],
    plugins: [entryFiles],
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    packages: 'external',
    outdir: 'out',
    write: false,
    metafile: true,
  });
  const texts = new Map(outputFiles.map(({ path, text }) => [slashed(relative(root, path)), text]));

  /** An output's path in the folder: an entry point's name, or the path of the source in it. */
  function pathOf(output) {
    const name = posix.basename(output, '.js');
    const source = Object.keys(metafile.outputs[output].inputs).at(-1);
    return name in entries ? `${name}.mjs` : (source?.replace(/\.ts$/, '.mjs') ?? `src/${name}.mjs`);
  }

  // No module names these. package.json's `imports` puts them in the place of others.
  const isForBrowsers = (output) =>
    Object.values(imports).some(({ browser }) => browser === `./dist/module/${pathOf(output)}`);
  // The set grows as it is walked.
  const wanted = new Set([
    ...Object.keys(entries).map((name) => `out/${name}.js`),
    ...[...texts.keys()].filter(isForBrowsers),
  ]);
  for (const output of wanted) {
    const path = pathOf(output);
    const text = texts.get(output).replace(/(^import|\bfrom) "\.\/([\w-]+\.js)";\n/gm, (_, keyword, file) => {
      const target = pathOf(`out/${file}`);
      // esbuild makes an entry point import every chunk below it, also where it uses nothing of it.
      if (keyword === 'import' && target !== `${SET_UP}.mjs`) return '';
      wanted.add(`out/${file}`);
      const alias = Object.keys(imports).find((name) => imports[name].default === `./dist/module/${target}`);
      return `${keyword} "${alias ?? posix.relative(posix.dirname(path), target).replace(/^(?!\.)/, './')}";\n`;
    });
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
