import { optionError, quote, type PathSegment } from '../../internal';

const STEP = /\.([^.[\]*\s]+)|\[(\d+)\]|\[("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")\]|\['([^'\\]*)'\]/guy;

/** The steps of a path as errors spell it. */
export function parsePath(path: string): PathSegment[] {
  const steps = [...path.slice(1).matchAll(STEP)];
  if (`$${steps.map(([text]) => text).join('')}` !== path) {
    throw optionError(
      `The path ${quote(path)} cannot be read. Name one array or dictionary, as in $.events or $.pages[0]["all.items"].`,
    );
  }
  return steps.map(([, name, index, json, quoted]) =>
    index === undefined ? (name ?? quoted ?? (JSON.parse(json!) as string)) : Number(index),
  );
}
