const AMBIGUOUS = Symbol('ambiguous');

/** Finds a thing by its wire name: exactly, or else in another letter case where only one thing fits. */
export class NameTable<T> {
  private readonly exact = new Map<string, T>();
  private readonly folded: Map<string, T | typeof AMBIGUOUS> | undefined;

  constructor(caseInsensitive: boolean) {
    this.folded = caseInsensitive ? new Map() : undefined;
  }

  /** The first to take a name keeps it. Returns that one. */
  add(name: string, value: T): T {
    const first = this.exact.get(name);
    if (first !== undefined) return first;
    this.exact.set(name, value);
    const lower = name.toLowerCase();
    this.folded?.set(lower, (this.folded.get(lower) ?? value) === value ? value : AMBIGUOUS);
    return value;
  }

  exactly(name: string): T | undefined {
    return this.exact.get(name);
  }

  get(name: string): T | undefined {
    const found = this.exact.get(name) ?? this.folded?.get(name.toLowerCase());
    return found === AMBIGUOUS ? undefined : found;
  }
}
