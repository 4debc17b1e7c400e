import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A path in the folder of outside test material, which stands beside the checkout. */
export function sharedPath(name: string): string {
  return join(__dirname, '../../../shared', name);
}

export function sharedJson<T>(name: string): T {
  return JSON.parse(readFileSync(sharedPath(name), 'utf8'));
}
