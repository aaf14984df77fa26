import { BoundedCache } from "../core/cache";
import { type ContentKey, ROW_WEIGHT } from "./content-key";
import type { Outcome } from "./job";

interface Entry {
  readonly key: ContentKey;
  readonly outcome: Outcome;
}

const ENTRY_WEIGHT = 16;

function weightOf({ key, outcome: { spill, cellErrors = [] } }: Entry): number {
  return (
    ENTRY_WEIGHT * (1 + cellErrors.length) + key.weight + (spill ? spill.length * (spill[0].length + ROW_WEIGHT) : 0)
  );
}

/** Recent outcomes, up to a total weight in cells. */
export class OutcomeCache {
  private readonly entries: BoundedCache<number, Entry>;

  constructor(budget: number) {
    this.entries = new BoundedCache(budget, weightOf);
  }

  get(key: ContentKey): Outcome | undefined {
    const entry = this.entries.get(key.hash);
    return entry?.key.equals(key) ? entry.outcome : undefined;
  }

  set(key: ContentKey, outcome: Outcome): void {
    this.entries.set(key.hash, { key, outcome });
  }
}
