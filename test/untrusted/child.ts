import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const ROOT = join(__dirname, '../..');

interface Run {
  readonly args?: string[];
  readonly flags?: string[];
  readonly env?: Record<string, string>;
}

/** Runs a TypeScript program in a process of its own, and returns what it prints. `file` is from the project's root. */
export function outputOf(file: string, { args = [], flags = [], env = {} }: Run = {}): string {
  return execFileSync(process.execPath, [...flags, '--import', 'tsx', file, ...args], {
    cwd: ROOT,
    env: { ...process.env, TSX_TSCONFIG_PATH: 'test/tsconfig.json', ...env },
    encoding: 'utf8',
    stdio: 'pipe',
  });
}
