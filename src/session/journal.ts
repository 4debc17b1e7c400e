import { areEqual } from '../support/equality';
import { isDate, isMap, isSet } from '../support/value-kind';
import { get, isArray } from '../support/values';

/** Remembers what `populate` changes, so that a failure can put it back. */
export class Journal {
  private readonly steps: (() => void)[] = [];

  /** Call before the first change to an object's own properties or a Map's entries. */
  remember(target: object): void {
    const before = new Set(Reflect.ownKeys(target));
    this.steps.push(() => {
      for (const key of Reflect.ownKeys(target)) if (!before.has(key)) Reflect.deleteProperty(target, key);
    });
    for (const key of before) {
      const descriptor = Object.getOwnPropertyDescriptor(target, key) ?? {};
      // MobX turns fields into enumerable accessors. Any other getter is left unasked.
      if (descriptor.writable ?? (descriptor.enumerable && descriptor.set))
        this.rememberProperty(target, key, descriptor);
    }
    if (!isMap(target)) return;
    // Undone before the properties, which the `set` of a subclass may change again.
    const entries = [...target];
    this.steps.push(() => {
      target.clear();
      for (const [key, value] of entries) target.set(key, value);
    });
  }

  /** Call before a setter, whose state may be private. `own` is how to define the property again if it is deleted. */
  rememberProperty(target: object, key: string | symbol, own?: PropertyDescriptor): void {
    const before = get(target, key);
    // A setter may change the collection that it holds in place, as those of mobx-state-tree do.
    const content = own?.writable ? undefined : copyOf(before);
    this.steps.push(() => {
      if (own !== undefined && !Object.hasOwn(target, key)) Reflect.defineProperty(target, key, own);
      // An assignment, since observable objects and drafts hear of nothing else.
      else if (!Object.is(get(target, key), before)) Reflect.set(target, key, before);
      else if (content && !areEqual(copyOf(before), content)) Reflect.set(target, key, content);
    });
  }

  /** For what is kept beside an object, and not in it. */
  onUndo(step: () => void): void {
    this.steps.push(step);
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

function copyOf(value: unknown): object | undefined {
  if (isArray(value)) return [...value];
  if (isSet(value)) return new Set(value);
  return isDate(value) ? new Date(value.getTime()) : undefined;
}
