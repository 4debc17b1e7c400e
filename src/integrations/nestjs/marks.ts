import { cached } from '../../internal';
import { placeEnhancer } from './handler';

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
      for (const kind of ['interceptors', 'pipes'] as const) placeEnhancer(enhancer, kind, target, () => -1);
    }
  }
}
