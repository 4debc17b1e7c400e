// Runs the parts that the arguments name, or all of them, and puts each result into docs/performance.md.
// `try ROWS [CONTENDERS]` times briefly the rows of the speed table that match a pattern, and only prints them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { footprint } from './footprint';
import { nest } from './nest';
import { BENCH, NODES, OWN_NODE, ROOT, run } from './processes';
import type { Row } from './speed';
import { speedChart, speedTables } from './speed-report';

const PAGE = join(ROOT, 'docs/performance.md');

function speed(node: string, patterns: readonly string[] = []): string {
  const version = run(['--print', 'process.versions.node'], node);
  const rows = JSON.parse(run([join(__dirname, 'speed.js'), ...patterns], node)) as Row[];
  if (node === OWN_NODE && patterns.length === 0)
    writeFileSync(join(ROOT, 'docs/performance.svg'), speedChart(rows, version));
  return `### Node ${version}\n\n${speedTables(rows)}`;
}

const PARTS: Record<string, () => string | Promise<string>> = {
  speed: () => NODES.map((node) => speed(node)).join('\n\n'),
  'drop-in': () => NODES.map((node) => run([join(__dirname, 'drop-in.js')], node)).join('\n\n'),
  nest,
  footprint,
  stream: () => run(['--max-old-space-size=128', join(BENCH, 'stream.mjs')]),
  scaling: () => run([join(BENCH, 'scaling.mjs')]),
};

async function main(names: readonly string[]): Promise<void> {
  if (names[0] === 'try') {
    if (names.length === 1) throw new Error('Name the rows, as in: try "orders read" "hand|typia"');
    for (const node of NODES) console.log(`${speed(node, names.slice(1))}\n`);
    return;
  }
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) throw new Error(`There is no part ${unknown}. Use ${Object.keys(PARTS).join(', ')}.`);
  for (const name of names) {
    const result = await PARTS[name]();
    console.log(`${result}\n`);
    const place = new RegExp(`(?<=<!-- ${name} -->\n)[^]*?(?=<!-- end -->)`);
    writeFileSync(
      PAGE,
      readFileSync(PAGE, 'utf8').replace(place, () => `${result}\n`),
    );
  }
}

void main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS));
