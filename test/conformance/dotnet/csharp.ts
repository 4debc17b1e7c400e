import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { sharedPath } from '../shared';

/** The first run on a machine assembles the compiler and the runtime. */
export const FIRST_RUN_MILLIS = 900_000;

export type Library = 'systemTextJson' | 'aspNetCore' | 'jsonNet';

/** Compiles and runs a C# file, and gives what it prints. */
export function runCSharp(file: string, args: string[], input: string): string {
  return execFileSync('bash', [sharedPath('dotnet/csharp'), file, ...args], {
    input,
    encoding: 'utf8',
    timeout: FIRST_RUN_MILLIS,
  });
}

/** Interop.cs, compiled once and kept running. No other C# program can start until it is stopped. */
export function startInterop() {
  const child = spawn('bash', [sharedPath('dotnet/csharp'), join(__dirname, 'Interop.cs')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    /** The sample as the library writes it, or with `json`, what the library writes after reading that. */
    async ask(library: Library, settings: string, sample: string, json?: string): Promise<string> {
      child.stdin.write(`${JSON.stringify({ library, settings, sample, json })}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error('The C# program has ended.');
      const answer = JSON.parse(value);
      if (answer.error) throw new Error(`.NET refuses: ${answer.error}`);
      return answer.json;
    },
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}
