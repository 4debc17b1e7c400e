import type { Location } from '../../internal';

/** Where text ends that starts at this location. As in the reader, LF, CRLF and a lone CR each end a line. */
export function locationAfter(start: Location, text: string): Location {
  let { line } = start;
  let lineStart = 1 - start.column;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    if (text[at + 1] !== '\n') line++;
    lineStart = Math.max(lineStart, at + 1);
  }
  return { line, column: text.length - lineStart + 1 };
}
