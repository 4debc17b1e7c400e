import { eachWorkload, glued } from '../glue';

/** It checks nothing. */
export const handWritten = glued(
  'hand-written',
  eachWorkload(() => ({
    stringify: (data: unknown) => JSON.stringify(data),
    parse: (json: string) => JSON.parse(json),
  })),
);
