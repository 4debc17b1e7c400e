import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync, type BuildOptions } from 'esbuild';

const root = join(__dirname, '../..');
const installed = join(root, 'node_modules/class-transformer');
let folder: string;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'keywise-copies-'));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  cpSync(join(installed, 'cjs'), join(folder, 'second/cjs'), { recursive: true });
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Bundles a program with keywise, runs it in a process of its own, and gives what it prints or throws. */
function run(program: string, { alias, ...options }: BuildOptions = {}): string {
  const { outputFiles } = buildSync({
    stdin: { contents: program, loader: 'ts', resolveDir: folder },
    bundle: true,
    write: false,
    platform: 'node',
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    alias: { keywise: join(root, 'src/index.ts'), ...alias },
    ...options,
  });
  const file = join(folder, 'program.cjs');
  const report = 'process.on("uncaughtException", (error) => console.log(String(error)));\n';
  writeFileSync(file, report + outputFiles![0].text);
  return spawnSync(process.execPath, [file], { encoding: 'utf8' }).stdout.trim();
}

const user = (from: string, before = '') => `
  import { Serializer } from 'keywise';
  import { Exclude, Expose } from ${JSON.stringify(from)};
  class User { @Expose({ name: 'Name' }) name = 'ann'; @Exclude() password = 'secret'; }
  ${before}
  console.log(new Serializer().toJson(new User()));`;

const MAPPED = `
  import { JsonIgnore, Serializer } from 'keywise';
  import { PartialType, PickType } from '@nestjs/mapped-types';
  class User { name = 'ann'; @JsonIgnore() password = 'secret'; }
  const Dto = PickType(PartialType(User), ['name', 'password']);
  const serializer = new Serializer();
  console.log(serializer.toJson(new Dto()), JSON.stringify(serializer.fromJson('{}', Dto)));`;

describe('in a bundle that has class-transformer’s ES build beside its CommonJS one', () => {
  const split = {
    alias: {
      'class-transformer': join(installed, 'esm5/index.js'),
      'class-transformer/cjs/storage.js': join(installed, 'cjs/storage.js'),
    },
  };

  test.each([false, true])('the decorators are honoured (minified: %s)', (minify) => {
    expect(run(user('class-transformer'), { ...split, minify })).toBe('{"Name":"ann"}');
  });

  test('those of the CommonJS build are too', () => {
    expect(run(user(join(installed, 'cjs/index.js')), split)).toBe('{"Name":"ann"}');
  });

  test('Map.prototype is left as it was', () => {
    expect(
      run(`const { has } = Map.prototype; ${user('class-transformer')} console.log(has === Map.prototype.has);`, split),
    ).toMatch(/true$/);
  });

  test('metadata that cannot be reached is an error that names the fix', () => {
    expect(run(user('class-transformer', 'Object.freeze(Map.prototype);'), split)).toMatch(
      /^ContractError: class-transformer's metadata cannot be reached.*'class-transformer\/cjs'/,
    );
  });

  test('a mapped type, which copies within the other build, is an error', () => {
    expect(run(MAPPED, { ...split, external: ['@nestjs/mapped-types'] })).toMatch(
      /^ContractError: .* is a mapped type, and class-transformer is loaded twice/,
    );
  });
});

describe('with two installed copies', () => {
  const second = () => join(folder, 'second/cjs/index.js');

  test('the decorators of the one that keywise does not import are honoured', () => {
    expect(run(user(second()), { packages: 'external', external: [second()] })).toBe('{"Name":"ann"}');
  });

  test('a mapped type works where it uses the copy that keywise imports', () => {
    expect(run(`import ${JSON.stringify(second())}; ${MAPPED}`, { packages: 'external', external: [second()] })).toBe(
      '{"name":"ann"} {}',
    );
  });

  test('a mapped type is an error where it uses the other', () => {
    const alias = {
      'class-transformer': second(),
      'class-transformer/cjs/storage.js': join(folder, 'second/cjs/storage.js'),
    };
    expect(run(MAPPED, { alias, packages: 'external', external: Object.values(alias) })).toMatch(
      /^ContractError: .* is a mapped type/,
    );
  });
});

test('a minified mapped type is still known for one', () => {
  const external = ['class-transformer', '@nestjs/common'];
  expect(run(MAPPED, { minify: true, external, define: { 'import.meta.url': '__filename' } })).toBe(
    '{"name":"ann"} {}',
  );
});
