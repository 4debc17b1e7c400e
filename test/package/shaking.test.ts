import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { node } from './support/command';
import { compiled, MODES } from './support/consumer';
import { bareProject, scratch } from './support/places';

const BUNDLERS = ['esbuild', 'vite', 'webpack'];

function bundle(folder: string, ...args: string[]): string {
  node(folder, join(__dirname, 'support/bundle.mjs'), ...args);
  return readFileSync(join(folder, 'bundle/main.js'), 'utf8');
}

describe.each(BUNDLERS)('bundled by %s, minified and gzipped without the peers', (bundler) => {
  const DECORATORS = /^(Json|Dictionary|On)[A-Z]/;
  const USUAL_TYPES = [
    't.map(t.uuid, t.nullable(t.int32))',
    't.record(String, t.json)',
    't.generic(Object, t.param(0))',
    't.int64',
    't.decimal',
    't.enum({ A: 0 })',
  ];

  test.each([
    ['ValueMap', 4, /^ValueMap$/, []],
    ['every decorator', 12, DECORATORS, []],
    ['every decorator with the usual types of keywise/t', 15, DECORATORS, USUAL_TYPES],
    ['Serializer with the usual types of keywise/t', 75, /^Serializer$/, USUAL_TYPES],
    ['Serializer with t', 86, /^(Serializer|t)$/, []],
  ])('%s takes at most %d kB', (_, kilobytes, wanted, types) => {
    const folder = mkdtempSync(join(bareProject(), 'size-'));
    const exported = node(folder, '--print', "Object.keys(require('keywise')).join()").trim().split(',');
    const names = exported.filter((name) => wanted.test(name)).join();
    const program = [`import { ${names} } from 'keywise'; console.log(${names});`];
    if (types.length > 0) program.push(`import * as t from 'keywise/t'; console.log(${types.join()});`);
    writeFileSync(join(folder, 'main.mjs'), program.join('\n'));
    const { length } = gzipSync(bundle(folder, bundler, 'main.mjs', '--without-peers'), { level: 9 });
    expect(length).toBeGreaterThan(1000);
    expect(length).toBeLessThanOrEqual(kilobytes * 1000);
  });
});

test('a bundle has the code generators for Node, and not for a browser', () => {
  const folder = mkdtempSync(join(bareProject(), 'generators-'));
  writeFileSync(join(folder, 'main.mjs'), "import { Serializer } from 'keywise'; console.log(Serializer);");
  const hasGenerators = (platform: 'node' | 'browser') =>
    buildSync({ entryPoints: [join(folder, 'main.mjs')], bundle: true, write: false, platform })
      .outputFiles.map(({ text }) => text)
      .some((text) => text.includes('function write(owner, out)') || text.includes('function read(input, instance)'));
  expect([hasGenerators('node'), hasGenerators('browser')]).toEqual([true, false]);
});

describe.each(MODES)('with %s decorators', (mode) => {
  let folder: string;

  beforeAll(() => {
    folder = compiled(mode, { sources: 'shaken' });
  });

  describe.each(BUNDLERS)('a bundle by %s', (bundler) => {
    /** What a program prints, run away from node_modules. */
    function outputOf(program: string): string {
      writeFileSync(scratch('shaken.mjs'), bundle(folder, bundler, `esm/${program}.js`));
      return node(scratch(), 'shaken.mjs').trim();
    }

    test('of DTOs alone runs, and class-transformer hides what is ignored', () => {
      expect(outputOf('dtos-alone')).toBe('day,guests');
    });

    test('of DTOs that are declared before the serializer loads reads and writes them', () => {
      expect(outputOf('dtos-serialized')).toBe('{"on":"1970-01-01T00:00:00.000Z","guests":{"7":"Ann"}} Ann');
    });

    test('of DTOs with the types of keywise/t reads and writes them, and these are the members of t', () => {
      expect(outputOf('typed-serialized')).toBe('{"stock":{"7":[9007199254740993,"none"]},"extra":{"a":1.50}} true');
    });

    test("gives a class's converter a serializer inside a ValueMap", () => {
      expect(outputOf('tags-serialized')).toBe('"found"');
    });

    if (mode === 'standard') return;

    test("without Serializer says so to a class's converter that asks for one", () => {
      expect(outputOf('tags-alone')).toContain('Serializer is not in this bundle');
    });

    test('sets up reflect-metadata and Symbol.metadata, whatever it imports', () => {
      expect(outputOf('set-up')).toBe('found function symbol');
      expect(outputOf('set-up-alone')).toBe('function symbol');
    });
  });
});

test('a module that `sideEffects` leaves out has only declarations at its top', () => {
  const installed = join(bareProject(), 'node_modules/keywise');
  const { sideEffects } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const patterns = sideEffects.map(
    (glob: string) => new RegExp(`^${glob.replace(/\*+/g, (stars) => (stars === '*' ? '[^/]*' : '.*'))}$`),
  );
  const droppable = readdirSync(join(installed, 'dist/module'), { recursive: true })
    .map((file) => `./dist/module/${file}`)
    .filter((file) => file.endsWith('.mjs') && !patterns.some((pattern) => pattern.test(file)));
  const acts = (statement: ts.Statement) =>
    ts.isImportDeclaration(statement)
      ? statement.importClause === undefined && !statement.getText().includes('/sources/store.mjs')
      : ![ts.isVariableStatement, ts.isFunctionDeclaration, ts.isClassDeclaration, ts.isExportDeclaration].some((is) =>
          is(statement),
        );
  const acting = droppable.filter((file) => {
    const text = readFileSync(join(installed, file), 'utf8');
    return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true).statements.some(acts);
  });
  expect(droppable.length).toBeGreaterThan(100);
  // It hands a serializer to the classes' converters. A bundle without it has none to hand them.
  expect(acting).toEqual(['./dist/module/src/serializer.mjs']);
});
