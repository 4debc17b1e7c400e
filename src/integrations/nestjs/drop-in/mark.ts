import type { Class } from '../../../internal';
import { isKind } from '../application';

// The drop-ins import what the start-up checks are part of, so the checks know them through this list.
const dropIns: Class[] = [];

/** Also gives it its name, which Nest's messages show. A bundler numbers it, since Nest's own class has the same. */
export function markDropIn(type: Class, name: string): void {
  Object.defineProperty(type, 'name', { value: name });
  dropIns.push(type);
}

/** Whether a pipe or an interceptor, or its class, steps aside on the routes that keywise serves. */
export function isDropIn(enhancer: unknown): boolean {
  return dropIns.some((type) => isKind(enhancer, type));
}
