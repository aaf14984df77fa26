import { fineness } from "../../audit";
import { gridTiers, isExact, lossGrid, type LossGrid } from "./loss-grid";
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

/** The classes of equal amounts, if listing their outcomes is the better way. */
function classesToList(
  amounts: Float64Array,
  counts: Int32Array,
  grid: LossGrid,
): ReturnType<typeof amountClasses> | undefined {
  const classes = amountClasses(amounts, counts);
  const outcomes = classes.reduce((product, { names }) => Math.min(product * (names + 1), MOST_OUTCOMES + 1), 1);
  const points = grid.steps.reduce((sum, step, i) => sum + counts[i] * step, 1);
  const gridCost = points * Math.max(1, counts.length / ROWS_PER_LISTING);
  return outcomes <= MOST_OUTCOMES && (!isExact(grid) || (classes.length > 1 && outcomes < gridCost))
    ? classes
    : undefined;
}

/** How far the law blurs a sum: the unit of its bounded grid, or 0 if it is exact. */
export function blurOf(amounts: Float64Array, counts: Int32Array): number {
  const grid = lossGrid(amounts, counts);
  return isExact(grid) || classesToList(amounts, counts, grid) ? 0 : grid.unit;
}

/**
 * Laws that between them serve the rising `strikes`, each from its `first` on.
 * @param finer Divides the unit of a bounded grid.
 */
export function conditionalLaws(
  amounts: Float64Array,
  counts: Int32Array,
  strikes: Float64Array,
  finer = 1,
): { first: number; law: ConditionalLaw }[] {
  const classes = classesToList(amounts, counts, lossGrid(amounts, counts));
  if (classes) return [{ first: 0, law: new LossOutcomes(classes, counts, strikes) }];
  return gridTiers(amounts, counts, strikes, finer * fineness()).map(({ grid, first, end }) => ({
    first,
    law: new LossRecursion(amounts, counts, grid, strikes.subarray(first, end)),
  }));
}
