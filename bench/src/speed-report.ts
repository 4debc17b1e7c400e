import { table } from './processes';
import type { Row } from './speed';

const JOBS: Record<Row['job'], string> = {
  write: 'write',
  toJson: 'write to a string',
  read: 'read',
  readBytes: 'read from bytes',
  toPlain: 'toPlain',
  fromPlain: 'fromPlain',
};

const label = ({ title, job }: Row): string => `${title}, ${JOBS[job]}`;
const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;

/** A table for the rows that every library takes part in, and one for those with a single rival. */
export function speedTables(rows: readonly Row[]): string {
  return [rows.filter((row) => !row.hasOneRival), rows.filter((row) => row.hasOneRival)]
    .filter((group) => group.length > 0)
    .map(speedTable)
    .join('\n\n');
}

function speedTable(rows: readonly Row[]): string {
  const others = [...new Set(rows.flatMap((row) => Object.keys(row.times)))].filter((name) => name !== 'keywise');
  const cells = rows.map((row) => {
    const own = row.times.keywise;
    const ratios = others.map((name) => row.times[name] / own);
    return [
      label(row),
      own < 0.1 ? `${(own * 1000).toPrecision(3)} µs` : `${own.toPrecision(3)} ms`,
      ...ratios.map((ratio) => (Number.isNaN(ratio) ? '' : ratio < 0.995 ? `**${times(ratio)}**` : times(ratio))),
    ];
  });
  return table(['Workload', 'keywise', ...others], cells);
}

const [LEFT, TOP, ROW, WIDTH] = [190, 64, 46, 520];
const [LEAST, MOST] = [0.5, 64];
const SERIES: readonly { name: string; color: string; time(times: Row['times']): number }[] = [
  { name: 'hand-written', color: '#8a8f98', time: (times) => times['hand-written'] },
  {
    name: 'the fastest other library',
    color: '#2f6fdd',
    time: ({ keywise: _ours, '`compile: false`': _uncompiled, 'hand-written': _byHand, ...libraries }) =>
      Math.min(...Object.values(libraries)),
  },
  { name: 'class-transformer', color: '#d9822b', time: (times) => times['class-transformer'] },
];

function xOf(ratio: number): number {
  const share = Math.log(Math.min(Math.max(ratio, LEAST), MOST) / LEAST) / Math.log(MOST / LEAST);
  return Math.round(LEFT + WIDTH * share);
}

/** Bars from keywise's time to each other's, on a logarithmic scale. */
export function speedChart(all: readonly Row[], version: string): string {
  const rows = all.filter(({ job, hasOneRival }) => !hasOneRival && (job === 'write' || job === 'read'));
  const bottom = TOP + rows.length * ROW;
  const text = (x: number, y: number, content: string, more = ''): string =>
    `<text x="${x}" y="${y}" ${more}>${content}</text>`;
  const grid = [0.5, 1, 2, 4, 8, 16, 32, 64].flatMap((ratio) => [
    `<path d="M${xOf(ratio)} ${TOP - 6}V${bottom}" stroke="${ratio === 1 ? '#222' : '#e3e5e8'}"/>`,
    text(xOf(ratio), bottom + 16, ratio === 1 ? 'keywise' : `${ratio}×`, 'text-anchor="middle"'),
  ]);
  const legend = SERIES.flatMap(({ name, color }, index) => [
    `<rect x="${LEFT + index * 180}" y="33" width="10" height="10" fill="${color}"/>`,
    text(LEFT + index * 180 + 15, 42, name),
  ]);
  const bars = rows.flatMap((row, line) => [
    text(LEFT - 12, TOP + line * ROW + 22, label(row), 'text-anchor="end"'),
    ...SERIES.flatMap(({ color, time }, index) => {
      const ratio = time(row.times) / row.times.keywise;
      const [from, to] = [xOf(1), xOf(ratio)].sort((a, b) => a - b);
      const y = TOP + line * ROW + index * 12;
      return [
        `<rect x="${from}" y="${y}" width="${to - from}" height="10" fill="${color}"/>`,
        text(to + 4, y + 9, times(ratio), 'font-size="10"'),
      ];
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 ${bottom + 28}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 20, `Time taken, in multiples of keywise's, on Node ${version}`, 'font-size="14" font-weight="bold"'),
    ...grid,
    ...legend,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
