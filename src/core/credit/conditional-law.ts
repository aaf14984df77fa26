import { gridTiers, isExact, lossGrid } from "./loss-grid";
import { amountClasses, LossOutcomes } from "./loss-outcomes";
import { LossRecursion } from "./loss-recursion";

/** Up to this many outcomes cost no more to list than a bounded grid costs: any 15 names, or 360 with two amounts. */
const MOST_OUTCOMES = 2 ** 15;
/** Adding this many rows to a grid costs about as much as listing one outcome for each of its points. */
const ROWS_PER_LISTING = 32;

/** The law of a sum of independent defaults, as some strikes see it. The amounts may be losses or recoveries. */
export interface ConditionalLaw {
  /** Points updated so far, as a measure of time spent. The caller may reset it. */
  work: number;
  /**
   * Adds weight × E[min(sum, K)] to `results` for each strike K.
   * @param negligible A probability small enough to move to a neighbouring point.
   */
  addCappedMeans(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void;
  /** Adds weight × P(sum ≤ K) in the same way. */
  addChancesAtMost(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void;
}

/** Laws that between them serve the rising `strikes`, each from its `first` on. */
export function conditionalLaws(
  amounts: Float64Array,
  counts: Int32Array,
  strikes: Float64Array,
): { first: number; law: ConditionalLaw }[] {
  const classes = amountClasses(amounts, counts);
  const outcomes = classes.reduce((product, { names }) => Math.min(product * (names + 1), MOST_OUTCOMES + 1), 1);
  const grid = lossGrid(amounts, counts);
  const points = grid.steps.reduce((sum, step, i) => sum + counts[i] * step, 1);
  const gridCost = points * Math.max(1, counts.length / ROWS_PER_LISTING);
  if (outcomes <= MOST_OUTCOMES && (!isExact(grid) || (classes.length > 1 && outcomes < gridCost)))
    return [{ first: 0, law: new LossOutcomes(classes, counts, strikes) }];
  return gridTiers(amounts, counts, strikes).map(({ grid, first, end }) => ({
    first,
    law: new LossRecursion(amounts, counts, grid, strikes.subarray(first, end)),
  }));
}
