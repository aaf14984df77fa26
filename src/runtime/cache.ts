import { type ContentKey, ROW_WEIGHT } from "./content-key";
import type { Outcome } from "./job";

interface Entry {
  readonly key: ContentKey;
  readonly outcome: Outcome;
}

const ENTRY_WEIGHT = 16;

/**
 * Recent outcomes, up to a total weight in cells. They are kept in two generations: when the young one is half the
 * budget the old one is dropped whole, and what is asked for again moves to the young one.
 */
export class OutcomeCache {
  private young = new Map<number, Entry>();
  private old = new Map<number, Entry>();
  private youngWeight = 0;

  constructor(private readonly budget: number) {}

  get(key: ContentKey): Outcome | undefined {
    const recent = this.young.get(key.hash);
    if (recent?.key.equals(key)) return recent.outcome;
    const aged = this.old.get(key.hash);
    if (!aged?.key.equals(key)) return undefined;
    this.set(aged.key, aged.outcome);
    return aged.outcome;
  }

  set(key: ContentKey, outcome: Outcome): void {
    const { spill, cellErrors = [] } = outcome;
    const weight =
      ENTRY_WEIGHT * (1 + cellErrors.length) + key.weight + (spill ? spill.length * (spill[0].length + ROW_WEIGHT) : 0);
    if (weight > this.budget / 2) return;
    if (this.youngWeight + weight > this.budget / 2) {
      this.old = this.young;
      this.young = new Map();
      this.youngWeight = 0;
    }
    this.young.set(key.hash, { key, outcome });
    this.youngWeight += weight;
  }
}
