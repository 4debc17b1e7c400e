import { cached } from '../../internal';
import { KEYS, metadata } from './handler';

/** Which applications need our enhancers on each class or method, which they all share. */
const holders = new WeakMap<object, Set<Marks>>();

/** The enhancers that one application has added to the metadata of the user's classes and methods. */
export class Marks {
  private readonly held = new Map<object, object>();

  hold(target: object, enhancer: object): void {
    this.held.set(target, enhancer);
    cached(holders, target, () => new Set()).add(this);
  }

  /** Takes away those that no other application holds. */
  release(): void {
    for (const [target, enhancer] of this.held) {
      const others = holders.get(target);
      if (!others?.delete(this) || others.size > 0) continue;
      for (const key of [KEYS.interceptors, KEYS.pipes]) {
        const rest = metadata<unknown[]>(key, target)?.filter((other) => other !== enhancer) ?? [];
        if (rest.length > 0) Reflect.defineMetadata(key, rest, target);
        else Reflect.deleteMetadata(key, target);
      }
    }
  }
}
