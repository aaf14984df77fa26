/**
 * Recent values, up to a total weight. They are kept in two generations: when the young one is half the budget the old
 * one is dropped whole, and what is asked for again moves to the young one. Undefined is never kept.
 */
export class BoundedCache<Key, Value> {
  private young = new Map<Key, Value>();
  private old = new Map<Key, Value>();
  private youngWeight = 0;

  constructor(
    private readonly budget: number,
    private readonly weightOf?: (value: Value) => number,
  ) {}

  get(key: Key): Value | undefined {
    const recent = this.young.get(key);
    if (recent !== undefined || this.old.size === 0) return recent;
    const aged = this.old.get(key);
    return aged === undefined ? undefined : this.set(key, aged);
  }

  set(key: Key, value: Value): Value {
    const weight = this.weightOf ? this.weightOf(value) : 1;
    if (value === undefined || weight > this.budget / 2) return value;
    if (this.youngWeight + weight > this.budget / 2) {
      this.old = this.young;
      this.young = new Map();
      this.youngWeight = 0;
    }
    this.young.set(key, value);
    this.youngWeight += weight;
    return value;
  }

  remember(key: Key, make: (key: Key) => Value): Value {
    const known = this.get(key);
    return known === undefined ? this.set(key, make(key)) : known;
  }
}
