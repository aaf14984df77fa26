// Given the factor, each name moves the law of losses by p′(l) = (1 − q)·p(l) + q·p(l − loss) (Andersen, Sidenius and
// Basu, 2003).

import { fillBinomial } from "../../math/binomial";
import { addDefault, isExact, loneDefaultError, type LossGrid } from "./loss-grid";
import { momentsOf, reachOf, poolTotal } from "./loss-moments";

/** Groups smaller than this are added one name at a time. */
const SMALLEST_BINOMIAL = 4;

/** A `ConditionalLaw` built on a grid by adding one name at a time. */
export class LossRecursion {
  work = 0;
  private readonly largestAmount: number;
  /** The sum if every name defaults. */
  private readonly total: number;
  /** For each strike, the rows whose lone default the grid puts on both sides of it. */
  private readonly straddlers: number[][];

  /** The law, on the points `low` to `high`, and 0 elsewhere. Point k is at k + origin, so that reads below 0 are safe. */
  private masses: Float64Array;
  private spare: Float64Array;
  private readonly binomial: Float64Array;
  private readonly origin: number;
  private low: number;
  private high: number;
  /** The last point that matters. Mass that moves past it is dropped. */
  private top = 0;
  private negligible = 0;

  /** @param strikes Rising. */
  constructor(
    private readonly amounts: Float64Array,
    private readonly counts: Int32Array,
    private readonly grid: LossGrid,
    private readonly strikes: Float64Array,
  ) {
    this.largestAmount = Math.max(...amounts);
    this.total = poolTotal(amounts, counts);
    this.low = this.high = this.origin = Math.max(...this.grid.steps) + 1;
    this.masses = new Float64Array(
      this.origin + Math.ceil(Math.min(this.total, strikes[strikes.length - 1]) / grid.unit) + 3,
    );
    const inexact = [...counts.keys()].filter((row) => grid.offsets[row] !== 0);
    this.straddlers = Array.from(strikes, (strike) =>
      inexact.filter((row) => loneDefaultError(grid, row, strike) !== 0),
    );
    this.spare = new Float64Array(this.masses.length);
    this.binomial = new Float64Array(Math.max(...counts) + 1);
  }

  addCappedMeans(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    const { amounts, counts, strikes } = this;
    const { mean, variance } = momentsOf(amounts, counts, probabilities);
    this.work += amounts.length;

    // Strikes out of the sum's reach need no law.
    const reach = reachOf(variance, this.largestAmount, negligible);
    const ceiling = Math.min(mean + reach, this.total * (1 - 1e-12));
    let first = 0;
    let end = strikes.length;
    for (; first < end && strikes[first] <= Math.max(mean - reach, 0); first++)
      results[first] += weight * strikes[first];
    for (; end > first && strikes[end - 1] >= ceiling; end--) results[end - 1] += weight * mean;
    if (first === end) return;

    const { origin } = this;
    const { unit } = this.grid;
    this.build(probabilities, origin + Math.floor(strikes[end - 1] / unit), negligible);
    const { masses, high, top } = this;
    let point = this.low;
    let below = 0;
    let meanBelow = 0;
    for (let s = first; s < end; s++) {
      const units = strikes[s] / unit;
      for (; point <= high && point - origin <= units; point++) {
        below += masses[point];
        meanBelow += masses[point] * (point - origin);
      }
      const isAboveAll = point > high && high < top && below > 1 - 1e-13;
      const capped = meanBelow + units * (1 - below) + this.loneDefaultCorrection(probabilities, s);
      results[s] += weight * (isAboveAll ? mean : Math.min(mean, unit * capped));
    }
  }

