/**
 * A least-recently-used cache with a budget for the total cost of its values. The newest value is
 * always kept, even if it exceeds the budget. `release` is called for each value that is removed.
 */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; cost: number }>();
  readonly #budget: number;
  readonly #release: ((value: Value) => void) | undefined;
  #cost = 0;

  constructor(budget: number, release?: (value: Value) => void) {
    this.#budget = budget;
    this.#release = release;
  }

  get(key: Key): Value | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value;
  }

  set(key: Key, value: Value, cost = 1): void {
    this.delete(key);
    for (const oldest of this.#entries.keys()) {
      if (this.#cost + cost <= this.#budget) break;
      this.delete(oldest);
    }
    this.#entries.set(key, { value, cost });
    this.#cost += cost;
  }

  clear(): void {
    for (const key of this.#entries.keys()) this.delete(key);
  }

  delete(key: Key): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#cost -= entry.cost;
    this.#release?.(entry.value);
  }
}
