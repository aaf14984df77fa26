import { BoundedCache } from "../core/cache";
import { type Content, type ContentKey, ROW_WEIGHT } from "./content-key";
import type { Outcome } from "./job";

interface Entry {
  readonly key: ContentKey;
  readonly outcome: Outcome;
}

const ENTRY_WEIGHT = 32;

function weightOf({ key, outcome: { spill, cellErrors = [] } }: Entry): number {
  return (
    ENTRY_WEIGHT * (1 + cellErrors.length) + key.weight + (spill ? spill.length * (spill[0].length + ROW_WEIGHT) : 0)
  );
}

/** Recent outcomes, up to a total weight in cells. The tables that they share have as much again, and count once each. */
export class OutcomeCache {
  private readonly entries: BoundedCache<number, Entry>;
  private readonly tables: BoundedCache<number, Content>;

  constructor(budget: number) {
    this.entries = new BoundedCache(budget, weightOf);
    this.tables = new BoundedCache(budget, ({ weight }) => weight);
  }

  /** A shared table is recognised, and the outcomes on it found, only for as long as something holds it. */
  hold(contents: readonly Content[]): void {
    for (const content of contents)
      if (content.serial !== undefined) this.tables.remember(content.serial, () => content);
  }

  get(key: ContentKey): Outcome | undefined {
    const entry = this.entries.get(key.hash);
    return entry?.key.equals(key) ? entry.outcome : undefined;
  }

  set(key: ContentKey, outcome: Outcome): void {
    this.entries.set(key.hash, { key, outcome });
  }
}
