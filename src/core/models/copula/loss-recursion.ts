import { GridLaw, SMALLEST_BINOMIAL } from "./grid-law";
import { isExact, loneDefaultError, type LossGrid } from "./loss-grid";
import { momentsOf, reachOf, poolTotal, staysBelow } from "./loss-moments";

/** A `ConditionalLaw` built on a grid by adding one name at a time. */
export class LossRecursion {
  private readonly largestAmount: number;
  /** The sum if every name defaults. */
  private readonly total: number;
  /** For each strike, the rows whose lone default the grid puts on both sides of it. */
  private readonly straddlers: number[][];
  /** Whether each row starts four single names of one whole step, which cost least together. */
  private readonly startsFour: boolean[];
  private readonly law: GridLaw;

  /** @param strikes Rising. */
  constructor(
    private readonly amounts: Float64Array,
    private readonly counts: Int32Array,
    private readonly grid: LossGrid,
    private readonly strikes: Float64Array,
  ) {
    this.largestAmount = Math.max(...amounts);
    this.total = poolTotal(amounts, counts);
    const points = Math.ceil(Math.min(this.total, strikes[strikes.length - 1]) / grid.unit) + 3;
    this.law = new GridLaw(4 * Math.max(...grid.steps) + 1, points, Math.max(...counts));
    const isLike = (row: number, first: number): boolean =>
      counts[row] === 1 && grid.offsets[row] === 0 && grid.steps[row] === grid.steps[first];
    this.startsFour = Array.from(grid.steps, (step, i) => step > 0 && [0, 1, 2, 3].every((k) => isLike(i + k, i)));
    const inexact = [...counts.keys()].filter((row) => grid.offsets[row] !== 0);
    this.straddlers = Array.from(strikes, (strike) =>
      inexact.filter((row) => loneDefaultError(grid, row, strike) !== 0),
    );
  }

  get work(): number {
    return this.law.work;
  }

  set work(done: number) {
    this.law.work = done;
  }

  addCappedMeans(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    const { amounts, counts, strikes } = this;
    const { mean, variance } = momentsOf(amounts, counts, probabilities);
    this.work += amounts.length;

    // Strikes out of the sum's reach need no law.
    const reach = reachOf(variance, this.largestAmount, negligible);
    const ceiling = Math.min(mean + reach, this.total * (1 - 1e-12));
    const isBeyondReach = (strike: number): boolean =>
      strike >= ceiling || staysBelow(strike, mean, this.largestAmount, negligible);
    let first = 0;
    let end = strikes.length;
    for (; first < end && strikes[first] <= Math.max(mean - reach, 0); first++)
      results[first] += weight * strikes[first];
    for (; end > first && isBeyondReach(strikes[end - 1]); end--) results[end - 1] += weight * mean;
    if (first === end) return;

    const { unit } = this.grid;
    const { masses, origin, low, high, top } = this.build(
      probabilities,
      Math.floor(strikes[end - 1] / unit),
      negligible,
    );
    let point = low;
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
    const { strikes, total } = this;
    const { unit } = this.grid;
    const law = this.build(
      probabilities,
      Math.floor(Math.min(strikes[strikes.length - 1], total) / unit) + 1,
      negligible,
    );
    law.addChancesAtMost(strikes, { unit, most: total, isSpread: !isExact(this.grid) }, weight, results);
  }

  /** Writes the probability of each point that holds mass. The last strike must be the largest sum. */
  fillLaw(probabilities: Float64Array, negligible: number, chances: Float64Array): void {
    const { masses, origin, low, high } = this.build(
      probabilities,
      Math.round(this.total / this.grid.unit),
      negligible,
    );
    for (let point = low; point <= high; point++) chances[point - origin] = masses[point];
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

  private build(probabilities: Float64Array, lastPoint: number, negligible: number): GridLaw {
    const { counts, law, startsFour } = this;
    const { steps, offsets } = this.grid;
    law.reset(lastPoint, negligible);
    for (let i = 0; i < counts.length; i++) {
      if (startsFour[i]) {
        law.addFour(probabilities, i, steps[i]);
        i += 3;
        continue;
      }
      const probability = probabilities[i];
      if (probability === 0 || steps[i] === 0) continue;
      if (offsets[i] === 0 && counts[i] >= SMALLEST_BINOMIAL) law.addGroup(probability, steps[i], counts[i]);
      else for (let n = counts[i]; n > 0; n--) law.addName(probability, steps[i], offsets[i]);
    }
    return law;
  }
}
