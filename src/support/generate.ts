/** Binds a value for generated code, and gives the variable's name. */
export type Bind = (value: unknown) => string;

/**
 * A page's policy reports every attempt to generate code, and edge runtimes refuse it, so it is only tried under Node
 * and what acts as Node: Bun and Deno. Cloudflare's workers act so too, and are known by `WebSocketPair`.
 */
let isPermitted =
  globalThis.process?.versions?.node !== undefined &&
  !['document', 'WorkerGlobalScope', 'EdgeRuntime', 'WebSocketPair'].some((name) => name in globalThis);
let count = 0;

/**
 * The function whose source `write` gives, or nothing where code cannot be generated. A name of the user's goes into
 * the source only through `JSON.stringify`, and any other value only through `bind`.
 */
export function generate<F>(write: (bind: Bind) => string): F | undefined {
  if (!isPermitted) return undefined;
  const values: unknown[] = [];
  const source = write((value) => `$${values.push(value) - 1}`);
  const names = values.map((_, index) => `$${index}`).join();
  try {
    // The count keeps V8 from sharing one function, and what it has learnt, among classes that look alike.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the one place that generates code
    const make = new globalThis.Function('values', `'use strict';const[${names}]=values;return ${source}//${count++}`);
    return (make as (values: unknown[]) => F)(values);
  } catch (error) {
    if ((error as Error).name === 'SyntaxError') throw error;
    isPermitted = false;
    return undefined;
  }
}