  addChancesAtMost(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    const { strikes, origin, total } = this;
    const { unit } = this.grid;
    this.build(probabilities, origin + Math.floor(Math.min(strikes[strikes.length - 1], total) / unit) + 1, negligible);
    const { masses, high } = this;
    // A point of a bounded grid, other than 0, stands for the sums within half a unit of it.
    const isSpread = !isExact(this.grid);
    for (let s = 0, point = this.low, below = 0; s < strikes.length; s++) {
      const position = origin + strikes[s] / unit;
      const whole = isSpread ? Math.max(position - 0.5, origin) : position;
      for (; point <= high && point <= whole; point++) below += masses[point];
      const part = isSpread && point <= high ? masses[point] * Math.max(position + 0.5 - point, 0) : 0;
      results[s] += weight * (strikes[s] >= total ? 1 : below + part);
    }
  }

  /** Writes the probability of each point that holds mass. The last strike must be the largest sum. */
  fillLaw(probabilities: Float64Array, negligible: number, chances: Float64Array): void {
    const { origin } = this;
    this.build(probabilities, origin + Math.round(this.total / this.grid.unit), negligible);
    for (let point = this.low; point <= this.high; point++) chances[point - origin] = this.masses[point];
  }

  /** Single defaults are the law's largest lumps, so they are valued at their true amounts. In units. */
  private loneDefaultCorrection(probabilities: Float64Array, strike: number): number {
    const { counts, grid, strikes } = this;
    const rows = this.straddlers[strike];
    if (rows.length === 0) return 0;
    const survivalOf = (row: number): number => Math.max(1 - probabilities[row], Number.EPSILON);
    let noDefault = 1;
    for (let row = 0; row < counts.length; row++)
      if (grid.steps[row] > 0) noDefault *= counts[row] === 1 ? survivalOf(row) : survivalOf(row) ** counts[row];
    let correction = 0;
    for (const row of rows)
      correction +=
        ((counts[row] * probabilities[row]) / survivalOf(row)) * loneDefaultError(grid, row, strikes[strike]);
    return noDefault * correction;
  }

  private build(probabilities: Float64Array, top: number, negligible: number): void {
    const { counts, origin } = this;
    const { steps, offsets } = this.grid;
    this.masses.fill(0, this.low, this.high + 1);
    this.masses[origin] = 1;
    this.low = this.high = origin;
    this.top = top;
    this.negligible = negligible;
    for (let i = 0; i < counts.length; i++) {
      const probability = probabilities[i];
      if (probability === 0 || steps[i] === 0) continue;
      if (offsets[i] === 0 && counts[i] >= SMALLEST_BINOMIAL) this.addGroup(probability, steps[i], counts[i]);
      else for (let n = counts[i]; n > 0; n--) this.addName(probability, steps[i], offsets[i]);
    }
  }

  private addName(probability: number, step: number, offset: number): void {
    const high = Math.min(this.high + step + (offset === 0 ? 0 : 1), this.top);
    addDefault(this.masses, this.low, high, probability, step, offset);
    this.trim(this.low, high);
  }

  /** Convolves with the binomial law of `count` equal names, built outwards from its mode so that nothing underflows. */
  private addGroup(probability: number, step: number, count: number): void {
    const { masses, spare, binomial, low, high, top, negligible } = this;
    const { fewest, most } = fillBinomial(binomial, count, probability, negligible);
    for (let defaults = fewest; defaults <= most; defaults++) {
      const shift = defaults * step;
      const chance = binomial[defaults];
      const last = Math.min(high, top - shift);
      for (let k = low; k <= last; k++) spare[k + shift] += chance * masses[k];
    }
    this.work += (most - fewest) * (high - low + 1);
    masses.fill(0, low, high + 1);
    this.masses = spare;
    this.spare = masses;
    this.trim(Math.min(low + fewest * step, top), Math.min(high + most * step, top));
  }

  /** Narrows the law to the points that hold mass. The tails are folded inwards, so that none is lost. */
  private trim(low: number, high: number): void {
    const { masses, negligible } = this;
    this.work += high - low;
    for (; high > low && Math.abs(masses[high]) < negligible; high--) {
      masses[high - 1] += masses[high];
      masses[high] = 0;
    }
    for (; low < high && Math.abs(masses[low]) < negligible; low++) {
      masses[low + 1] += masses[low];
      masses[low] = 0;
    }
    this.low = low;
    this.high = high;
  }
}
