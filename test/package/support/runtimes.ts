import { tool } from './places';

/** Each runtime's name, and its command. */
export const RUNTIMES = [
  ...[20, 22, 24, 26].map((version) => ({
    name: `Node ${version}`,
    command: tool(`node-${version}/bin/node`),
    flags: ['--disallow-code-generation-from-strings'],
  })),
  // Under that flag this release cannot import class-transformer's decorators by name, with or without keywise.
  { name: 'Node 20.19.0', command: tool('node-oldest/bin/node'), flags: [] },
  { name: 'Bun', command: tool('@oven/bun-linux-x64/bin/bun'), flags: ['--no-install'] },
];
