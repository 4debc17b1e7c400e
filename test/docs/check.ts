import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile, ROOT } from './compile';
import { FENCE_END, programsOf, type Program } from './page';

let folder: string | undefined;

/** A project that has a fresh build of keywise, and finds the checkout's packages in the folder above it. */
function project(): string {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'keywise-docs-'));
    const installed = join(folder, 'project/node_modules/keywise');
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
    execFileSync(process.execPath, [join(ROOT, '.ci/build.mjs'), '--no-types', '--out', join(installed, 'dist')]);
    copyFileSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
  }
  return join(folder, 'project');
}

export function removeProject(): void {
  if (folder) rmSync(folder, { recursive: true, force: true });
}

function run(script: string, { examples }: Program): string[] {
  const cwd = project();
  writeFileSync(join(cwd, 'example.mjs'), script);
  const { status, error, stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1' },
    timeout: 100_000,
  });
  const outputs = stdout.split(`${FENCE_END}\n`);
  if (status !== 0 || outputs.length <= examples.length) {
    const { line } = examples[Math.min(outputs.length, examples.length) - 1];
    return [`Line ${line}: the example did not finish.\n${error?.message ?? ''}${stderr}`];
  }
  // What a callback prints after the program's last line belongs to the last fence.
  outputs[examples.length - 1] += outputs[examples.length];
  return examples.flatMap(({ line, output }, index) => {
    const printed = outputs[index].replace(/\n$/, '');
    if (output === undefined || output === printed) return [];
    return `Line ${line}: the page shows\n${output}\nbut the example prints\n${printed}`;
  });
}

/** Compiles and runs a page's examples, and throws all that is wrong with them. */
export function checkPage(markdown: string): void {
  const programs = programsOf(markdown);
  if (programs.length === 0) return;
  const { scripts, errors } = compile(programs.map(({ source }) => source));
  const faults = errors.length > 0 ? errors : programs.flatMap((program, index) => run(scripts[index], program));
  if (faults.length > 0) throw new Error(faults.join('\n\n'));
}
