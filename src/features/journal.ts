import { isMap, type Properties } from '../support/values';

/** Remembers what `populate` changes, so that a failure can put it back. */
export class Journal {
  private readonly steps: (() => void)[] = [];

  /** Call before the first change to an object's own properties or a Map's entries. */
  remember(target: object): void {
    const before = Object.getOwnPropertyDescriptors(target);
    this.steps.push(() => {
      const keys = Reflect.ownKeys(target);
      for (const key of keys) if (!Object.hasOwn(before, key)) Reflect.deleteProperty(target, key);
      for (const key of Reflect.ownKeys(before)) Reflect.defineProperty(target, key, before[key as string]!);
    });
    if (!isMap(target)) return;
    // Undone before the properties, which the `set` of a subclass may change again.
    const entries = [...target];
    this.steps.push(() => {
      target.clear();
      for (const [key, value] of entries) target.set(key, value);
    });
  }

  /** Call before a setter, whose state may be private. */
  rememberAccessor(target: Properties, key: string): void {
    const before = target[key];
    this.steps.push(() => {
      if (target[key] !== before) target[key] = before;
    });
  }

  undo(): void {
    for (const step of this.steps.reverse()) {
      try {
        step();
      } catch {
        // A setter that refuses its old value must not stop the rest, or hide the error that caused this.
      }
    }
  }
}
