import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sharedJson } from '../shared';
import { DIFFERENCES } from './differences';
import { judge, type Row } from './judge';

const tables = (['keys', 'values', 'reads'] as const).map((name) => ({
  name,
  rows: sharedJson<Row[]>(`dotnet/${name}.json`).map((row) => {
    const judged = { ...row, ...judge(name, row) };
    const difference = Object.keys(DIFFERENCES).find((title) => DIFFERENCES[title](judged));
    return { ...judged, group: judged.outcome === 'match' ? 'Match' : difference };
  }),
}));

const counts = ['Match', ...Object.keys(DIFFERENCES)].map((group) => [
  group,
  ...tables.map(({ rows }) => String(rows.filter((row) => row.group === group).length)),
]);

afterAll(() => {
  const lines = [
    ['', ...tables.map(({ name }) => name)],
    ...counts,
    ['All rows', ...tables.map(({ rows }) => String(rows.length))],
  ].map(([title, ...cells]) => title.padEnd(30) + cells.map((cell) => cell.padStart(8)).join(''));
  process.stdout.write(`${lines.join('\n')}\n`);
});

test.each(tables)('each row of $name.json matches, or is a deliberate difference', ({ rows }) => {
  expect(rows.filter(({ group }) => group === undefined)).toEqual([]);
});

test('the docs list every difference, with its number of rows', () => {
  const page = readFileSync(join(__dirname, '../../../docs/dotnet.md'), 'utf8');
  const documented = [...page.matchAll(/^\| (.+?) +\| +(\d+) \| +(\d+) \| +(\d+) \|/gm)].map((match) => match.slice(1));
  expect(documented).toEqual(counts);
});
