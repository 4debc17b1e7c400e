import { spawnSync } from 'node:child_process';

/** The caller's environment, less what an enclosing `npm run` says of its own project. */
const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)_|FORCE_COLOR$)/.test(name)),
);

/** What a command prints. Throws, with all that it printed, if it fails. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...ENV, NO_COLOR: '1' },
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: 600_000,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed. ${error ?? ''}\n${stdout}${stderr}`);
  return stdout;
}

export function node(cwd: string, ...args: string[]): string {
  return run(cwd, process.execPath, ...args);
}

export function npm(cwd: string, ...args: string[]): string {
  return run(cwd, 'npm', ...args, '--prefer-offline', '--no-audit', '--no-fund');
}
