import type { Class } from '../../../internal';
import { isKind } from '../application';

// The drop-ins import what the start-up checks are part of, so the checks know them through this list.
const dropIns: Class[] = [];

export function markDropIn(type: Class): void {
  dropIns.push(type);
}

/** Whether a pipe or an interceptor, or its class, steps aside on the routes that keywise serves. */
export function isDropIn(enhancer: unknown): boolean {
  return dropIns.some((type) => isKind(enhancer, type));
}
