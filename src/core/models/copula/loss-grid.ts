import { countAtMost } from "../../math/search";

/** An amount this close to a whole number of units, relatively, is that number. */
const TOLERANCE = 1e-9;
const FITTED_UNITS_TRIED = 200;
/** The fewest points of an inexact grid that lie below a strike, and how much finer each next grid is. */
const FEWEST_POINTS = 160;
const TIER_RATIO = 4;
const MOST_REFINEMENT = 256;

/** What each row's default adds, in units: steps + offset. */
export interface LossGrid {
  readonly unit: number;
  readonly steps: Int32Array;
  /** All 0 when the unit divides every amount. Otherwise between −1 and ½. */
  readonly offsets: Float64Array;
}

export function isExact({ offsets }: LossGrid): boolean {
  return offsets.every((offset) => offset === 0);
}

/** The shares of a default that go to the points either side of its own: Lagrange's, which keep mean and variance. */
export const shareBelow = (offset: number): number => (offset * (offset - 1)) / 2;
export const shareAbove = (offset: number): number => (offset * (offset + 1)) / 2;

/** Adds one name to a law, in place, on the points `low` to `high`. The step + 1 points below `low` must be there, as 0. */
export function addDefault(
  masses: Float64Array,
  low: number,
  high: number,
  probability: number,
  step: number,
  offset: number,
): void {
  const survival = 1 - probability;
  if (offset === 0) {
    for (let k = high; k >= low; k--) masses[k] = survival * masses[k] + probability * masses[k - step];
    return;
  }
  const under = probability * shareBelow(offset);
  const over = probability * shareAbove(offset);
  const level = probability - under - over;
  let upper = masses[high - step + 1];
  let middle = masses[high - step];
  for (let k = high; k >= low; k--) {
    const lower = masses[k - step - 1];
    masses[k] = survival * masses[k] + under * upper + level * middle + over * lower;
    upper = middle;
    middle = lower;
  }
}

/** What the grid misses of E[min(amount, strike)], in units, when one row's name is the only one to default. */
export function loneDefaultError({ unit, steps, offsets }: LossGrid, row: number, strike: number): number {
  const [room, offset] = [strike / unit - steps[row], offsets[row]];
  if (offset === 0 || Math.abs(room) >= 1) return 0;
  const [below, above] = [shareBelow(offset), shareAbove(offset)];
  return Math.min(offset, room) - (above * room - below + (1 - below - above) * Math.min(room, 0));
}

/** A grid, and the strikes from `first` up to but not including `end` that it serves. */
export interface GridTier {
  readonly grid: LossGrid;
  readonly first: number;
  readonly end: number;
}

/**
 * Grids for the rising `strikes`. Near 0 the law is a few lumps, which an inexact grid smooths. But a law that stops at
 * a low strike is cheap, so such strikes get finer grids.
 */
export function gridTiers(amounts: Float64Array, counts: Int32Array, strikes: Float64Array, finer = 1): GridTier[] {
  const tiers: GridTier[] = [];
  const riskless = countAtMost(strikes, 0);
  for (let refinement = 1, end = strikes.length; end > riskless; refinement *= TIER_RATIO) {
    const grid = lossGrid(amounts, counts, finer * refinement);
    const isLast = refinement >= MOST_REFINEMENT || isExact(grid);
    const first = isLast ? riskless : Math.min(countAtMost(strikes, FEWEST_POINTS * grid.unit), end);
    if (first < end) tiers.push({ grid, first, end });
    end = first;
  }
  return tiers;
}

/** The grid of the amounts' greatest common divisor or, if that is too fine, the bounded grid that fits them best. */
export function lossGrid(amounts: Float64Array, counts: Int32Array, refinement = 1): LossGrid {
  const countByAmount = new Map<number, number>();
  let [names, total] = [0, 0];
  amounts.forEach((amount, i) => {
    if (amount === 0) return;
    countByAmount.set(amount, (countByAmount.get(amount) ?? 0) + counts[i]);
    names += counts[i];
    total += counts[i] * amount;
  });
  const finest = total / names / (refinement * unitsPerName(names));
  const unit =
    names === 0 ? 1 : (commonDivisor([...countByAmount.keys()], finest / 2) ?? bestFit(countByAmount, finest));

  const grid = { unit, steps: new Int32Array(amounts.length), offsets: new Float64Array(amounts.length) };
  amounts.forEach((amount, i) => {
    if (amount === 0) return;
    const units = amount / unit;
    grid.steps[i] = Math.max(1, Math.round(units));
    if (!isWhole(units)) grid.offsets[i] = units - grid.steps[i];
  });
  return grid;
}

/** Few names make a lumpy law, which needs a fine grid and can afford one. */
function unitsPerName(names: number): number {
  return Math.min(Math.max(8e4 / names ** 1.5, 10), 2000);
}

function isWhole(units: number): boolean {
  return Math.abs(units - Math.round(units)) <= TOLERANCE * units;
}

/** Any common divisor goes a whole number of times into the smallest amount. Unlike Euclid's, this search is stable. */
function commonDivisor(amounts: readonly number[], finest: number): number | undefined {
  const smallest = Math.min(...amounts);
  for (let parts = 1; smallest / parts >= finest; parts++)
    if (amounts.every((amount) => isWhole((amount * parts) / smallest))) return smallest / parts;
  return undefined;
}

/** The unit near `finest` that leaves the amounts closest to grid points. */
function bestFit(countByAmount: ReadonlyMap<number, number>, finest: number): number {
  const [commonest] = [...countByAmount].reduce((a, b) => (b[1] > a[1] || (b[1] === a[1] && b[0] > a[0]) ? b : a));
  const mostParts = Math.ceil(commonest / finest);
  const fewestParts = Math.max(Math.ceil(mostParts / 2), mostParts - FITTED_UNITS_TRIED);
  let [best, leastMisfit] = [finest, Infinity];
  for (let parts = fewestParts; parts <= mostParts && commonest >= finest; parts++) {
    const unit = commonest / parts;
    let misfit = 0;
    for (const [amount, count] of countByAmount) misfit += count * Math.abs(amount - unit * Math.round(amount / unit));
    if (misfit < leastMisfit) [best, leastMisfit] = [unit, misfit];
  }
  return best;
}
