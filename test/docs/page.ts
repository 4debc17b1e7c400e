/** Fences that hold no JavaScript or TypeScript, and so are not run. */
const NOT_RUN = ['sh', 'json', 'text', 'http', 'csharp'];

/** A program prints this line at the end of each of its fences, which tells their outputs apart. */
export const FENCE_END = '--- end of fence ---';

interface Fence {
  kind: string;
  /** The line of the opening mark, from 1. */
  line: number;
  lines: string[];
}

export interface Example {
  line: number;
  /** What the page says that it prints, if it says. */
  output?: string;
}

/** A `ts` fence and the `ts continued` fences after it. Its source keeps the page's line numbers. */
export interface Program {
  source: string;
  examples: Example[];
}

function fencesOf(markdown: string): Fence[] {
  const fences: Fence[] = [];
  let open: { fence: Fence; margin: number; mark: string } | undefined;
  for (const [index, line] of markdown.split(/\r?\n/).entries()) {
    const [, margin, mark, kind] = /^((?:[\s>]|[-*] |\d+\. )*)(`{3,}|~{3,})([^`]*)$/.exec(line) ?? [];
    if (!open) {
      if (mark) open = { fence: { kind: kind.trim(), line: index + 1, lines: [] }, margin: margin.length, mark };
    } else if (mark?.startsWith(open.mark) && !kind.trim()) {
      fences.push(open.fence);
      open = undefined;
    } else {
      open.fence.lines.push(line.slice(open.margin));
    }
  }
  if (open) throw new Error(`Line ${open.fence.line}: the fence is never closed.`);
  return fences;
}

/** The programs of a page. Throws on a fence that the convention does not know, since it could hide an example. */
export function programsOf(markdown: string): Program[] {
  const programs: Program[] = [];
  let previous: Example | undefined;
  for (const { kind, line, lines } of fencesOf(markdown)) {
    if (kind === 'ts' || kind === 'ts continued') {
      if (kind === 'ts') programs.push({ source: '', examples: [] });
      const program = programs.at(-1);
      if (!program) throw new Error(`Line ${line}: there is no program to continue.`);
      program.source += '\n'.repeat(line + 1 - program.source.split('\n').length);
      program.source += [...lines, `;console.log('${FENCE_END}');`].join('\n');
      program.examples.push((previous = { line }));
      continue;
    }
    if (kind === 'text output') {
      if (!previous) throw new Error(`Line ${line}: this output does not follow an example.`);
      previous.output = lines.join('\n');
    } else if (!NOT_RUN.includes(kind)) {
      const known = ['ts', 'ts continued', 'text output', ...NOT_RUN].join(', ');
      throw new Error(`Line ${line}: unknown fence "${kind}". Use one of: ${known}.`);
    }
    previous = undefined;
  }
  return programs;
}
