import { readFileSync, writeFileSync } from 'node:fs';

/** A checked-in file's bytes. With UPDATE_GOLDEN=1 the file is first replaced by what the code gives now. */
export function golden(path: string, current: string | Uint8Array): Buffer {
  if (process.env.UPDATE_GOLDEN === '1') writeFileSync(path, current);
  return readFileSync(path);
}
